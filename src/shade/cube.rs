//! Light over the sphere, on the six faces of a cube, at every resolution. It has no pole and no seam, and finding a
//! texel takes one division.

use std::f32::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use glam::{Mat4, Vec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::cube_faces::{centre_of, direction_at, locate};
use super::footprint::Axes;
use super::numerics::{clamp, rough_log2, split};

pub const LEVELS: usize = 16;
/// The most samples along a footprint. A longer one is blurred sideways instead.
pub const MOST_TAPS: f32 = 6.0;
/// The taps are at most this many texels apart.
pub const TAP_SPACING: f32 = 1.4;
/// Added before the number of taps is rounded down, so that a small excess costs no further tap.
pub const TAP_ROUNDING: f32 = 0.9;
/// In radians. It is wider than a face, and so selects the coarsest level.
pub const WIDEST_TAP: f32 = 4.0;
/// Two levels are mixed only over this share of the way from one to the next.
pub const LEVEL_BLEND: f32 = 0.4;
/// The brightest light that a texel, or a half-precision file, can hold.
pub const BRIGHTEST: f32 = 65000.0;

pub struct CubeMap {
    /// The side of level 0. Each later level has half the side, down to 1.
    pub side: usize,
    /// Where each face's levels start in `texels`, and their sides. The nearest stands in for one that is not stored.
    levels: [[(usize, usize); LEVELS]; 6],
    /// In the GPU's format RGB9E5. Each level has a border of one texel from the neighbouring faces.
    texels: Vec<u32>,
}

/// Nine bits for each colour, and five for a shared exponent. Negative light and NaN become black.
#[inline(always)]
fn pack(light: [f32; 3]) -> u32 {
    let [red, green, blue] = light.map(|channel| clamp(channel, 0.0, BRIGHTEST));
    let largest = clamp(clamp(red, green, BRIGHTEST), clamp(blue, 1.0 / 65536.0, BRIGHTEST), BRIGHTEST);
    let exponent = ((largest * 1.001).to_bits() >> 23) - 111;
    // Adding 2²³ leaves the nearest integer in the low bits.
    let field = |channel: f32| (channel * f32::from_bits((151 - exponent) << 23) + 8_388_608.0).to_bits() & 511;
    field(red) | field(green) << 9 | field(blue) << 18 | exponent << 27
}

/// A weighted sum of texels, taken four at a time with one in each lane.
#[derive(Clone, Copy, Default)]
struct Sum([Vec4; 3]);

impl Sum {
    #[inline(always)]
    fn add(&mut self, words: [u32; 4], weights: Vec4) {
        let scale = Vec4::from_array(words.map(|word| f32::from_bits(((word >> 27) + 103) << 23))) * weights;
        for (channel, sum) in self.0.iter_mut().enumerate() {
            *sum += Vec4::from_array(words.map(|word| (word >> (9 * channel) & 511) as i32 as f32)) * scale;
        }
    }

    /// Adds the light between the four texels round `place`.
    #[inline(always)]
    fn add_bilinear(&mut self, words: &[u32], (start, side): (usize, usize), place: Vec2, weight: f32) {
        let at = place * side as i32 as f32 + 0.5;
        let ((column, x), (row, y)) = (split(at.x), split(at.y));
        let weights = (Vec4::new(1.0, 0.0, 1.0, 0.0) + Vec4::new(-1.0, 1.0, -1.0, 1.0) * x)
            * (Vec4::new(1.0, 1.0, 0.0, 0.0) + Vec4::new(-1.0, -1.0, 1.0, 1.0) * y);
        self.add(square_at(words, start + row * (side + 2) + column, side), weights * weight);
    }

    #[inline(always)]
    fn total(self) -> Vec3A {
        let [red, green, blue] = self.0;
        let lanes = Mat4::from_cols(red, green, blue, Vec4::ZERO).transpose();
        Vec3A::from_vec4((lanes.x_axis + lanes.y_axis) + (lanes.z_axis + lanes.w_axis))
    }
}

/// Two texels, and the two below them.
#[inline(always)]
fn square_at(words: &[u32], first: usize, side: usize) -> [u32; 4] {
    let texels = &words[first..first + side + 4];
    [texels[0], texels[1], texels[side + 2], texels[side + 3]]
}

impl CubeMap {
    /// `light(face, column, row)` gives each face's finest level. The sides are the largest, halved any number of times.
    pub fn new(sides: [usize; 6], light: impl Fn(usize, usize, usize) -> Vec3A + Sync) -> Self {
        let mut cube = Self::black(sides);
        for face in 0..6 {
            cube.fill(face, 0, |_, column, row| light(face, column, row));
            cube.stored_levels(face).skip(1).for_each(|level| cube.halve(face, level));
        }
        cube.fill_borders();
        cube
    }

    /// A cube whose levels are given one by one, as `light(level, face, column, row)`.
    pub fn from_levels(side: usize, light: impl Fn(usize, usize, usize, usize) -> Vec3A + Sync) -> Self {
        let mut cube = Self::black([side; 6]);
        for level in 0..=side.ilog2() as usize {
            (0..6).for_each(|face| cube.fill(face, level, |_, column, row| light(level, face, column, row)));
        }
        cube.fill_borders();
        cube
    }

    fn black(sides: [usize; 6]) -> Self {
        let (side, mut length) = (sides.into_iter().fold(1, usize::max), 0);
        let levels = sides.map(|finest| {
            let mut last = (0, 0);
            std::array::from_fn(|level| {
                let side = (side >> level).clamp(1, finest);
                if side != last.1 {
                    last = (length, side);
                    length += (side + 2).pow(2);
                }
                last
            })
        });
        Self { side, levels, texels: vec![0; length] }
    }

    /// The mip levels that are stored for a face.
    pub fn stored_levels(&self, face: usize) -> RangeInclusive<usize> {
        (self.side / self.levels[face][0].1).ilog2() as usize..=self.side.ilog2() as usize
    }

    /// A level's texels with their border, row by row.
    pub fn texels(&self, face: usize, level: usize) -> &[u32] {
        let (start, side) = self.levels[face][level];
        &self.texels[start..][..(side + 2).pow(2)]
    }

    /// `light` is also handed the texels before this level.
    fn fill(&mut self, face: usize, level: usize, light: impl Fn(&[u32], usize, usize) -> Vec3A + Sync) {
        let (start, side) = self.levels[face][level];
        let (before, texels) = self.texels.split_at_mut(start);
        let rows = texels[side + 2..].par_chunks_mut(side + 2).take(side).with_min_len(32);
        // With the colours in rows of their own, the compiler packs several texels at once.
        let planes = || [0; 3].map(|_| vec![0.0; side]);
        rows.enumerate().for_each_init(planes, |[reds, greens, blues], (row, texels)| {
            for (column, ((red, green), blue)) in reds.iter_mut().zip(&mut *greens).zip(&mut *blues).enumerate() {
                [*red, *green, *blue] = light(before, column, row).to_array();
            }
            for (((texel, red), green), blue) in texels[1..].iter_mut().zip(reds).zip(greens).zip(blues) {
                *texel = pack([*red, *green, *blue]);
            }
        });
    }

    fn halve(&mut self, face: usize, level: usize) {
        let (finer, side) = (self.levels[face][level - 1], self.levels[face][level].1);
        if finer.1 == 2 * side {
            self.fill(face, level, |words, column, row| {
                let mut sum = Sum::default();
                sum.add(
                    square_at(words, finer.0 + (2 * row + 1) * (finer.1 + 2) + 2 * column + 1, finer.1),
                    Vec4::splat(0.25),
                );
                sum.total()
            });
        } else {
            // Four taps, so that no texel of an odd side is left out.
            let inset = Vec2::splat(0.5 / finer.1 as f32);
            self.fill(face, level, |words, column, row| {
                let tap = |(x, y)| {
                    bilinear(words, finer, centre_of(2 * column + x, 2 * row + y, 2 * side).clamp(inset, 1.0 - inset))
                };
                [(0, 0), (1, 0), (0, 1), (1, 1)].map(tap).into_iter().sum::<Vec3A>() / 4.0
            });
        }
    }

    fn fill_borders(&mut self) {
        for (face, level) in
            (0..6).flat_map(|face| self.stored_levels(face).map(move |level| (face, level))).collect::<Vec<_>>()
        {
            let (start, side) = self.levels[face][level];
            for (column, row) in (0..side + 2).flat_map(|i| [(i, 0), (i, side + 1), (0, i), (side + 1, i)]) {
                let (other, place) = locate(direction_at(face, centre_of(column, row, side) - 1.0 / side as f32));
                let source = self.levels[other][level];
                let inset = Vec2::splat(0.5 / source.1 as f32);
                let light = bilinear(&self.texels, source, place.clamp(inset, 1.0 - inset));
                self.texels[start + row * (side + 2) + column] = pack(light.to_array());
            }
        }
    }

    /// The angle that a texel of level 0 spans.
    #[inline]
    pub fn texel_angle(&self) -> f32 {
        FRAC_PI_2 / self.side as i32 as f32
    }

    #[inline(always)]
    fn add_trilinear(&self, sum: &mut Sum, direction: Vec3A, (whole, rest): (usize, f32)) {
        let (face, place) = locate(direction);
        if rest < 1.0 {
            sum.add_bilinear(&self.texels, self.levels[face][whole], place, 1.0 - rest);
        }
        if rest > 0.0 {
            sum.add_bilinear(&self.texels, self.levels[face][whole + 1], place, rest);
        }
    }

    /// The light at a fractional level.
    #[inline]
    pub fn trilinear(&self, direction: Vec3A, level: f32) -> Vec3A {
        let mut sum = Sum::default();
        self.add_trilinear(&mut sum, direction, split(clamp(level, 0.0, (LEVELS - 2) as f32)));
        sum.total()
    }

    #[inline]
    pub fn taps_of(&self, axes: Axes) -> Taps {
        let texel = self.texel_angle();
        let width =
            clamp(clamp(axes.length * (1.0 / (MOST_TAPS * TAP_SPACING)), axes.width, WIDEST_TAP), texel, WIDEST_TAP);
        let (whole, rest) = split(clamp(rough_log2(width / texel), 0.0, (LEVELS - 2) as f32));
        let (count, _) = split(clamp(axes.length / (width * TAP_SPACING) + TAP_ROUNDING, 1.5, MOST_TAPS + 0.5));
        // This spacing gives the same blur with any number of taps, so no step shows where their number changes.
        let excess = clamp(1.0 - (width / axes.length).powi(2), 0.0, 1.0);
        let stride = axes.major * (excess / ((count * count) as i32 - 1).max(1) as f32).sqrt();
        Taps { stride, count, level: (whole, clamp((rest - 0.5) / LEVEL_BLEND + 0.5, 0.0, 1.0)) }
    }

    /// The mean light over a footprint.
    #[inline]
    pub fn anisotropic(&self, direction: Vec3A, taps: &Taps) -> Vec3A {
        let (mut sum, count) = (Sum::default(), taps.count as i32 as f32);
        let mut tap = direction - taps.stride * (0.5 * (count - 1.0));
        for _ in 0..taps.count {
            self.add_trilinear(&mut sum, tap, taps.level);
            tap += taps.stride;
        }
        sum.total() / count
    }
}

/// A row of samples along a footprint's length, at the level that matches its width.
pub struct Taps {
    stride: Vec3A,
    count: usize,
    level: (usize, f32),
}

fn bilinear(words: &[u32], level: (usize, usize), place: Vec2) -> Vec3A {
    let mut sum = Sum::default();
    sum.add_bilinear(words, level, place, 1.0);
    sum.total()
}
