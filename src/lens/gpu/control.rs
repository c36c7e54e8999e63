//! The counters with which the device tracks its progress through a band, and what the host learns from them.
//!
//! A band is made in phases: the first lattice, each finer one, and each round of edge samples. A phase lists its rays,
//! and then traces them. Its shaders do nothing until the phase before is done, so the host can record many phases
//! without knowing how many rays each has, and look afterwards how far the device has come.

use glam::{UVec2, Vec2};

use crate::gpu::wgsl::{Atomic, shared_struct};
use crate::lens::tally::Tally;

pub const MOST_PHASES: usize = 8;

shared_struct! {
    pub struct Control {
        /// How many phases have listed their rays.
        pub listed: u32,
        /// Those of the latest phase's rays that the last dispatch took, and how often it had taken them before.
        pub batch_start: u32,
        pub batch_end: u32,
        pub resumes: u32,
        pub counts: [Atomic; MOST_PHASES],
        pub done: [Atomic; MOST_PHASES],
        /// These wrap round.
        pub evaluations: Atomic,
        pub lane_evaluations: Atomic,
        pub failed: Atomic,
        /// The greatest −v of any hit, and the greatest −v and v on each horizon, as `ordered_bits` gives them.
        pub earliest: Atomic,
        pub horizon_times: [Atomic; 4],
    }
}

shared_struct! {
    /// A band, as one phase sees it.
    pub struct Phase {
        /// The band's own rows, counted from its first stored one.
        pub own_rows: UVec2,
        pub first_stored_row: u32,
        pub stored_rows: u32,
        pub width: u32,
        pub most_spans: u32,
        pub number: u32,
        pub first_edge_phase: u32,
        pub tolerance: f32,
        pub flat_horizon: u32,
    }
}

shared_struct! {
    /// The bounds of one dispatch of rays.
    pub struct Batch {
        pub phase: u32,
        pub most_rays: u32,
        pub most_steps: u32,
    }
}

shared_struct! {
    /// A ray that a phase wants.
    pub struct Request {
        pub point: Vec2,
        /// The index of its hit.
        pub hit: u32,
        /// Its bucket of likely cost, in the top 8 bits, and its place in that bucket.
        pub rank: u32,
    }
}

/// The float whose `ordered_bits` these are. No float has 0.
fn from_ordered_bits(Atomic(bits): Atomic) -> Option<f32> {
    (bits != 0).then(|| f32::from_bits(if bits >> 31 == 1 { bits ^ 1 << 31 } else { !bits }))
}

impl Control {
    /// The first phase that is not done, and its rays that are left, if it has listed them.
    pub fn place(&self) -> (usize, Option<u32>) {
        let Some(latest) = (self.listed as usize).checked_sub(1) else { return (0, None) };
        match self.counts[latest].0 - self.done[latest].0 {
            0 => (latest + 1, None),
            left => (latest, Some(left)),
        }
    }

    /// What has been done since the counters were as in `before`.
    pub fn tally_since(&self, before: &Self) -> Tally {
        let since = |now: Atomic, then: Atomic| u64::from(now.0.wrapping_sub(then.0));
        Tally {
            rays: self.done.iter().zip(before.done).map(|(&now, then)| since(now, then)).sum(),
            evaluations: since(self.evaluations, before.evaluations),
            lane_evaluations: since(self.lane_evaluations, before.lane_evaluations),
            failed_rays: since(self.failed, before.failed),
            earliest_v: from_ordered_bits(self.earliest).map_or(0.0, |v| -v.max(0.0)),
        }
    }

    pub fn horizon_times(&self) -> [Option<[f32; 2]>; 2] {
        let time = |index: usize| from_ordered_bits(self.horizon_times[index]);
        [0, 2].map(|first| Some([-time(first)?, time(first + 1)?]))
    }
}
