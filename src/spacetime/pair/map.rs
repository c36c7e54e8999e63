//! The map from a hole's light-cone chart to the centre's. It follows a past light ray out from the hole, which the
//! other hole delays and bends.

use crate::math::vector::{apply, dot};
use crate::math::{Real, Series};
use crate::tide::pair::Pair;

/// Just outside the horizon, R = ½, where v diverges.
const LEAST_RADIUS: f64 = 0.501;

/// (τ, R n) for the event (v, r n), in units of the hole's mass. R is the isotropic radius, and r must be above 2.
pub fn to_isotropic<T: Real>([v, x, y, z]: [T; 4]) -> [T; 4] {
    let (r, one) = (dot([x, y, z], [x, y, z]).sqrt(), T::from(1.0));
    let radius = (r - one + (r * (r - T::from(2.0))).sqrt()) * 0.5;
    let scale = radius * r.recip();
    [v - r + radius - (r * 0.5 - one).ln() * 2.0, x * scale, y * scale, z * scale]
}

/// The inverse of [`to_isotropic`].
pub fn from_isotropic([tau, x, y, z]: [f64; 4]) -> Option<[f64; 4]> {
    let radius = dot([x, y, z], [x, y, z]).sqrt();
    let scale = (1.0 + 0.5 / radius).powi(2);
    let r = radius * scale;
    (radius > LEAST_RADIUS).then(|| [tau + r - radius + 2.0 * (r / 2.0 - 1.0).ln(), x * scale, y * scale, z * scale])
}

/// (t, x, y, z) for a hole's isotropic coordinates. It can be differentiated twice.
pub fn to_centre<T: Real>(pair: &Pair, hole: usize, isotropic: [T; 4]) -> [T; 4] {
    let (own, other, one) = (pair.masses.0[hole], pair.masses.0[1 - hole], T::from(1.0));
    let [tau, x, y, z] = isotropic.map(|coordinate| coordinate * own);
    let body = pair.body(hole, Series::<3>::variable(tau.value())).map(|series| series.at(tau - T::from(tau.value())));

    // Y = R (−1, n), so its product with a vector is R times the time component, plus the spatial product.
    let radius = dot([x, y, z], [x, y, z]).sqrt();
    let (k, d, over_l) = (body.other_velocity, body.other_direction, body.other_distance.recip());
    let s = dot([radius, x, y], k);
    let (c, xi, mu, nu) = (dot([radius, x, y], d) * s.recip(), s * over_l, over_l * own, over_l * other);
    let (cc, xx) = (c * c, xi * xi);
    let g = (one - xi * c * 2.0 + xx).sqrt();
    let t = xx * (g + one - xi * c).recip() * 2.0;
    let a0 = xi * 2.0 - ((g + one + xi) * (g + one - xi).recip()).ln() * 2.0
        + xx * (mu * (one + c - cc * 3.0) + nu * xi * (cc * 0.5 - T::from(5.0 / 6.0)));
    let a1 = -c * t + xx * (mu * cc + nu * (c * 0.5 + xi * (cc * 2.5 - T::from(0.75))));
    let a2 = t + xx * (mu * (cc - c - T::from(3.0)) - nu * (T::from(0.25) + xi * c * 1.5));

    let stretch = one + a1 * s.recip() * other;
    let ray = [-radius, x, y];
    let bent = [0, 1, 2].map(|i| ray[i] * stretch + (k[i] * (a0 + a1) + d[i] * a2) * other);
    let moved = apply(&body.frame, bent);
    [body.event[0] + moved[0], body.event[1] + moved[1], body.event[2] + moved[2], body.frame_zz * z * stretch]
}
