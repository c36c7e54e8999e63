//! A frame's stages on the processor, for the `cpu` and `reference` back ends.

use std::borrow::Cow;

use super::stages::{Image, Rays, Stages, Target};
use crate::camera::Viewport;
use crate::error::Result;
use crate::gpu::StageTimes;
use crate::lens::{BandRows, CoarseMap, LensBand, Sampling, Tally, trace_band};
use crate::platform::Instant;
use crate::post::{FilmSettings, HdrImage};
use crate::progress::Progress;
use crate::shade::{Blend, Radiance, Shading};
use crate::trace::{Hit, Tracer};

pub struct OnHost {
    pub tracer: Tracer,
    pub times: StageTimes,
}

fn timed<T>(times: &mut StageTimes, stage: &'static str, work: impl FnOnce() -> T) -> T {
    let (started, result) = (Instant::now(), work());
    times.add(stage, started.elapsed().as_secs_f64());
    result
}

impl Stages for OnHost {
    type Band = LensBand;
    type BandLight = Vec<Radiance>;
    type Light = HdrImage;

    async fn lens_band(
        &mut self,
        rays: Rays<'_, LensBand>,
        sampling: Sampling,
        rows: BandRows,
        progress: Progress<'_>,
    ) -> Result<(LensBand, Tally)> {
        timed(&mut self.times, "lens map", || match rays {
            Rays::Traced(view, eye) => trace_band(&(&self.tracer.prepare(&view.setup), eye), sampling, rows, progress),
            Rays::Enlarged(band, [coarse, full]) => {
                trace_band(&CoarseMap::new(band, full.mapping_to(coarse)), sampling, rows, progress)
            }
        })
    }

    async fn own_hits<'a>(&mut self, band: &'a LensBand) -> Result<Cow<'a, [Hit]>> {
        Ok(band.own_hits().into())
    }

    fn no_light(&mut self, viewport: Viewport, eyes: usize) -> HdrImage {
        HdrImage { viewport, eyes: vec![Vec::new(); eyes] }
    }

    fn band_light(&mut self, rows: &BandRows) -> Vec<Radiance> {
        bytemuck::zeroed_vec(rows.own_hits().len())
    }

    async fn shade(
        &mut self,
        shading: &Shading,
        (band, undeformed): (&LensBand, Option<&LensBand>),
        blend: &Blend,
        light: &mut Vec<Radiance>,
        progress: Progress<'_>,
    ) -> Result<()> {
        timed(&mut self.times, "shading", || shading.shade(band, undeformed, blend, light));
        progress.reach(1, 1)
    }

    async fn push(&mut self, light: &mut HdrImage, eye: usize, _: &BandRows, band: Vec<Radiance>) -> Result<()> {
        let pixels = &mut light.eyes[eye];
        if pixels.is_empty() {
            *pixels = band;
            pixels.reserve_exact(light.viewport.width as usize * light.viewport.height as usize - pixels.len());
        } else {
            pixels.extend(band);
        }
        Ok(())
    }

    async fn finish(
        &mut self,
        light: &HdrImage,
        film: &FilmSettings,
        target: Target,
        _: Progress<'_>,
    ) -> Result<Image> {
        Ok(Image::Pixels(timed(&mut self.times, "bloom and tone map", || light.finish(film, target.depth()))))
    }
}
