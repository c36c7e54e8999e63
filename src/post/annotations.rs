//! A picture's legend, labels and credit.

use glam::DVec3;

use super::Credit;
use crate::shade::Legend;

/// What is drawn over the finished picture, and whom it credits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Annotations {
    pub legend: Option<Legend>,
    /// The fraction of the width to the left of which the undeformed hole is shown.
    pub split: Option<f64>,
    /// The companion's direction from the hole, as a unit vector: right, up and forward.
    pub companion: Option<DVec3>,
    /// The hole's direction from the camera, likewise.
    pub hole: DVec3,
    /// The tide's parameters and its gain, in words; empty if not wanted.
    pub parameters: String,
    pub caption: String,
    /// Always goes in the file's metadata.
    pub credit: Option<&'static Credit>,
    pub draws_credit: bool,
}
