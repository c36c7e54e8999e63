use std::f64::consts::PI;

use super::deformation::Deformation;
use super::*;
use crate::math::{Dual, quadrature};
use crate::spacetime::potentials::TidalTensors;
use crate::spacetime::{Fade, HORIZON};
use crate::tide::{Moment, Moments, Tide};

/// Every moment at random, each scaled as the paper counts it, with `scale` for M/R.
fn random(scale: f64, omega: f64, order: u32) -> Spacetime {
    let moments = crate::tide::testing::random_moments(7, scale);
    Spacetime::unchecked(Tide::turning(moments, omega * scale, order), Fade { inner: 4.0, outer: 8.0 })
}

fn scene(tide: &str) -> Spacetime {
    Spacetime::new(&toml::from_str(tide).unwrap()).unwrap()
}

fn directions() -> impl Iterator<Item = DVec3> {
    quadrature::sphere(3).into_iter().map(|(n, _)| n).chain([DVec3::Z, DVec3::NEG_Z, DVec3::X])
}

#[track_caller]
fn assert_close(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance * want.abs(), "{got:e} is not {want:e}");
}

const FLYBY: &str = "kind = 'binary'\nmass = 2\nseparation = 24\neccentricity = 1";

#[test]
fn the_papers_horizon_metric_and_surface_gravity_are_those_of_the_full_metric() {
    for order in 2..=4 {
        let (spacetime, v) = (random(0.3, 1.0, order), 1.7);
        let deformation = Deformation::new(&TidalTensors::new(&spacetime.tide().history(v), v, order));
        for n in directions() {
            let (full, own) = (spacetime.perturbation(v, HORIZON, n.to_array()).ab, deformation.at(n.to_array()));
            assert!(full.as_flattened().iter().zip(own.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-14));
            let [r] = Dual::variables([HORIZON]);
            let g_vv = spacetime.faded_metric([v.into(), r * n.x, r * n.y, r * n.z])[0][0];
            assert_close(point(&spacetime, v, n).surface_gravity, -0.5 * g_vv.partials[0], 1e-13);
        }
    }
}

#[test]
fn the_area_is_round_and_the_expansion_zero_to_the_papers_order() {
    let errors = |scale: f64| {
        let slice = Slice::new(&random(scale, 1.0, 4), 0.0);
        [slice.area_change().abs(), directions().map(|n| slice.expansion_and_shear_squared(n).0.abs()).sum()]
    };
    let ([area, expansion], [half_area, half_expansion]) = (errors(0.02), errors(0.01));
    assert!(area < 0.02f64.powi(5) * ROUND_AREA && (area / half_area).log2() > 4.9, "{area} {half_area}");
    assert!((expansion / half_expansion).log2() > 5.9, "{expansion} {half_expansion}");
}

#[test]
fn the_curvature_integrates_to_four_pi_however_strong_the_tide() {
    for order in 2..=4 {
        let slice = Slice::new(&random(0.3, 1.0, order), 2.0);
        assert!(directions().any(|n| slice.curvature_change(n).abs() > 0.02));
        assert_close(slice.integral(|n| ROUND_CURVATURE + slice.curvature_change(n)), 4.0 * PI, 1e-11);
    }
}

#[test]
fn the_weakest_tide_keeps_the_linear_curvature_and_shape() {
    for (moment, curvature, radius) in
        [(Moment::E2, -4.0, -1.0), (Moment::E3, -4.0 / 3.0, -2.0 / 15.0), (Moment::E4, -4.0 / 7.0, -2.0 / 63.0)]
    {
        let mut moments = Moments::zero();
        moments[moment] = random(1.0, 0.0, 4).tide().history(0.0)[0][moment] * 1e-40;
        let spacetime = Spacetime::unchecked(Tide::turning(moments, 0.0, 4), Fade { inner: 4.0, outer: 8.0 });
        for n in directions() {
            let potential = moments[moment].contract_to(0, n.to_array()).at([]);
            assert_close(
                Slice::new(&spacetime, 0.0).field(Field::Curvature, direction_of(n * 1e200).unwrap()),
                curvature * potential / 4.0,
                1e-11,
            );
            assert_close(
                Slice::new(&spacetime, 0.0).shape(direction_of(n * 1e-200).unwrap()),
                radius * potential,
                1e-11,
            );
        }
    }
}

