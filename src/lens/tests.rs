use glam::DVec2;

use super::*;
use crate::camera::{CameraSettings, Eye, Viewport};
use crate::error::Result;
use crate::gpu::{Engine, Recording, SLICE};
use crate::progress::Progress;
use crate::spacetime::Spacetime;
use crate::trace::tests::{CPU, GPU, assert_agree, dense, eye, pixel_photons};
use crate::trace::{Fate, GpuKernel, Hit, TraceSetup};

fn band(setup: &TraceSetup, eye: &Eye, sampling: Sampling, rows: std::ops::Range<u32>) -> (LensBand, Tally) {
    trace_band(&(&CPU.prepare(setup), eye), sampling, BandRows::new(&eye.viewport, rows), Progress::ignored()).unwrap()
}

/// The whole map as the device makes it, with its spans.
fn on_device(setup: &TraceSetup, eye: &Eye, sampling: Sampling) -> (LensBand, Tally) {
    let (gpu, rows) = (GPU.gpu().unwrap(), BandRows::new(&eye.viewport, 0..eye.viewport.height));
    let (mut engine, kernel) = (Engine::new(gpu.clone(), SLICE), GpuKernel::new(gpu, setup));
    let work = async {
        let (source, mut lens) = (RaySource::Traced(&kernel, eye), DeviceLens::default());
        let (band, tally) = lens.trace_band(&mut engine, source, sampling, rows.clone(), Progress::ignored()).await?;
        let count = band.span_count as usize;
        let hits = engine.fetch(Recording::default(), &band.hits, 0..rows.stored_pixels() + 3 * count).await?;
        let spans = engine.fetch(Recording::default(), &band.spans, 0..count.max(1)).await?[..count].to_vec();
        Ok((LensBand { rows, hits, spans }, tally))
    };
    gpu.block_on(work).unwrap()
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
        let setup = TraceSetup { disks: [disk, None], ..TraceSetup::new(&spacetime, eye.events()) };
        let [normal, exact] = [Quality::Normal, Quality::Exact].map(|quality| Sampling::new(quality, &setup));
        let exact = band(&setup, &eye, Sampling { edge_rounds: 0, ..exact }, 0..359).0;
        let (map, tally) = band(&setup, &eye, normal, 0..359);
        let mut fidelity = Fidelity::default();
        fidelity.add(&map, &exact);
        assert!(fidelity.faithful_share() >= 0.999, "{camera}: {fidelity:?}");
        assert!(fidelity.wrong_fates <= 5, "{camera}: {fidelity:?}");
        assert!(tally.rays < 641 * 359 * 2 / 3, "{camera}: {tally:?}");
    }
}

#[test]
fn a_black_shadow_has_the_exact_edge_from_afar_and_from_close_by() {
    let spacetime = dense(0.02);
    for camera in ["position = [0, -20, 3]", "position = [0, -2.3, 0]\nlook_at = [0.3, -9, 0]\nfov = 150"] {
        let eye = eye(&spacetime, camera, [301, 201]);
        let setup = TraceSetup { horizon_points: false, ..TraceSetup::new(&spacetime, eye.events()) };
        let [normal, exact] = [Quality::Normal, Quality::Exact]
            .map(|quality| band(&setup, &eye, Sampling::new(quality, &setup), 0..201).0);
        assert!(normal.own_hits().iter().map(Hit::fate).eq(exact.own_hits().iter().map(Hit::fate)), "{camera}");
    }
}

#[test]
fn bands_do_not_show() {
    let spacetime = dense(0.02);
    let eye = eye(&spacetime, "position = [0, -20, 4]", [150, 101]);
    let setup = TraceSetup { disks: [Some([6.0, 12.0]), None], ..TraceSetup::new(&spacetime, eye.events()) };
    for quality in [Quality::Draft, Quality::Normal, Quality::Exact] {
        let [whole, top, bottom] =
            [0..101, 0..37, 37..101].map(|rows| band(&setup, &eye, Sampling::new(quality, &setup), rows).0);
        assert!(whole.own_hits() == [top.own_hits(), bottom.own_hits()].concat(), "{quality:?}");
    }
}

#[test]
fn the_device_makes_the_photons_of_every_projection() {
    let spacetime = dense(0.0);
    for camera in [
        "position = [3, -9, 2]\nfov = 120",
        "position = [0, -9e4, 0]\nfov = 0.012",
        "position = [0, -2.001, 0]\nlook_at = [0, -9, 0]\nfov = 9",
        "position = [0, -9, 2]\nprojection = 'equirect'\nobserver = 'moving'\nvelocity = [0.5, 0, 0.3]",
        "position = [0, -9, 2]\nprojection = 'equirect'\nstereo = true\neye_separation = 0.4",
        "position = [0, -1.5, 0]\nprojection = 'fisheye'\ntilt = 55\naperture = 230\nobserver = 'falling'",
    ] {
        let eye = eye(&spacetime, camera, [23, 14]);
        let setup = TraceSetup::new(&spacetime, eye.events());
        let exact = Sampling { edge_rounds: 0, ..Sampling::new(Quality::Exact, &setup) };
        let hosts = GPU.prepare(&setup).trace_all(&pixel_photons(&eye)).unwrap();
        assert_agree(&on_device(&setup, &eye, exact).0.hits, &hosts, camera);
    }
}

