//! Seeded random inputs for tests.

use super::Moments;
use crate::math::Symmetric;

/// Every component at random, each moment scaled as the paper counts it, with `scale` for M/R.
pub fn random_moments(seed: u64, scale: f64) -> Moments {
    let mut rng = fastrand::Rng::with_seed(seed);
    Moments::from_fn(|moment| {
        Symmetric::from_independent(moment.rank(), |_| (rng.f64() - 0.5) * scale.powi(moment.rank() as i32))
    })
}

pub fn pair(mass: f64, separation: f64, eccentricity: f64) -> super::TideSettings {
    super::TideSettings { kind: super::TideKind::Pair, mass, separation, eccentricity, ..Default::default() }
}
