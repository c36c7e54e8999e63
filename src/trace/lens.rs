//! Tracing the lens map of a band of rows: every pixel, or only where interpolation will not do.

use std::ops::Range;

use glam::DVec2;
use rayon::prelude::*;

use super::band::{EdgePixel, LensBand, SUBSAMPLES};
use super::hit::{Fate, Hit};
use super::lattice::Lattice;
use super::progress::Progress;
use super::quality::Quality;
use super::tracer::PreparedTracer;
use crate::camera::{Eye, Projection};
use crate::error::Result;

/// Neighbouring rays whose windings differ by more than this many radians have a photon ring between them.
const RING_SWEEP: f32 = 0.6;

/// How much tracing a picture took.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub rays: u64,
    pub evaluations: u64,
    /// The evaluations that lanes pay for, where each group of 32 rays waits for its slowest.
    pub lane_evaluations: u64,
    pub failed_rays: u64,
    /// The earliest v of any ray's end, counted from the camera's.
    pub earliest_v: f32,
}

impl Tally {
    fn of_group(hits: &[Hit]) -> Self {
        let evaluations = || hits.iter().map(|hit| u64::from(hit.evaluations()));
        Self {
            rays: hits.len() as u64,
            evaluations: evaluations().sum(),
            lane_evaluations: evaluations().max().unwrap_or(0) * hits.len() as u64,
            failed_rays: hits.iter().filter(|hit| hit.fate() == Fate::Failed).count() as u64,
            earliest_v: hits.iter().map(|hit| hit.v).fold(0.0, f32::min),
        }
    }

    pub fn joined(self, other: Self) -> Self {
        Self {
            rays: self.rays + other.rays,
            evaluations: self.evaluations + other.evaluations,
            lane_evaluations: self.lane_evaluations + other.lane_evaluations,
            failed_rays: self.failed_rays + other.failed_rays,
            earliest_v: self.earliest_v.min(other.earliest_v),
        }
    }
}

/// One eye's view along one course. A band's hits do not depend on how the picture is cut into bands.
pub struct Lens<'a> {
    pub prepared: &'a PreparedTracer<'a>,
    pub eye: &'a Eye,
    pub quality: Quality,
    /// Whether nothing but the fate matters on the horizon.
    pub flat_horizon: bool,
    pub tally: Tally,
}