#[test]
fn the_squared_shear_integrates_to_the_flux() {
    let weak = random(1e-4, 1.0, 3);
    // Octupoles alone, since beside a quadrupole they are lost in the tolerance.
    let octupoles = scene("omega = 0.01\nE3 = { xxx = 1e-9, xyz = 2e-9 }\nB3 = { xxz = 3e-9, yyy = -1e-9 }");
    for spacetime in [weak, octupoles] {
        let slice = Slice::new(&spacetime, 5.0);
        assert_close(slice.integral(|n| slice.field(Field::Heating, n)), flux(&spacetime, 5.0), 1e-7);
    }
}

#[test]
fn heating_on_an_orbit_matches_the_closed_form() {
    for (mass, radius) in [(10.0f64, 60.0f64), (1e6, 3.1e6), (50.0, 4000.0)] {
        let spacetime = scene(&format!("kind = 'orbit'\norder = 2\nmass = {mass:?}\nradius = {radius:?}"));
        let u = mass / radius;
        let rate = 6.4 * mass.powi(-6) * u.powi(9) * (1.0 - u) * (1.0 - 2.0 * u) / (1.0 - 3.0 * u).powi(2);
        let gain = Heating::new(&spacetime).between(-100.0, 900.0);
        assert_close(gain.renormalised, 1000.0 * rate, 1e-12);
        assert_eq!(gain.plain, gain.renormalised);
    }
}

#[test]
fn each_gain_is_the_integral_of_its_rate() {
    let eccentric = "kind = 'binary'\nmass = 2\nseparation = 24\neccentricity = 0.3";
    for (tide, start, end) in [(FLYBY, -150.0, 20.0), (eccentric, -500.0, 1400.0)] {
        let spacetime = scene(tide);
        let (heating, half) = (Heating::new(&spacetime), (end - start) / 2.0);
        let mut want = MassGain::default();
        for (x, weight) in quadrature::gauss_legendre(300) {
            let rate = heating.rate(start + half * (1.0 + x));
            want.plain += half * weight * rate.plain;
            want.renormalised += half * weight * rate.renormalised;
        }
        let got = heating.between(start, end);
        assert_close(got.plain, want.plain, 1e-9);
        assert_close(got.renormalised, want.renormalised, 1e-9);
        assert!((got.plain / got.renormalised - 1.0).abs() > 1e-4);
    }
}

#[test]
fn a_brief_flyby_is_found_in_a_long_span() {
    let spacetime = scene(FLYBY);
    let heating = Heating::new(&spacetime);
    assert_close(heating.between(-7e8, 1e9).plain, heating.between(-3e4, 3e4).renormalised, 1e-9);
}

#[test]
fn a_fields_range_holds_at_all_times_and_is_reached() {
    for spacetime in [scene(FLYBY), random(0.05, 1.0, 4)] {
        for field in [Field::Curvature, Field::SurfaceGravity, Field::Heating] {
            let [low, high] = field_range(&spacetime, field);
            let (mut least, mut most) = (0.0f64, 0.0f64);
            for slice in (-10..=10).map(|i| Slice::new(&spacetime, 6.0 * f64::from(i))) {
                for value in quadrature::sphere(15).into_iter().map(|(n, _)| slice.field(field, n)) {
                    (least, most) = (least.min(value), most.max(value));
                }
            }
            for margin in [least - low, high - most] {
                assert!((-1e-3..0.03).contains(&(margin / (high - low))), "{field:?}: {least} {most}, {low} {high}");
            }
        }
    }
    assert_eq!(field_range(&Spacetime::schwarzschild(), Field::Curvature), [-1.0, 1.0]);
}
