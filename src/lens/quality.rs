//! How finely a lens map is traced.

use serde::{Deserialize, Serialize};

use crate::trace::TraceSetup;

/// The first lattice has every 2⁴th pixel.
const HALVINGS: usize = 4;
/// The predicted error, in pixels, above which a cell is refined.
const NORMAL_ERROR: f32 = 0.1;
const DRAFT_ERROR: f32 = 0.4;
/// A draft's factor on the integrator's tolerance.
const DRAFT_TOLERANCE_SCALE: f64 = 10.0;

/// How finely a picture is traced. Every quality uses the same physics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Quality {
    /// A coarse lens map, with no anti-aliasing.
    Draft,
    /// A lens map that is refined until it is within a quarter of a pixel of the exact one.
    #[default]
    Normal,
    /// The centre of every pixel is traced, and nothing is interpolated.
    Exact,
}

/// How a lens map's rays are chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    /// How often the first lattice's spacing is halved, and the error in pixels above which a cell is refined.
    pub halvings: usize,
    pub tolerance: f32,
    /// Each round finds the edges four times more finely.
    pub edge_rounds: usize,
    /// Whether nothing but the fate matters on the horizon.
    pub flat_horizon: bool,
}

impl Sampling {
    pub fn new(quality: Quality, setup: &TraceSetup) -> Self {
        // A disk's inner images are bright, and far thinner than a pixel. So are a pair's images of each other.
        let rounds = if setup.has_disk() { 3 } else { 1 + usize::from(setup.extent.is_some()) };
        let (halvings, tolerance, edge_rounds) = match quality {
            Quality::Draft => (HALVINGS, DRAFT_ERROR, 0),
            Quality::Normal => (HALVINGS, NORMAL_ERROR, rounds),
            Quality::Exact => (0, 0.0, rounds),
        };
        Self { halvings, tolerance, edge_rounds, flat_horizon: !setup.horizon_points }
    }

    /// For a picture in motion, whose edges must be found well enough to be enlarged.
    pub fn in_motion(setup: &TraceSetup) -> Self {
        Self { edge_rounds: 2, ..Self::new(Quality::Draft, setup) }
    }

    /// For enlarging that. A hit costs little, so the first lattice is a fine one.
    pub fn enlarging(setup: &TraceSetup) -> Self {
        Self { halvings: 3, ..Self::in_motion(setup) }
    }

    /// Each lattice and each round of edge samples is traced in a phase of its own.
    pub fn phases(self) -> usize {
        1 + self.halvings + self.edge_rounds
    }
}

impl Quality {
    /// Multiplies the integrator's tolerance.
    pub(crate) fn tolerance_scale(self) -> f64 {
        if self == Self::Draft { DRAFT_TOLERANCE_SCALE } else { 1.0 }
    }
}
