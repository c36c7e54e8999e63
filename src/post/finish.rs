//! From linear light to a finished picture: one pass over each row, on all cores, with no full-size picture in between.

use std::ops::Range;

use glam::{DVec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::bloom::Bloom;
use super::resample::Rows;
use super::tone::{dither, encode_srgb, tone_map};
use super::{FilmSettings, HdrImage, overlay};
use crate::camera::Viewport;
use crate::draw::{Canvas, Level};
use crate::shade::Radiance;

/// Light is capped here, so that its square is finite after the greatest exposure.
const BRIGHTEST: f32 = 1e9;

impl HdrImage {
    /// 8-bit sRGB, three bytes a pixel, with the eyes stacked.
    pub fn finish(&self, film: &FilmSettings) -> image::RgbImage {
        let [width, height] = self.size();
        image::RgbImage::from_raw(width, height, self.levels(film)).unwrap_or_default()
    }

    /// The width and height of the whole picture.
    pub fn size(&self) -> [u32; 2] {
        [self.viewport.width, self.viewport.height * self.eyes.len() as u32]
    }

    /// The finished sRGB picture, with its overlays.
    pub(super) fn levels<L: Level>(&self, film: &FilmSettings) -> Vec<L> {
        let (maps_tones, dither_size) = (film.tone_map, f32::from(film.dither));
        let mut levels = self.apply_exposure(
            film,
            move |light| if maps_tones { tone_map(light) } else { light }.min(Vec3A::ONE),
            move |shown, x, y| L::nearest(encode_srgb(shown) * L::WHITE + dither_size * dither(x, y)),
        );
        for (eye, mut levels) in self.eyes.iter().zip(levels.chunks_mut(self.eye_length())) {
            overlay::draw(
                &mut Canvas::over(&mut levels, &self.viewport),
                &self.viewport,
                &self.annotations,
                &eye.outline,
            );
        }
        levels
    }

    /// Linear light after exposure and bloom, with no tone map and no overlays.
    pub(super) fn linear(&self, film: &FilmSettings) -> Vec<f32> {
        self.apply_exposure(film, |light| light, |shown, _, _| shown.to_array())
    }

    fn eye_length(&self) -> usize {
        3 * self.viewport.width as usize * self.viewport.height as usize
    }

    /// Exposes and blooms the light, passes it through `tone`, mixes in the paint, and keeps `store(colour, x, y)`.
    /// Pixels that the projection does not cover stay black.
    fn apply_exposure<T: bytemuck::Pod + Send>(
        &self,
        film: &FilmSettings,
        tone: impl Fn(Vec3A) -> Vec3A + Sync,
        store: impl Fn(Vec3A, usize, usize) -> [T; 3] + Sync,
    ) -> Vec<T> {
        let (width, exposure) = (self.viewport.width as usize, film.exposure.exp2() as f32);
        let mut picture = bytemuck::zeroed_vec(self.eye_length() * self.eyes.len());
        for (eye, out) in self.eyes.iter().zip(picture.chunks_mut(self.eye_length())) {
            let source = Light { pixels: &eye.pixels, viewport: &self.viewport };
            let bloom = (film.bloom && film.bloom_strength > 0.0).then(|| Bloom::new(source, &self.viewport)).flatten();
            let spread = bloom.as_ref().map_or(0.0, |bloom| bloom.resolved * film.bloom_strength as f32);
            let (kept, spread) = (exposure * (1.0 - spread).max(0.0), exposure * spread);
            let rows = out.as_chunks_mut::<3>().0.par_chunks_mut(width).enumerate().with_min_len(8);
            rows.for_each_init(
                || (Vec::new(), vec![Vec4::W; width], vec![Vec3A::ZERO; width]),
                |(scratch, glow, shown), (y, out)| {
                    if let Some(bloom) = &bloom {
                        bloom.row(y, scratch, glow);
                    }
                    // Two short loops keep more pixels in flight in the processor than one long one.
                    let (columns, pixels) = source.row(y);
                    for ((&pixel, &glow), shown) in pixels.iter().zip(&glow[columns.clone()]).zip(shown.iter_mut()) {
                        let (colour, painted) = sanitize(pixel);
                        let light = colour * kept + Vec3A::from_vec4(glow) * (spread / glow.w);
                        *shown = tone(light) * (1.0 - painted) + colour.min(Vec3A::ONE) * painted;
                    }
                    for ((x, out), &shown) in columns.clone().zip(&mut out[columns]).zip(shown.iter()) {
                        *out = store(shown, x, y);
                    }
                },
            );
        }
        picture
    }
}

/// A pixel's colour and its share of paint. One NaN would spread through the bloom to the whole picture, so NaN and
/// negative values become zero.
#[inline]
fn sanitize(pixel: Radiance) -> (Vec3A, f32) {
    let pixel = Vec4::from(pixel);
    let pixel = Vec4::select(pixel.cmpgt(Vec4::ZERO), pixel, Vec4::ZERO).min(Vec3A::splat(BRIGHTEST).extend(1.0));
    (Vec3A::from_vec4(pixel), pixel.w)
}

/// One eye's light, without its paint.
#[derive(Clone, Copy)]
struct Light<'a> {
    pixels: &'a [Radiance],
    viewport: &'a Viewport,
}

impl Light<'_> {
    /// The columns of row `y` that the projection covers, and their pixels.
    fn row(&self, y: usize) -> (Range<usize>, &[Radiance]) {
        let width = self.viewport.width as usize;
        let covered = |&x: &usize| self.viewport.covers(DVec2::new(x as f64, y as f64) + 0.5);
        let columns = (0..width).find(covered).map_or(0..0, |margin| margin..width - margin);
        (columns.clone(), &self.pixels[y * width..][columns])
    }
}

impl Rows for Light<'_> {
    fn size(&self) -> [usize; 2] {
        [self.viewport.width as usize, self.viewport.height as usize]
    }

    fn add_row(&self, y: usize, weight: f32, sum: &mut [Vec4]) {
        let (columns, pixels) = self.row(y);
        for (sum, &pixel) in sum[columns].iter_mut().zip(pixels) {
            let (colour, painted) = sanitize(pixel);
            *sum += (colour * (1.0 - painted)).extend(1.0) * weight;
        }
    }
}
