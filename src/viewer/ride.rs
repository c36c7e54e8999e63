//! What a pair's camera rides with, as the user takes it out from one hole and in to the other.

use glam::{DQuat, DVec3};

use super::navigate;
use crate::camera::{Anchor, CameraSettings, axes_angle, sky_time};
use crate::scene::Scene;
use crate::spacetime::pair::Matched;
use crate::tide::pair::Pair;

/// From so many separations away, the camera rests with the sky.
const WHOLE_VIEW: f64 = 2.5;

/// Changes the camera's frame. Its clock and its axes change with that, so it keeps the sky's time and directions.
fn reframe(camera: &mut CameraSettings, pair: &Pair, anchor: Anchor) {
    let t = sky_time(pair, camera.frame, camera.time);
    camera.turn(DQuat::from_rotation_z(axes_angle(pair, camera.frame, t) - axes_angle(pair, anchor, t)));
    camera.time = (0..20).fold(t, |time, _| time + t - sky_time(pair, anchor, time));
    camera.frame = anchor;
}

/// The distances at which a camera rides wholly with a hole, and at which it no longer does at all.
fn distances(camera: &CameraSettings, matched: &Matched, hole: usize) -> [f64; 2] {
    [matched.outer(hole), WHOLE_VIEW * matched.pair.separation(sky_time(&matched.pair, camera.frame, camera.time))]
}

/// Follows a move from the distance `before`. On the way out the camera lets go of its hole, and on the way in it takes
/// hold of the one that is nearest to the `aim`, a direction.
pub fn follow_zoom(camera: &mut CameraSettings, matched: &Matched, before: f64, aim: DVec3) {
    let (position, (hole, share)) = (DVec3::from(camera.position), camera.frame.hole_and_share());
    let offsets = matched.retarded((camera.time, position).into()).map(|(offset, _)| offset.angle_between(aim));
    let hole = if share == 1.0 { usize::from(offsets[1] < offsets[0]) } else { hole };
    let [near, far] = distances(camera, matched, hole);
    let [before, after] = [before, position.length()].map(|distance| distance.clamp(near, far));
    // What is left of the way shrinks with the distance that is left, so there is no jump from any start.
    let share = match after - before {
        0.0 => return,
        ..0.0 => share * (after - near) / (before - near),
        _ => 1.0 - (1.0 - share) * (far - after) / (far - before),
    };
    reframe(camera, &matched.pair, Anchor::between(hole, share));
}

/// Goes straight to a hole, or out to the whole pair.
pub fn ride_with(scene: &mut Scene, matched: &Matched, anchor: Anchor) {
    let ((hole, share), camera) = (anchor.hole_and_share(), &mut scene.camera);
    let [near, far] = distances(camera, matched, hole);
    reframe(camera, &matched.pair, anchor);
    let radius = if share == 1.0 { 1.2 * far } else { near.min(16.0 * matched.pair.masses.0[hole]) };
    camera.position = (-camera.forward().normalize() * radius).into();
    (camera.look_at, camera.proper_time) = ([0.0; 3], 0.0);
    navigate::drop_comparisons(scene);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::camera::observer_frame;
    use crate::spacetime::Chart;

    #[test]
    fn zooming_out_from_one_hole_and_in_to_the_other_is_one_continuous_move() {
        let text = "version = 1\ntide = { kind = 'pair', mass = 3, separation = 60 }\ncamera = { position = [0, -9, 4], time = 9000 }";
        let mut scene = Scene::from_toml(text).unwrap();
        let spacetime = scene.spacetime().unwrap();
        let matched = spacetime.matched().unwrap();
        let place = |scene: &Scene| {
            let photon = observer_frame(&spacetime, &scene.camera).unwrap().photon(DVec3::Z);
            photon.outer_event(&spacetime).unwrap()
        };
        let mut frames = Vec::new();
        for factor in [0.98, 1.0 / 0.98] {
            for _ in 0..170 {
                let (from, before) = (place(&scene), DVec3::from(scene.camera.position).length());
                navigate::approach(&mut scene, factor);
                let aim = matched.retarded((scene.camera.time, DVec3::from(scene.camera.position)).into())[1].0;
                follow_zoom(&mut scene.camera, matched, before, aim);
                assert!(place(&scene).distance(from) < 0.04 * before, "{:?}", scene.camera);
            }
            frames.push(scene.camera.frame.chart());
        }
        assert_eq!(frames, [Some(Chart::Centre), Some(Chart::Companion)]);
    }
}
