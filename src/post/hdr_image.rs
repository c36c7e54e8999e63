//! A picture in linear light, before post-processing.

use glam::DVec3;

use super::Credit;
use crate::camera::Viewport;
use crate::shade::{Legend, Radiance};

#[derive(Clone, Debug)]
pub struct HdrImage {
    /// One eye's picture.
    pub viewport: Viewport,
    /// One eye, or the left and then the right, which goes below it.
    pub eyes: Vec<EyeLight>,
    pub annotations: Annotations,
}

#[derive(Clone, Debug, Default)]
pub struct EyeLight {
    /// Row by row.
    pub pixels: Vec<Radiance>,
    /// Points on the edge of the undeformed shadow, in pixels, in no order and at most a pixel apart.
    pub outline: Vec<[f32; 2]>,
}

/// What is drawn over the finished picture, and whom it credits.
#[derive(Clone, Debug, Default)]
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
