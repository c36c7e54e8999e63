//! Light over the sphere, on the six faces of a cube, at every resolution. It has no pole and no seam, and finding a
//! texel takes one division.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{IVec4, Vec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::footprint::Axes;
use super::numerics::{clamp, log2};

pub const LEVELS: usize = 16;
/// The most samples along a footprint. A longer one is blurred sideways instead.
pub const MOST_TAPS: f32 = 8.0;
/// The brightest light that a texel, or a half-precision file, can hold.
pub const BRIGHTEST: f32 = 65000.0;
/// Bends a face's coordinates so that its texels span nearly equal angles.
pub const BEND: f32 = 4.0 / PI - 1.0;

/// One array, so that the GPU takes it whatever its size:
/// - the side of level 0;
/// - for each face and level, where its texels start, and in the top four bits the level that stands in for it;
/// - the levels, each with a border of one texel from the neighbouring faces.
pub struct CubeMap {
    pub words: Vec<u32>,
}

/// A face is 2k, or 2k + 1 on the negative side, for the axis k. Its own axes are k + 1, k + 2 and outward.
#[inline]
pub fn face_of(direction: Vec3A) -> usize {
    let [x, y, z] = direction.abs().to_array();
    let (axis, height) = if x >= y && x >= z {
        (0, direction.x)
    } else if y >= z {
        (1, direction.y)
    } else {
        (2, direction.z)
    };
    2 * axis + usize::from(height < 0.0)
}

#[inline]
pub fn to_face(face: usize, vector: Vec3A) -> Vec3A {
    use glam::Vec3Swizzles;
    let turned = match face / 2 {
        0 => vector.yzx(),
        1 => vector.zxy(),
        _ => vector,
    };
    turned * if face % 2 == 1 { Vec3A::new(1.0, 1.0, -1.0) } else { Vec3A::ONE }
}

/// The face, and the place on it from 0 to 1.
#[inline]
pub fn locate(direction: Vec3A) -> (usize, Vec2) {
    let face = face_of(direction);
    let local = to_face(face, direction);
    let flat = local / local.z;
    let place = flat * (0.5 + 0.5 * BEND - 0.5 * BEND * flat.abs()) + 0.5;
    (face, place.max(Vec3A::ZERO).min(Vec3A::ONE).truncate())
}

/// The inverse of [`locate`], which goes on beyond a face's edges. The result is not of unit length.
#[inline]
pub fn direction_at(face: usize, place: Vec2) -> Vec3A {
    let unbend =
        |bent: f32| 2.0 * bent / (1.0 + BEND + ((1.0 + BEND).powi(2) - 4.0 * BEND * bent.abs()).max(0.0).sqrt());
    let (u, v) = (unbend(2.0 * place.x - 1.0), unbend(2.0 * place.y - 1.0));
    let height = if face % 2 == 1 { -1.0 } else { 1.0 };
    [Vec3A::new(height, u, v), Vec3A::new(v, height, u), Vec3A::new(u, v, height)][face / 2]
}

/// The solid angle of a texel of a face with this side.
pub fn solid_angle(place: Vec2, side: usize) -> f32 {
    let corner = |x, y| direction_at(0, place + Vec2::new(x, y) / side as f32).normalize();
    (corner(0.5, 0.5) - corner(-0.5, -0.5)).cross(corner(-0.5, 0.5) - corner(0.5, -0.5)).length() / 2.0
}

/// The place of a texel's centre.
#[inline]
pub fn centre_of(column: usize, row: usize, side: usize) -> Vec2 {
    (Vec2::new(column as i32 as f32, row as i32 as f32) + 0.5) / side as i32 as f32
}

/// Nine bits for each colour, and five for a shared exponent. Negative light and NaN become black.
#[inline]
fn pack(light: Vec3A) -> u32 {
    let light = Vec3A::select(light.cmpgt(Vec3A::ZERO), light, Vec3A::ZERO).min(Vec3A::splat(BRIGHTEST));
    let exponent = ((light.max_element() * 1.001).to_bits() >> 23).saturating_sub(111);
    // Adding 2²³ leaves the nearest integer in the low bits.
    let rounded = light * f32::from_bits((151 - exponent) << 23) + 8_388_608.0;
    let [red, green, blue] = rounded.to_array().map(|channel| channel.to_bits() & 511);
    red | green << 9 | blue << 18 | exponent << 27
}

/// A texel's colours, each still scaled by its place in the word.
#[inline]
fn unpack(word: u32, weight: f32) -> Vec4 {
    let fields = IVec4::splat(word as i32) & IVec4::new(511, 511 << 9, 511 << 18, 0);
    fields.as_vec4() * (weight * f32::from_bits(((word >> 27) + 103) << 23))
}

