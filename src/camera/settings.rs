//! The `[camera]` table of a scene.

use glam::{DQuat, DVec3};
use serde::{Deserialize, Serialize};

use super::anchor::Anchor;
use crate::error::{Error, Result, require_within};
use crate::spacetime::HORIZON;

/// No camera comes closer to the singularity than this.
pub const INNERMOST_RADIUS: f64 = 0.3;
/// Beyond this, single precision no longer resolves the shadow.
pub const OUTERMOST_RADIUS: f64 = 1e5;
/// Directions count as parallel when the sine of their angle is below this.
const PARALLEL: f64 = 1e-6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Projection {
    #[default]
    Pinhole,
    Equirect,
    Fisheye,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ObserverKind {
    #[default]
    Static,
    Moving,
    Falling,
}

/// How a falling camera moves as it leaves `position`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FallFrom {
    /// It has fallen straight in from rest far away. This works on both sides of the horizon.
    #[default]
    Far,
    /// It is let go there, with `velocity`.
    Here,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CameraSettings {
    /// For a pair, whose coordinates the other keys are in.
    pub frame: Anchor,
    pub position: [f64; 3],
    pub look_at: [f64; 3],
    pub up: [f64; 3],
    /// A pinhole's horizontal field of view, in degrees.
    pub fov: f64,
    /// The camera's v at `position`.
    pub time: f64,
    pub projection: Projection,
    /// A fisheye's field of view, in degrees.
    pub aperture: f64,
    /// How far a dome's zenith leans from `up` toward `look_at`, in degrees.
    pub tilt: f64,
    /// Whether an equirectangular picture holds two eyes, the left one on top.
    pub stereo: bool,
    pub eye_separation: f64,
    pub observer: ObserverKind,
    /// As a fraction of light's speed, measured by the static observer at `position`.
    pub velocity: [f64; 3],
    pub fall_from: FallFrom,
    /// How long a falling camera has fallen since it left `position`, by its own clock.
    pub proper_time: f64,
}

impl Default for CameraSettings {
    fn default() -> Self {
        Self {
            frame: Anchor::default(),
            position: [0.0, -20.0, 0.0],
            look_at: [0.0; 3],
            up: [0.0, 0.0, 1.0],
            fov: 60.0,
            time: 0.0,
            projection: Projection::default(),
            aperture: 180.0,
            tilt: 30.0,
            stereo: false,
            eye_separation: 0.2,
            observer: ObserverKind::default(),
            velocity: [0.0; 3],
            fall_from: FallFrom::default(),
            proper_time: 0.0,
        }
    }
}

impl CameraSettings {
    /// The coordinate direction in which the camera looks.
    pub fn forward(&self) -> DVec3 {
        DVec3::from(self.look_at) - DVec3::from(self.position)
    }

    /// The picture's upward direction. The default, +z, cannot serve a camera that looks along it; that one is
    /// turned as if it had come over the pole from −y, with +x to its right.
    pub fn upward(&self) -> DVec3 {
        let up = DVec3::from(self.up);
        if up == DVec3::Z && self.looks_along(up) { DVec3::new(0.0, -self.forward().z.signum(), 0.0) } else { up }
    }

    fn looks_along(&self, direction: DVec3) -> bool {
        self.forward().normalize().cross(direction.normalize_or_zero()).length() < PARALLEL
    }

    /// Carries the camera round the origin.
    pub fn turn(&mut self, rotation: DQuat) {
        self.up = self.upward().into();
        for vector in [&mut self.position, &mut self.look_at, &mut self.up, &mut self.velocity] {
            *vector = (rotation * DVec3::from(*vector)).to_array();
        }
    }

    /// Whether the camera's motion is given relative to a static observer, who must then exist.
    pub fn starts_from_static(&self) -> bool {
        self.observer != ObserverKind::Falling || self.fall_from == FallFrom::Here
    }

    /// The mass of the hole that the camera's anchor is at or nearest to. A pair has a `companion_mass`.
    pub fn unit(&self, companion_mass: Option<f64>) -> f64 {
        companion_mass.filter(|_| self.frame.hole_and_share().0 == 1).unwrap_or(1.0)
    }

    pub fn validate(&self, companion_mass: Option<f64>) -> Result<()> {
        require_within("camera.frame", self.frame.0, 0.0..=1.0)?;
        for (key, vector) in
            [("camera.position", self.position), ("camera.look_at", self.look_at), ("camera.up", self.up)]
        {
            vector.into_iter().try_for_each(|part| require_within(key, part, -1e9..=1e9))?;
        }
        self.validate_place(companion_mass)?;
        if self.forward().length() < 1e-9 {
            return Err(Error::in_key("camera.look_at", "is the camera's own position, so it gives no direction"));
        }
        if self.looks_along(self.upward()) {
            return Err(Error::in_key("camera.up", "is zero or along the line of sight; choose another direction"));
        }
        require_within("camera.fov", self.fov, 0.001..=179.0)?;
        require_within("camera.time", self.time, -1e9..=1e9)?;
        require_within("camera.aperture", self.aperture, 1.0..=360.0)?;
        require_within("camera.tilt", self.tilt, -180.0..=180.0)?;
        require_within("camera.eye_separation", self.eye_separation, 0.0..=100.0)?;
        require_within("camera.proper_time", self.proper_time, 0.0..=1e6)?;
        if self.stereo && self.projection != Projection::Equirect {
            return Err(Error::in_key("camera.stereo", "needs projection = \"equirect\""));
        }
        let speed = DVec3::from(self.velocity).length();
        if !(0.0..=0.999).contains(&speed) {
            return Err(Error::in_key(
                "camera.velocity",
                format!("must be at most 0.999 of light's speed, not {speed}"),
            ));
        }
        Ok(())
    }

    fn validate_place(&self, companion_mass: Option<f64>) -> Result<()> {
        let (r, unit) = (DVec3::from(self.position).length(), self.unit(companion_mass));
        // There is no hole at a pair's centre.
        let has_hole = companion_mass.is_none() || self.frame.hole_and_share().1 == 0.0;
        let [horizon, innermost] = [HORIZON, INNERMOST_RADIUS].map(|radius| if has_hole { radius * unit } else { 0.0 });
        let outermost = OUTERMOST_RADIUS * companion_mass.filter(|_| !has_hole).map_or(unit, |mass| 1.0 + mass);
        let message = if has_hole && r <= horizon && self.starts_from_static() {
            let remedy = "use a falling camera: observer = \"falling\", with fall_from = \"far\"";
            let fault = format!("nothing can stay still at or inside the horizon, r = {horizon}");
            format!("is at r = {r:.3}, and {fault}. Move out, or {remedy}")
        } else if !(innermost..=outermost).contains(&r) {
            format!("is at r = {r:.3}, which must be between {innermost} and {outermost}")
        } else {
            return Ok(());
        };
        Err(Error::in_key("camera.position", message))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_camera_on_the_z_axis_has_x_to_its_right_and_a_chosen_up_must_still_serve() {
        for z in [20.0, -20.0] {
            let camera = CameraSettings { position: [0.0, 0.0, z], ..Default::default() };
            camera.validate(None).unwrap();
            assert_eq!(camera.forward().cross(camera.upward()).normalize(), DVec3::X);
        }
        for up in [[0.0, 1.0, 0.0], [0.0; 3]] {
            assert_eq!(
                CameraSettings { up, ..Default::default() }.validate(None).unwrap_err().key(),
                Some("camera.up")
            );
        }
    }
}
