//! The surface and the device of a window or a canvas. All that it holds can be made again, if it is lost.

use std::time::Duration;

use egui::epaint::{ClippedPrimitive, ImageDelta};
use egui::{Color32, Context, FullOutput, TextureId, TextureOptions, TexturesDelta};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use wgpu::{CurrentSurfaceTexture as Acquired, TextureFormat};

use super::app::App;
use super::picture_texture::{PICTURE, PictureTexture};
use super::render_thread::PictureImage;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, describe, is_software};

/// A software driver takes its time from the tracer, so it draws no more often than this.
const SOFTWARE_FRAME: Duration = Duration::from_millis(30);

pub struct Screen {
    renderer: Renderer,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    picture: Option<PictureTexture>,
    /// Whether the rays are traced on this device too.
    is_shared: bool,
    pub gpu: Gpu,
}

/// What one frame shows.
struct Drawing<'a> {
    picture: Option<&'a PictureImage>,
    background: Color32,
    shapes: Vec<ClippedPrimitive>,
    area: ScreenDescriptor,
    before_presenting: &'a dyn Fn(),
}

impl Screen {
    /// Opens the adapter, and has the viewer trace on it too if it `is_shared`.
    pub async fn new(surface: wgpu::Surface<'static>, adapter: &wgpu::Adapter, is_shared: bool) -> Result<Self> {
        let unfit = || Error::failure(format!("{} cannot draw in this window", describe(&adapter.get_info())));
        let mut configuration = surface.get_default_config(adapter, 1, 1).ok_or_else(unfit)?;
        // The picture is already encoded as sRGB, so a plain format shows it unchanged.
        let wgpu::SurfaceCapabilities { formats, usages, .. } = surface.get_capabilities(adapter);
        configuration.format = egui_wgpu::preferred_framebuffer_format(&formats).map_err(Error::failure)?;
        (configuration.present_mode, configuration.desired_maximum_frame_latency) = (wgpu::PresentMode::AutoVsync, 1);
        let gpu = Gpu::on(adapter).await?;
        if is_software(&gpu.info)
            && matches!(configuration.format, TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm)
        {
            configuration.usage |= usages & wgpu::TextureUsages::COPY_DST;
        }
        let options = RendererOptions { dithering: false, ..Default::default() };
        let renderer = Renderer::new(&gpu.device, configuration.format, options);
        gpu.check().map(|()| Self {
            renderer,
            surface,
            configuration,
            is_configured: false,
            picture: None,
            is_shared,
            gpu,
        })
    }

    /// The longest side that the surface or a texture can have.
    pub fn longest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    /// The least time from one frame to the next.
    pub fn shortest_frame(&self) -> Duration {
        if is_software(&self.gpu.info) { SOFTWARE_FRAME } else { Duration::ZERO }
    }

    /// Whether the picture can be copied into a frame, and need not be drawn.
    fn copies_picture(&self) -> bool {
        self.configuration.usage.contains(wgpu::TextureUsages::COPY_DST)
    }

    fn picture_format(&self) -> TextureFormat {
        if self.copies_picture() { self.configuration.format } else { TextureFormat::Rgba8Unorm }
    }

    /// Sets the viewer to render for this screen. One that replaces another needs the glyphs that the other was sent.
    pub fn connect(&mut self, app: &mut App, context: &Context) -> Result<()> {
        if context.cumulative_pass_nr() > 0 {
            let glyphs = ImageDelta::full(context.fonts(|fonts| fonts.image()), TextureOptions::LINEAR);
            self.upload(TextureId::default(), &glyphs)?;
        }
        app.connect(self.is_shared.then(|| (self.gpu.clone(), self.picture_format())));
        Ok(())
    }

    fn upload(&mut self, id: TextureId, image: &ImageDelta) -> Result<()> {
        self.gpu.guarded(|| self.renderer.update_texture(&self.gpu.device, &self.gpu.queue, id, image))
    }

    fn take_picture(&mut self, image: &PictureImage) {
        let before = self.picture.take();
        let is_registered = before.is_some();
        let picture =
            PictureTexture::new(&self.gpu, self.picture_format(), image, before.and_then(PictureTexture::into_spare));
        let (device, view) = (&self.gpu.device, self.picture.insert(picture).texture.create_view(&Default::default()));
        if is_registered {
            self.renderer.update_egui_texture_from_wgpu_texture(device, &view, wgpu::FilterMode::Linear, PICTURE);
        } else {
            self.renderer.register_native_texture(device, &view, wgpu::FilterMode::Linear);
        }
    }

