//! The colour of one ray, by its fate, and of every ray in a band on all cores.

use glam::{UVec2, Vec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::cube::BRIGHTEST;
use super::disk::disk_light;
use super::footprint::{Neighbourhood, RowShape, footprint_of};
use super::grid::grid_sky;
use super::horizon::{horizon_grid, horizon_paint};
use super::starlight::{SkyRay, on_sky_axes, sky_light};
use super::uniforms::HorizonStage;
use super::view::view_paint;
use super::{Job, Radiance, Shading, SkyKind, View};
use crate::lens::SAMPLES;
use crate::trace::{Fate, Hit};

/// Magenta, which no black body is, so that a failed ray is never taken for the shadow.
pub const FAILED: Vec4 = Vec4::new(1.0, 0.0, 1.0, 1.0);
/// Beyond a dome's rim. It is paint, so that no bloom spills there.
pub const OUTSIDE: Vec4 = Vec4::W;

/// The side of the blocks in which pixels are shaded.
const BLOCK: usize = 16;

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
    out: [Vec4; BLOCK * BLOCK],
    sky_rays: Vec<SkyRay>,
    sky_slots: Vec<usize>,
}

impl<'a> Batch<'a> {
    fn new(job: &'a Job<'a>) -> Self {
        Self { job, out: [Vec4::ZERO; BLOCK * BLOCK], sky_rays: Vec::new(), sky_slots: Vec::new() }
    }

    #[inline(always)]
    fn shade_ray(&mut self, slot: usize, near: &Neighbourhood<'_>, undeformed: &Hit, shape: RowShape, pixel: Vec2) {
        let (Job { shading, slices, .. }, hit) = (self.job, near.hit);
        let Shading { uniforms, stages, palette, .. } = shading;
        let footprint = footprint_of(uniforms, near, shape, pixel);
        let colour = match hit.fate() {
            Fate::Failed | Fate::Outside => FAILED,
            _ if stages.view != View::Picture => view_paint(uniforms, stages.view, palette, hit, undeformed),
            Fate::Sky => match stages.sky {
                SkyKind::Stars => {
                    self.sky_rays.push(SkyRay { footprint: on_sky_axes(uniforms, footprint), shift: hit.shift });
                    return self.sky_slots.push(slot);
                }
                SkyKind::Grid => as_paint(grid_sky(uniforms, &shading.sky.panorama, footprint)),
                SkyKind::Black => Vec4::ZERO,
            },
            Fate::Horizon | Fate::Companion => match stages.horizon {
                HorizonStage::Black => Vec4::ZERO,
                HorizonStage::Grid => as_paint(horizon_grid(uniforms, footprint)),
                HorizonStage::Field => as_paint(horizon_paint(uniforms, slices, palette, footprint, hit)),
            },
            Fate::Disk | Fate::CompanionDisk if stages.disk => {
                as_light(disk_light(uniforms, &shading.rings, hit, footprint))
            }
            Fate::Disk | Fate::CompanionDisk => Vec4::ZERO,
        };
        self.out[slot] = colour;
    }

    fn finish_sky(&mut self) {
        let light = sky_light(&self.job.shading.uniforms, &self.job.shading.sky, &self.sky_rays);
        for (slot, light) in self.sky_slots.drain(..).zip(light) {
            self.out[slot] = as_light(light);
        }
        self.sky_rays.clear();
    }

