//! What shading and post-processing ask of a projection, so that they need not name one.

use super::settings::Projection;
use super::viewport::Viewport;

impl Viewport {
    /// Whether the picture is a perspective view, for a flat screen.
    pub fn is_flat(&self) -> bool {
        self.projection == Projection::Pinhole
    }

    /// Whether the picture is a dome master: an equidistant circle, with empty corners.
    pub fn is_dome(&self) -> bool {
        self.projection == Projection::Fisheye
    }
}