    /// Draws a frame of this size, and returns whether it should be drawn again soon. After an error the screen is of
    /// no more use.
    pub fn show(
        &mut self,
        (app, context): (&App, &Context),
        mut output: FullOutput,
        size_in_pixels: [u32; 2],
        before_presenting: &dyn Fn(),
    ) -> Result<bool> {
        let area = ScreenDescriptor { size_in_pixels, pixels_per_point: output.pixels_per_point };
        let (background, shapes) = (app.layout.background(), context.tessellate(output.shapes, area.pixels_per_point));
        let picture = app.picture.as_ref().and_then(|(picture, _)| picture.image.as_ref());
        let drawn = self.draw(&output.textures_delta, Drawing { picture, background, shapes, area, before_presenting });
        output.textures_delta.clear();
        drawn
    }

    fn draw(&mut self, textures: &TexturesDelta, drawing: Drawing<'_>) -> Result<bool> {
        let gpu = self.gpu.clone();
        gpu.guarded(|| gpu.device.poll(wgpu::PollType::Poll))?.map_err(|error| gpu.failure(error))?;
        for (&id, images) in &textures.set {
            images.iter().try_for_each(|image| self.upload(id, image))?;
        }
        gpu.guarded(|| {
            if let Some(image) =
                drawing.picture.filter(|image| !self.picture.as_ref().is_some_and(|shown| shown.image.is(image)))
            {
                self.take_picture(image);
            }
            let is_missed = self.present(drawing);
            textures.free.iter().for_each(|id| self.renderer.free_texture(id));
            is_missed
        })?
    }

    fn present(
        &mut self,
        Drawing { background, mut shapes, area, before_presenting, .. }: Drawing<'_>,
    ) -> Result<bool> {
        let (device, queue, [width, height]) = (&self.gpu.device, &self.gpu.queue, area.size_in_pixels);
        let mut encoder = device.create_command_encoder(&Default::default());
        // Uploads pile up until something is submitted, so this is done even when nothing can be shown.
        let skip = |is_missed| {
            self.gpu.submit([]);
            Ok(is_missed)
        };
        if width == 0 || height == 0 {
            return skip(false);
        }
        if !self.is_configured || [self.configuration.width, self.configuration.height] != [width, height] {
            (self.configuration.width, self.configuration.height, self.is_configured) = (width, height, true);
            let _alone = self.gpu.hold_queue();
            self.surface.configure(device, &self.configuration);
            self.gpu.check()?;
        }
        let frame = match self.surface.get_current_texture() {
            Acquired::Success(frame) | Acquired::Suboptimal(frame) => frame,
            Acquired::Occluded => return skip(false),
            Acquired::Timeout => return skip(true),
            Acquired::Outdated => {
                self.is_configured = false;
                return skip(true);
            }
            Acquired::Lost | Acquired::Validation => return Err(self.gpu.failure("the window's surface was lost")),
        };
        let blit = self
            .picture
            .as_ref()
            .filter(|_| self.copies_picture())
            .and_then(|blit| Some((blit, blit.take_from(&mut shapes, &area)?)));
        let uploads = self.renderer.update_buffers(device, queue, &mut encoder, &shapes, &area);
        let view = frame.texture.create_view(&Default::default());
        let [r, g, b, a] = background.to_normalized_gamma_f32().map(f64::from);
        let mut load = wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a });
        if let Some((blit, corner)) = blit {
            drop(begin_pass(&mut encoder, &view, std::mem::replace(&mut load, wgpu::LoadOp::Load)));
            blit.copy(&mut encoder, &frame.texture, corner);
        }
        self.renderer.render(&mut begin_pass(&mut encoder, &view, load), &shapes, &area);
        self.gpu.submit(uploads.into_iter().chain([encoder.finish()]));
        before_presenting();
        queue.present(frame);
        Ok(false)
    }
}

fn begin_pass(
    encoder: &mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
) -> wgpu::RenderPass<'static> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    let color_attachments =
        &[Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })];
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() }).forget_lifetime()
}
