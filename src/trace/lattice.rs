//! A lens map on a square lattice of pixels, and how to halve the lattice's spacing.

use std::ops::Range;

use glam::{DVec2, Vec3, Vec4};
use rayon::prelude::*;

use super::fidelity::image_distance;
use super::hit::{Fate, Hit};

/// Nodes that a lattice needs round the finer one: two for that one's own margin, and two for the differences.
pub const MARGIN: i32 = 4;

/// The node (i, j) is the centre of the pixel (i, j) × `spacing`. Nodes may lie outside the picture.
pub struct Lattice {
    pub spacing: i32,
    pub columns: Range<i32>,
    pub rows: Range<i32>,
    pub hits: Vec<Hit>,
}

impl Lattice {
    /// An empty lattice from which these pixels can be refined, or with a spacing of 1 the pixels themselves.
    pub fn covering(spacing: i32, columns: &Range<i32>, rows: &Range<i32>) -> Self {
        let nodes = |pixels: &Range<i32>| match spacing {
            1 => pixels.clone(),
            _ => pixels.start.div_euclid(spacing) - MARGIN..(pixels.end - 1).div_euclid(spacing) + 2 + MARGIN,
        };
        let (columns, rows) = (nodes(columns), nodes(rows));
        Self { spacing, hits: bytemuck::zeroed_vec(columns.len() * rows.len()), columns, rows }
    }

    /// Where the node with this index lies in the picture.
    #[inline]
    pub fn point(&self, index: usize) -> DVec2 {
        let (index, width) = (index as u32, self.columns.len() as u32);
        let (column, row) = (self.columns.start + (index % width) as i32, self.rows.start + (index / width) as i32);
        DVec2::new((column * self.spacing).into(), (row * self.spacing).into()) + 0.5
    }

    fn row(&self, row: i32) -> &[Hit] {
        &self.hits[(row - self.rows.start) as usize * self.columns.len()..][..self.columns.len()]
    }

    /// For each node, whether interpolating beside it would cross an edge, or err by more than `tolerance` pixels.
    /// Where `flat_horizon`, nothing but the fate matters on the horizon.
    pub fn rough_nodes(&self, tolerance: f32, flat_horizon: bool) -> Vec<bool> {
        let width = self.columns.len();
        let mut rough = vec![false; self.hits.len()];
        let inner_rows = rough.par_chunks_mut(width).zip(self.rows.clone()).skip(2).take(self.rows.len() - 4);
        inner_rows.with_min_len(8).for_each(|(rough, row)| {
            let rows = [-2, -1, 0, 1, 2].map(|offset| self.row(row + offset));
            let is_level = |i: usize, branch: u32| rows[1..4].iter().all(|row| row[i].branch() == branch);
            for i in 2..width - 2 {
                let hit = &rows[2][i];
                let on_edge =
                    !(is_level(i - 1, hit.branch()) & is_level(i, hit.branch()) & is_level(i + 1, hit.branch()));
                // An interpolated node has passed this test on a coarser lattice.
                let is_tested = hit.evaluations() > 0 && !(flat_horizon && hit.fate() == Fate::Horizon);
                rough[i] = on_edge
                    || is_tested && {
                        let across = [0, 1, 2, 3, 4].map(|k| rows[2][i + k - 2].source());
                        let error = interpolation_error(across, rows.map(|row| row[i].source())) * self.spacing as f32;
                        error.is_nan() || error > tolerance
                    };
            }
        });
        rough
    }

    /// Fills `fine`, of half the spacing, by cubic interpolation. Returns the indices of its nodes that touch a cell
    /// with a rough corner and have not been traced: those must be.
    pub fn subdivide(&self, rough: &[bool], fine: &mut Self) -> Vec<u32> {
        let (width, fine_width, fine_columns) = (self.columns.len(), fine.columns.len(), fine.columns.clone());
        let numbered_rows = fine.hits.par_chunks_mut(fine_width).zip(fine.rows.clone()).enumerate().with_min_len(8);
        let scratch = || (Vec::with_capacity(width), vec![false; width]);
        let wanted = numbered_rows.map_init(scratch, |(between, near_rough), (number, (hits, row))| {
            let upper = row.div_euclid(2);
            let line = if row % 2 == 0 {
                self.row(upper)
            } else {
                let [a, b, c, d] = [-1, 0, 1, 2].map(|offset| self.row(upper + offset));
                between.clear();
                between.extend((0..width).map(|i| midpoint([&a[i], &b[i], &c[i], &d[i]])));
                between
            };
            near_rough.fill(false);
            for corner_row in corners_touching(row) {
                let flags = &rough[(corner_row - self.rows.start) as usize * width..][..width];
                near_rough.iter_mut().zip(flags).for_each(|(near, flag)| *near |= flag);
            }
            let mut wanted = Vec::new();
            for (index, (hit, column)) in hits.iter_mut().zip(fine_columns.clone()).enumerate() {
                let i = ((column >> 1) - self.columns.start) as usize;
                let is_even = column & 1 == 0;
                *hit = if is_even { line[i] } else { midpoint([&line[i - 1], &line[i], &line[i + 1], &line[i + 2]]) };
                if (near_rough[i] | near_rough[i + 1] | is_even & near_rough[i - 1]) && hit.evaluations() == 0 {
                    wanted.push((number * fine_width + index) as u32);
                }
            }
            wanted
        });
        wanted.collect::<Vec<_>>().concat()
    }
}

/// The coarse rows that hold the corners of the cells that touch a fine row.
fn corners_touching(fine_row: i32) -> std::ops::RangeInclusive<i32> {
    (fine_row - 1).div_euclid(2)..=fine_row.div_euclid(2) + 1
}

/// The cubic through four evenly spaced hits, midway between the inner two.
#[inline(always)]
fn midpoint(hits: [&Hit; 4]) -> Hit {
    let cubic = |[a, b, c, d]: [Vec4; 4]| (b + c) * 0.5 + ((b + c) - (a + d)) * 0.0625;
    let first = cubic(hits.map(|hit| hit.direction.extend(hit.shift)));
    let rest = cubic(hits.map(|hit| Vec4::new(hit.shift, hit.v, hit.radius, hit.sweep)));
    // One step of Newton's method keeps the direction's length at 1.
    let direction = first.truncate() * (1.5 - 0.5 * first.truncate().length_squared());
    Hit { direction, shift: first.w, v: rest.y, radius: rest.z, sweep: rest.w, tag: hits[1].interpolated_tag() }
}

/// How far, in the lattice's spacings, cubic interpolation beside the middle node would move a source in the image.
/// The error is 3/128 of the fourth difference, and the inverse of the map's Jacobian takes it to the image.
fn interpolation_error(across: [Vec3; 5], down: [Vec3; 5]) -> f32 {
    let fourth = |[a, b, c, d, e]: [Vec3; 5]| ((a - c) + (e - c) - 4.0 * ((b - c) + (d - c))) * (3.0 / 128.0);
    let (dx, dy) = ((across[3] - across[1]) / 2.0, (down[3] - down[1]) / 2.0);
    image_distance(fourth(across), dx, dy) + image_distance(fourth(down), dx, dy)
}
