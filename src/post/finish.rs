//! From linear light to a finished picture: one pass over each row, on all cores, with no full-size picture in between.

use std::ops::Range;

use glam::{Vec3A, Vec4};
use rayon::prelude::*;

use super::bloom::{Bloom, Octave, octaves};
use super::resample::Rows;
use super::tone::{dither, encode_srgb, tone_map};
use super::{Depth, FilmSettings, Pixels};
use crate::camera::Viewport;
use crate::draw::Level;
use crate::shade::Radiance;

/// Light is capped here, so that its square is finite after the greatest exposure.
pub(super) const BRIGHTEST: f32 = 1e9;

/// A picture in linear light, before post-processing.
#[derive(Clone, Debug)]
pub struct HdrImage {
    /// One eye's picture.
    pub viewport: Viewport,
    /// One eye's pixels row by row, or the left's and then the right's, which go below them.
    pub eyes: Vec<Vec<Radiance>>,
}

/// The factors on a pixel's own light, and on the glow. Blurs narrower than a pixel count as its own light.
pub(super) fn light_factors(film: &FilmSettings, octaves: &[Octave]) -> [f32; 2] {
    let spread = octaves.iter().map(|octave| octave.share).sum::<f32>() * film.bloom_strength as f32;
    [(1.0 - spread).max(0.0), spread].map(|share| share * film.exposure.exp2() as f32)
}

impl HdrImage {
    pub fn finish(&self, film: &FilmSettings, depth: Depth) -> Pixels {
        match depth {
            Depth::Eight => Pixels::Eight(self.levels(film)),
            Depth::Sixteen => Pixels::Sixteen(self.levels(film)),
            Depth::Linear => Pixels::Linear(self.apply_exposure(film, |light| light, |shown, _, _| shown.to_array())),
        }
    }

    fn levels<L: Level>(&self, film: &FilmSettings) -> Vec<L> {
        let (maps_tones, dither_size) = (film.tone_map, f32::from(film.dither));
        self.apply_exposure(
            film,
            move |light| if maps_tones { tone_map(light) } else { light }.min(Vec3A::ONE),
            move |shown, x, y| L::nearest(encode_srgb(shown) * L::WHITE + dither_size * dither(x, y)),
        )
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
        let (width, octaves) = (self.viewport.width as usize, octaves(&self.viewport, film));
        let [kept, spread] = light_factors(film, &octaves);
        let mut picture = bytemuck::zeroed_vec(self.eye_length() * self.eyes.len());
        for (eye, out) in self.eyes.iter().zip(picture.chunks_mut(self.eye_length())) {
            let source = Light { pixels: eye, viewport: &self.viewport };
            let bloom = Bloom::new(source, &octaves, self.viewport.wraps());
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
        let columns = self.viewport.covered_columns(y as u32);
        let columns = columns.start as usize..columns.end as usize;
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
