use glam::{DMat3, DQuat};

use super::*;
use crate::camera::{metric_at, spatial};
use crate::math::strategies::{direction, for_all};

#[test]
fn rays_stay_null_and_keep_their_energy_in_the_turning_frame() {
    const OMEGA: f64 = 0.04;
    let spacetime = dense(OMEGA);
    let photons = pixel_photons(&eye(&spacetime, "position = [2, -8, 3]\nfov = 120", [5, 3]));
    let setup = setup(&spacetime, &photons);
    let conserved = |p: &Photon| p.momentum.x + OMEGA * spatial(p.event).cross(spatial(p.momentum)).z;
    let mut energy_change: f64 = 0.0;
    for start in &photons {
        for photon in reference::trace_path(&setup, *start, 1.0).1 {
            let tangent = metric_at(&spacetime, photon.event).inverse() * photon.momentum;
            assert!(tangent.dot(photon.momentum).abs() < 1e-7 * (1.0 + tangent.x));
            assert!((conserved(&photon) - conserved(start)).abs() < 1e-7 * (1.0 + tangent.x));
            energy_change = energy_change.max((photon.momentum.x - start.momentum.x).abs());
        }
    }
    assert!(energy_change > 1e-3, "the energy alone is not conserved");
    for tracer in fast_tracers() {
        assert!(trace(tracer, &setup, &photons).iter().all(|hit| hit.constraint_error() < 1e-4));
    }
}

#[test]
fn turning_the_camera_and_the_tide_together_turns_the_map() {
    let (moments, position) = (random_moments(3, 0.025), DVec3::new(2.0, -8.0, 3.0));
    let onto_poles = [DVec3::Z, DVec3::NEG_Z].map(|pole| DQuat::from_rotation_arc(position.normalize(), pole));
    for tracer in fast_tracers() {
        let map = |turn: DQuat| {
            let tide = Tide::turning(moments.map(|tensor| tensor.rotated(DMat3::from_quat(turn))), 0.0, 4);
            let spacetime = Spacetime::unchecked(tide, dense(0.0).fade());
            let (position, up) = ((turn * position).to_array(), (turn * DVec3::Z).to_array());
            let photons =
                pixel_photons(&eye(&spacetime, &format!("position = {position:?}\nup = {up:?}\nfov = 120"), [21, 15]));
            let hits = trace(tracer, &setup(&spacetime, &photons), &photons).into_iter();
            hits.map(|hit| Hit { direction: turn.inverse().as_quat() * hit.direction, ..hit }).collect::<Vec<_>>()
        };
        let unturned = map(DQuat::IDENTITY);
        let check = |turn: DQuat| assert_agree(&map(turn), &unturned, format!("{turn} on {:?}", tracer.backend()));
        onto_poles.into_iter().for_each(check);
        for_all(4, (direction(), 0.0..6.0), |(axis, angle)| check(DQuat::from_axis_angle(axis, angle)));
    }
}

#[test]
fn a_frame_stays_orthonormal_as_it_falls_through_a_deformed_horizon() {
    let spacetime = dense(0.03);
    let camera =
        "position = [2, -7, 3]\nobserver = 'falling'\nfall_from = 'here'\nvelocity = [0.1, 0, 0]\nproper_time = 25.2";
    let frame = eye(&spacetime, camera, [1, 1]).frame;
    assert!(spatial(frame.event).length() < 2.0, "{}", frame.event);
    let legs = [frame.velocity, frame.axes[0], frame.axes[1], frame.axes[2]];
    for (a, b) in (0..16).map(|pair| (pair / 4, pair % 4)) {
        let want = [0.0, 1.0, -1.0][usize::from(a == b) + usize::from(a + b == 0)];
        assert!((frame.dot(legs[a], legs[b]) - want).abs() < 1e-10);
    }
}

#[test]
fn the_left_eye_is_on_top_and_looks_from_the_left() {
    let camera = toml::from_str("projection = 'equirect'\nstereo = true\neye_separation = 0.4").unwrap();
    let spacetime = Spacetime::schwarzschild();
    for (eye, side) in Eye::all(&spacetime, &camera, 200, 200).unwrap().iter().zip([-0.2, 0.2]) {
        let [ahead, behind] = [100.0, 0.0].map(|x| eye.photon(glam::DVec2::new(x, 50.0)));
        assert!((ahead.event.y - side).abs() < 1e-5 && (behind.event.y + side).abs() < 1e-5);
        let askew = eye.photon(glam::DVec2::new(71.0, 33.0));
        assert!(
            askew.momentum.dot(crate::camera::metric_at(&spacetime, askew.event).inverse() * askew.momentum).abs()
                < 1e-5
        );
    }
}
