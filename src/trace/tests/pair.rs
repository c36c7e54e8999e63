//! Two holes, held to symmetry, to a conserved quantity, to the lone hole's closed forms and to the reference.

use std::f64::consts::{PI, TAU};

use glam::DQuat;

use super::agreement::{assert_every_form_agrees, assert_fast_tracers_agree};
use super::*;
use crate::camera::{fall_duration, observer_frame, spatial};
use crate::progress::Progress;
use crate::spacetime::Chart;
use crate::tide::testing;

fn pair(mass: f64, separation: f64, eccentricity: f64) -> Spacetime {
    Spacetime::new(&testing::pair(mass, separation, eccentricity)).unwrap()
}

/// As a static observer of the centre's chart sees it at t = 0.
fn from_outside(spacetime: &Spacetime, position: DVec3, direction: DVec3) -> Photon {
    seen_at_rest(&spacetime.in_chart(Chart::Centre), position, direction)
}

#[test]
fn every_form_of_the_kernel_agrees_with_the_reference_from_every_chart() {
    let spacetime = pair(3.0, 60.0, 0.4);
    for camera in [
        "frame = 'centre'\nposition = [90, -25, 12]\nfov = 50\ntime = 130",
        "position = [-7, -3, 1]\nfov = 130\ntime = -40",
        "frame = 'companion'\nposition = [20, 9, 4]\nfov = 140",
    ] {
        let photons = pixel_photons(&eye(&spacetime, camera, [9, 4]));
        let setup = TraceSetup { disks: [Some([4.0, 15.0]), Some([4.0, 8.0])], ..setup(&spacetime, &photons) };
        assert_every_form_agrees(&setup, &photons, camera);
    }
}

#[test]
fn single_precision_holds_at_late_times_and_wide_separations() {
    for (mass, separation, eccentricity, camera) in [
        (1.0, 30.0, 0.0, "frame = 'centre'\nposition = [60, -20, 5]\ntime = 9e8"),
        (1.0, 40.0, 0.5, "position = [-8, -5, 2]\nfov = 120\ntime = -3e8"),
        (1.0, 40.0, 2.0, "position = [-8, -5, 2]\nfov = 120\ntime = 1e6"),
        (1.0, 1e5, 0.0, "frame = 'companion'\nposition = [9, -5, 2]\nfov = 120\ntime = 5e7"),
        (1000.0, 2e4, 0.0, "position = [-20, -5, 2]\nfov = 90\ntime = 1e6"),
        (1000.0, 2e4, 0.0, "position = [-4000, 0, 0]\nfov = 0.4"),
        (0.001, 20.0, 0.0, "frame = 'companion'\nposition = [0.02, 0.004, 0]\nfov = 90"),
    ] {
        let spacetime = pair(mass, separation, eccentricity);
        let photons = pixel_photons(&eye(&spacetime, camera, [6, 4]));
        assert_fast_tracers_agree(&setup(&spacetime, &photons), &photons, camera);
    }
}

#[test]
fn a_parked_ray_changes_charts_as_an_unbroken_one_does() {
    let (spacetime, gpu) = (pair(1.0, 30.0, 0.0), GPU.gpu().unwrap());
    let photons = pixel_photons(&eye(&spacetime, "frame = 'centre'\nposition = [95, -30, 8]\nfov = 20", [12, 6]));
    let setup = setup(&spacetime, &photons);
    let kernel = GpuKernel::new(gpu, &setup);
    let rays: Vec<_> = photons.iter().map(|&photon| kernel.kernel.ray(photon)).collect();
    assert!(kernel.trace(gpu, &rays, 1, Progress::ignored()).unwrap() == trace(&GPU, &setup, &photons));
}

