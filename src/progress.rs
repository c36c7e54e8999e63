//! Reporting progress, and being told to stop.

use crate::error::{Error, Result};

/// A stretch of some longer work.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    report: &'a (dyn Fn(f64) -> bool + Sync),
    start: f64,
    length: f64,
}

impl<'a> Progress<'a> {
    /// `report` is given the fraction done, often and from any thread, and answers whether to go on.
    pub fn new(report: &'a (dyn Fn(f64) -> bool + Sync)) -> Self {
        Self { report, start: 0.0, length: 1.0 }
    }

    pub fn ignored() -> Self {
        Self::new(&|_| true)
    }

    /// The stretch between two fractions of this one.
    pub fn part(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.length * from, length: self.length * (to - from), ..self }
    }

    /// The `index`th of `count` equal stretches.
    pub fn share(self, index: usize, count: usize) -> Self {
        self.part(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }

    /// Says that `done` of `total` is done, and fails if the work is to stop.
    pub fn reach(self, done: usize, total: usize) -> Result<()> {
        let fraction = self.start + self.length * done as f64 / total.max(1) as f64;
        if (self.report)(fraction) { Ok(()) } else { Err(Error::cancelled()) }
    }
}
