//! Bloom: a share of all light, moved into a wide glow. No light is added, and there is no threshold.
//!
//! The glow is a sum of blurs an octave apart. Each lives on a grid whose cell is a fixed fraction of the picture, so
//! the look does not depend on the resolution, and only the first and last steps touch every pixel.

use std::f32::consts::PI;

use glam::Vec4;
use rayon::prelude::*;

use super::FilmSettings;
use super::resample::{Plane, Resized, Rows};
use crate::camera::Viewport;

/// For each blur, its grid's cells along the side of a square picture, and its share of the glow.
const OCTAVES: [(f64, f32); 7] =
    [(512.0, 0.21), (256.0, 0.19), (128.0, 0.17), (64.0, 0.16), (32.0, 0.13), (16.0, 0.09), (8.0, 0.05)];

/// The standard deviation, in its own cells, of the blur that reducing to a grid and enlarging again gives.
const BLUR: f32 = 0.94;
/// A Gaussian is cut off at so many standard deviations.
const CUTOFF: f32 = 3.0;
/// An octave whose cells would be smaller than so many pixels is left out.
const FINEST_CELL: f64 = 1.2;
/// The picture's rows, narrowed to a grid's width, must fit in one buffer of 128 MiB. Only the very largest domes feel it.
const MOST_NARROWED_CELLS: usize = 1 << 23;

/// One of the blurs.
pub struct Octave {
    pub grid: [usize; 2],
    pub share: f32,
}

/// The blurs that are wider than a pixel, from the finest. A tiny picture has none, and nor has one with no bloom.
pub fn octaves(viewport: &Viewport, film: &FilmSettings) -> Vec<Octave> {
    let [width, height] = [viewport.width, viewport.height].map(f64::from);
    let side = if viewport.projection.is_dome() { width.min(height) } else { (width * height).sqrt() };
    let grid = |cells: f64| {
        let [across, down] = [width, height].map(|length| (length * cells / side).round().max(1.0) as usize);
        [across.min(MOST_NARROWED_CELLS / height as usize), down]
    };
    let wanted =
        OCTAVES.iter().filter(|octave| film.bloom && film.bloom_strength > 0.0 && FINEST_CELL * octave.0 <= side);
    wanted.map(|&(cells, share)| Octave { grid: grid(cells), share }).collect()
}

pub struct Bloom {
    glow: Resized<Plane>,
}

impl Bloom {
    /// The last channel of `light` is 1 where the projection covers the pixel.
    pub fn new(light: impl Rows, octaves: &[Octave], wraps: bool) -> Option<Self> {
        let (size, mut planes) = (light.size(), Vec::new());
        let mut coarsest = Resized::new(light, octaves.first()?.grid, wraps).to_plane();
        for octave in &octaves[1..] {
            let reduced = Resized::new(coarsest, octave.grid, wraps);
            coarsest = reduced.to_plane();
            planes.push(reduced.into_source());
        }
        planes.push(coarsest);

        let weighted = planes.into_iter().zip(octaves).rev().map(|(mut plane, &Octave { share, .. })| {
            if wraps {
                widen_toward_poles(&mut plane);
            }
            plane.cells.iter_mut().for_each(|cell| *cell *= share);
            plane
        });
        let glow = weighted.reduce(|coarse, mut fine| {
            Resized::new(coarse, fine.size, wraps).add_to(&mut fine);
            fine
        })?;
        Some(Self { glow: Resized::new(glow, size, wraps) })
    }

    /// Row `y` of the glow. Dividing by its last channel restores the light that a fisheye's rim would lose.
    pub fn row(&self, y: usize, scratch: &mut Vec<Vec4>, out: &mut [Vec4]) {
        out.fill(Vec4::ZERO);
        self.glow.add_row(y, scratch, out);
    }
}

/// An equirectangular row is stretched by 1/cos(latitude), so a glow that is round on the sky must be too. This is the
/// standard deviation of the blur that does so for row `y` of a plane, and how far it reaches.
pub fn polar_blur([width, height]: [usize; 2], y: usize) -> (f32, usize) {
    let latitude = PI * ((y as f32 + 0.5) / height as f32 - 0.5);
    let spread = BLUR * latitude.tan().abs() * width as f32 / (2 * height) as f32;
    (spread, ((CUTOFF * spread) as usize).min(width / 2))
}

fn widen_toward_poles(plane: &mut Plane) {
    let [width, height] = plane.size;
    plane.cells.par_chunks_mut(width).enumerate().for_each(|(y, row)| {
        let (spread, reach) = polar_blur([width, height], y);
        if reach == 0 {
            return;
        }
        let weights: Vec<f32> =
            (0..=2 * reach).map(|i| (-0.5 * ((i as f32 - reach as f32) / spread).powi(2)).exp()).collect();
        let total: f32 = weights.iter().sum();
        let wrapped = [&row[width - reach..], row, &row[..reach]].concat();
        for (cell, near) in row.iter_mut().zip(wrapped.windows(weights.len())) {
            *cell = near.iter().zip(&weights).map(|(&cell, &weight)| cell * weight).sum::<Vec4>() / total;
        }
    });
}