impl CubeMap {
    /// `light(face, column, row)` gives each face's finest level. The sides are the largest, halved any number of times.
    pub fn new(sides: [usize; 6], light: impl Fn(usize, usize, usize) -> Vec3A + Sync) -> Self {
        let mut cube = Self::black(sides);
        for level in 0..LEVELS {
            for face in (0..6).filter(|&face| cube.holds(face, level)).collect::<Vec<_>>() {
                if cube.level(face, level).1 == sides[face] {
                    cube.fill(face, level, |_, column, row| light(face, column, row));
                } else {
                    cube.halve(face, level);
                }
            }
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
        let largest = sides.into_iter().fold(1, usize::max);
        let mut header = vec![largest as u32];
        let mut length = 1 + 6 * LEVELS;
        for side in sides {
            let held = (largest / side).ilog2()..=largest.ilog2();
            let mut entries = [0; LEVELS];
            for level in held.clone() {
                entries[level as usize] = length as u32 | level << 28;
                length += ((largest >> level) + 2).pow(2);
            }
            header.extend((0..LEVELS as u32).map(|level| entries[level.clamp(*held.start(), *held.end()) as usize]));
        }
        let mut words = vec![0; length];
        words[..header.len()].copy_from_slice(&header);
        Self { words }
    }

    fn holds(&self, face: usize, level: usize) -> bool {
        (self.words[1 + face * LEVELS + level] >> 28) as usize == level
    }

    /// Where a level starts, and its side.
    #[inline]
    fn level(&self, face: usize, level: usize) -> (usize, usize) {
        let entry = self.words[1 + face * LEVELS + level];
        ((entry & 0x0fff_ffff) as usize, (self.words[0] >> (entry >> 28)) as usize)
    }

    /// `light` is also handed the words before this level.
    fn fill(&mut self, face: usize, level: usize, light: impl Fn(&[u32], usize, usize) -> Vec3A + Sync) {
        let (start, side) = self.level(face, level);
        let (before, texels) = self.words.split_at_mut(start);
        let rows = texels[side + 2..].par_chunks_mut(side + 2).take(side).with_min_len(32);
        rows.enumerate().for_each(|(row, texels)| {
            for (column, texel) in texels[1..=side].iter_mut().enumerate() {
                *texel = pack(light(before, column, row));
            }
        });
    }

    fn halve(&mut self, face: usize, level: usize) {
        let (finer, side) = (self.level(face, level - 1), self.level(face, level).1);
        if finer.1 == 2 * side {
            self.fill(face, level, |words, column, row| {
                blend(&words[finer.0 + (2 * row + 1) * (finer.1 + 2) + 2 * column + 1..], finer.1 + 2, Vec2::splat(0.5))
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
        for (face, level) in (0..6 * LEVELS).map(|entry| (entry / LEVELS, entry % LEVELS)) {
            if !self.holds(face, level) {
                continue;
            }
            let (start, side) = self.level(face, level);
            for (column, row) in (0..side + 2).flat_map(|i| [(i, 0), (i, side + 1), (0, i), (side + 1, i)]) {
                let (other, place) = locate(direction_at(face, centre_of(column, row, side) - 1.0 / side as f32));
                let source = self.level(other, level);
                let inset = Vec2::splat(0.5 / source.1 as f32);
                let light = bilinear(&self.words, source, place.clamp(inset, 1.0 - inset));
                self.words[start + row * (side + 2) + column] = pack(light);
            }
        }
    }

    /// The angle that a texel of level 0 spans.
    #[inline]
    pub fn texel_angle(&self) -> f32 {
        FRAC_PI_2 / self.words[0] as i32 as f32
    }

    /// The light at a fractional level.
    #[inline]
    pub fn trilinear(&self, direction: Vec3A, level: f32) -> Vec3A {
        let (face, place) = locate(direction);
        let level = clamp(level, 0.0, (LEVELS - 2) as f32);
        let whole = level as i32;
        let fine = bilinear(&self.words, self.level(face, whole as usize), place);
        if level == whole as f32 {
            return fine;
        }
        fine.lerp(bilinear(&self.words, self.level(face, whole as usize + 1), place), level - whole as f32)
    }

    /// The mean light over a footprint, from a row of taps along its length.
    #[inline]
    pub fn anisotropic(&self, direction: Vec3A, axes: Axes) -> Vec3A {
        let texel = self.texel_angle();
        let width = axes.width.max(axes.length / MOST_TAPS).max(texel);
        let level = if width > texel { log2(width / texel) } else { 0.0 };
        let taps = clamp(axes.length / width + 0.75, 1.0, MOST_TAPS) as i32;
        // This spacing gives the same blur with any number of taps, so no step shows where their number changes.
        let excess = (1.0 - (width / axes.length).powi(2)).max(0.0);
        let step = axes.major * (excess / (taps * taps - 1).max(1) as f32).sqrt();
        let first = direction - step * (0.5 * (taps - 1) as f32);
        (0..taps).map(|tap| self.trilinear(first + step * tap as f32, level)).sum::<Vec3A>() / taps as f32
    }
}

#[inline]
fn bilinear(words: &[u32], (start, side): (usize, usize), place: Vec2) -> Vec3A {
    let at = place * side as i32 as f32 + 0.5;
    let corner = at.as_ivec2();
    blend(&words[start + corner.y as usize * (side + 2) + corner.x as usize..], side + 2, at - corner.as_vec2())
}

/// Interpolates the first two texels and the two below them.
#[inline]
fn blend(texels: &[u32], stride: usize, Vec2 { x, y }: Vec2) -> Vec3A {
    let (above, below) = (&texels[..2], &texels[stride..stride + 2]);
    let sum = unpack(above[0], (1.0 - x) * (1.0 - y)) + unpack(above[1], x * (1.0 - y));
    let sum = sum + (unpack(below[0], (1.0 - x) * y) + unpack(below[1], x * y));
    Vec3A::from_vec4(sum) * Vec3A::new(1.0, 1.0 / 512.0, 1.0 / 262_144.0)
}
