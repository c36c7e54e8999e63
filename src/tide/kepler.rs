//! A Kepler orbit of any eccentricity: counter-clockwise in the xy plane, at periapsis on +x at v = 0.

use std::f64::consts::TAU;

use glam::DVec2;

#[derive(Clone, Copy, Debug)]
pub struct Kepler {
    pub total_mass: f64,
    pub periapsis: f64,
    pub eccentricity: f64,
}

impl Kepler {
    /// The reciprocal of the semi-major axis: zero for a parabola, negative for a hyperbola.
    fn alpha(&self) -> f64 {
        (1.0 - self.eccentricity) / self.periapsis
    }

    pub fn period(&self) -> Option<f64> {
        (self.eccentricity < 1.0).then(|| TAU / (self.total_mass * self.alpha().powi(3)).sqrt())
    }

    /// The angular velocity at periapsis, where it is greatest.
    pub fn fastest_rate(&self) -> f64 {
        (self.total_mass * (1.0 + self.eccentricity) / self.periapsis.powi(3)).sqrt()
    }

    /// Position and velocity. The universal anomaly χ serves every conic, and stays accurate near a parabola.
    pub fn state(&self, v: f64) -> (DVec2, DVec2) {
        let v = self.period().map_or(v, |period| v - period * (v / period).round());
        let (q, root_mass) = (self.periapsis, self.total_mass.sqrt());
        let chi = self.universal_anomaly(root_mass * v.abs()).copysign(v);
        let z = self.alpha() * chi * chi;
        let (c, s) = stumpff(z);
        let distance = q + self.eccentricity * chi * chi * c;
        let root_latus = (q * (1.0 + self.eccentricity)).sqrt();
        let position = DVec2::new(q - chi * chi * c, root_latus * chi * (1.0 - z * s));
        let velocity = DVec2::new(-chi * (1.0 - z * s), root_latus * (1.0 - z * c)) * root_mass / distance;
        (position, velocity)
    }

    /// Solves qχ + eχ³S = `time`. The left side is convex, so Newton's method converges from any upper bound.
    fn universal_anomaly(&self, time: f64) -> f64 {
        let (q, e, alpha) = (self.periapsis, self.eccentricity, self.alpha());
        let root = alpha.abs().sqrt();
        let conic_bound = match e {
            ..1.0 => TAU / 2.0 / root,
            1.0 => f64::INFINITY,
            _ => (time * root / q).asinh() / root,
        };
        // An ellipse has S ≥ 1/π² > 1/10 up to apoapsis, and other conics have more, so eχ³/10 ≤ time.
        let mut chi = (time / q).min((10.0 * time / e).cbrt()).min(conic_bound);
        for _ in 0..60 {
            let (c, s) = stumpff(alpha * chi * chi);
            let change = (q * chi + e * chi.powi(3) * s - time) / (q + e * chi * chi * c);
            chi -= change;
            if change.abs() <= 1e-14 * chi {
                break;
            }
        }
        chi
    }
}

/// Stumpff's functions C and S.
fn stumpff(z: f64) -> (f64, f64) {
    let root = z.abs().sqrt();
    if z > 1.0 {
        ((1.0 - root.cos()) / z, (root - root.sin()) / (z * root))
    } else if z < -1.0 {
        ((1.0 - root.cosh()) / z, (root - root.sinh()) / (z * root))
    } else {
        // The closed forms cancel near zero.
        let series = |first: u32| {
            (1..10).rev().fold(1.0, |tail, k| 1.0 - z * tail / f64::from((first + 2 * k - 1) * (first + 2 * k)))
        };
        (series(2) / 2.0, series(3) / 6.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_conic_obeys_newtons_law() {
        for eccentricity in [0.0, 0.3, 0.95, 1.0 - 1e-9, 1.0, 1.0 + 1e-9, 1.5, 20.0] {
            let orbit = Kepler { total_mass: 3.0, periapsis: 24.0, eccentricity };
            assert_eq!(orbit.state(0.0).0, DVec2::new(24.0, 0.0));
            for v in [-9000.0, -130.0, 0.0, 17.0, 800.0, 1e5] {
                let (before, (position, velocity), after) =
                    (orbit.state(v - 0.01), orbit.state(v), orbit.state(v + 0.01));
                let pull = -3.0 * position / position.length().powi(3);
                assert!(((after.0 - before.0) / 0.02 - velocity).length() < 1e-7, "e = {eccentricity}, v = {v}");
                assert!(((after.1 - before.1) / 0.02 - pull).length() < 1e-8, "e = {eccentricity}, v = {v}");
                assert!((position.perp_dot(velocity) / (24.0 * 24.0 * orbit.fastest_rate()) - 1.0).abs() < 1e-11);
            }
        }
    }
}
