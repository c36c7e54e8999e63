//! A lens map on a square lattice of pixels, and how to halve the lattice's spacing.

use glam::{DVec2, IVec2, UVec2, Vec3, Vec4};
use rayon::prelude::*;

use super::band::BandRows;
use super::fidelity::image_distance;
use super::quality::Sampling;
use crate::gpu::wgsl::{constants, shared_struct};
use crate::trace::{Fate, Hit};

/// Nodes that a lattice needs round the finer one: two for that one's own margin, and two for the differences.
const MARGIN: i32 = 4;
/// Cubic interpolation at a midpoint errs by this share of the fourth difference.
const CUBIC_ERROR: f32 = 3.0 / 128.0;
/// Rays are sorted by their likely winding, into so many classes of so many radians, and by their likely fate.
const WINDINGS: usize = 21;
const WINDING_STEP: f32 = 0.5;
pub const BUCKETS: usize = 3 * WINDINGS;

pub fn wgsl() -> String {
    constants!(CUBIC_ERROR, WINDINGS, WINDING_STEP, BUCKETS)
}

/// Rays of one bucket take about as many steps, so sending them together keeps all lanes busy. The costliest are first.
pub fn cost_bucket(estimate: &Hit) -> u8 {
    let winding = ((estimate.sweep / WINDING_STEP) as usize).min(WINDINGS - 1);
    (3 * (WINDINGS - 1 - winding) + (estimate.surface() as usize).min(2)) as u8
}

shared_struct! {
    /// The node (i, j) is the centre of the pixel (i, j) × `spacing`. Nodes may lie outside the picture.
    pub struct Level {
        /// The first node, and how many there are across and down.
        pub origin: IVec2,
        pub size: UVec2,
        pub spacing: i32,
        /// On the device, the index of its first hit.
        pub start: u32,
    }
}

impl Level {
    /// The nodes from which a band can be refined, or with a spacing of 1 its pixels themselves.
    pub fn covering(spacing: i32, rows: &BandRows) -> Self {
        let (first, end) =
            (IVec2::new(0, rows.stored.start as i32), UVec2::new(rows.width, rows.stored.end).as_ivec2());
        let (origin, end) =
            if spacing == 1 { (first, end) } else { (first / spacing - MARGIN, (end - 1) / spacing + 2 + MARGIN) };
        Self { origin, size: (end - origin).as_uvec2(), spacing, start: 0 }
    }

    pub fn nodes(&self) -> usize {
        self.size.element_product() as usize
    }

    /// Where the node with this index lies in the picture.
    #[inline]
    pub fn point(&self, index: usize) -> DVec2 {
        let node = self.origin + UVec2::new(index as u32 % self.size.x, index as u32 / self.size.x).as_ivec2();
        (node * self.spacing).as_dvec2() + 0.5
    }

    fn rows(&self) -> std::ops::Range<i32> {
        self.origin.y..self.origin.y + self.size.y as i32
    }
}

pub struct Lattice {
    pub level: Level,
    pub hits: Vec<Hit>,
}

impl Lattice {
    /// Its hits are zeros.
    pub fn covering(spacing: i32, rows: &BandRows) -> Self {
        let level = Level::covering(spacing, rows);
        // The pixels' own lattice grows by the edges' samples, and should not have to move for that.
        let mut hits = bytemuck::zeroed_vec(level.nodes() + if spacing == 1 { 3 * rows.most_spans() } else { 0 });
        hits.truncate(level.nodes());
        Self { level, hits }
    }

    fn row(&self, row: i32) -> &[Hit] {
        let width = self.level.size.x as usize;
        &self.hits[(row - self.level.origin.y) as usize * width..][..width]
    }

