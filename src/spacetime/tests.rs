//! The metric, held to the laws that it must obey.

use glam::{DMat3, DMat4, DQuat, DVec3};
use proptest::prelude::*;

use super::radial_table::Radial;
use super::*;
use crate::math::strategies::{direction, for_all};
use crate::tide::testing::random_moments;

const FAR_FADE: Fade = Fade { inner: 100.0, outer: 200.0 };
const EVENTS: [[f64; 4]; 3] = [[0.0, 1.3, -1.9, 0.9], [0.0, -0.4, 2.2, -2.6], [0.0, 2.9, 2.0, 3.1]];

/// A tide of scale 1/R = `scale`: each moment goes as 1/R^ℓ, and each time derivative as 1/R.
fn tide_of_scale(scale: f64, order: u32) -> Tide {
    Tide::turning(random_moments(7, scale), 0.8 * scale, order)
}

fn norm(ricci: impl IntoIterator<Item = Matrix<f64, 4>>) -> f64 {
    ricci.into_iter().flatten().flatten().map(|entry| entry * entry).sum::<f64>().sqrt()
}

#[test]
fn the_ricci_tensor_falls_one_power_faster_than_the_order() {
    for order in [2, 3, 4] {
        let residual =
            |scale| norm(EVENTS.map(|event| Spacetime::unchecked(tide_of_scale(scale, order), FAR_FADE).ricci(event)));
        let power = (residual(2e-3) / residual(1e-3)).log2();
        assert!((power - f64::from(order + 1)).abs() < 0.05, "order {order} gives the power {power}");
    }
}

/// The Ricci tensor through the fourth power of the scale, with one radial function multiplied by `factor`.
fn low_order_ricci(function: Radial, factor: f64) -> f64 {
    let ricci = |tide: &Tide, event: [f64; 4]| {
        let [v, x, y, z] = geometry::twice_differentiable(event);
        let (r, n) = length_and_direction([x, y, z]);
        let mut radial = RadialValues::at(r);
        radial[function] = radial[function] * factor;
        let potentials = Potentials::new(&TidalTensors::new(&tide.history(0.0), v, 4), n);
        let schwarzschild = light_cone_metric(-r.recip() * HORIZON + 1.0.into(), n);
        DMat4::from_cols_array_2d(&geometry::ricci(
            &tidal_terms(r, &potentials, &radial).added_to(schwarzschild, 1.0.into()),
        ))
    };
    let weighted = WEIGHTS.map(|(scale, weight)| (tide_of_scale(8e-3 * scale, 4), weight));
    norm(EVENTS.map(|event| {
        weighted.iter().map(|(tide, weight)| ricci(tide, event) * *weight).sum::<DMat4>().to_cols_array_2d()
    }))
}

/// Scales with weights whose sum cancels the fifth, sixth and seventh powers of the scale, and no lower one.
const WEIGHTS: [(f64, f64); 4] = [(1.0, -1701.0), (-1.0, -81.0), (0.5, -72576.0), (0.75, 16384.0)];

#[test]
fn a_change_of_one_per_cent_in_any_radial_function_breaks_the_vacuum() {
    let vacuum = low_order_ricci(Radial::Eq1, 1.0);
    for function in Radial::ALL {
        let broken = low_order_ricci(function, 1.01);
        assert!(broken > 10.0 * vacuum, "{function:?} gives {broken:e}, against {vacuum:e}");
    }
}

#[test]
fn the_horizon_is_locked_at_r_2() {
    let spacetime = Spacetime::unchecked(tide_of_scale(0.1, 4), FAR_FADE);
    for_all(20, (0.0..100.0, direction()), |(v, n)| {
        let h = spacetime.perturbation(v, HORIZON, n.to_array());
        assert!(h.vv.abs() < 1e-16 && DVec3::from(h.va).length() < 1e-16, "{h:?}");
        assert!(norm([h.added_to([[0.0; 4]; 4], 1.0)]) > 1e-4, "the horizon itself is deformed");
    });
}

#[test]
fn turning_the_tide_turns_the_metric() {
    // A tide that spins keeps its axis, so it is only turned about that.
    let spin = prop_oneof![(direction(), Just(0.0)), Just((DVec3::Z, 0.05))];
    let event = (0.0..50.0, direction(), 1.0..10.0f64).prop_map(|(v, n, r)| (v, n * r));
    for_all(20, (0..1000u64, spin, 0.0..6.0, event), |(seed, (axis, omega), angle, (v, x))| {
        let turn = DMat3::from_quat(DQuat::from_axis_angle(axis, angle));
        let (moments, fade) = (random_moments(seed, 0.05), Fade { inner: 5.0, outer: 10.0 });
        let metric = |moments, x: DVec3| {
            let spacetime = Spacetime::unchecked(Tide::turning(moments, omega, 4), fade);
            DMat4::from_cols_array_2d(&spacetime.metric([v, x.x, x.y, x.z]))
        };
        let [a, b, c] = [0, 1, 2].map(|axis| glam::DVec4::from((0.0, turn.col(axis))));
        let turn_4 = DMat4::from_cols(glam::DVec4::X, a, b, c);
        let turned = metric(moments.map(|tensor| tensor.rotated(turn)), turn * x);
        assert!(turned.abs_diff_eq(turn_4 * metric(moments, x) * turn_4.transpose(), 1e-13));
    });
}

fn quadrupole(gain: f64, fade: Option<[f64; 2]>) -> TideSettings {
    TideSettings { e2: [("xx".into(), -1e-3), ("yy".into(), 5e-4)].into(), gain, fade, ..Default::default() }
}

#[test]
fn the_automatic_fade_starts_where_the_strain_reaches_its_limit_within_bounds() {
    let spacetime = Spacetime::new(&quadrupole(1.0, None)).unwrap();
    let Fade { inner, outer } = spacetime.fade();
    assert!((SampledTide::new(spacetime.tide(), &[0.0]).strain(inner) - 0.3).abs() < 1e-3);
    assert_eq!(outer, 2.0 * inner);
    assert_eq!(Spacetime::new(&quadrupole(1e-6, None)).unwrap().fade().inner, 30.0);
    let binary =
        TideSettings { kind: crate::tide::TideKind::Binary, mass: 1.0, separation: 40.0, ..Default::default() };
    assert_eq!(Spacetime::new(&binary).unwrap().fade().inner, 20.0);
}

#[test]
fn a_tide_that_breaks_the_signature_is_refused_with_a_gain_that_works() {
    for (gain, fade) in [(1e3, None), (1e12, None), (-50.0, Some([20.0, 40.0]))] {
        let error = Spacetime::new(&quadrupole(gain, fade)).unwrap_err();
        assert_eq!(error.key(), Some("tide.gain"));
        let message = error.to_string();
        let offered = message.rsplit(" to ").next().unwrap().split(',').next().unwrap();
        assert!(Spacetime::new(&quadrupole(offered.parse().unwrap(), fade)).is_ok(), "{message}");
    }
}
