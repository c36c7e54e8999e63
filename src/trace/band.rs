//! The lens map, a band of rows at a time: the seam between tracing and shading.

use std::ops::Range;

use super::Hit;

/// A pixel on an edge is sampled this many times across and down.
pub const SUBSAMPLES: usize = 3;

/// Consecutive rows of one eye's lens map. A pixel's footprint is the difference between its neighbours' hits, so a
/// band also holds the row above it and the row below it, where the picture has them.
#[derive(Clone, Debug)]
pub struct LensBand {
    pub width: u32,
    /// The rows that this band answers for.
    pub rows: Range<u32>,
    /// The rows in `hits`.
    pub stored_rows: Range<u32>,
    /// One for each pixel's centre, row by row.
    pub hits: Vec<Hit>,
    /// The pixels of `rows` that an edge or a photon ring crosses, row by row.
    pub edges: Vec<EdgePixel>,
}

#[derive(Clone, Copy, Debug)]
pub struct EdgePixel {
    pub column: u32,
    pub row: u32,
    /// Row by row, a third of a pixel apart, with the pixel's centre in the middle.
    pub samples: [Hit; SUBSAMPLES * SUBSAMPLES],
}

impl LensBand {
    /// One of the stored rows.
    #[inline]
    pub fn row(&self, row: u32) -> &[Hit] {
        let width = self.width as usize;
        &self.hits[(row - self.stored_rows.start) as usize * width..][..width]
    }

    /// The hits of the rows that this band answers for.
    pub fn own_hits(&self) -> &[Hit] {
        let width = self.width as usize;
        &self.hits[(self.rows.start - self.stored_rows.start) as usize * width..][..self.rows.len() * width]
    }
}
