//! The metric away from both holes. Each acts on light as a moving refractive medium, and alone it is exactly Schwarzschild.

use crate::math::vector::{Matrix, apply, dot, length_and_direction};
use crate::math::{Real, array};
use crate::tide::pair::{Hole, Masses, isotropic_factors};

/// From a hole to the point `x`.
fn offset<T: Real>(hole: &Hole<T>, x: [T; 3]) -> [T; 3] {
    [x[0] - hole.place[0], x[1] - hole.place[1], x[2]]
}

/// ρ, the isotropic distance from a hole in its own spatial metric.
pub fn distance<T: Real>(hole: &Hole<T>, x: [T; 3]) -> T {
    let [x, y, z] = offset(hole, x);
    (dot([x, y], apply(&hole.ruler, [x, y])) + hole.ruler_zz * z * z).sqrt()
}

/// g^μν at the point `x`, at the time of these holes.
pub fn inverse_metric<T: Real>(masses: Masses, holes: &[Hole<T>; 2], x: [T; 3]) -> Matrix<T, 4> {
    let (zero, one, product) = (T::from(0.0), T::from(1.0), masses.0[0] * masses.0[1]);
    let [(r1, n1), (r2, n2)] = holes.each_ref().map(|hole| length_and_direction(offset(hole, x)));
    let (b, n) = length_and_direction(offset(&holes[0], [holes[1].place[0], holes[1].place[1], zero]));
    let (k, over_s) = ((b * b).recip() * product, (r1 + r2 + b).recip());
    let lambda = T::from(0.5) + (r2 - r1) * b.recip() * 0.5;

    // Q is the effect of the holes' acceleration.
    let q = k * (dot(n2, n) - dot(n1, n)) * 0.5;
    let [p1, f1] = isotropic_factors(distance(&holes[0], x).recip() * masses.0[0] + (one - lambda) * q);
    let [p2, f2] = isotropic_factors(distance(&holes[1], x).recip() * masses.0[1] + lambda * q);
    let [u1, u2] = holes.each_ref().map(|hole| hole.four_velocity()).map(|[t, x, y]| [t, x, y, zero]);
    let gamma = u1[0] * u2[0] - u1[1] * u2[1] - u1[2] * u2[2];
    let boosted = |f: T| gamma * gamma * f * (one - (gamma * gamma - one) * f).recip();
    let (first, second) = (f1 * (one + lambda * boosted(f2)), f2 * (one + (one - lambda) * boosted(f1)));

    // W is the stress of the field between the holes.
    let stress = |i: usize, j: usize| {
        let across = (T::from(f64::from(i == j)) - n[i] * n[j]) * b.recip() * over_s;
        (across + (n1[i] + n[i]) * (n2[j] - n[j]) * over_s * over_s) * (8.0 * product)
            + k * (n1[i] - n2[i]) * n[j] * 4.0
    };
    let over_p = (p1 * p2).recip();
    array(|mu| {
        array(|nu| {
            let flat = T::from([-1.0, 1.0, 1.0, 1.0][mu] * f64::from(mu == nu));
            let w = if mu * nu == 0 { zero } else { (stress(mu - 1, nu - 1) + stress(nu - 1, mu - 1)) * 0.5 };
            (flat - w - first * u1[mu] * u1[nu] - second * u2[mu] * u2[nu]) * over_p
        })
    })
}
