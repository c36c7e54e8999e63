use super::*;
use crate::math::strategies::{direction, for_all};
use crate::spacetime::Spacetime;
use crate::tide::testing::pair;

fn residuals(mass: f64, separation: f64, eccentricity: f64, t: f64) -> [Residual; 3] {
    let spacetime = Spacetime::new(&pair(mass, separation, eccentricity)).unwrap();
    Residual::measure(&spacetime, spacetime.matched().unwrap(), t, 200)
}

/// The figures, in per cent, are from a separate program, which sampled other points.
#[test]
fn the_ricci_residual_is_that_of_the_construction() {
    for (mass, separation, eccentricity, t, want) in [
        (1.0, 30.0, 0.0, 0.0, &[0.50, 0.50, 0.37][..]),
        (1.0, 80.0, 0.0, 500.0, &[0.093, 0.093, 0.077]),
        (10.0, 150.0, 0.0, 0.0, &[0.82, 0.31, 0.24]),
        (0.3, 30.0, 0.0, -70.0, &[0.13, 0.30, 0.15]),
        (1.0, 40.0, 0.5, -100.0, &[0.30]),
        (1.0, 40.0, 2.0, -60.0, &[0.42]),
    ] {
        for (got, want) in residuals(mass, separation, eccentricity, t).iter().zip(want) {
            assert!(
                (100.0 * got.rms / want - 1.0).abs() < 0.2,
                "{mass}, {separation}, {eccentricity}: {got}, not {want}"
            );
        }
    }
}

#[test]
fn the_ricci_residual_falls_with_the_separation() {
    let [close, wide] = [30.0, 320.0].map(|separation| residuals(1.0, separation, 0.0, 0.0));
    for (region, want) in [(0, -1.75), (2, -1.57)] {
        let power = (wide[region].rms / close[region].rms).ln() / (320f64 / 30.0).ln();
        assert!((power - want).abs() < 0.08, "{power}");
    }
}

#[test]
fn both_charts_hold_the_same_metric_beyond_a_buffer_and_the_map_has_an_inverse() {
    let spacetime = Spacetime::new(&pair(4.0, 70.0, 0.4)).unwrap();
    let matched = spacetime.matched().unwrap();
    let metric = |chart, event: DVec4| DMat4::from_cols_array_2d(&spacetime.in_chart(chart).metric(event.into()));
    for_all(20, (0..2usize, -4000.0..4000.0, direction(), 1.0..1.25f64), |(hole, v, n, share)| {
        let event = DVec4::from((v, n * share * matched.buffers[hole].outer));
        let outside = matched.leave(hole, event);
        let pulled_back = outside.jacobian.transpose() * metric(Chart::Centre, outside.event) * outside.jacobian;
        assert!(pulled_back.abs_diff_eq(metric(Chart::ALL[hole], event), 1e-11));
        assert!(matched.enter(hole, outside.event).unwrap().event.abs_diff_eq(event, 1e-9));
    });
}

/// For a test mass the law of motion is exact, and a nearly round orbit at the areal radius r advances by
/// 2π/√(1 − 6m/r) from one closest approach to the next.
#[test]
fn a_light_hole_precesses_as_a_geodesic_does() {
    let pair = Pair::new(1e-9, 20.0, 1e-6);
    let areal = pair.closest * (1.0 + 0.5 / pair.closest).powi(2);
    let advance = pair.longitude(pair.period().unwrap()) / std::f64::consts::TAU;
    assert!((advance - (1.0 - 6.0 / areal).powf(-0.5)).abs() < 1e-5, "{advance}");
}

#[test]
fn a_pair_that_cannot_be_matched_is_refused_with_the_value_to_change() {
    let fair = pair(1.0, 20.0, 0.0);
    Spacetime::new(&fair).unwrap();
    for (settings, key, words) in [
        (pair(1.0, 19.9, 0.0), "tide.separation", "at least 20 "),
        (pair(1.0, 20.0, 8.0), "tide.separation", "at least 50 "),
        (pair(0.01, 2000.0, 0.0), "tide.separation", "at most 1000 "),
        (pair(1.0, f64::NAN, 0.0), "tide.separation", "at least 20 "),
        (pair(0.0, 30.0, 0.0), "tide.mass", "between"),
        (crate::tide::TideSettings { gain: 2.0, ..fair.clone() }, "tide.gain", "must be 1"),
        (crate::tide::TideSettings { order: 2, ..fair.clone() }, "tide.order", "must be 4"),
    ] {
        let error = Spacetime::new(&settings).unwrap_err();
        assert!(error.key() == Some(key) && error.to_string().contains(words), "{error}");
    }
}