    /// For each node, whether interpolating beside it would cross an edge, or err by more than the tolerance. An
    /// interpolated node has passed this test on a coarser lattice.
    pub fn rough_nodes(&self, sampling: Sampling) -> Vec<bool> {
        let (width, mut rough) = (self.level.size.x as usize, vec![false; self.hits.len()]);
        let inner_rows = rough.par_chunks_mut(width).zip(self.level.rows()).skip(2).take(self.level.rows().len() - 4);
        inner_rows.with_min_len(8).for_each(|(rough, row)| {
            let rows = [-2, -1, 0, 1, 2].map(|offset| self.row(row + offset));
            for i in (2..width - 2).filter(|&i| rows[2][i].evaluations() > 0) {
                let hit = &rows[2][i];
                // The shadow's edge is refined from its outside. Its inside has nothing to interpolate.
                let is_flat = sampling.flat_horizon && hit.surface() == Fate::Horizon;
                let differs =
                    |other: &Hit| other.branch() != hit.branch() && !(is_flat && other.surface() != Fate::Horizon);
                rough[i] = rows[1..4].iter().any(|row| row[i - 1..=i + 1].iter().any(differs))
                    || !is_flat && folds([1, 2, 3].map(|k| [i - 1, i, i + 1].map(|i| rows[k][i].source())))
                    || !is_flat && {
                        let across = [0, 1, 2, 3, 4].map(|k| rows[2][i + k - 2].source());
                        let error =
                            interpolation_error(across, rows.map(|row| row[i].source())) * self.level.spacing as f32;
                        error.is_nan() || error > sampling.tolerance
                    };
            }
        });
        rough
    }

    /// Fills `fine`, of half the spacing, by cubic interpolation. Returns the indices of its nodes that lie at or
    /// between rough ones, and have not been traced: those must be.
    pub fn subdivide(&self, rough: &[bool], fine: &mut Self) -> Vec<u32> {
        let (width, fine_width, first) = (self.level.size.x as usize, fine.level.size.x as usize, fine.level.origin.x);
        let numbered_rows = fine.hits.par_chunks_mut(fine_width).zip(fine.level.rows()).enumerate().with_min_len(8);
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
            for corner_row in upper..=upper + (row & 1) {
                let flags = &rough[(corner_row - self.level.origin.y) as usize * width..][..width];
                near_rough.iter_mut().zip(flags).for_each(|(near, flag)| *near |= flag);
            }
            let mut wanted = Vec::new();
            for (index, (hit, column)) in hits.iter_mut().zip(first..).enumerate() {
                let i = ((column >> 1) - self.level.origin.x) as usize;
                let is_even = column & 1 == 0;
                *hit = if is_even { line[i] } else { midpoint([&line[i - 1], &line[i], &line[i + 1], &line[i + 2]]) };
                if (near_rough[i] | !is_even & near_rough[i + 1]) && hit.evaluations() == 0 {
                    wanted.push((number * fine_width + index) as u32);
                }
            }
            wanted
        });
        wanted.collect::<Vec<_>>().concat()
    }
}

/// The cubic through four evenly spaced hits, midway between the inner two.
#[inline(always)]
fn midpoint(hits: [&Hit; 4]) -> Hit {
    let cubic = |[a, b, c, d]: [Vec4; 4]| (b + c) * 0.5 + ((b + c) - (a + d)) * 0.0625;
    let first = cubic(hits.map(|hit| hit.direction.extend(0.0)));
    let rest = cubic(hits.map(|hit| Vec4::new(hit.shift, hit.v, hit.radius, hit.sweep)));
    // One step of Newton's method keeps the direction's length at 1.
    let direction = first.truncate() * (1.5 - 0.5 * first.truncate().length_squared());
    Hit { direction, shift: rest.x, v: rest.y, radius: rest.z, sweep: rest.w, tag: hits[1].interpolated_tag() }
}

/// Whether the map turns over between the four cells round a node, as on an Einstein ring. Any error is magnified there.
fn folds(nodes: [[Vec3; 3]; 3]) -> bool {
    let normal = |j: usize, i: usize| (nodes[j + 1][i + 1] - nodes[j][i]).cross(nodes[j + 1][i] - nodes[j][i + 1]);
    normal(0, 0).dot(normal(1, 1)) < 0.0 || normal(0, 1).dot(normal(1, 0)) < 0.0
}

/// How far, in the lattice's spacings, cubic interpolation beside the middle node would move a source in the image.
/// The inverse of the map's Jacobian takes the error there.
fn interpolation_error(across: [Vec3; 5], down: [Vec3; 5]) -> f32 {
    let fourth = |[a, b, c, d, e]: [Vec3; 5]| ((a - c) + (e - c) - 4.0 * ((b - c) + (d - c))) * CUBIC_ERROR;
    let (dx, dy) = ((across[3] - across[1]) / 2.0, (down[3] - down[1]) / 2.0);
    image_distance(fourth(across), dx, dy) + image_distance(fourth(down), dx, dy)
}
