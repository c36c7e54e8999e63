//! The user's moves of the camera. No move leaves it where a scene would be refused.

use std::ops::RangeInclusive;

use glam::{DQuat, DVec2, DVec3};

use crate::camera::{CameraSettings, FallFrom, ObserverKind};
use crate::scene::Scene;
use crate::shade::View;

/// How near and how far the user may take the camera, in masses of its hole.
const RADII: [f64; 2] = [2.2, 2000.0];
/// Steps are in proportion to the distance from this radius, so they shrink toward the horizon but still reach it.
const STEP_ORIGIN: f64 = 1.5;
/// The line of sight stays this far from `up`, in radians.
const POLE_GAP: f64 = 0.02;

/// A falling camera follows its geodesic, and can only turn.
fn is_free(camera: &CameraSettings) -> bool {
    camera.observer != ObserverKind::Falling || camera.proper_time == 0.0
}

/// Right, up and forward, as coordinate directions.
pub fn axes(camera: &CameraSettings) -> [DVec3; 3] {
    let forward = camera.forward().normalize();
    let right = forward.cross(camera.upward()).normalize();
    [right, right.cross(forward), forward]
}

/// Turns the line of sight to the right and down, by these angles.
fn turn(camera: &CameraSettings, angles: DVec2) -> DQuat {
    let ([right, _, forward], up) = (axes(camera), DVec3::from(camera.up).normalize());
    let from_up = forward.angle_between(up);
    let down = (from_up + angles.y).clamp(POLE_GAP, std::f64::consts::PI - POLE_GAP) - from_up;
    DQuat::from_axis_angle(up, -angles.x) * DQuat::from_axis_angle(right, -down)
}

/// Carries the camera round the hole, as if a drag to the right and down had turned the hole.
pub fn orbit(camera: &mut CameraSettings, angles: DVec2) {
    if !is_free(camera) {
        return look_around(camera, -angles * 0.5);
    }
    let turn = turn(camera, angles);
    for vector in [&mut camera.position, &mut camera.look_at, &mut camera.velocity] {
        *vector = (turn * DVec3::from(*vector)).to_array();
    }
}

pub fn look_around(camera: &mut CameraSettings, angles: DVec2) {
    camera.look_at = (DVec3::from(camera.position) + turn(camera, angles) * camera.forward()).to_array();
}

fn unit(scene: &Scene) -> f64 {
    scene.camera.unit(scene.tide.pair_mass())
}

/// The distances that the user may choose. A pair's reach far enough to see it whole.
pub fn radii(scene: &Scene) -> RangeInclusive<f64> {
    let farthest = scene.tide.pair_mass().map_or(RADII[1], |_| (20.0 * scene.tide.separation).min(1e5 * unit(scene)));
    RADII[0] * unit(scene)..=farthest
}

/// Moves straight toward or away from the hole, and keeps looking the same way.
pub fn set_radius(scene: &mut Scene, radius: f64) {
    let outward = DVec3::from(scene.camera.position).normalize_or(-axes(&scene.camera)[2]);
    move_to(scene, outward * radius.max(*radii(scene).start()));
}

fn move_to(scene: &mut Scene, place: DVec3) {
    let ((nearest, farthest), camera) = (radii(scene).into_inner(), &mut scene.camera);
    let (forward, radius) = (axes(camera)[2], place.length().clamp(nearest, farthest));
    let place = place.normalize_or(DVec3::from(camera.position).normalize()) * radius;
    // A camera that looked at the hole's centre still does, to the last digit.
    let look_at = Some(place + forward * radius).filter(|point| point.length() > 1e-9 * radius).unwrap_or_default();
    (camera.position, camera.look_at) = (place.to_array(), look_at.to_array());
}

/// Comes nearer by this factor.
pub fn approach(scene: &mut Scene, factor: f64) {
    let floor = STEP_ORIGIN * unit(scene);
    if is_free(&scene.camera) {
        set_radius(scene, floor + (DVec3::from(scene.camera.position).length() - floor) / factor);
    } else {
        magnify(&mut scene.camera, factor);
    }
}

pub fn magnify(camera: &mut CameraSettings, factor: f64) {
    if let Some((angle, range)) = camera.zoom_angle() {
        *angle = (*angle / factor).clamp(*range.start(), *range.end());
    }
}

/// Flies right, up and forward by these shares of the distance to the hole.
pub fn fly(scene: &mut Scene, shares: DVec3) {
    let ([right, up, forward], from, unit) = (axes(&scene.camera), DVec3::from(scene.camera.position), unit(scene));
    let to = from
        + (right * shares.x + up * shares.y + forward * shares.z)
            * (from.length() - STEP_ORIGIN * unit).max(0.5 * unit);
    if is_free(&scene.camera) {
        move_to(scene, to);
    }
}

/// Turns off what compares the picture with the lone hole's, once the camera has left that hole.
pub fn drop_comparisons(scene: &mut Scene) {
    if !scene.can_compare() {
        (scene.overlay.split, scene.overlay.outline) = (None, false);
        scene.light.view = if scene.look().needs_undeformed() { View::Picture } else { scene.light.view };
    }
}

/// Changes the kind of observer, at the place where any fall began.
pub fn set_observer(scene: &mut Scene, observer: ObserverKind) {
    let (nearest, camera) = (*radii(scene).start(), &mut scene.camera);
    let centred = CameraSettings { look_at: [0.0; 3], ..camera.clone() };
    // A fall has turned the head away from the hole.
    if camera.proper_time > 0.0 && centred.validate(scene.tide.pair_mass()).is_ok() {
        *camera = centred;
    }
    let forward = axes(camera)[2];
    (camera.observer, camera.proper_time, camera.fall_from) = (observer, 0.0, FallFrom::default());
    camera.velocity = if observer == ObserverKind::Moving { forward * 0.5 } else { DVec3::ZERO }.to_array();
    if observer != ObserverKind::Falling && DVec3::from(camera.position).length() < nearest {
        set_radius(scene, nearest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::strategies::for_all;

    #[test]
    fn dragging_right_and_down_takes_the_camera_left_and_up() {
        let mut camera = CameraSettings::default();
        orbit(&mut camera, DVec2::new(0.2, 0.1));
        let position = DVec3::from(camera.position);
        assert!(position.x < -3.0 && position.z > 1.0 && (position.length() - 20.0).abs() < 1e-12, "{position}");
    }

    #[test]
    fn a_camera_on_the_z_axis_leaves_it_without_a_somersault() {
        let mut camera = CameraSettings { position: [0.0, 0.0, 20.0], ..Default::default() };
        let before = axes(&camera);
        orbit(&mut camera, DVec2::new(0.0, -0.05));
        assert!(before.iter().zip(axes(&camera)).all(|(before, after)| before.dot(after) > 0.99));
    }

    #[test]
    fn no_run_of_moves_gives_a_camera_that_is_refused() {
        let moves = proptest::collection::vec((0..5, proptest::array::uniform3(-4.0..4.0f64)), 0..400);
        for_all(100, moves, |moves| {
            let mut scene = Scene::default();
            for (kind, amount) in moves {
                let amount = DVec3::from(amount);
                match kind {
                    0 => orbit(&mut scene.camera, amount.truncate()),
                    1 => look_around(&mut scene.camera, amount.truncate()),
                    2 => approach(&mut scene, amount.x.exp()),
                    3 => magnify(&mut scene.camera, amount.x.exp()),
                    _ => fly(&mut scene, amount / 4.0),
                }
                scene.camera.validate(None).unwrap();
            }
        });
    }
}
