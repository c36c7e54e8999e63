//! The lens map, a band of rows at a time: the seam between tracing and shading.

use std::ops::Range;

use super::span::Span;
use crate::camera::Viewport;
use crate::trace::{Fate, Hit};

/// A band's lens map then fits in one binding on any GPU, with its coarser lattices and its edges' samples.
const BAND_PIXELS: u32 = 2_100_000;
/// A pixel may take light from its neighbour's side of an edge, whose footprint needs the next neighbour again.
const MARGIN: u32 = 2;
/// A band has room for one span in so many pixels, and for at least so many.
const PIXELS_PER_SPAN: usize = 16;
const LEAST_SPAN_ROOM: usize = 1 << 16;

/// Consecutive rows of one eye's picture.
#[derive(Clone, Debug, PartialEq)]
pub struct BandRows {
    pub width: u32,
    /// The rows that the band shades.
    pub own: Range<u32>,
    /// Those, and a margin where the picture has one.
    pub stored: Range<u32>,
}

impl BandRows {
    pub fn new(viewport: &Viewport, own: Range<u32>) -> Self {
        let stored = own.start.saturating_sub(MARGIN)..(own.end + MARGIN).min(viewport.height);
        Self { width: viewport.width, own, stored }
    }

    /// The bands of a whole picture, from the top.
    pub fn all(viewport: &Viewport, most_pixels: Option<u32>) -> Vec<Self> {
        let most_pixels = most_pixels.unwrap_or(BAND_PIXELS);
        let rows = viewport.height.div_ceil((viewport.width * viewport.height).div_ceil(most_pixels));
        let band = |top: u32| Self::new(viewport, top..(top + rows).min(viewport.height));
        (0..viewport.height).step_by(rows as usize).map(band).collect()
    }

    pub fn stored_pixels(&self) -> usize {
        self.width as usize * self.stored.len()
    }

    /// The indices of the hits of the band's own pixels.
    pub fn own_hits(&self) -> Range<usize> {
        let index = |row: u32| ((row - self.stored.start) * self.width) as usize;
        index(self.own.start)..index(self.own.end)
    }

    /// The column and row of the pixel whose hit has this index.
    #[inline]
    pub fn pixel(&self, index: u32) -> [u32; 2] {
        [index % self.width, self.stored.start + index / self.width]
    }

    /// A round of edge samples that would pass this many spans is left out. Only a map that is all noise does.
    pub fn most_spans(&self) -> usize {
        (self.stored_pixels() / PIXELS_PER_SPAN).max(LEAST_SPAN_ROOM)
    }
}

#[derive(Clone, Debug)]
pub struct LensBand {
    pub rows: BandRows,
    /// One for each stored pixel's centre, row by row. Then the samples within the spans.
    pub hits: Vec<Hit>,
    pub spans: Vec<Span>,
}

impl LensBand {
    /// One of the stored rows.
    #[inline]
    pub fn row(&self, row: u32) -> &[Hit] {
        let width = self.rows.width as usize;
        &self.hits[(row - self.rows.stored.start) as usize * width..][..width]
    }

    /// The earliest and the latest v of its hits on each horizon.
    pub fn horizon_times(&self) -> [Option<[f32; 2]>; 2] {
        let mut spans = [None; 2];
        for hit in self.hits.iter().filter(|hit| hit.surface() == Fate::Horizon) {
            let [first, last] = spans[hit.hole()].unwrap_or([hit.v; 2]);
            spans[hit.hole()] = Some([first.min(hit.v), last.max(hit.v)]);
        }
        spans
    }

    pub fn own_hits(&self) -> &[Hit] {
        &self.hits[self.rows.own_hits()]
    }
}
