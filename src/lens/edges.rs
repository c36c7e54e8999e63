//! Anti-aliasing: more rays, only where neighbouring ones disagree.
//!
//! On the scale of a pixel an edge is straight, so samples along one line across it tell all. That line joins two
//! pixels' centres, along the axis that is nearer to perpendicular. It is cut in four, and so is each piece whose ends
//! are on different branches. Thus a ring far thinner than a pixel is measured by under twenty rays. Each pixel then weighs
//! the samples on both its sides with a tent filter.

use glam::{DVec2, UVec2, UVec4};
use rayon::prelude::*;

use super::band::{BandRows, LensBand};
use crate::gpu::wgsl::{constants, files, shared_struct};
use crate::trace::{Fate, Hit};

/// A span's samples, with its ends.
pub const SAMPLES: usize = 5;
/// Neighbouring rays whose windings differ by more than this many radians have a photon ring between them.
const RING_SWEEP: f32 = 1.0;

/// A span's flags: it runs down and not across, and its first or its second pixel is filtered along it.
const VERTICAL: u32 = 1;
const FOR_FIRST: u32 = 2;
const FOR_SECOND: u32 = 4;

shared_struct! {
    /// The line between two neighbouring pixels' centres, or a piece of it.
    pub struct Span {
        /// For each quarter, the span that samples it more finely, if that is above 0 and below the count of spans.
        pub children: UVec4,
        /// Indices of hits: of the two pixels, at the span's two ends, and of the first of the three samples between.
        pub pixels: UVec2,
        pub ends: UVec2,
        pub inner: u32,
        pub flags: u32,
        /// As fractions of the way from the first pixel to the second.
        pub start: f32,
        pub length: f32,
    }
}

impl Span {
    /// This struct and its methods.
    pub fn wgsl() -> String {
        Self::declaration() + &constants!(SAMPLES, RING_SWEEP, VERTICAL, FOR_FIRST, FOR_SECOND) + files!("lens/span")
    }

    /// The index of a sample's hit.
    pub fn hit(&self, sample: usize) -> usize {
        [self.ends.x, self.inner, self.inner + 1, self.inner + 2, self.ends.y][sample] as usize
    }

    /// How far a sample, or a place between two, is along the way from the first pixel to the second.
    pub fn along(&self, sample: f32) -> f32 {
        self.start + self.length * sample / 4.0
    }

    pub(super) fn point(&self, rows: &BandRows, sample: usize) -> DVec2 {
        let direction = if self.flags & VERTICAL == 0 { DVec2::X } else { DVec2::Y };
        UVec2::from(rows.pixel(self.pixels.x)).as_dvec2() + 0.5 + direction * f64::from(self.along(sample as f32))
    }

    pub fn is_whole(&self) -> bool {
        self.length == 1.0
    }

    pub fn is_split(&self, quarter: usize, span_count: usize) -> bool {
        (1..span_count).contains(&(self.children[quarter] as usize))
    }

    /// Whether the first pixel (0) or the second (1) takes light from this span.
    pub fn serves(&self, side: usize) -> bool {
        self.flags & [FOR_FIRST, FOR_SECOND][side] != 0
    }

    /// A sample's weight for one side's pixel. Each sample stands for the nearer half of the quarters beside it. The
    /// pixel has counted its own centre for the whole side, so that is taken off again.
    pub fn weight(&self, side: usize, sample: usize, span_count: usize) -> f32 {
        let tent = |place: f32| if side == 0 { 1.0 - self.along(place) } else { self.along(place) };
        let is_leaf = |quarter: usize| quarter < 4 && !self.is_split(quarter, span_count);
        let before = if is_leaf(sample.wrapping_sub(1)) { tent(sample as f32 - 0.25) } else { 0.0 };
        let after = if is_leaf(sample) { tent(sample as f32 + 0.25) } else { 0.0 };
        (before + after) * self.length / 8.0 - if self.is_whole() && sample == 4 * side { 0.5 } else { 0.0 }
    }

    /// The pixel whose footprint a sample takes, the nearer of those on its branch, and whether there is any such.
    pub fn pixel_like(&self, hits: &[Hit], sample: usize) -> (u32, bool) {
        let nearer_first = if self.along(sample as f32) <= 0.5 { [0, 1] } else { [1, 0] }.map(|side| self.pixels[side]);
        let is_alike = |pixel: &u32| hits[*pixel as usize].branch() == hits[self.hit(sample)].branch();
        nearer_first.into_iter().find(is_alike).map_or((nearer_first[1], false), |pixel| (pixel, true))
    }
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
                    let takers = FOR_FIRST * u32::from(wants([column, row]))
                        + FOR_SECOND * u32::from(wants([column + 1 - down, row + down]));
                    let first = (row - stored.start) * width + column;
                    let pixels = UVec2::new(first, first + if down == 1 { *width } else { 1 });
                    let span =
                        Span { pixels, ends: pixels, flags: takers + VERTICAL * down, length: 1.0, ..Span::default() };
                    spans.extend((takers != 0).then_some(span));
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
