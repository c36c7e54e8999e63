//! The end of a ray, for other programs.

use glam::DVec3;

use crate::trace::Fate;

/// Where a ray came from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Source {
    /// What the ray met.
    pub fate: Fate,
    /// A unit vector: toward the source in the sky, or from the hole's centre to the point on the horizon or disk.
    /// Zero where there is no source.
    pub direction: [f64; 3],
    /// The frequency observed over the frequency emitted, for the sky and the disk.
    pub shift: Option<f64>,
    /// The source's v.
    pub v: f64,
}

impl Source {
    pub(super) fn new(fate: Fate, direction: DVec3, shift: f64, v: f64) -> Self {
        Self {
            fate,
            direction: direction.into(),
            shift: matches!(fate.surface(), Fate::Sky | Fate::Disk).then_some(shift),
            v,
        }
    }
}