    /// Shades a hit with the footprint of a pixel, if that `is_alike`, and otherwise with none.
    #[inline(always)]
    fn shade_hit(&mut self, slot: usize, index: usize, ([column, row], is_alike): ([u32; 2], bool), shape: RowShape) {
        let (band, wraps) = (self.job.band, self.job.shading.viewport.wraps());
        let hit = &band.hits[index];
        let near = if is_alike {
            let (width, stride, column) = (band.rows.width as usize, shape.stride as usize, column as usize);
            let stored = |row: u32| band.row(row.clamp(band.rows.stored.start, band.rows.stored.end - 1));
            let (above, hits, below) = (stored(row.saturating_sub(1)), band.row(row), stored(row + 1));
            let beyond = |wrapped: usize| if wraps { wrapped % width } else { column };
            let left = if column >= stride { column - stride } else { beyond(column + width - stride) };
            let right = if column + stride < width { column + stride } else { beyond(column + stride) };
            Neighbourhood {
                hit,
                middle: &hits[column],
                across: [&hits[left], &hits[right]],
                down: [&above[column], &below[column]],
            }
        } else {
            Neighbourhood { hit, middle: hit, across: [hit; 2], down: [hit; 2] }
        };
        let undeformed = self.job.undeformed.and_then(|other| other.hits.get(index)).unwrap_or(hit);
        self.shade_ray(slot, &near, undeformed, shape, Vec2::new(column as i32 as f32, row as i32 as f32));
    }
}

/// Shades each pixel's centre. It goes in small blocks, whose rays meet the same few texels and stars.
pub fn shade_centres(job: &Job<'_>, out: &mut [Radiance]) {
    let (Job { band, blend, .. }, viewport) = (job, &job.shading.viewport);
    let width = band.rows.width as usize;
    out.par_chunks_mut(BLOCK * width).enumerate().for_each(|(strip, out)| {
        let rows = band.rows.own.clone().skip(strip * BLOCK).take(BLOCK);
        let rows: Vec<_> = rows.map(|row| (row, RowShape::of(viewport, row), viewport.covered_columns(row))).collect();
        let mut batch = Batch::new(job);
        for first in blend.columns.clone().step_by(BLOCK) {
            let columns = first..blend.columns.end.min(first + BLOCK as u32);
            batch.out.fill(OUTSIDE);
            for (line, (row, shape, covered)) in rows.iter().enumerate() {
                let start = (row - band.rows.stored.start) as usize * width;
                for column in columns.start.max(covered.start)..columns.end.min(covered.end) {
                    batch.shade_hit(
                        line * BLOCK + (column - first) as usize,
                        start + column as usize,
                        ([column, *row], true),
                        *shape,
                    );
                }
            }
            batch.finish_sky();
            for (out, colours) in out.chunks_mut(width).zip(batch.out.chunks(BLOCK)) {
                for (out, &colour) in out[first as usize..columns.end as usize].iter_mut().zip(colours) {
                    *out = (colour * blend.weight + if blend.adds { Vec4::from(*out) } else { Vec4::ZERO }).to_array();
                }
            }
        }
    });
}

/// Shades the spans' samples, and adds them to their pixels.
pub fn shade_spans(job: &Job<'_>, out: &mut [Radiance]) {
    let (Job { band, blend, .. }, viewport) = (job, &job.shading.viewport);
    let sums = band.spans.par_chunks(BLOCK * BLOCK / SAMPLES).flat_map_iter(|spans| {
        let mut batch = Batch::new(job);
        for (slot, (span, sample)) in
            spans.iter().flat_map(|span| (0..SAMPLES).map(move |sample| (span, sample))).enumerate()
        {
            let (like, is_alike) = span.pixel_like(&band.hits, sample);
            let pixel = band.rows.pixel(like);
            batch.shade_hit(slot, span.hit(sample), (pixel, is_alike), RowShape::of(viewport, pixel[1]));
        }
        batch.finish_sky();
        spans.iter().enumerate().map(move |(index, span)| {
            let weighted =
                |side, sample| batch.out[SAMPLES * index + sample] * span.weight(side, sample, band.spans.len());
            [0, 1].map(|side| (0..SAMPLES).map(|sample| weighted(side, sample)).sum::<Vec4>())
        })
    });
    for (span, sums) in band.spans.iter().zip(sums.collect::<Vec<_>>()) {
        for side in (0..2).filter(|&side| span.serves(side)) {
            let pixel = UVec2::from(band.rows.pixel(span.pixels[side]));
            if blend.columns.contains(&pixel.x) && viewport.covers(pixel.as_dvec2() + 0.5) {
                let out = &mut out[span.pixels[side] as usize - band.rows.own_hits().start];
                *out = (Vec4::from(*out) + sums[side] * blend.weight).to_array();
            }
        }
    }
}
