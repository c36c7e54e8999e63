//! The colour of one ray, by its fate, and of every ray in a band on all cores.

use std::ops::Range;

use glam::{Vec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::cube::BRIGHTEST;
use super::disk::disk_light;
use super::footprint::{Neighbourhood, RowShape, footprint_of};
use super::grid::grid_sky;
use super::horizon::{horizon_grid, horizon_paint};
use super::starlight::{SkyRay, on_sky_axes, sky_light};
use super::uniforms::HorizonStage;
use super::view::view_paint;
use super::{Job, PER_EDGE, Radiance, Shading, SkyKind, View};
use crate::trace::{Fate, Hit, SUBSAMPLES};

/// Magenta, which no black body is, so that a failed ray is never taken for the shadow.
pub const FAILED: Vec4 = Vec4::new(1.0, 0.0, 1.0, 1.0);
/// Beyond a dome's rim. It is paint, so that no bloom spills there.
pub const OUTSIDE: Vec4 = Vec4::W;

#[inline]
fn as_light(light: Vec3A) -> Vec4 {
    Vec3A::select(light.cmpgt(Vec3A::ZERO), light, Vec3A::ZERO).min(Vec3A::splat(BRIGHTEST)).extend(0.0)
}

#[inline]
fn as_paint(colour: Vec3A) -> Vec4 {
    as_light(colour) + Vec4::W
}

/// Colours rays into `out`. Those from a starry sky are set aside, and shaded together at the end.
struct Batch<'a> {
    job: &'a Job<'a>,
    out: &'a mut [Radiance],
    sky_rays: Vec<SkyRay>,
    sky_slots: Vec<usize>,
}

impl<'a> Batch<'a> {
    fn new(job: &'a Job<'a>, out: &'a mut [Radiance]) -> Self {
        Self { job, out, sky_rays: Vec::new(), sky_slots: Vec::new() }
    }

    #[inline(always)]
    fn shade_ray(&mut self, slot: usize, near: &Neighbourhood<'_>, undeformed: &Hit, shape: RowShape, pixel: Vec2) {
        let (Job { shading, slices, .. }, hit) = (self.job, near.hit);
        let Shading { uniforms, stages, palette, .. } = shading;
        let footprint = footprint_of(uniforms, near, shape, pixel);
        let colour = match hit.fate() {
            Fate::Failed => FAILED,
            Fate::Outside => OUTSIDE,
            _ if stages.view != View::Picture => view_paint(uniforms, stages.view, palette, hit, undeformed),
            Fate::Sky => match stages.sky {
                SkyKind::Stars => {
                    self.sky_rays.push(SkyRay { footprint: on_sky_axes(uniforms, footprint), shift: hit.shift });
                    return self.sky_slots.push(slot);
                }
                SkyKind::Grid => as_paint(grid_sky(uniforms, &shading.sky.panorama, footprint)),
                SkyKind::Black => Vec4::ZERO,
            },
            Fate::Horizon => match stages.horizon {
                HorizonStage::Black => Vec4::ZERO,
                HorizonStage::Grid => as_paint(horizon_grid(uniforms, footprint)),
                HorizonStage::Field => as_paint(horizon_paint(uniforms, slices, palette, footprint, hit.v)),
            },
            Fate::Disk if stages.disk => as_light(disk_light(uniforms, &shading.rings, hit, footprint)),
            Fate::Disk => Vec4::ZERO,
        };
        self.out[slot] = colour.to_array();
    }

    fn finish_sky(&mut self) {
        let light = sky_light(&self.job.shading.uniforms, &self.job.shading.sky, &self.sky_rays);
        for (slot, light) in self.sky_slots.drain(..).zip(light) {
            self.out[slot] = as_light(light).to_array();
        }
        self.sky_rays.clear();
    }

    /// Shades these columns of a row, whose first pixel has the slot `start`.
    fn shade_run(&mut self, start: usize, row: u32, shape: RowShape, columns: Range<usize>) {
        let (band, wraps) = (self.job.band, self.job.shading.viewport.wraps());
        let (width, stride) = (band.width as usize, shape.stride as usize);
        let stored = |row: u32| band.row(row.clamp(band.stored_rows.start, band.stored_rows.end - 1));
        let (above, hits, below) = (stored(row.saturating_sub(1)), band.row(row), stored(row + 1));
        let undeformed = self.job.undeformed.map_or(hits, |band| band.row(row));
        for column in columns {
            let beyond = |wrapped: usize| if wraps { wrapped % width } else { column };
            let left = if column >= stride { column - stride } else { beyond(column + width - stride) };
            let right = if column + stride < width { column + stride } else { beyond(column + stride) };
            let (across, down) = ([&hits[left], &hits[right]], [&above[column], &below[column]]);
            let near = Neighbourhood { hit: &hits[column], across, down, spacing: 1.0 };
            let pixel = Vec2::new(column as i32 as f32, row as f32);
            self.shade_ray(start + column, &near, &undeformed[column], shape, pixel);
        }
    }
}

/// Shades each pixel's centre. It goes in small blocks, whose rays meet the same few texels and stars.
pub fn shade_centres(job: &Job<'_>, out: &mut [Radiance]) {
    const BLOCK: usize = 16;
    let width = job.band.width as usize;
    out.par_chunks_mut(BLOCK * width).enumerate().for_each(|(strip, out)| {
        let rows = job.band.rows.clone().skip(strip * BLOCK).take(BLOCK);
        let shapes: Vec<_> = rows.map(|row| (row, RowShape::of(&job.shading.viewport, row))).collect();
        let mut batch = Batch::new(job, out);
        for first in (0..width).step_by(BLOCK) {
            for (line, &(row, shape)) in shapes.iter().enumerate() {
                batch.shade_run(line * width, row, shape, first..width.min(first + BLOCK));
            }
            batch.finish_sky();
        }
    });
}

/// Shades the samples of the edge pixels, in order.
pub fn shade_samples(job: &Job<'_>, out: &mut [Radiance]) {
    const EDGES: usize = 32;
    out.par_chunks_mut(EDGES * PER_EDGE).zip(job.edges.par_chunks(EDGES)).for_each(|(out, edges)| {
        let mut batch = Batch::new(job, out);
        for (index, edge) in edges.iter().enumerate() {
            let (shape, pixel) =
                (RowShape::of(&job.shading.viewport, edge.row), Vec2::new(edge.column as f32, edge.row as f32));
            let at = |x: usize, y: usize| &edge.samples[y.min(SUBSAMPLES - 1) * SUBSAMPLES + x.min(SUBSAMPLES - 1)];
            for sample in 0..PER_EDGE {
                let (x, y) = (sample % SUBSAMPLES, sample / SUBSAMPLES);
                let across = [at(x.saturating_sub(1), y), at(x + 1, y)];
                let down = [at(x, y.saturating_sub(1)), at(x, y + 1)];
                let near = Neighbourhood { hit: at(x, y), across, down, spacing: 1.0 / SUBSAMPLES as f32 };
                batch.shade_ray(index * PER_EDGE + sample, &near, near.hit, shape, pixel);
            }
        }
        batch.finish_sky();
    });
}
