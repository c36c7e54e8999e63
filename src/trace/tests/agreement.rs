//! The fast back ends against the reference, where no closed form exists.

use glam::DVec4;

use super::*;
use crate::math::tensor::Component;
use crate::progress::Progress;
use crate::tide::Moment;
use crate::trace::kernel::Ray;

const FLYBY: &str = "kind = 'binary'\nmass = 3\nseparation = 24\neccentricity = 1.2\ngain = 2\nfade = [10, 20]\n";

/// The tide of `source`, sampled into a table.
fn tabulated(
    source: &Spacetime,
    order: u32,
    change: impl Fn(&crate::math::Symmetric) -> crate::math::Symmetric,
) -> Spacetime {
    let columns = || Moment::ALL.into_iter().flat_map(|m| Component::independent(m.rank()).map(move |c| (m, c)));
    let mut text: String =
        columns().fold("v".into(), |header, (m, c)| format!("{header},{}.{}", m.name(), c.name(m.rank())));
    for v in (-400..=40).step_by(2) {
        let moments = source.tide().history(v.into())[0].map(&change);
        text += &columns().fold(format!("\n{v}"), |row, (m, c)| format!("{row},{:e}", moments[m][c]));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    spacetime(&format!("kind = 'table'\norder = {order}\nfade = [10, 20]\nfile = '{}'", file.path().display()))
}

pub fn assert_fast_tracers_agree(setup: &TraceSetup, photons: &[Photon], what: &str) {
    let reference = trace(&Tracer::Reference, setup, photons);
    for tracer in fast_tracers() {
        assert_agree(&trace(tracer, setup, photons), &reference, format!("{what} on {:?}", tracer.backend()));
    }
}

/// The kernel on each width of lanes that this processor has, and as a real GPU and a software one read its tide.
pub fn assert_every_form_agrees(setup: &TraceSetup, photons: &[Photon], what: &str) {
    let (reference, gpu) = (trace(&Tracer::Reference, setup, photons), GPU.gpu().unwrap());
    let kernel = kernel::Kernel::new(setup);
    let rays: Vec<Ray> = photons.iter().map(|&photon| kernel.ray(photon)).collect();
    for copies_tide in [false, true] {
        let kernel = GpuKernel { copies_tide, ..GpuKernel::new(gpu, setup) };
        let hits = kernel.trace(gpu, &rays, STEPS_PER_DISPATCH[1], Progress::ignored()).unwrap();
        assert_agree(&hits, &reference, format!("{what} on the GPU, with copies_tide = {copies_tide}"));
    }
    assert_agree(&trace(&CPU, setup, photons), &reference, format!("{what} on the widest lanes"));
    #[cfg(target_arch = "x86_64")]
    for lanes in [4, 8] {
        let mut hits = bytemuck::zeroed_vec(rays.len());
        assert_eq!(cpu::trace_within(lanes, &kernel, &rays, &mut hits), lanes.min(cpu::lane_count()));
        assert_agree(&hits, &reference, format!("{what} on {lanes} lanes"));
    }
}

#[test]
fn every_variant_of_the_kernel_agrees_with_the_reference() {
    let tilted =
        |order| tabulated(&spacetime(FLYBY), order, |tensor| tensor.rotated(glam::DMat3::from_rotation_x(0.7)));
    let of_order =
        |order| Spacetime::unchecked(Tide::turning(random_moments(3, 0.025), -0.03, order), dense(0.0).fade());
    let orbit = |order: u32| spacetime(&format!("kind = 'orbit'\nmass = 10\nradius = 50\norder = {order}"));
    let spacetimes = [
        Spacetime::schwarzschild(),
        orbit(2),
        of_order(2),
        tilted(2),
        of_order(3),
        tilted(3),
        spacetime("kind = 'moments'\nE2 = { xx = -6e-4, yy = 2e-4 }\nB2.xz = 3e-4\nE3.xxy = 2e-5\nB4.xxxz = 1e-6"),
        orbit(4),
        of_order(4),
        spacetime(FLYBY),
        tilted(4),
    ];
    assert_eq!(spacetimes.each_ref().map(|spacetime| Variant::of(spacetime.tide())), Variant::ALL);
    for spacetime in spacetimes {
        let name = Form::of(&spacetime).name();
        let photons = pixel_photons(&eye(&spacetime, "position = [3, -8, 4]\nfov = 120\ntime = 20", [7, 4]));
        assert_every_form_agrees(&setup(&spacetime, &photons), &photons, name);
        for event in
            [DVec4::new(-9.0, 0.9, -0.5, 0.7), DVec4::new(4.0, 0.0, 0.0, -2.0), DVec4::new(17.0, -9.0, 8.0, 5.0)]
        {
            let want = Tracer::Reference.connection(&spacetime, event).unwrap();
            for got in fast_tracers().map(|tracer| tracer.connection(&spacetime, event).unwrap()) {
                let is_close = got.0.abs_diff_eq(want.0, 2e-5) && (0..4).all(|a| got.1[a].abs_diff_eq(want.1[a], 2e-5));
                assert!(is_close, "{name} at {event}");
            }
        }
    }
}

#[test]
fn a_table_sampled_from_a_flyby_gives_the_flybys_picture() {
    let (flyby, table) = (spacetime(FLYBY), tabulated(&spacetime(FLYBY), 4, |tensor| *tensor));
    for tracer in fast_tracers() {
        let [got, want] = [&table, &flyby].map(|spacetime| {
            let photons = pixel_photons(&eye(spacetime, "position = [3, -8, 4]\nfov = 120\ntime = 20", [48, 27]));
            trace(tracer, &setup(spacetime, &photons), &photons)
        });
        assert_agree(&got, &want, format!("{:?}", tracer.backend()));
    }
}

#[test]
fn cameras_beyond_the_fade_and_in_its_shell_agree() {
    for (spacetime, camera) in [
        (dense(0.03), "position = [0, -15, 2]\nfov = 150"),
        (
            Spacetime::unchecked(dense(0.03).tide().clone(), Fade { inner: 8.0, outer: 30.0 }),
            "position = [9, -60, 0]\nfov = 60",
        ),
        (dense(0.03), "position = [0, -3000, 900]\nfov = 1"),
        (spacetime(FLYBY), "position = [0, -100, 30]\nfov = 30\ntime = 190"),
    ] {
        let photons = pixel_photons(&eye(&spacetime, camera, [11, 4]));
        assert_fast_tracers_agree(&setup(&spacetime, &photons), &photons, camera);
    }
}

#[test]
fn a_falling_camera_just_outside_on_and_inside_the_horizon_agrees() {
    let spacetime = dense(0.03);
    for r in [2.015, 2.0001, 2.0, 1.9999, 1.99, 1.2, 0.3] {
        let camera = format!("position = [0, {}, 0]\nobserver = 'falling'\nprojection = 'equirect'", -r);
        let photons = pixel_photons(&eye(&spacetime, &camera, [9, 3]));
        assert_fast_tracers_agree(&setup(&spacetime, &photons), &photons, &camera);
    }
}

#[test]
fn the_disk_is_met_at_the_same_place_whatever_the_tolerance() {
    let spacetime = dense(0.03);
    let photons = pixel_photons(&eye(&spacetime, "position = [0, -17, 3]\nfov = 100", [16, 7]));
    let setup = TraceSetup { disks: [Some([4.0, 25.0]), None], ..setup(&spacetime, &photons) };
    assert_fast_tracers_agree(&setup, &photons, "the disk");
    for tracer in fast_tracers() {
        let (usual, finer) = (
            trace(tracer, &setup, &photons),
            trace(tracer, &TraceSetup { tolerance_scale: 0.5, ..setup.clone() }, &photons),
        );
        assert!(usual.iter().filter(|hit| hit.fate() == Fate::Disk).count() > 40);
        assert_agree(&usual, &finer, "half the tolerance");
    }
}

#[test]
fn stopping_at_certain_capture_changes_no_fate() {
    let spacetime = dense(0.03);
    let photons = pixel_photons(&eye(&spacetime, "position = [0, -6, 1]\nfov = 130", [96, 96]));
    let whole = setup(&spacetime, &photons);
    for tracer in fast_tracers() {
        let fates = |setup| trace(tracer, setup, &photons).iter().map(Hit::fate).collect::<Vec<_>>();
        assert_eq!(fates(&TraceSetup { horizon_points: false, ..whole.clone() }), fates(&whole));
    }
}
