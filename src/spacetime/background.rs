//! The tide without the hole: the paper's Eq. (3.3), term for term.

use std::array::from_fn;

use super::black_hole::{Perturbation, light_cone_metric};
use super::potentials::{Potentials, TidalTensors};
use crate::math::Real;
use crate::math::vector::{Matrix, length_and_direction};
use crate::tide::Tide;

/// g_μν at the event (v, x, y, z) near a freely falling observer at x = y = z = 0, with no fade.
/// On that world line itself the direction is undefined, and so is the metric.
pub fn metric<T: Real>(tide: &Tide, [v, x, y, z]: [T; 4]) -> Matrix<T, 4> {
    let (r, n) = length_and_direction([x, y, z]);
    let tensors = TidalTensors::new(&tide.history(v.value()), v, tide.order());
    let one = T::from(1.0);
    tidal_terms(r, &Potentials::new(&tensors, n)).added_to(light_cone_metric(one, n), one)
}

#[rustfmt::skip]
fn tidal_terms<T: Real>(r: T, p: &Potentials<T>) -> Perturbation<T> {
    let r2 = r * r;
    let (r3, r4) = (r2 * r, r2 * r2);

    let vv =
        - r2 * p.eq.scalar
        + r3 * (1. / 3.) * p.eq_dot.scalar
        - r3 * (1. / 3.) * p.eo.scalar
        - r4 * (2. / 21.) * p.eq_ddot.scalar
        + r4 * (1. / 6.) * p.eo_dot.scalar
        - r4 * (1. / 12.) * p.eh.scalar
        + r4 * (1. / 15.) * (p.pm + p.qm)
        + r4 * (2. / 15.) * p.gd.scalar
        + r4 * (2. / 7.) * p.qq.scalar
        + r4 * (2. / 3.) * p.go.scalar
        - r4 * (1. / 3.) * (p.ph.scalar + p.qh.scalar);

    let va = |a: usize|
        - r2 * (2. / 3.) * (p.eq.a[a] - p.bq.a[a])
        + r3 * (1. / 3.) * (p.eq_dot.a[a] - p.bq_dot.a[a])
        - r3 * (1. / 4.) * (p.eo.a[a] - p.bo.a[a])
        - r4 * (8. / 63.) * (p.eq_ddot.a[a] - p.bq_ddot.a[a])
        + r4 * (1. / 6.) * (p.eo_dot.a[a] - p.bo_dot.a[a])
        - r4 * (1. / 15.) * (p.eh.a[a] - p.bh.a[a])
        - r4 * (8. / 75.) * p.gd.a[a]
        + r4 * (8. / 21.) * p.hq.a[a]
        + r4 * (4. / 105.) * (p.pq.a[a] + p.qq.a[a] * 11.)
        + r4 * (2. / 5.) * p.go.a[a]
        - r4 * (2. / 15.) * (p.ph.a[a] + p.qh.a[a]);

    // The terms of g_ab that are proportional to γ_ab.
    let trace =
          r4 * (8. / 225.) * (p.pm + p.qm)
        + r4 * (32. / 225.) * p.gd.scalar
        - r4 * (16. / 105.) * (p.pq.scalar + p.qq.scalar)
        - r4 * (8. / 45.) * p.go.scalar
        + r4 * (2. / 45.) * (p.ph.scalar + p.qh.scalar);

    let ab = |a: usize, b: usize|
        - r2 * (1. / 3.) * (p.eq.ab[a][b] - p.bq.ab[a][b])
        + r3 * (5. / 18.) * (p.eq_dot.ab[a][b] - p.bq_dot.ab[a][b])
        - r3 * (1. / 6.) * (p.eo.ab[a][b] - p.bo.ab[a][b])
        - r4 * (1. / 7.) * (p.eq_ddot.ab[a][b] - p.bq_ddot.ab[a][b])
        + r4 * (3. / 20.) * (p.eo_dot.ab[a][b] - p.bo_dot.ab[a][b])
        - r4 * (1. / 20.) * (p.eh.ab[a][b] - p.bh.ab[a][b])
        - r4 * (3. / 14.) * (p.pq.ab[a][b] - p.qq.ab[a][b])
        + r4 * (3. / 7.) * p.hq.ab[a][b]
        + trace * p.gamma[a][b];

    Perturbation { vv, va: from_fn(va), ab: from_fn(|a| from_fn(|b| ab(a, b))) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spacetime::{Fade, Spacetime, geometry};
    use crate::tide::testing::random_moments;

    /// Every moment at random, with `length` for R.
    fn tide(length: f64, order: u32) -> Tide {
        let unit = random_moments(11, 1.0);
        Tide::turning(unit.map(|tensor| *tensor * length.powi(-(tensor.rank() as i32))), 0.7 / length, order)
    }

    fn largest(values: impl Iterator<Item = f64>) -> f64 {
        values.map(f64::abs).fold(0.0, f64::max)
    }

    #[test]
    fn it_is_vacuum_to_its_order() {
        for order in 2..=4 {
            let ricci = |length: f64| {
                let g = metric(&tide(length, order), geometry::twice_differentiable([0.0, 0.6, -0.5, 0.62]));
                largest(geometry::ricci(&g).into_iter().flatten())
            };
            let power = (ricci(150.0) / ricci(300.0)).log2();
            assert!((power - f64::from(order + 1)).abs() < 0.05, "order {order} falls as the power {power}");
        }
    }

    #[test]
    fn the_black_holes_metric_approaches_it_far_from_the_hole() {
        // With r near R every term is large, so a wrong one could not hide.
        let difference = |r: f64| {
            let (tide, event) = (tide(r, 4), [0.3, 0.6, -0.5, 0.62].map(|part| part * r));
            let with_hole = Spacetime::unchecked(tide.clone(), Fade { inner: 2.0 * r, outer: 3.0 * r }).metric(event);
            largest(with_hole.into_iter().flatten().zip(metric(&tide, event).as_flattened()).map(|(a, b)| a - b))
        };
        for r in [1e3f64, 1e6, 1e9] {
            assert!(difference(r) < 10.0 * r.ln() / r && difference(r) > 0.1 / r, "{} at r = {r}", difference(r));
        }
    }
}
