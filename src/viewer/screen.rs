//! The window's surface and device. It holds nothing that cannot be made again, so a lost one is simply replaced.

use std::sync::Arc;

use egui::epaint::{ClippedPrimitive, ImageDelta};
use egui::{Color32, TextureId, TexturesDelta};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use wgpu::{CurrentSurfaceTexture as Acquired, TextureFormat};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::picture_texture::{PICTURE, PictureTexture};
use super::render_thread::{BackendChoice, PictureImage};
use crate::error::{Error, Result};
use crate::gpu::{Gpu, choose_adapter, is_software};
use crate::trace::Backend;

const NO_DRIVER: &str = "no graphics driver can draw in this window. Install your GPU's driver, or a software one \
    (Debian and Ubuntu: mesa-vulkan-drivers and libvulkan1), or use `tidelens render`, which needs none";

pub struct Screen {
    renderer: Renderer,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    picture: Option<PictureTexture>,
    /// Whether the rays are traced on this device too.
    is_shared: bool,
    gpu: Gpu,
    window: Arc<Window>,
}

/// What one frame shows.
pub struct Drawing<'a> {
    pub picture: Option<&'a PictureImage>,
    pub background: Color32,
    pub shapes: Vec<ClippedPrimitive>,
    pub area: ScreenDescriptor,
}

impl Screen {
    pub fn new(window: &Arc<Window>, display: OwnedDisplayHandle, choice: &BackendChoice) -> Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display)));
        let surface = instance.create_surface(Arc::clone(window)).map_err(|_| Error::failure(NO_DRIVER))?;
        let wanted = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let tracing = tracing_adapter(&instance, choice).filter(|adapter| adapter.is_surface_supported(&surface));
        let is_shared = tracing.is_some();
        let adapter = tracing.or_else(|| pollster::block_on(instance.request_adapter(&wanted)).ok());
        let adapter = adapter.ok_or_else(|| Error::failure(NO_DRIVER))?;
        let mut configuration = surface.get_default_config(&adapter, 1, 1).ok_or_else(|| Error::failure(NO_DRIVER))?;
        // The picture is already encoded as sRGB, so a plain format shows it unchanged.
        let wgpu::SurfaceCapabilities { formats, usages, .. } = surface.get_capabilities(&adapter);
        configuration.format = egui_wgpu::preferred_framebuffer_format(&formats).map_err(Error::failure)?;
        (configuration.present_mode, configuration.desired_maximum_frame_latency) = (wgpu::PresentMode::AutoVsync, 1);
        let gpu = Gpu::on(&adapter)?;
        if is_software(&gpu.info)
            && matches!(configuration.format, TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm)
        {
            configuration.usage |= usages & wgpu::TextureUsages::COPY_DST;
        }
        let options = RendererOptions { dithering: false, ..Default::default() };
        let renderer = Renderer::new(&gpu.device, configuration.format, options);
        let window = Arc::clone(window);
        gpu.check().map(|()| Self {
            renderer,
            surface,
            configuration,
            is_configured: false,
            picture: None,
            is_shared,
            gpu,
            window,
        })
    }

    /// The longest side that the surface or a texture can have.
    pub fn longest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    /// Whether drawing takes the processor's time.
    pub fn is_software(&self) -> bool {
        is_software(&self.gpu.info)
    }

    /// Whether the picture can be copied into a frame, and need not be drawn.
    fn copies_picture(&self) -> bool {
        self.configuration.usage.contains(wgpu::TextureUsages::COPY_DST)
    }

    fn picture_format(&self) -> TextureFormat {
        if self.copies_picture() { self.configuration.format } else { TextureFormat::Rgba8Unorm }
    }

    /// The device and the format of its pictures, if the rays are to be traced on it.
    pub fn shared_device(&self) -> Option<(Gpu, TextureFormat)> {
        self.is_shared.then(|| (self.gpu.clone(), self.picture_format()))
    }

    pub fn upload(&mut self, id: TextureId, image: &ImageDelta) -> Result<()> {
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

    /// Returns whether the frame should be drawn again soon. After an error the screen is of no more use.
    pub fn draw(&mut self, textures: &TexturesDelta, drawing: Drawing<'_>) -> Result<bool> {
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

    fn present(&mut self, Drawing { background, mut shapes, area, .. }: Drawing<'_>) -> Result<bool> {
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
        // On Wayland, winit now holds back `RedrawRequested` until the compositor wants another frame.
        self.window.pre_present_notify();
        queue.present(frame);
        Ok(false)
    }
}

/// The adapter that traces the rays, unless the processor does. `auto` takes no software driver.
fn tracing_adapter(instance: &wgpu::Instance, choice: &BackendChoice) -> Option<wgpu::Adapter> {
    let adapter = choose_adapter(instance, choice.adapter.as_deref()).ok()?;
    (choice.backend == Backend::Gpu || choice.backend == Backend::Auto && !is_software(&adapter.get_info()))
        .then_some(adapter)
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