impl Lens<'_> {
    pub fn band(&mut self, rows: Range<u32>, progress: Progress<'_>) -> Result<LensBand> {
        let viewport = self.eye.viewport;
        let stored_rows = rows.start.saturating_sub(1)..(rows.end + 1).min(viewport.height);
        let pixels = (0..viewport.width as i32, stored_rows.start as i32..stored_rows.end as i32);
        let hits = self.pixel_centres(&pixels.0, &pixels.1, progress.part(0.0, 0.9))?;
        let mut band = LensBand { width: viewport.width, rows, stored_rows, hits, edges: Vec::new() };
        if self.quality != Quality::Draft {
            band.edges = self.edge_pixels(&band, progress.part(0.9, 1.0))?;
        }
        if viewport.projection == Projection::Fisheye {
            let rows = band.hits.par_chunks_mut(band.width as usize).zip(band.stored_rows.clone());
            rows.for_each(|(hits, row)| {
                let outside = hits.iter_mut().zip(0..).filter(|(_, column)| !viewport.covers(centre(*column, row)));
                outside.for_each(|(hit, _)| *hit = Hit::empty(Fate::Outside));
            });
        }
        Ok(band)
    }

    fn trace(&mut self, point: impl Fn(usize) -> DVec2 + Sync, hits: &mut [Hit], progress: Progress<'_>) -> Result<()> {
        let eye = self.eye;
        self.prepared.trace(&|i| eye.photon(point(i)), hits, progress)?;
        self.tally = hits.chunks(32).map(Tally::of_group).fold(self.tally, Tally::joined);
        Ok(())
    }

    fn pixel_centres(&mut self, columns: &Range<i32>, rows: &Range<i32>, progress: Progress<'_>) -> Result<Vec<Hit>> {
        let (halvings, tolerance) = self.quality.refinement();
        let mut lattice = Lattice::covering(1 << halvings, columns, rows);
        let mut hits = std::mem::take(&mut lattice.hits);
        self.trace(|i| lattice.point(i), &mut hits, progress.share(0, halvings + 1))?;
        lattice.hits = hits;
        for level in 1..=halvings {
            let mut fine = Lattice::covering(lattice.spacing / 2, columns, rows);
            let mut wanted = lattice.subdivide(&lattice.rough_nodes(tolerance, self.flat_horizon), &mut fine);
            wanted.sort_by_cached_key(|&index| likely_cost(&fine.hits[index as usize]));
            let mut traced = bytemuck::zeroed_vec(wanted.len());
            self.trace(|i| fine.point(wanted[i] as usize), &mut traced, progress.share(level, halvings + 1))?;
            wanted.into_iter().zip(traced).for_each(|(index, hit)| fine.hits[index as usize] = hit);
            lattice = fine;
        }
        Ok(lattice.hits)
    }

    /// Samples each pixel that an edge or a photon ring may cross.
    fn edge_pixels(&mut self, band: &LensBand, progress: Progress<'_>) -> Result<Vec<EdgePixel>> {
        const EXTRA: usize = SUBSAMPLES * SUBSAMPLES - 1;
        let viewport = self.eye.viewport;
        let in_row = |row: u32| {
            let columns = edge_columns(band, row).into_iter();
            columns.filter(move |&column| viewport.covers(centre(column, row))).map(move |column| (column, row))
        };
        let pixels: Vec<(u32, u32)> = band.rows.clone().into_par_iter().flat_map_iter(in_row).collect();
        let point = |i: usize| {
            // The middle sample is the pixel's own hit.
            let ((column, row), sample) = (pixels[i / EXTRA], i % EXTRA + usize::from(i % EXTRA >= EXTRA / 2));
            let offset =
                DVec2::new((sample % SUBSAMPLES) as f64, (sample / SUBSAMPLES) as f64) - (SUBSAMPLES / 2) as f64;
            centre(column, row) + offset / SUBSAMPLES as f64
        };
        let mut hits = bytemuck::zeroed_vec(pixels.len() * EXTRA);
        self.trace(point, &mut hits, progress)?;
        let pixel = |(&(column, row), extra): (&(u32, u32), &[Hit])| {
            let sample = |i: usize| {
                if i == EXTRA / 2 { band.row(row)[column as usize] } else { extra[i - usize::from(i > EXTRA / 2)] }
            };
            EdgePixel { column, row, samples: std::array::from_fn(sample) }
        };
        Ok(pixels.iter().zip(hits.chunks(EXTRA)).map(pixel).collect())
    }
}

/// Rays that are alike in this take about as many steps. Sending them together keeps all lanes busy to the end.
fn likely_cost(estimate: &Hit) -> (u8, u8) {
    (estimate.fate() as u8, (2.0 * estimate.sweep) as u8)
}

fn centre(column: u32, row: u32) -> DVec2 {
    DVec2::new(column.into(), row.into()) + 0.5
}

/// The pixels of a row that differ from a neighbour in their branch, or sharply in their winding.
fn edge_columns(band: &LensBand, row: u32) -> Vec<u32> {
    let differ = |a: &Hit, b: &Hit| {
        (a.branch() != b.branch()) | ((a.sweep - b.sweep).abs() > RING_SWEEP && a.fate() != Fate::Horizon)
    };
    let (above, below) = (band.row(row.saturating_sub(1)), band.row((row + 1).min(band.stored_rows.end - 1)));
    let here = band.row(row);
    let is_edge = |i: usize| {
        let neighbours = [&above[i], &below[i], &here[i.saturating_sub(1)], &here[(i + 1).min(here.len() - 1)]];
        neighbours.into_iter().any(|neighbour| differ(&here[i], neighbour))
    };
    (0..band.width).filter(|&column| is_edge(column as usize)).collect()
}
