//! The colour of one ray, by its fate, and of every ray in a band on all cores.

use glam::{Vec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::cube::BRIGHTEST;
use super::disk::disk_light;
use super::footprint::{Neighbourhood, RowShape, footprint_of, scaled};
use super::grid::grid_sky;
use super::horizon::{horizon_grid, horizon_paint};
use super::starlight::sky_light;
use super::uniforms::HorizonStage;
use super::view::view_paint;
use super::{Job, Radiance, SkyKind, View};
use crate::trace::{EdgePixel, Fate, Hit, SUBSAMPLES};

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

#[inline]
fn shade_ray(job: &Job<'_>, near: &Neighbourhood<'_>, undeformed: &Hit, shape: RowShape, pixel: Vec2) -> Vec4 {
    let (shading, hit) = (job.shading, near.hit);
    let (uniforms, stages) = (&shading.uniforms, shading.stages);
    let footprint = || footprint_of(uniforms, near, shape, pixel);
    let own_share = || scaled(footprint(), near.spacing);
    match hit.fate() {
        Fate::Failed => FAILED,
        Fate::Outside => OUTSIDE,
        _ if stages.view != View::Picture => view_paint(uniforms, stages.view, &shading.palette, hit, undeformed),
        Fate::Sky => match stages.sky {
            SkyKind::Stars => as_light(sky_light(uniforms, &shading.sky, footprint(), near.spacing, hit.shift)),
            SkyKind::Grid => as_paint(grid_sky(uniforms, &shading.sky.panorama, own_share())),
            SkyKind::Black => Vec4::ZERO,
        },
        Fate::Horizon => match stages.horizon {
            HorizonStage::Black => Vec4::ZERO,
            HorizonStage::Grid => as_paint(horizon_grid(own_share())),
            HorizonStage::Field => as_paint(horizon_paint(uniforms, &job.slices, &shading.palette, own_share(), hit.v)),
        },
        Fate::Disk if stages.disk => as_light(disk_light(uniforms, &shading.rings, hit, own_share())),
        Fate::Disk => Vec4::ZERO,
    }
}

/// Shades each pixel's centre.
pub fn shade_centres(job: &Job<'_>, out: &mut [Radiance]) {
    let (band, wraps) = (job.band, job.shading.viewport.wraps());
    let width = band.width as usize;
    out.par_chunks_mut(width).zip(band.rows.clone()).for_each(|(out, row)| {
        let shape = RowShape::of(&job.shading.viewport, row);
        let stored = |row: u32| band.row(row.clamp(band.stored_rows.start, band.stored_rows.end - 1));
        let (above, hits, below) = (stored(row.saturating_sub(1)), band.row(row), stored(row + 1));
        let (undeformed, stride) = (job.undeformed.map_or(hits, |band| band.row(row)), shape.stride as usize);
        for (column, out) in out.iter_mut().enumerate() {
            let beyond = |wrapped: usize| if wraps { wrapped % width } else { column };
            let left = if column >= stride { column - stride } else { beyond(column + width - stride) };
            let right = if column + stride < width { column + stride } else { beyond(column + stride) };
            let (across, down) = ([&hits[left], &hits[right]], [&above[column], &below[column]]);
            let near = Neighbourhood { hit: &hits[column], across, down, spacing: 1.0 };
            let pixel = Vec2::new(column as i32 as f32, row as f32);
            *out = shade_ray(job, &near, &undeformed[column], shape, pixel).to_array();
        }
    });
}

/// Shades the samples of the edge pixels, in order.
pub fn shade_samples(job: &Job<'_>) -> Vec<Radiance> {
    let shade_edge = |edge: &EdgePixel| -> [Radiance; SUBSAMPLES * SUBSAMPLES] {
        let (shape, pixel) =
            (RowShape::of(&job.shading.viewport, edge.row), Vec2::new(edge.column as f32, edge.row as f32));
        let at = |x: usize, y: usize| &edge.samples[y.min(SUBSAMPLES - 1) * SUBSAMPLES + x.min(SUBSAMPLES - 1)];
        std::array::from_fn(|sample| {
            let (x, y) = (sample % SUBSAMPLES, sample / SUBSAMPLES);
            let across = [at(x.saturating_sub(1), y), at(x + 1, y)];
            let down = [at(x, y.saturating_sub(1)), at(x, y + 1)];
            let near = Neighbourhood { hit: at(x, y), across, down, spacing: 1.0 / SUBSAMPLES as f32 };
            shade_ray(job, &near, near.hit, shape, pixel).to_array()
        })
    };
    job.edges.par_iter().flat_map_iter(shade_edge).collect()
}
