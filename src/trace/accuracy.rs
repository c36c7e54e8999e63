//! How far a back end's rays are from the reference's.

use std::f32::consts::PI;

use super::hit::{Fate, Hit};

/// The errors of some rays, in radians.
pub struct Accuracy {
    /// Sorted, for the rays whose fates agree.
    errors: Vec<f32>,
    /// The same, with each divided by the magnification that its winding causes.
    unwound: Vec<f32>,
    pub rays: usize,
    pub differing: usize,
    pub failed: usize,
}

impl Accuracy {
    pub const MEDIAN_ALLOWED: f32 = 1e-4;
    pub const WORST_ALLOWED: f32 = 1e-3;
    /// A ray that grazes an edge may fall on either side of it, so one in so many may differ.
    const RAYS_PER_DIFFERING: usize = 1000;

    pub fn new(hits: &[Hit], reference: &[Hit]) -> Self {
        let pairs = || hits.iter().zip(reference).filter(|(_, want)| want.fate() != Fate::Outside);
        let is_failure = |(got, want): &(&Hit, &Hit)| got.fate() == Fate::Failed || want.fate() == Fate::Failed;
        let agreeing = || pairs().filter(|pair| pair.0.fate() == pair.1.fate() && !is_failure(pair));
        let sorted = |measure: &dyn Fn(&Hit, &Hit) -> f32| {
            let mut errors: Vec<f32> = agreeing().map(|(got, want)| measure(got, want)).collect();
            errors.sort_unstable_by(f32::total_cmp);
            errors
        };
        let errors = sorted(&error);
        // Near the photon sphere an error grows e-fold for each radian.
        let unwound = sorted(&|got, want| error(got, want) / (want.sweep - PI).exp().max(1.0));
        let (rays, failed) = (pairs().count(), pairs().filter(is_failure).count());
        Self { differing: rays - failed - errors.len(), errors, unwound, rays, failed }
    }

    /// The error that this percentage of the rays stays within.
    pub fn percentile(&self, percent: f32) -> f32 {
        percentile(&self.errors, percent)
    }

    pub fn unwound_percentile(&self, percent: f32) -> f32 {
        percentile(&self.unwound, percent)
    }

    pub fn is_acceptable(&self) -> bool {
        let is_close = self.unwound_percentile(50.0) <= Self::MEDIAN_ALLOWED
            && self.unwound_percentile(100.0) <= Self::WORST_ALLOWED;
        is_close && self.failed == 0 && self.differing * Self::RAYS_PER_DIFFERING <= self.rays
    }
}

/// The angle between the directions, unless the relative error of the shift or of the disk's radius is larger.
fn error(got: &Hit, want: &Hit) -> f32 {
    let relative = |got: f32, want: f32| (got - want).abs() / want.max(1.0);
    let parts =
        [got.direction.distance(want.direction), relative(got.shift, want.shift), relative(got.radius, want.radius)];
    if parts.iter().any(|part| part.is_nan()) { f32::INFINITY } else { parts.into_iter().fold(0.0, f32::max) }
}

fn percentile(sorted: &[f32], percent: f32) -> f32 {
    let rank = (percent / 100.0 * sorted.len() as f32).ceil() as usize;
    sorted.get(rank.clamp(1, sorted.len().max(1)) - 1).copied().unwrap_or(f32::INFINITY)
}
