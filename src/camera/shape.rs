//! What the rest of the program asks of a projection, so that it need not name one.

use super::settings::{CameraSettings, Projection};

impl Projection {
    /// Whether the picture is a perspective view, for a flat screen.
    pub fn is_flat(self) -> bool {
        self == Self::Pinhole
    }

    /// Whether the picture is a dome master: an equidistant circle, with empty corners.
    pub fn is_dome(self) -> bool {
        self == Self::Fisheye
    }

    /// Whether the picture is a map of the whole sphere, which players wrap round the viewer.
    pub fn is_panorama(self) -> bool {
        self == Self::Equirect
    }
}

impl CameraSettings {
    /// Common sizes for this projection. The first is the default.
    pub fn usual_sizes(&self) -> [[u32; 2]; 3] {
        match self.projection {
            Projection::Pinhole => [[1280, 720], [1920, 1080], [3840, 2160]],
            Projection::Equirect if !self.stereo => [[2048, 1024], [4096, 2048], [8192, 4096]],
            Projection::Equirect | Projection::Fisheye => [[2048; 2], [4096; 2], [8192; 2]],
        }
    }

    /// The angle that zooms the lens, if there is one, and the degrees that the viewer offers for it.
    #[cfg(feature = "viewer")]
    pub fn zoom_angle(&mut self) -> Option<(&mut f64, std::ops::RangeInclusive<f64>)> {
        match self.projection {
            Projection::Pinhole => Some((&mut self.fov, 0.5..=170.0)),
            Projection::Fisheye => Some((&mut self.aperture, 10.0..=360.0)),
            Projection::Equirect => None,
        }
    }
}
