//! Anti-aliasing: more rays, only where neighbouring ones disagree.
//!
//! On the scale of a pixel an edge is straight, so samples along one line across it are enough. That line joins two
//! pixels' centres, along the axis that is nearer to perpendicular. It is cut in four, and so is each piece whose ends
//! are on different branches. Thus a ring far thinner than a pixel is measured by under twenty rays. Each pixel then weighs
//! the samples on both its sides with a tent filter.

use glam::{DVec2, UVec2, UVec4};
use rayon::prelude::*;

use super::band::{BandRows, LensBand};
use super::span::{FOR_FIRST, FOR_SECOND, Span, VERTICAL};
use crate::trace::{Fate, Hit};

/// Neighbouring rays whose windings differ by more than this many radians have a photon ring between them.
pub const RING_SWEEP: f32 = 1.0;

/// Where a span's sample lies in the picture.
pub fn sample_point(span: &Span, rows: &BandRows, sample: usize) -> DVec2 {
    let direction = if span.flags & VERTICAL == 0 { DVec2::X } else { DVec2::Y };
    UVec2::from(rows.pixel(span.pixels.x)).as_dvec2() + 0.5 + direction * f64::from(span.along(sample as f32))
}

#[inline]
fn disagree(a: &Hit, b: &Hit) -> bool {
    (a.branch() != b.branch()) | ((a.sweep - b.sweep).abs() > RING_SWEEP && a.surface() != Fate::Horizon)
}

/// Whether the edge at a pixel is better crossed downward: more of the rays round it disagree that way.
fn crosses_downward(band: &LensBand, [column, row]: [u32; 2]) -> bool {
    let BandRows { width, stored, .. } = &band.rows;
    let at = |x: u32, y: u32| {
        &band.row((row + y).saturating_sub(1).clamp(stored.start, stored.end - 1))
            [(column + x).saturating_sub(1).min(width - 1) as usize]
    };
    let count =
        |[a, b, c]: [&Hit; 3]| u32::from(disagree(a, b)) + u32::from(disagree(b, c)) + u32::from(disagree(a, c));
    let across: u32 = (0..3).map(|y| count([0, 1, 2].map(|x| at(x, y)))).sum();
    let down: u32 = (0..3).map(|x| count([0, 1, 2].map(|y| at(x, y)))).sum();
    down > across
}

/// The whole spans that the band's own pixels need. Their `inner` is not set.
pub fn find(band: &LensBand) -> Vec<Span> {
    let BandRows { width, own, stored } = &band.rows;
    let in_row = |row: u32| {
        let (here, below) = (band.row(row), band.row((row + 1).min(stored.end - 1)));
        let mut spans = Vec::new();
        for (column, (hit, below)) in (0..).zip(here.iter().zip(below)) {
            for (down, other) in [(0, here.get(column as usize + 1).unwrap_or(hit)), (1, below)] {
                if disagree(hit, other) {
                    let wants =
                        |pixel: [u32; 2]| own.contains(&pixel[1]) && crosses_downward(band, pixel) == (down == 1);
                    let served = FOR_FIRST * u32::from(wants([column, row]))
                        + FOR_SECOND * u32::from(wants([column + 1 - down, row + down]));
                    let first = (row - stored.start) * width + column;
                    let pixels = UVec2::new(first, first + if down == 1 { *width } else { 1 });
                    let span =
                        Span { pixels, ends: pixels, flags: served + VERTICAL * down, length: 1.0, ..Span::default() };
                    spans.extend((served != 0).then_some(span));
                }
            }
        }
        spans
    };
    stored.clone().into_par_iter().flat_map_iter(in_row).collect()
}

/// The quarters of the spans from `first` on whose ends are on different branches. They are to follow those spans.
pub fn split(band: &mut LensBand, first: usize) -> Vec<Span> {
    let (count, mut children) = (band.spans.len(), Vec::new());
    for (parent, quarter) in (first..count).flat_map(|parent| (0..4).map(move |quarter| (parent, quarter))) {
        let span = band.spans[parent];
        let ends = [quarter, quarter + 1].map(|sample| span.hit(sample));
        if band.hits[ends[0]].branch() != band.hits[ends[1]].branch() {
            band.spans[parent].children[quarter] = (count + children.len()) as u32;
            let (ends, start) = (UVec2::from(ends.map(|end| end as u32)), span.along(quarter as f32));
            children.push(Span { children: UVec4::ZERO, ends, start, length: span.length / 4.0, ..span });
        }
    }
    children
}
