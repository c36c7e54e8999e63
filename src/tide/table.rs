//! Moments sampled in v, from a CSV.

use std::ops::RangeInclusive;
use std::path::Path;

use super::History;
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub struct Table {
    times: Vec<f64>,
}

impl Table {
    pub fn read(path: &Path) -> Result<Self> {
        Err(Error::in_key("tide.file", format!("{}: tables cannot be read yet", path.display())))
    }

    /// The samples' v, increasing.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    pub fn span(&self) -> RangeInclusive<f64> {
        self.times[0]..=self.times[self.times.len() - 1]
    }

    /// Whether the tide is its own mirror image in the plane z = 0 at every sample.
    pub fn is_planar(&self) -> bool {
        false
    }

    /// Beyond the span the moments continue smoothly and stay bounded; the caller reports that it went there.
    pub fn history(&self, _v: f64) -> History {
        [super::Moments::zero(); super::HISTORY_LENGTH]
    }
}
