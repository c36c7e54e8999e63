//! Inputs for property tests. A failure is shrunk to a simple case, which the test prints.

use std::ops::Range;

use glam::{DVec2, DVec3};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

/// Runs `test` on the same `cases` inputs every time.
#[track_caller]
pub fn for_all<S: Strategy>(cases: u32, inputs: S, test: impl FnMut(S::Value)) {
    let config = ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() };
    let test = std::cell::RefCell::new(test);
    let outcome = TestRunner::new(config).run(&inputs, |input| {
        test.borrow_mut()(input);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

/// Uniform over the sphere.
pub fn direction() -> impl Strategy<Value = DVec3> {
    (-1.0..1.0f64, 0.0..std::f64::consts::TAU)
        .prop_map(|(z, longitude)| (DVec2::from_angle(longitude) * (1.0 - z * z).sqrt()).extend(z))
}

/// Uniform in the logarithm, between these powers of ten.
pub fn decades(powers: Range<f64>) -> impl Strategy<Value = f64> {
    powers.prop_map(|power| 10f64.powf(power))
}

/// One of these words. It shrinks toward the first.
pub fn word(choices: &'static str) -> impl Strategy<Value = &'static str> {
    prop::sample::select(choices.split(' ').collect::<Vec<_>>())
}