/// The pair with masses 1 and m is that with 1 and 1/m, enlarged m times and turned half round.
#[test]
fn swapping_the_holes_changes_nothing() {
    let (mass, turn) = (2.5, DQuat::from_rotation_z(PI));
    let (spacetime, swapped) = (pair(mass, 50.0, 0.3), pair(1.0 / mass, 50.0 / mass, 0.3));
    let (position, mut fates) = (DVec3::new(-110.0, 45.0, 6.0), Vec::new());
    for aim in (0..24).map(|i| DVec3::new(0.0, 2.3 * f64::from(i) - 35.0, 0.5)) {
        let photons = [
            from_outside(&spacetime, position, aim - position),
            from_outside(&swapped, turn * position / mass, turn * (aim - position)),
        ];
        let [one, other] = [(&spacetime, photons[0]), (&swapped, photons[1])]
            .map(|(spacetime, photon)| reference::trace(&setup(spacetime, &[photon]), photon));
        assert_eq!(other.fate, one.fate.surface().of_hole(usize::from(one.fate == Fate::Horizon)));
        let error = (turn * other.direction).distance(one.direction).max((one.shift - other.shift).abs());
        assert!(error < 1e-6 * (one.sweep - PI).exp(), "{error} toward {aim}");
        fates.push(one.fate);
    }
    assert!([Fate::Sky, Fate::Horizon, Fate::Companion].iter().all(|fate| fates.contains(fate)), "{fates:?}");
}

/// On a circle, p_t + Ω L_z is conserved, and in a hole's chart it is (dτ/dt)(p_v + ω L_z).
#[test]
fn the_helical_constant_holds_across_hand_offs() {
    let spacetime = pair(2.0, 45.0, 0.0);
    let pair = &spacetime.matched().unwrap().pair;
    let constant = |photon: &Photon| {
        let (l_z, energy) = (spatial(photon.event).cross(spatial(photon.momentum)).z, photon.momentum.x);
        let near = |hole| pair.proper_time(hole, 1.0) * (energy + pair.turning_rate(hole) * l_z);
        photon.chart.hole().map_or(energy + pair.longitude(1.0) * l_z, near)
    };
    // From here the holes were in line when the light passed them.
    let position = DVec3::X.rotate_z(pair.longitude(-80.0)) * 80.0;
    let mut passes_both = false;
    for rise in [10.0, 14.0, 18.0, 22.0, 26.0] {
        let photon = from_outside(&spacetime, position, DVec3::Z * rise - position);
        let (_, path) = reference::trace_path(&setup(&spacetime, &[photon]), photon, 1.0);
        let drift = path.iter().map(|photon| (constant(photon) - constant(&path[0])).abs()).fold(0.0, f64::max);
        assert!(drift < 1e-7, "{drift}");
        passes_both |= Chart::ALL.iter().all(|&chart| path.iter().any(|photon| photon.chart == chart));
    }
    assert!(passes_both);
}

#[test]
fn seen_along_the_axis_each_shadow_is_as_large_as_a_lone_holes() {
    let (spacetime, position) = (pair(3.0, 120.0, 0.0), DVec3::Z * 6000.0);
    let holes = spacetime.in_chart(Chart::Centre).holes_from(four_vector(0.0, position));
    for ((mass, offset), fate) in holes.into_iter().zip([Fate::Horizon, Fate::Companion]) {
        // The light is delayed on its way, and the hole moves meanwhile, so the picture has room to spare.
        let fov = ((12.0 * mass + 18.0) / offset.length()).to_degrees();
        let camera = format!("frame = 'centre'\nposition = {position}\nlook_at = {}\nfov = {fov}", position + offset);
        let eye = eye(&spacetime, &camera, [200, 200]);
        let photons = pixel_photons(&eye);
        let hits = trace(&CPU, &TraceSetup { horizon_points: false, ..setup(&spacetime, &photons) }, &photons);
        let pixels = hits.iter().filter(|hit| hit.fate() == fate).count() as f64;
        let ratio = (pixels / PI).sqrt() * eye.viewport.pixel_angle() * offset.length() / (27f64.sqrt() * mass);
        assert!((ratio - 1.0).abs() < 0.005, "{ratio} for {fate:?}");
    }
}

/// The binding energy alone predicts 0.9917 and 0.9979.
#[test]
fn from_afar_a_pair_bends_light_as_its_whole_mass_does() {
    for (separation, want) in [(30.0, 0.9878), (120.0, 0.9977)] {
        let (spacetime, impact, distance) = (pair(1.0, separation, 0.0), 10.0 * separation, 150.0 * separation);
        let mean_bend = |spacetime: &Spacetime, scale: f64| {
            let bend = |i: u32| {
                let turn = DQuat::from_rotation_z(TAU * f64::from(i) / 16.0)
                    * DQuat::from_rotation_y(TAU * f64::from(i % 4) / 4.0 + 0.4);
                let (position, direction) = (turn * DVec3::new(impact, -distance, 0.0) / scale, turn * DVec3::Y);
                let photon = from_outside(spacetime, position, direction);
                reference::trace(&setup(spacetime, &[photon]), photon).direction.angle_between(direction)
            };
            (0..16).map(bend).sum::<f64>()
        };
        let ratio = mean_bend(&spacetime, 1.0) / mean_bend(&Spacetime::schwarzschild(), 2.0);
        assert!((ratio - want).abs() < 0.004, "{ratio} at {separation}");
    }
}

