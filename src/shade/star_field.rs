//! Stars, binned so that a pixel finds the few in its footprint.
//!
//! Each level is a grid on the cube's faces, with cells twice as wide as the last and a quarter as many stars, the
//! brightest. The light of the others is summed into a texture, that level's haze. So the work is about the same for
//! any footprint.

use bytemuck::Zeroable;
use glam::{Vec2, Vec3A};
use rayon::prelude::*;

use super::black_body::black_body;
use super::cube::CubeMap;
use super::cube_faces::{centre_of, face_of, locate, solid_angle, to_face};
use crate::gpu::wgsl::shared_struct;

pub const STAR_LEVELS: usize = 5;
/// Cells across a face at level 0, and beyond each of its edges at every level, where stars are binned a second time.
pub const CELLS: usize = 256;
pub const APRON: usize = 4;
/// A star whose component along a face's normal is below this lies beyond any apron, and is not projected.
const LEAST_HEIGHT: f32 = 0.3;
/// The longest footprint, as an angle from its centre, in which all of level 0 is drawn as points.
pub const REACH: f32 = 0.0052;
/// How many stars are points at level 1. Level 0 takes any number.
const POINTS: usize = 65536;
/// More stars than this in one cell are haze, which bounds a pixel's work for any catalogue.
const CELL_CAPACITY: u8 = 32;
pub const HAZE_SIDE: usize = 1 << STAR_LEVELS;

#[derive(Clone, Copy, Debug)]
pub struct Star {
    /// A unit vector on the sky's axes.
    pub direction: Vec3A,
    pub flux: f32,
    pub log2_temperature: f32,
}

shared_struct! {
    pub struct BinnedStar {
        /// On the face's plane, which runs from −1 to 1.
        pub place: Vec2,
        /// Negative for a star that is haze at the next level.
        pub flux: f32,
        pub log2_temperature: f32,
    }
}

pub struct StarField {
    /// Where each level's cells start in this array. Then, for each cell by face and row, where its stars start.
    pub cells: Vec<u32>,
    pub stars: Vec<BinnedStar>,
    pub haze: CubeMap,
    /// Whether level 0 has any haze.
    pub crowded: bool,
}

/// The cells across a face and its apron.
#[inline]
pub fn grid_side(level: usize) -> usize {
    (CELLS >> level) + 2 * APRON
}

/// A coordinate on a face's plane, in cells from the apron's edge.
#[inline]
pub fn in_cells(place: Vec2, level: usize) -> Vec2 {
    (place + 1.0) * ((CELLS >> level) as i32 / 2) as f32 + APRON as f32
}

/// The star's place and cell on one face, if it is within the apron.
#[inline]
fn bin_on(face: usize, star: &Star, level: usize) -> Option<(Vec2, usize)> {
    let (local, side) = (to_face(face, star.direction), grid_side(level));
    let place = (local.z > LEAST_HEIGHT).then(|| local.truncate() / local.z)?;
    let at = in_cells(place, level);
    (at.min_element() >= 0.0 && at.max_element() < side as f32)
        .then(|| (place, (face * side + at.y as usize) * side + at.x as usize))
}

impl StarField {
    pub fn new(mut stars: Vec<Star>) -> Self {
        stars.par_sort_by_key(|star| std::cmp::Reverse(star.flux.to_bits()));
        let depths = depths(&stars);
        let levels: Vec<_> = (0..STAR_LEVELS).into_par_iter().map(|level| bin_level(&stars, &depths, level)).collect();
        let (mut cells, mut binned) = (vec![0; STAR_LEVELS], Vec::new());
        for (level, (starts, stars)) in levels.into_iter().enumerate() {
            cells[level] = cells.len() as u32;
            cells.extend(starts.iter().map(|start| start + binned.len() as u32));
            binned.extend(stars);
        }
        // The GPU reads the star at the start of a row even when the row is empty.
        binned.push(BinnedStar::zeroed());
        Self { cells, stars: binned, haze: haze(&stars, &depths), crowded: depths.contains(&0) }
    }
}

/// For each star, from the brightest, the number of levels at which it is a point.
fn depths(stars: &[Star]) -> Vec<u8> {
    let mut counts: Vec<_> = (0..STAR_LEVELS).map(|level| vec![0; 6 * grid_side(level).pow(2)]).collect();
    let depth = |(rank, star): (usize, &Star)| {
        let admits = |&level: &usize| {
            let ranked = level == 0 || rank < POINTS >> (2 * (level - 1));
            let cell = ranked.then(|| bin_on(face_of(star.direction), star, level)).flatten();
            let count = cell.map(|(_, cell)| &mut counts[level][cell]).filter(|count| **count < CELL_CAPACITY);
            count.map(|count| *count += 1).is_some()
        };
        (0..STAR_LEVELS).take_while(admits).count() as u8
    };
    stars.iter().enumerate().map(depth).collect()
}

/// A counting sort of one level's stars by cell.
fn bin_level(stars: &[Star], depths: &[u8], level: usize) -> (Vec<u32>, Vec<BinnedStar>) {
    let mut entries = Vec::new();
    for (star, &depth) in stars.iter().zip(depths).filter(|(_, depth)| usize::from(**depth) > level) {
        let flux = if usize::from(depth) == level + 1 { -star.flux } else { star.flux };
        for axis in 0..3 {
            let binned = bin_on(2 * axis + usize::from(star.direction[axis] < 0.0), star, level);
            entries.extend(binned.map(|(place, cell)| {
                (cell as u32, BinnedStar { place, flux, log2_temperature: star.log2_temperature })
            }));
        }
    }
    let mut starts = vec![0; 6 * grid_side(level).pow(2) + 1];
    entries.iter().for_each(|entry| starts[entry.0 as usize] += 1);
    (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
    let mut binned = vec![BinnedStar::zeroed(); entries.len()];
    for (cell, star) in entries {
        starts[cell as usize] -= 1;
        binned[starts[cell as usize] as usize] = star;
    }
    (starts, binned)
}

/// Each level holds the light of the stars that are not points there. The last holds them all.
fn haze(stars: &[Star], depths: &[u8]) -> CubeMap {
    let index = |level: usize, face, column, row| (face * (HAZE_SIDE >> level) + row) * (HAZE_SIDE >> level) + column;
    let mut flux: Vec<_> = (0..=STAR_LEVELS).map(|level| vec![Vec3A::ZERO; index(level, 6, 0, 0)]).collect();
    for (star, &depth) in stars.iter().zip(depths) {
        let ((face, place), light) =
            (locate(star.direction), Vec3A::from_vec4(black_body(star.log2_temperature)) * star.flux);
        let [column, row] = (place * HAZE_SIDE as f32).to_array().map(|x| (x as usize).min(HAZE_SIDE - 1));
        for level in depth.into()..=STAR_LEVELS {
            flux[level][index(level, face, column >> level, row >> level)] += light;
        }
    }
    CubeMap::from_levels(HAZE_SIDE, |level, face, column, row| {
        let side = HAZE_SIDE >> level;
        flux[level][index(level, face, column, row)] / solid_angle(centre_of(column, row, side), side)
    })
}
