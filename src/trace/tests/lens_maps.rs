use super::*;
use crate::trace::tracer::PreparedTracer;

fn band(
    tracer: &Tracer,
    setup: &TraceSetup,
    eye: &Eye,
    quality: Quality,
    rows: std::ops::Range<u32>,
) -> (LensBand, Tally) {
    let prepared = tracer.prepare(setup).unwrap();
    let mut lens =
        Lens { prepared: &prepared, eye, quality, flat_horizon: !setup.horizon_points, tally: Tally::default() };
    (lens.band(rows, Progress::ignored()).unwrap(), lens.tally)
}

#[test]
fn a_refined_map_is_within_a_quarter_pixel_and_keeps_thin_rings() {
    let spacetime = dense(0.02);
    for (camera, disk) in [
        ("position = [0, -20, 0]", None),
        ("position = [0, -25, 3]\nfov = 70", Some([6.0, 14.0])),
        ("position = [0, -25, 0.2]\nfov = 70", Some([6.0, 6.3])),
        ("position = [0, -9, 2]\nprojection = 'equirect'", Some([4.0, 8.0])),
    ] {
        let eye = eye(&spacetime, camera, [641, 359]);
        let setup = TraceSetup { disk, ..TraceSetup::new(&spacetime, eye.events()) };
        let [(normal, tally), (exact, _)] =
            [Quality::Normal, Quality::Exact].map(|quality| band(&CPU, &setup, &eye, quality, 0..359));
        let mut fidelity = Fidelity::default();
        fidelity.add(&normal, &exact);
        assert!(fidelity.faithful_share() >= 0.999, "{camera}: {fidelity:?}");
        assert!(fidelity.wrong_fates <= 5, "{camera}: {fidelity:?}");
        assert!(tally.rays < 641 * 359 * 2 / 3, "{camera}: {tally:?}");
    }
}

#[test]
fn bands_do_not_show() {
    let spacetime = dense(0.02);
    let eye = eye(&spacetime, "position = [0, -20, 4]", [150, 101]);
    let setup = TraceSetup { disk: Some([6.0, 12.0]), ..TraceSetup::new(&spacetime, eye.events()) };
    for quality in [Quality::Draft, Quality::Normal, Quality::Exact] {
        let [whole, top, bottom] = [0..101, 0..37, 37..101].map(|rows| band(&CPU, &setup, &eye, quality, rows).0);
        assert!(whole.own_hits() == [top.own_hits(), bottom.own_hits()].concat(), "{quality:?}");
        assert_eq!(whole.edges.len(), top.edges.len() + bottom.edges.len());
    }
}

#[test]
fn tiled_equals_untiled_and_a_missing_ray_is_an_error() {
    let spacetime = dense(0.02);
    let photons = pixel_photons(&eye(&spacetime, "position = [0, -9, 2]\nfov = 120", [37, 21]));
    let setup = setup(&spacetime, &photons);
    let PreparedTracer::Gpu(prepared) = GPU.prepare(&setup).unwrap() else { panic!("not on the GPU") };
    let mut tiled = bytemuck::zeroed_vec(photons.len());
    prepared.trace_in_tiles(100, &|i| photons[i], &mut tiled, Progress::ignored()).unwrap();
    assert!(tiled == trace(&GPU, &setup, &photons));

    tiled[500] = bytemuck::Zeroable::zeroed();
    let error = gpu::require_complete(GPU.gpu().unwrap(), &tiled).unwrap_err();
    assert!(error.to_string().contains("did not complete a tile: 1 of 777"), "{error}");
}

#[test]
fn a_lost_device_is_an_error_and_no_panic() {
    let (tracer, spacetime) = (Tracer::new(Backend::Gpu, None).unwrap(), Spacetime::schwarzschild());
    let photons = [seen_at_rest(&spacetime, DVec3::X * 9.0, DVec3::Y)];
    let setup = setup(&spacetime, &photons);
    let prepared = tracer.prepare(&setup).unwrap();
    tracer.gpu().unwrap().device.destroy();
    assert_eq!(prepared.trace_all(&photons).unwrap_err().kind(), crate::error::ErrorKind::Failure);
}

#[test]
fn the_left_eye_is_on_top_and_looks_from_the_left() {
    let camera = toml::from_str("projection = 'equirect'\nstereo = true\neye_separation = 0.4").unwrap();
    let spacetime = Spacetime::schwarzschild();
    for (eye, side) in Eye::all(&spacetime, &camera, 200, 200).unwrap().iter().zip([-0.2, 0.2]) {
        let [ahead, behind] = [100.0, 0.0].map(|x| eye.photon(glam::DVec2::new(x, 50.0)));
        assert!((ahead.event.y - side).abs() < 1e-4 && (behind.event.y + side).abs() < 1e-4);
        let askew = eye.photon(glam::DVec2::new(71.0, 33.0));
        assert!(
            askew.momentum.dot(crate::camera::metric_at(&spacetime, askew.event).inverse() * askew.momentum).abs()
                < 1e-5
        );
    }
}