#[test]
fn the_device_chooses_the_rays_that_the_host_does() {
    let spacetime = Spacetime::schwarzschild();
    let eye = eye(&spacetime, "position = [0, -25, 3]\nup = [0.1, 0, 1]\nfov = 70", [321, 179]);
    let setup = TraceSetup { disks: [Some([6.0, 14.0]), None], ..TraceSetup::new(&spacetime, eye.events()) };
    let sampling = Sampling::new(Quality::Normal, &setup);
    let ((device, device_tally), (host, host_tally)) =
        (on_device(&setup, &eye, sampling), band(&setup, &eye, sampling, 0..179));
    assert_agree(device.own_hits(), host.own_hits(), "the two maps");
    let is_near = |a: u64, b: u64| a.abs_diff(b) * 200 < b;
    assert!(is_near(device_tally.rays, host_tally.rays), "{device_tally:?} {host_tally:?}");
    assert!(is_near(device_tally.evaluations, host_tally.evaluations), "{device_tally:?} {host_tally:?}");
    assert!(is_near(device.spans.len() as u64, host.spans.len() as u64));
    assert!((device_tally.earliest_v / host_tally.earliest_v - 1.0).abs() < 0.05);
}

/// A made-up lens map.
struct Drawn<F>(F);

impl<F: Fn(DVec2) -> Hit + Sync> host::Sampler for Drawn<F> {
    fn sample(&self, point: &(dyn Fn(usize) -> DVec2 + Sync), hits: &mut [Hit], _: Progress<'_>) -> Result<()> {
        hits.iter_mut().enumerate().for_each(|(i, hit)| *hit = self.0(point(i)));
        Ok(())
    }
}

fn drawn([width, height]: [u32; 2], edge_rounds: usize, hit: impl Fn(DVec2) -> Hit + Sync) -> LensBand {
    let rows = BandRows::new(&Viewport::new(&CameraSettings::default(), width, height), 0..height);
    let sampling = Sampling { halvings: 0, tolerance: 0.0, edge_rounds, flat_horizon: false };
    trace_band(&Drawn(hit), sampling, rows, Progress::ignored()).unwrap().0
}

fn on_branch(fate: Fate, sheet: u32) -> Hit {
    Hit { tag: Hit::tag(fate, sheet, 1, 0.0), ..Hit::empty(fate) }
}

#[test]
fn a_line_a_tenth_of_a_pixel_wide_is_evenly_bright_at_any_slope() {
    for slope in [0.0, 0.03, 0.3, 0.9] {
        let band = drawn([40, 60], 3, |point| match (point.y - 10.47 - slope * point.x) / 0.1 {
            ..0.0 => on_branch(Fate::Sky, 0),
            0.0..1.0 => on_branch(Fate::Disk, 0),
            _ => on_branch(Fate::Sky, 2),
        });
        let light = |index: usize| f32::from(band.hits[index].fate() == Fate::Disk);
        let mut pixels: Vec<f32> = (0..40 * 60).map(light).collect();
        for (span, side) in
            band.spans.iter().flat_map(|span| [(span, 0), (span, 1)]).filter(|(span, side)| span.serves(*side))
        {
            let weighted = |sample| light(span.hit(sample)) * span.weight(side, sample, band.spans.len());
            pixels[span.pixels[side] as usize] += (0..SAMPLES).map(weighted).sum::<f32>();
        }
        for column in 1..39 {
            let total: f32 = pixels.iter().skip(column).step_by(40).sum();
            assert!((total - 0.1).abs() < 1.0 / 64.0, "slope {slope}, column {column}: {total}");
        }
        assert!(band.hits.len() - 40 * 60 < 20 * 40, "{} spans", band.spans.len());
    }
}

#[test]
fn an_enlarged_map_keeps_a_round_edge_round_and_a_smooth_map_smooth() {
    let centre = DVec2::new(160.0, 117.0);
    let sight = |point: DVec2| (point / 300.0).extend(1.0).normalize().as_vec3();
    let truth = |point: DVec2| Hit {
        direction: sight(point),
        ..on_branch(if point.distance(centre) < 90.0 { Fate::Horizon } else { Fate::Sky }, 0)
    };
    let coarse = drawn([40, 30], 2, |point| truth(point * 8.0));
    let sampling = Sampling { halvings: 3, tolerance: 0.4, edge_rounds: 0, flat_horizon: false };
    let rows = BandRows::new(&Viewport::new(&CameraSettings::default(), 320, 240), 0..240);
    let map = CoarseMap::new(&coarse, [DVec2::splat(0.125), DVec2::ZERO]);
    for (index, hit) in trace_band(&map, sampling, rows, Progress::ignored()).unwrap().0.hits.iter().enumerate() {
        let point = DVec2::new((index % 320) as f64, (index / 320) as f64) + 0.5;
        // A staircase would be off by four pixels.
        assert!(hit.fate() == truth(point).fate() || (point.distance(centre) - 90.0).abs() < 1.0, "{point}");
        assert!(hit.direction.distance(sight(point)) < 0.5 / 300.0, "{point}");
    }
}
