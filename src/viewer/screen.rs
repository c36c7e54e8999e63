//! The window's surface and device. It holds nothing that cannot be made again, so a lost one is simply replaced.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use egui::epaint::{ClippedPrimitive, ImageDelta};
use egui::{Color32, TextureId, TexturesDelta};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use wgpu::CurrentSurfaceTexture as Acquired;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::software_blit::SoftwareBlit;
use crate::error::{Error, Result};
use crate::gpu::{Gpu, is_software};

const NO_DRIVER: &str = "no graphics driver can draw in this window. Install your GPU's driver, or a software one \
    (Debian and Ubuntu: mesa-vulkan-drivers and libvulkan1), or use `tidelens render`, which needs none";

pub struct Screen {
    renderer: Renderer,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    blit: Option<SoftwareBlit>,
    gpu: Gpu,
    window: Arc<Window>,
}

/// What one frame shows.
pub struct Drawing {
    pub background: Color32,
    pub shapes: Vec<ClippedPrimitive>,
    pub area: ScreenDescriptor,
}

impl Screen {
    pub fn new(window: &Arc<Window>, display: OwnedDisplayHandle) -> Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display)));
        let surface = instance.create_surface(Arc::clone(window)).map_err(|_| Error::failure(NO_DRIVER))?;
        let wanted = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&wanted)).map_err(|_| Error::failure(NO_DRIVER))?;
        let mut configuration = surface.get_default_config(&adapter, 1, 1).ok_or_else(|| Error::failure(NO_DRIVER))?;
        // The picture is already encoded as sRGB, so a plain format shows it unchanged.
        let wgpu::SurfaceCapabilities { formats, usages, .. } = surface.get_capabilities(&adapter);
        configuration.format = egui_wgpu::preferred_framebuffer_format(&formats).map_err(Error::failure)?;
        (configuration.present_mode, configuration.desired_maximum_frame_latency) = (wgpu::PresentMode::AutoVsync, 1);
        let gpu = Gpu::on(&adapter)?;
        if is_software(&gpu.info) {
            configuration.usage |= usages & wgpu::TextureUsages::COPY_DST;
        }
        let options = RendererOptions { dithering: false, ..Default::default() };
        let renderer = Renderer::new(&gpu.device, configuration.format, options);
        let window = Arc::clone(window);
        gpu.check().map(|()| Self { renderer, surface, configuration, is_configured: false, blit: None, gpu, window })
    }

    /// The longest side that the surface or a texture can have.
    pub fn longest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    /// Whether drawing takes the processor's time.
    pub fn is_software(&self) -> bool {
        is_software(&self.gpu.info)
    }

    /// Gives up the device, just as when the driver takes it away.
    pub fn lose_device(&self) {
        self.gpu.device.destroy();
    }

    pub fn upload(&mut self, id: TextureId, image: &ImageDelta) {
        self.renderer.update_texture(&self.gpu.device, &self.gpu.queue, id, image);
        // Besides the font's texture there is only the picture's.
        if id != TextureId::default() && self.configuration.usage.contains(wgpu::TextureUsages::COPY_DST) {
            self.blit = SoftwareBlit::new(&self.gpu, self.configuration.format, id, image);
        }
    }

    /// Returns whether the frame should be drawn again soon. After an error the screen is of no more use.
    pub fn draw(&mut self, textures: &TexturesDelta, drawing: Drawing) -> Result<bool> {
        self.gpu.device.poll(wgpu::PollType::Poll).map_err(|error| self.gpu.failure(error))?;
        self.gpu.check()?;
        // egui panics if the device is lost while it fills its buffers.
        let drawn = catch_unwind(AssertUnwindSafe(|| {
            textures.set.iter().for_each(|(&id, images)| images.iter().for_each(|image| self.upload(id, image)));
            let is_missed = self.present(drawing);
            textures.free.iter().for_each(|id| self.renderer.free_texture(id));
            is_missed
        }));
        self.gpu.check().and(drawn.unwrap_or_else(|_| Err(self.gpu.failure("the device was lost"))))
    }

    fn present(&mut self, Drawing { background, mut shapes, area }: Drawing) -> Result<bool> {
        let (Gpu { device, queue, .. }, [width, height]) = (&self.gpu, area.size_in_pixels);
        let mut encoder = device.create_command_encoder(&Default::default());
        // Uploads pile up until something is submitted, so this is done even when nothing can be shown.
        let skip = |is_missed| {
            queue.submit([]);
            Ok(is_missed)
        };
        if width == 0 || height == 0 {
            return skip(false);
        }
        if !self.is_configured || [self.configuration.width, self.configuration.height] != [width, height] {
            (self.configuration.width, self.configuration.height, self.is_configured) = (width, height, true);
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
        let blit = self.blit.as_ref().and_then(|blit| Some((blit, blit.take_from(&mut shapes, &area)?)));
        let uploads = self.renderer.update_buffers(device, queue, &mut encoder, &shapes, &area);
        let view = frame.texture.create_view(&Default::default());
        let [r, g, b, a] = background.to_normalized_gamma_f32().map(f64::from);
        let mut load = wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a });
        if let Some((blit, corner)) = blit {
            drop(begin_pass(&mut encoder, &view, std::mem::replace(&mut load, wgpu::LoadOp::Load)));
            blit.copy(&mut encoder, &frame.texture, corner);
        }
        self.renderer.render(&mut begin_pass(&mut encoder, &view, load), &shapes, &area);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        // On Wayland, winit now holds back `RedrawRequested` until the compositor wants another frame.
        self.window.pre_present_notify();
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
