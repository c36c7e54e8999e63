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
