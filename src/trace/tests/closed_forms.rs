use std::f64::consts::PI;

use glam::DVec2;

use super::*;
use crate::camera::{metric_at, spatial};

/// The last value at which `is_low` holds.
fn bisect(mut low: f64, mut high: f64, rounds: u32, is_low: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..rounds {
        let middle = (low + high) / 2.0;
        *(if is_low(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

#[test]
fn schwarzschild_deflects_light_by_the_known_angles() {
    let spacetime = Spacetime::schwarzschild();
    let known = [
        (5.2, 6.81037195666),
        (6.0, 1.71938831023),
        (10.0, 0.590395787606),
        (20.0, 0.236135995388),
        (100.0, 0.0412225397493),
    ];
    for (impact, deflection) in known {
        // From its turning point, a ray makes half of its whole turn.
        let closest = bisect(3.0, impact, 60, |r| r / (1.0 - 2.0 / r).sqrt() < impact);
        let turn: f64 = (PI + deflection) / 2.0;
        for (tracer, allowed) in all_tracers() {
            let hit = trace_one(tracer, &spacetime, seen_at_rest(&spacetime, DVec3::X * closest, DVec3::Y));
            let error = hit.direction.as_dvec3().distance(DVec2::from_angle(turn).extend(0.0));
            assert!(error < allowed * (turn - PI).exp().max(1.0), "b = {impact} on {:?}: {error:e}", tracer.backend());
            assert!((f64::from(hit.sweep) - turn).abs() < 1e-3);
        }
    }
}

#[test]
fn schwarzschilds_shadow_has_the_known_size_from_any_distance() {
    let spacetime = Spacetime::schwarzschild();
    for r in [2.01f64, 2.5, 4.0, 15.0, 1e3, 1e5] {
        let acute = f64::asin((27.0 * (1.0 - 2.0 / r)).sqrt() / r);
        let radius = if r < 3.0 { PI - acute } else { acute };
        let eye = eye(&spacetime, &format!("position = [0, {}, 0]", -r), [1, 1]);
        for (tracer, allowed) in all_tracers() {
            let photons = [-1.0, 1.0]
                .map(|side| radius + side * allowed * acute)
                .map(|a| eye.frame.photon(DVec3::new(a.sin(), 0.0, a.cos())));
            let fates: Vec<Fate> =
                trace(tracer, &setup(&spacetime, &photons), &photons).iter().map(Hit::fate).collect();
            assert_eq!(fates, [Fate::Horizon, Fate::Sky], "r = {r} on {:?}", tracer.backend());
        }
    }
}

#[test]
fn a_tide_shifts_the_light_ring_as_predicted() {
    const STRENGTH: f64 = 1e-3;
    let tides = [-STRENGTH, STRENGTH]
        .map(|s| spacetime(&format!("order = 2\nfade = [6, 12]\nE2 = {{ xx = {0}, yy = {0} }}", -s / 2.0)));
    let slope = |values: [f64; 2]| (values[1] - values[0]) / (values[1] + values[0]) / STRENGTH;
    let tangential = |spacetime: &Spacetime, r: f64| seen_at_rest(spacetime, DVec3::X * r, DVec3::Y);
    for (tracer, _) in all_tracers() {
        // A ray that starts along the ring falls in from just within it, and escapes from just beyond.
        let ring = |tide: &Spacetime| {
            bisect(2.98, 3.02, 12, |r| trace_one(tracer, tide, tangential(tide, r)).fate() == Fate::Horizon)
        };
        let radii = tides.each_ref().map(ring);
        let impacts = [0, 1].map(|i| {
            let photon = tangential(&tides[i], radii[i]);
            (spatial(photon.event).cross(spatial(photon.momentum)).z / photon.momentum.x).abs()
        });
        assert!((slope(radii) + 2.5).abs() < 0.02, "{radii:?} on {:?}", tracer.backend());
        assert!((slope(impacts) - 2.5).abs() < 0.02, "{impacts:?} on {:?}", tracer.backend());
        assert!((impacts[0] + impacts[1] - 2.0 * 27f64.sqrt()).abs() < 1e-3);
    }
}

#[test]
fn exactly_radial_rays_have_no_blind_spot() {
    for spacetime in [Spacetime::schwarzschild(), dense(0.03)] {
        for axis in [DVec3::X, DVec3::Z, DVec3::NEG_Z] {
            for (tracer, allowed) in all_tracers() {
                let [inward, outward] = [-1.0, 1.0]
                    .map(|sign| trace_one(tracer, &spacetime, seen_at_rest(&spacetime, axis * 8.0, axis * sign)));
                assert_eq!([inward.fate(), outward.fate()], [Fate::Horizon, Fate::Sky]);
                // The coordinates are built on ingoing light rays, which keep their direction in any tide.
                assert!(outward.direction.as_dvec3().distance(axis) < allowed);
                let lapse = (-metric_at(&spacetime, four_vector(0.0, axis * 8.0)).x_axis.x).sqrt();
                assert!((f64::from(outward.shift) * lapse - 1.0).abs() < allowed);
            }
        }
    }
}

#[test]
fn with_no_tide_the_disks_shift_has_its_closed_form() {
    let spacetime = Spacetime::schwarzschild();
    let photons = pixel_photons(&eye(&spacetime, "position = [0, -24, 7]\nfov = 70", [16, 8]));
    let setup = TraceSetup { disks: [Some([4.0, 14.0]), None], ..setup(&spacetime, &photons) };
    for (tracer, allowed) in all_tracers() {
        let hits = trace(tracer, &setup, &photons);
        let on_disk: Vec<_> = hits.iter().zip(&photons).filter(|(hit, _)| hit.fate() == Fate::Disk).collect();
        assert!(on_disk.len() > 30);
        for (hit, photon) in on_disk {
            let (r, energy) = (f64::from(hit.radius), -photon.momentum.x);
            let spin = spatial(photon.event).cross(spatial(photon.momentum)).z / energy;
            let want = (1.0 - 3.0 / r).sqrt() / (1.0 - spin * r.powf(-1.5)) / energy;
            assert!((f64::from(hit.shift) - want).abs() < allowed, "{hit:?} on {:?}", tracer.backend());
        }
    }
}

/// A ray's turn from radius `r` out to infinity, by the midpoint rule, for one that has no turning point.
fn turn_to_infinity(impact: f64, r: f64) -> f64 {
    let slope = |u: f64| impact / (1.0 - impact * impact * u * u * (1.0 - 2.0 * u)).sqrt();
    (0..20_000).map(|i| slope((f64::from(i) + 0.5) / 20_000.0 / r) / 20_000.0 / r).sum()
}

#[test]
fn a_radial_infall_sees_the_aberration_formula_on_both_sides_of_the_horizon() {
    let spacetime = Spacetime::schwarzschild();
    for r in [6.0, 2.001, 2.0, 1.999, 1.0, 0.4] {
        // The camera gets there by falling, so that the transport of its frame is tested too.
        let proper_time = (f64::powf(8.0, 1.5) - f64::powf(r, 1.5)) * 2f64.sqrt() / 3.0;
        let camera = format!("position = [0, -8, 0]\nobserver = 'falling'\nproper_time = {proper_time}");
        let (frame, speed) = (eye(&spacetime, &camera, [1, 1]).frame, f64::sqrt(2.0 / r));
        assert!(spatial(frame.event).distance(DVec3::NEG_Y * r) < 1e-9);
        for angle in [1.9, 2.4, 3.0] {
            let (sin, cos) = f64::sin_cos(angle);
            let energy = 1.0 - speed * cos;
            let turn = turn_to_infinity(r * sin / energy, r);
            for (tracer, allowed) in all_tracers() {
                let hit = trace_one(tracer, &spacetime, frame.photon(DVec3::new(sin, 0.0, cos)));
                let error = hit.direction.as_dvec3().distance(DVec3::new(turn.sin(), -turn.cos(), 0.0));
                assert!(error < allowed, "r = {r}, angle {angle} on {:?}: {error:e}", tracer.backend());
                assert!((f64::from(hit.shift) * energy - 1.0).abs() < allowed);
            }
        }
    }
}

#[test]
fn a_moving_camera_sees_the_static_ones_sky_aberrated() {
    let spacetime = dense(0.0);
    let still = eye(&spacetime, "position = [3, -8, 2]", [1, 1]).frame;
    let moving = eye(&spacetime, "position = [3, -8, 2]\nobserver = 'moving'\nvelocity = [0.6, 0, 0]", [1, 1]).frame;
    let (along, look) = (still.local_direction(DVec3::X), DVec3::new(0.36, 0.48, 0.8));
    let doppler = 1.25 * (1.0 - 0.6 * look.dot(along));
    let at_rest = (look + along * (0.25 * look.dot(along) - 0.75)) / doppler;
    assert!(moving.photon(look).momentum.distance(still.photon(at_rest).momentum * doppler) < 1e-13);
}
