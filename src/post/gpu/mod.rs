//! Post-processing on the device. Only the finished pixels are downloaded, and for a window not even those.

mod glow;
mod image;
pub mod shaders;

use std::ops::Range;

use glam::UVec2;

use super::bloom::octaves;
use super::finish::light_factors;
use super::{Depth, FilmSettings, Pixels};
use crate::error::Result;
use crate::gpu::{Binding, Engine, Pooled, Recording};
use crate::progress::Progress;
use glow::{Plane, Resampler};
pub use image::DeviceImage;
use shaders::{Axis, Finish, Layout};

/// Finished rows, counted through all the eyes, and the bytes from one to the next in their buffer.
struct Finished {
    rows: Range<u32>,
    buffer: Pooled,
    stride: u32,
}

impl DeviceImage {
    /// The twin of `HdrImage::finish`.
    pub async fn download(
        &self,
        engine: &mut Engine,
        film: &FilmSettings,
        depth: Depth,
        progress: Progress<'_>,
    ) -> Result<Pixels> {
        let layout = [Layout::Eight, Layout::Sixteen, Layout::Linear][depth as usize];
        let (width, height) = (self.viewport.width as usize, self.viewport.height as usize);
        let (mut pixels, length) =
            (Pixels::black(depth, width * height * self.eyes.len()), width * layout.bytes_per_pixel() as usize);
        let take = async |engine: &mut Engine, Finished { rows, buffer, stride }| {
            let mut recording = Recording::default();
            let download = engine.download::<u8>(&mut recording, &buffer, 0..rows.len() * stride as usize);
            engine.run(recording, Progress::ignored()).await?;
            let out = pixels.bytes_mut()[rows.start as usize * length..].chunks_mut(length);
            let copy = |bytes: &[u8]| {
                out.zip(bytes.chunks(stride as usize)).for_each(|(out, row)| out.copy_from_slice(&row[..length]))
            };
            engine.read(download, copy).await
        };
        self.finish(engine, film, layout, take, progress).await?;
        Ok(pixels)
    }

    /// Fills a texture of the picture's size, whose format is `Rgba8Unorm` or `Bgra8Unorm`.
    pub async fn draw(
        &self,
        engine: &mut Engine,
        film: &FilmSettings,
        texture: &wgpu::Texture,
        progress: Progress<'_>,
    ) -> Result<()> {
        let layout = if texture.format() == wgpu::TextureFormat::Bgra8Unorm { Layout::Bgra } else { Layout::Rgba };
        let take = async |engine: &mut Engine, Finished { rows, buffer, stride }| {
            let mut recording = Recording::default();
            recording.copy_to_texture(&buffer, stride, texture, rows);
            engine.run(recording, Progress::ignored()).await
        };
        self.finish(engine, film, layout, take, progress).await?;
        engine.flush().await
    }

    async fn finish(
        &self,
        engine: &mut Engine,
        film: &FilmSettings,
        layout: Layout,
        mut take: impl AsyncFnMut(&mut Engine, Finished) -> Result<()>,
        progress: Progress<'_>,
    ) -> Result<()> {
        let (viewport, octaves) = (&self.viewport, octaves(&self.viewport, film));
        let (size, [kept, spread]) = (UVec2::new(viewport.width, viewport.height), light_factors(film, &octaves));
        // A copy to a texture needs rows that start on multiples of 256 bytes.
        let pixels_per_row = size.x.next_multiple_of(if layout.bytes_per_pixel() == 4 { 64 } else { 4 });
        let stride = pixels_per_row * layout.bytes_per_pixel();
        let mut resampler = Resampler { viewport, recording: Recording::default() };
        for (eye, bands) in self.eyes.iter().enumerate() {
            let progress = progress.share(eye, self.eyes.len());
            let glow = if octaves.is_empty() {
                None
            } else {
                Some(resampler.glow(engine, bands, &octaves, progress.part(0.0, 0.5)).await?)
            };
            let glow_width = glow.as_ref().map_or(1, |glow| glow.0.size.x);
            for (index, (rows, light)) in bands.iter().enumerate() {
                let tall = Plane::new(engine, UVec2::new(glow_width, size.y), rows.clone());
                let buffer = engine.buffer::<u8>(rows.len() * stride as usize);
                let light = light.buffer(engine).await?;
                if let Some((glow, scale)) = &glow {
                    resampler.resample(engine.gpu(), (Axis::Down, glow), (&tall, rows.clone()), [0.0, *scale]);
                }
                let job = Finish {
                    size,
                    rows: UVec2::new(rows.start, rows.end),
                    glow_width,
                    words_per_row: stride / 4,
                    kept,
                    spread,
                    maps_tones: film.tone_map.into(),
                    dither: film.dither.into(),
                    is_fisheye: viewport.projection.is_dome().into(),
                    wraps: viewport.wraps().into(),
                };
                let bindings = vec![
                    Binding::uniform(job),
                    Binding::Buffer(light),
                    Binding::buffer(&tall.cells),
                    Binding::buffer(&buffer),
                ];
                let mut recording = std::mem::take(&mut resampler.recording);
                recording.dispatch(
                    &engine.gpu().pipeline(&shaders::finish(layout)),
                    bindings,
                    [size.x.div_ceil(4), rows.len() as u32],
                );
                engine.run(recording, progress.part(0.5, 1.0).share(index, bands.len())).await?;
                let top = eye as u32 * size.y;
                take(engine, Finished { rows: top + rows.start..top + rows.end, buffer, stride }).await?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::camera::{CameraSettings, Projection, Viewport};
    use crate::gpu::SLICE;
    use crate::post::HdrImage;
    use crate::trace::tests::GPU;

    #[test]
    fn light_is_finished_as_on_the_host_wherever_its_bands_wait() {
        let (gpu, mut random) = (GPU.gpu().unwrap(), fastrand::Rng::with_seed(3));
        let film = FilmSettings { bloom_strength: 0.7, exposure: -1.0, ..Default::default() };
        for (projection, width, height) in
            [(Projection::Pinhole, 203, 117), (Projection::Equirect, 161, 80), (Projection::Fisheye, 90, 99)]
        {
            let viewport = Viewport::new(&CameraSettings { projection, ..Default::default() }, width, height);
            let mut pixel =
                |_| [random.f32().powi(99) * 300.0, random.f32(), -random.f32(), f32::from(random.u8(..9) == 0)];
            let host =
                HdrImage { viewport, eyes: (0..2).map(|_| (0..width * height).map(&mut pixel).collect()).collect() };
            let [kept, spilled] = [u64::MAX, 0].map(|most_pixels| {
                let (mut engine, mut image) =
                    (Engine::new(gpu.clone(), SLICE), DeviceImage { most_pixels, ..DeviceImage::new(viewport, 2) });
                let work = async {
                    for (eye, rows) in [(0, 0..1), (0, 1..50), (0, 50..height), (1, 0..height)] {
                        let light = engine
                            .upload(&host.eyes[eye][(rows.start * width) as usize..(rows.end * width) as usize])
                            .await?;
                        image.push(&mut engine, eye, rows, light).await?;
                    }
                    image.download(&mut engine, &film, Depth::Sixteen, Progress::ignored()).await
                };
                gpu.block_on(work).unwrap()
            });
            assert!(kept == spilled, "{projection:?}");
            let (Pixels::Sixteen(got), Pixels::Sixteen(want)) = (kept, host.finish(&film, Depth::Sixteen)) else {
                unreachable!()
            };
            assert_eq!(got.iter().zip(&want).map(|(got, want)| got.abs_diff(*want)).max(), Some(1), "{projection:?}");
        }
    }
}