/// A fan of rays runs from outside a hole's chart, through its buffer, to where the metric is the paper's alone.
#[test]
fn the_lens_map_has_no_seam_where_rays_change_chart() {
    let (spacetime, position) = (pair(1.0, 80.0, 0.0), DVec3::new(0.0, 0.0, 150.0));
    let hole = spacetime.matched().unwrap().retarded(four_vector(0.0, position))[0].0;
    let aim = |i: i32| hole + DVec3::Y * (12.0 + 0.05 * f64::from(i));
    let photons: Vec<Photon> = (0..500).map(|i| from_outside(&spacetime, position, aim(i))).collect();
    let setup = setup(&spacetime, &photons);
    let charts =
        |photon: &Photon| reference::trace_path(&setup, *photon, 1.0).1.iter().any(|at| at.chart == Chart::Hole);
    assert!(charts(&photons[0]) && !charts(&photons[499]));
    for tracer in fast_tracers() {
        let hits = trace(tracer, &setup, &photons);
        // A jump of δ makes a third difference of 2δ. Neighbours are 3e-4 rad apart, as pixels are.
        let third = |hits: &[Hit]| {
            (hits[3].direction - hits[0].direction - 3.0 * (hits[2].direction - hits[1].direction)).length()
        };
        let jump = hits.windows(4).map(third).fold(0.0, f32::max) / 2.0;
        assert!(jump < 3e-5, "{jump} on {:?}", tracer.backend());
    }
}

#[test]
fn the_orbit_beams_each_disk() {
    let spacetime = pair(1.0, 60.0, 0.0);
    // The light left at about t = 0, when the companion came toward this camera and the hole went away.
    let eye = eye(&spacetime, "frame = 'centre'\nposition = [0, 400, 100]\nfov = 14\ntime = 430", [140, 30]);
    let photons = pixel_photons(&eye);
    let hits = trace(&CPU, &TraceSetup { disks: [Some([6.0, 12.0]); 2], ..setup(&spacetime, &photons) }, &photons);
    let [receding, approaching] = [Fate::Disk, Fate::CompanionDisk].map(|fate| {
        let shifts: Vec<f32> = hits.iter().filter(|hit| hit.fate() == fate).map(|hit| hit.shift).collect();
        f64::from(shifts.iter().sum::<f32>()) / shifts.len() as f64
    });
    let speed = spacetime.matched().unwrap().pair.holes(0.0)[1].velocity[1] * 400.0 / 400f64.hypot(100.0);
    assert!((approaching / receding / ((1.0 + speed) / (1.0 - speed)) - 1.0).abs() < 0.02, "{approaching}, {receding}");
}

#[test]
fn a_camera_falls_from_outside_into_either_horizon() {
    let spacetime = pair(2.0, 50.0, 0.0);
    for (chart, position) in [(Chart::Hole, [0.0, 0.0, 24.0]), (Chart::Companion, [0.0, 0.0, 32.0])] {
        let text = format!("frame = '{}'\nposition = {position:?}\nobserver = 'falling'", chart.name());
        let mut camera: CameraSettings = toml::from_str(&text).unwrap();
        assert_eq!(observer_frame(&spacetime, &camera).unwrap().chart, Chart::Centre);
        camera.proper_time = 0.995 * fall_duration(&spacetime, &camera, 500.0).unwrap().unwrap();
        let frame = observer_frame(&spacetime, &camera).unwrap();
        assert!(frame.chart == chart && spatial(frame.event).length() < 2.0, "{frame:?}");
        assert!(
            (frame.dot(frame.velocity, frame.velocity) + 1.0).abs() < 1e-8
                && frame.dot(frame.velocity, frame.axes[2]).abs() < 1e-8
        );
        let photons = [DVec3::NEG_Z, DVec3::X, DVec3::NEG_Y].map(|direction| frame.photon(direction));
        assert_fast_tracers_agree(&setup(&spacetime, &photons), &photons, &text);
    }
}
