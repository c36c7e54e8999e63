//! How much tracing a picture took.

use crate::trace::{Fate, Hit};

/// So many lanes are taken to wait for their slowest ray, on every back end.
pub const LANE_GROUP: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub rays: u64,
    pub evaluations: u64,
    /// The evaluations that lanes pay for, where each group waits for its slowest.
    pub lane_evaluations: u64,
    pub failed_rays: u64,
    /// The earliest v of any ray's end, counted from the camera's.
    pub earliest_v: f32,
}

impl Tally {
    pub(super) fn of(hits: &[Hit]) -> Self {
        let of_group = |hits: &[Hit]| {
            let evaluations = || hits.iter().map(|hit| u64::from(hit.evaluations()));
            Self {
                rays: hits.len() as u64,
                evaluations: evaluations().sum(),
                lane_evaluations: evaluations().max().unwrap_or(0) * hits.len() as u64,
                failed_rays: hits.iter().filter(|hit| hit.fate() == Fate::Failed).count() as u64,
                earliest_v: hits.iter().map(|hit| hit.v).fold(0.0, f32::min),
            }
        };
        hits.chunks(LANE_GROUP).map(of_group).fold(Self::default(), Self::joined)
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
