//! How finely a lens map is traced.

use serde::{Deserialize, Serialize};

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

impl Quality {
    /// How often the first lattice's spacing is halved, and the error in pixels above which a cell is refined.
    pub(crate) fn refinement(self) -> (usize, f32) {
        match self {
            Self::Draft => (4, 0.4),
            Self::Normal => (4, 0.02),
            Self::Exact => (0, 0.0),
        }
    }

    /// Multiplies the integrator's tolerance.
    pub(crate) fn tolerance_scale(self) -> f64 {
        if self == Self::Draft { 10.0 } else { 1.0 }
    }
}
