//! The line between two pixels' centres, sampled where an edge crosses it. The twin of `shaders/lens/span.wgsl`.

use glam::{UVec2, UVec4};

use crate::gpu::wgsl::{constants, files, shared_struct};
use crate::trace::Hit;

/// A span's samples, with its ends.
pub const SAMPLES: usize = 5;

/// A span's flags: it runs down and not across, and its first or its second pixel is filtered along it.
pub(super) const VERTICAL: u32 = 1;
pub(super) const FOR_FIRST: u32 = 2;
pub(super) const FOR_SECOND: u32 = 4;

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
        Self::declaration() + &constants!(SAMPLES, VERTICAL, FOR_FIRST, FOR_SECOND) + files!("lens/span")
    }

    /// The index of a sample's hit.
    pub fn hit(&self, sample: usize) -> usize {
        [self.ends.x, self.inner, self.inner + 1, self.inner + 2, self.ends.y][sample] as usize
    }

    /// How far a sample, or a place between two, is along the way from the first pixel to the second.
    pub fn along(&self, sample: f32) -> f32 {
        self.start + self.length * sample / 4.0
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
