//! Developing a negative: one pass over each row, on all cores, with no full-size picture in between.

use std::ops::Range;

use glam::{DVec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::bloom::Bloom;
use super::draw::Canvas;
use super::resample::Rows;
use super::tone::{Level, SRGB, dither_threshold, tone_map};
use super::{FilmSettings, Negative, overlay};
use crate::camera::Viewport;
use crate::shade::Radiance;

/// Light is capped here, so that its square is finite after the greatest exposure.
const BRIGHTEST: f32 = 1e9;

/// A pixel after exposure and bloom.
struct Exposed {
    light: Vec3A,
    paint: Vec3A,
    /// The share of the pixel that is paint.
    painted: f32,
}

impl Exposed {
    #[inline]
    fn mix(&self, light: Vec3A) -> Vec3A {
        light * (1.0 - self.painted) + self.paint * self.painted
    }
}

impl Negative {
    /// 8-bit sRGB, three bytes a pixel, with the eyes stacked.
    pub fn develop(&self, film: &FilmSettings) -> image::RgbImage {
        let [width, height] = self.size();
        image::RgbImage::from_raw(width, height, self.levels(film)).unwrap_or_default()
    }

    /// The width and height of the whole picture.
    pub fn size(&self) -> [u32; 2] {
        [self.viewport.width, self.viewport.height * self.eyes.len() as u32]
    }

    /// The finished sRGB picture, with its overlays.
    pub(super) fn levels<L: Level>(&self, film: &FilmSettings) -> Vec<L> {
        let (srgb, maps_tones, dithers) = (&*SRGB, film.tone_map, film.dither);
        let mut levels = self.expose(film, |pixel, x, y| {
            let shown = pixel.mix(if maps_tones { tone_map(pixel.light) } else { pixel.light }.min(Vec3A::ONE));
            let threshold = if dithers { dither_threshold(x, y) } else { 0.5 };
            (srgb.encode(shown) * L::WHITE + threshold).to_array().map(L::of)
        });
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
        self.expose(film, |pixel, _, _| pixel.mix(pixel.light).to_array())
    }

    fn eye_length(&self) -> usize {
        3 * self.viewport.width as usize * self.viewport.height as usize
    }

    /// Stores `finish(pixel, x, y)` for every pixel that the projection covers, and leaves the others black.
    fn expose<T: bytemuck::Pod + Send>(
        &self,
        film: &FilmSettings,
        finish: impl Fn(Exposed, usize, usize) -> [T; 3] + Sync,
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
                || (Vec::new(), vec![Vec4::W; width]),
                |(scratch, glow), (y, out)| {
                    if let Some(bloom) = &bloom {
                        bloom.row(y, scratch, glow);
                    }
                    let (columns, pixels) = source.row(y);
                    let beside = glow[columns.clone()].iter().zip(&mut out[columns.clone()]);
                    for ((x, &pixel), (&glow, out)) in columns.zip(pixels).zip(beside) {
                        let (colour, painted) = sound(pixel);
                        let light = colour * kept + Vec3A::from_vec4(glow) * (spread / glow.w);
                        *out = finish(Exposed { light, paint: colour.min(Vec3A::ONE), painted }, x, y);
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
fn sound(pixel: Radiance) -> (Vec3A, f32) {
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
            let (colour, painted) = sound(pixel);
            *sum += (colour * (1.0 - painted)).extend(1.0) * weight;
        }
    }
}
