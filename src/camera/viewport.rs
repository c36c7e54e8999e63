//! Projections: which way each point of a picture looks. No physics is needed to add one.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec2, DVec3, Vec2};

use super::settings::{CameraSettings, Projection};
use crate::gpu::wgsl::{constants, files, shared_struct};

/// One eye's picture. Points are in pixels from its top left corner, so that pixel (0, 0) has its centre at (½, ½).
/// Directions have the components right, up and forward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub width: u32,
    pub height: u32,
    pub projection: Projection,
    /// For a pinhole, the tangent that a pixel spans; for a fisheye, the angle.
    scale: f64,
    /// Turns a fisheye's axis from forward to the dome's zenith.
    to_zenith: DQuat,
}

shared_struct! {
    /// What `shaders/camera/viewport.wgsl` knows of a viewport.
    pub struct ViewportUniforms {
        pub centre: Vec2,
        /// To the right and up, for each column and row.
        pub scale: Vec2,
        /// The up and forward components of a fisheye's axis.
        pub zenith: Vec2,
        pub projection: u32,
        pub pupil_count: u32,
    }
}

impl Viewport {
    pub fn new(camera: &CameraSettings, width: u32, height: u32) -> Self {
        let scale = match camera.projection {
            Projection::Pinhole => 2.0 * (camera.fov.to_radians() / 2.0).tan() / f64::from(width),
            Projection::Equirect => TAU / f64::from(width),
            Projection::Fisheye => camera.aperture.to_radians() / f64::from(width.min(height)),
        };
        let to_zenith = DQuat::from_rotation_x((camera.tilt - 90.0).to_radians());
        Self { width, height, projection: camera.projection, scale, to_zenith }
    }

    /// The angle that a pixel spans at the picture's centre.
    pub fn pixel_angle(&self) -> f64 {
        self.scale
    }

    /// Whether the left and right edges are one line.
    pub fn wraps(&self) -> bool {
        self.projection == Projection::Equirect
    }

    fn centre(&self) -> DVec2 {
        DVec2::new(self.width.into(), self.height.into()) / 2.0
    }

    /// Whether the projection covers this point: a fisheye leaves its corners empty.
    pub fn covers(&self, point: DVec2) -> bool {
        self.projection != Projection::Fisheye || point.distance(self.centre()) <= self.centre().min_element()
    }

    /// The unit vector along which a point looks. It continues smoothly beyond the picture's edges.
    #[inline]
    pub fn direction(&self, point: DVec2) -> DVec3 {
        let offset = (point - self.centre()) * DVec2::new(1.0, -1.0);
        match self.projection {
            Projection::Pinhole => (offset * self.scale).extend(1.0).normalize(),
            Projection::Equirect => {
                let longitude = DVec2::from_angle(offset.x * self.scale);
                let latitude = DVec2::from_angle(offset.y * PI / f64::from(self.height));
                DVec3::new(latitude.x * longitude.y, latitude.y, latitude.x * longitude.x)
            }
            Projection::Fisheye => {
                let (sin, cos) = (offset.length() * self.scale).sin_cos();
                self.to_zenith * (offset.normalize_or_zero() * sin).extend(cos)
            }
        }
    }

    /// [`Self::direction`] in WGSL, for a shader that declares `viewport`.
    pub fn wgsl() -> String {
        let projections = constants!(PINHOLE = Projection::Pinhole as u32, EQUIRECT = Projection::Equirect as u32);
        ViewportUniforms::declaration() + &projections + files!("camera/viewport")
    }

    pub fn uniforms(&self, pupil_count: u32) -> ViewportUniforms {
        let zenith = self.to_zenith * DVec3::Z;
        let [centre, scale, zenith] =
            [self.centre(), self.steps(), DVec2::new(zenith.y, zenith.z)].map(|pair| pair.as_vec2());
        ViewportUniforms { centre, scale, zenith, projection: self.projection as u32, pupil_count }
    }

    /// What a column adds to the right, and a row upward.
    fn steps(&self) -> DVec2 {
        DVec2::new(self.scale, -if self.wraps() { PI / f64::from(self.height) } else { self.scale })
    }

    /// The scale and the offset that take a point to the same line of sight in this camera's picture of another size.
    pub fn mapping_to(&self, other: &Self) -> [DVec2; 2] {
        let scale = self.steps() / other.steps();
        [scale, other.centre() - self.centre() * scale]
    }

    /// The columns of a row whose centres the projection covers.
    pub fn covered_columns(&self, row: u32) -> std::ops::Range<u32> {
        let is_covered = |&column: &u32| self.covers(DVec2::new(column.into(), row.into()) + 0.5);
        (0..self.width).find(is_covered).map_or(0..0, |margin| margin..self.width - margin)
    }

    /// The point that looks along a unit vector. It may lie outside the picture; behind a pinhole there is none.
    pub fn point(&self, direction: DVec3) -> Option<DVec2> {
        let offset = match self.projection {
            Projection::Pinhole => (direction.z > 1e-9).then(|| direction.truncate() / direction.z / self.scale)?,
            Projection::Equirect => DVec2::new(
                direction.x.atan2(direction.z) / self.scale,
                direction.y.clamp(-1.0, 1.0).asin() * f64::from(self.height) / PI,
            ),
            Projection::Fisheye => {
                let local = self.to_zenith.inverse() * direction;
                local.truncate().normalize_or_zero() * local.truncate().length().atan2(local.z) / self.scale
            }
        };
        Some(self.centre() + offset * DVec2::new(1.0, -1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn viewport(projection: Projection, tilt: f64) -> Viewport {
        Viewport::new(&CameraSettings { projection, tilt, ..Default::default() }, 200, 200)
    }

    #[test]
    fn points_and_directions_are_inverse() {
        for projection in [Projection::Pinhole, Projection::Equirect, Projection::Fisheye] {
            let (viewport, point) = (viewport(projection, 20.0), DVec2::new(37.5, 151.25));
            assert!(viewport.point(viewport.direction(point)).unwrap().distance(point) < 1e-12);
        }
    }

    #[test]
    fn a_dome_master_has_the_front_at_the_bottom_and_is_equidistant() {
        let dome = viewport(Projection::Fisheye, 0.0);
        let halfway_up = DVec3::new(0.0, 1.0, 1.0).normalize();
        for (x, y, want) in [(100, 200, DVec3::Z), (100, 100, DVec3::Y), (200, 100, DVec3::X), (100, 150, halfway_up)] {
            assert!(dome.direction(DVec2::new(x.into(), y.into())).distance(want) < 1e-14);
        }
        assert!(!dome.covers(DVec2::new(10.0, 10.0)));
        let tilted = viewport(Projection::Fisheye, 45.0);
        assert!(tilted.point(DVec3::Z).unwrap().distance(DVec2::new(100.0, 150.0)) < 1e-12);
    }
}
