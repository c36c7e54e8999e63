//! The run of time and the ready-made camera moves, and what they are when the scene does not say.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3};

use crate::camera::{CameraSettings, FallFrom, ObserverKind, axes_angle, fall_duration, sky_time};
use crate::error::Result;
use crate::scene::{Move, Scene};
use crate::spacetime::Spacetime;
use crate::tide::Tide;

/// How much v passes in a second when only a disk shows it.
const DISK_PACE: f64 = 15.0;
/// The most v that passes in a film unasked.
const LONGEST_RUN: f64 = 1e8;

/// The scene's move, with `auto` decided.
pub fn chosen_move(scene: &Scene, tide: &Tide) -> Move {
    let animation = &scene.animation;
    let is_directed = !animation.keyframes.is_empty() || animation.time.is_some();
    match animation.camera_move {
        Move::Auto if is_directed => Move::None,
        Move::Auto if scene.camera.observer == ObserverKind::Falling => Move::Fall,
        Move::Auto if changes(tide) => Move::None,
        Move::Auto => Move::Orbit,
        chosen => chosen,
    }
}

fn changes(tide: &Tide) -> bool {
    !tide.is_zero() && tide.rigid_rate() != Some(0.0)
}

/// The camera's v at the start and the end of a film of this length, if the scene does not give them.
pub fn natural_run(scene: &Scene, tide: &Tide, seconds: f64) -> [f64; 2] {
    let now = scene.camera.time;
    if let Some(span) = tide.known_span() {
        // Light that has been to the hole and round it shows the tide as it was about this long ago.
        let delay = 2.0 * DVec3::from(scene.camera.position).length() + 100.0;
        return [span.start() + delay.min((span.end() - span.start()) / 2.0), *span.end()];
    }
    match (period(tide, &scene.camera), tide.closest_approach()) {
        (Some(period), _) => [now, now + period.min(LONGEST_RUN)],
        (None, Some(closest)) => {
            // At three times the distance, less than a twentieth of the tide is left.
            let is_far = |&v: &f64| tide.companion(v).is_none_or(|place| place.length() > 3.0 * closest);
            let mut times = std::iter::successors(Some(1.0), |v| Some(v * 1.05).filter(|&v| v < LONGEST_RUN));
            let half = times.find(is_far).unwrap_or(LONGEST_RUN);
            [now - half, now + half]
        }
        (None, None) => [now, if scene.disk.is_some() { now + DISK_PACE * seconds } else { now }],
    }
}

/// The time after which the tide repeats itself, by the camera's clock and on its axes.
fn period(tide: &Tide, camera: &CameraSettings) -> Option<f64> {
    let Some(pair) = tide.pair() else { return tide.period() };
    let (period, rate) = (pair.period()?, sky_time(pair, camera.frame, 1e6) / 1e6);
    let turned = if pair.is_circular { axes_angle(pair, camera.frame, period) / TAU } else { 0.0 };
    Some(period / (1.0 - turned) / rate)
}

/// Carries the camera `turns` of the way round the hole, about its own up.
pub fn orbit(camera: &mut CameraSettings, turns: f64) {
    if turns.fract() != 0.0 {
        camera.turn(DQuat::from_axis_angle(camera.upward().normalize_or(DVec3::Z), TAU * turns.fract()));
    }
}

/// Turns the camera about z as far as the companion, or else the tide, has turned since the time `since`.
pub fn follow_companion(camera: &mut CameraSettings, tide: &Tide, since: f64) {
    let longitude = |v: f64| match tide.pair().map(|pair| (pair, sky_time(pair, camera.frame, v))) {
        Some((pair, t)) => pair.longitude(t) - axes_angle(pair, camera.frame, t),
        None => tide.companion(v).map_or(tide.rigid_rate().unwrap_or(0.0) * v, |at| at.y.atan2(at.x)),
    };
    camera.turn(DQuat::from_rotation_z(longitude(camera.time) - longitude(since)));
}

/// A free fall from the camera's place, spread over a film.
#[derive(Clone, Copy, Debug)]
pub struct Fall {
    proper_time: f64,
    reaches_centre: bool,
}

impl Fall {
    /// Lets go of the camera, if it is not falling yet.
    pub fn release(camera: &mut CameraSettings) {
        if camera.observer == ObserverKind::Static {
            camera.velocity = [0.0; 3];
        }
        if camera.observer != ObserverKind::Falling {
            (camera.observer, camera.fall_from) = (ObserverKind::Falling, FallFrom::Here);
        }
    }

    /// A camera that misses the hole is followed for the time of one circular orbit.
    pub fn new(spacetime: &Spacetime, camera: &CameraSettings) -> Result<Self> {
        let mass = camera.unit(spacetime.matched().map(|matched| matched.pair.masses.0[1])).min(1.0);
        // At a pair's centre the camera may be far from both holes.
        let distance = DVec3::from(camera.position)
            .length()
            .max(spacetime.matched().map_or(0.0, |matched| matched.pair.closest / 2.0));
        let longest = (TAU * distance.powf(1.5) / mass.sqrt()).min(1e6);
        let end = fall_duration(spacetime, camera, longest)?;
        Ok(Self { proper_time: end.map_or(longest, |end| end * (1.0 - 1e-6)), reaches_centre: end.is_some() })
    }

    /// The film slows toward the end, or the whole inside of the hole would pass in a frame or two.
    pub fn proper_time(&self, progress: f64) -> f64 {
        let progress = progress.clamp(0.0, 1.0);
        self.proper_time * if self.reaches_centre { progress * (2.0 - progress) } else { progress }
    }
}
