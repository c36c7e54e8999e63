//! How long a pipeline takes on this device, learnt from the time that each submission took.

use std::sync::atomic::{AtomicU64, Ordering};

/// Until it has been timed, a device is taken to be as slow as a software driver.
const SECONDS_PER_OPERATION: f64 = 1e-10;
/// One timing changes a cost by at most these factors. A driver that compiles a shader at its first use, or a busy
/// machine, makes a single one far too long.
const CHANGE: [f64; 2] = [0.25, 3.0];
/// A submission below this share of a slice is mostly overhead, and may only lower the costs.
const SHORT_SUBMISSION: f64 = 0.25;

/// In seconds, for a unit of work.
pub struct Cost(AtomicU64);

impl Cost {
    pub fn guess(operations: usize) -> Self {
        Self((operations as f64 * SECONDS_PER_OPERATION).to_bits().into())
    }

    pub fn seconds(&self) -> f64 {
        f64::from_bits(self.0.load(Ordering::Relaxed))
    }
}

/// Corrects the costs of the pipelines in a submission, each with the units of work that it did.
///
/// Only the whole is timed, so each is corrected in proportion to its expected share.
pub fn learn(work: &[(&Cost, f64)], seconds: f64, slice: f64) {
    let expected: Vec<f64> = work.iter().map(|(cost, units)| cost.seconds() * units).collect();
    let (total, largest) = (expected.iter().sum::<f64>(), expected.iter().copied().fold(0.0, f64::max));
    if total > 0.0 && (seconds < total || seconds > slice * SHORT_SUBMISSION) {
        let ratio = (seconds / total).clamp(CHANGE[0], CHANGE[1]);
        for ((cost, _), expected) in work.iter().zip(expected) {
            cost.0.store((cost.seconds() * ratio.powf(expected / largest)).to_bits(), Ordering::Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_settle_on_their_length_on_a_fast_device_and_on_a_slow_one() {
        for speed in [1e-4, 30.0] {
            let (costs, truth) = ([Cost::guess(3000), Cost::guess(100)], [3e-7 * speed, 4e-8 * speed]);
            let mut lengths = Vec::new();
            for shares in [[1.0, 0.0], [0.7, 0.3], [0.0, 1.0], [0.2, 0.8]].into_iter().cycle().take(40) {
                let work = [0, 1].map(|i| (&costs[i], 0.04 * shares[i] / costs[i].seconds()));
                lengths.push(5e-4 + work[0].1 * truth[0] + work[1].1 * truth[1]);
                learn(&work, lengths[lengths.len() - 1], 0.04);
            }
            assert!(lengths[24..].iter().all(|seconds| (0.03..0.05).contains(seconds)), "{lengths:?}");
        }
    }
}
