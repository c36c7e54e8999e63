//! A frame's stages on the GPU. Between them everything stays on the device.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use super::stages::{Image, Rays, Stages, Target};
use crate::camera::Viewport;
use crate::error::Result;
use crate::gpu::{Engine, Gpu, Pooled};
use crate::lens::{BandRows, DeviceBand, DeviceLens, RaySource, Sampling, Tally};
use crate::platform::Instant;
use crate::post::{DeviceImage, FilmSettings};
use crate::progress::Progress;
use crate::shade::{Blend, DeviceShader, Radiance, Shading};
use crate::trace::{GpuKernel, Hit};

pub struct OnDevice {
    lens: DeviceLens,
    shader: DeviceShader,
    /// The pictures that a window has been given. Each is drawn on again once the window has let go of it.
    textures: Vec<Arc<wgpu::Texture>>,
    pub engine: Engine,
}

impl OnDevice {
    pub fn new(gpu: Gpu, slice: Duration) -> Self {
        let (lens, shader) = (DeviceLens::default(), DeviceShader::new(&gpu));
        Self { lens, shader, textures: Vec::new(), engine: Engine::new(gpu, slice) }
    }

    fn texture(&mut self, [width, height]: [u32; 2], format: wgpu::TextureFormat) -> Arc<wgpu::Texture> {
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        self.textures.retain(|texture| (texture.size(), texture.format()) == (size, format));
        if let Some(free) = self.textures.iter().find(|texture| Arc::strong_count(texture) == 1) {
            return Arc::clone(free);
        }
        let texture = self.engine.gpu().texture("picture", size, format, wgpu::TextureUsages::COPY_SRC);
        Arc::clone(self.textures.push_mut(Arc::new(texture)))
    }
}

impl Stages for OnDevice {
    type Band = DeviceBand;
    type BandLight = Pooled;
    type Light = DeviceImage;

    fn clock(&self) -> Instant {
        self.engine.clock()
    }

    async fn lens_band(
        &mut self,
        rays: Rays<'_, DeviceBand>,
        sampling: Sampling,
        rows: BandRows,
        progress: Progress<'_>,
    ) -> Result<(DeviceBand, Tally)> {
        let source = match rays {
            Rays::Traced(view, eye) => RaySource::Traced(&GpuKernel::new(self.engine.gpu(), &view.setup), eye),
            Rays::Enlarged(band, [coarse, full]) => RaySource::Coarse(band, full.mapping_to(coarse)),
        };
        self.lens.trace_band(&mut self.engine, source, sampling, rows, progress).await
    }

    async fn own_hits<'a>(&mut self, band: &'a DeviceBand) -> Result<Cow<'a, [Hit]>> {
        Ok(band.own_hits(&mut self.engine).await?.into())
    }

    fn no_light(&mut self, viewport: Viewport, eyes: usize) -> DeviceImage {
        DeviceImage::new(viewport, eyes)
    }

    fn band_light(&mut self, rows: &BandRows) -> Pooled {
        self.engine.buffer::<Radiance>(rows.own_hits().len())
    }

    async fn shade(
        &mut self,
        shading: &Shading,
        bands: (&DeviceBand, Option<&DeviceBand>),
        blend: &Blend,
        light: &mut Pooled,
        progress: Progress<'_>,
    ) -> Result<()> {
        let recording = self.shader.shade(&self.engine, shading, bands, blend, light)?;
        self.engine.run(recording, progress).await
    }

    async fn push(&mut self, light: &mut DeviceImage, eye: usize, rows: &BandRows, band: Pooled) -> Result<()> {
        light.push(&mut self.engine, eye, rows.own.clone(), band).await
    }

    async fn finish(
        &mut self,
        light: &DeviceImage,
        film: &FilmSettings,
        target: Target,
        progress: Progress<'_>,
    ) -> Result<Image> {
        let Target::Screen(Some(format)) = target else {
            return light.download(&mut self.engine, film, target.depth(), progress).await.map(Image::Pixels);
        };
        let texture = self.texture(light.size(), format);
        light.draw(&mut self.engine, film, &texture, progress).await?;
        Ok(Image::Texture(texture))
    }
}
