//! The integrator's numbers, which the SIMD lanes and the shaders share. Those of step control were tuned on the
//! presets, for the fewest evaluations at which 99% of the rays stay within 1e-4 rad.

use glam::Vec3;

use super::layout::{SCALE, UNTIL};
use crate::gpu::wgsl::{constants, polynomial};
use crate::spacetime::Chart;
use crate::spacetime::pair::{ENTERING, NEAREST};
use crate::trace::hit::sheet::{GAP, PHOTON_SPHERE, RIM};
use crate::trace::setup::{
    DISK_SHIFT_FLOOR, GENERATOR_MARGIN, IN_PLANE, OUT_OF_PLANE, STRETCH, TRAPPED_IMPACT_SQUARED,
};

/// Tsitouras's 5(4) pair (Comput. Math. Appl. 62, 770, 2011). The last stage is at the step's end.
pub const STAGES: [[f32; 6]; 6] = [
    [0.161, 0.0, 0.0, 0.0, 0.0, 0.0],
    [-0.008_480_655, 0.335_480_66, 0.0, 0.0, 0.0, 0.0],
    [2.897_153, -6.359_448_4, 4.362_295_6, 0.0, 0.0, 0.0],
    [5.325_865, -11.748_883, 7.495_539, -0.092_495_07, 0.0, 0.0],
    [5.861_455_4, -12.920_969, 8.159_368, -0.071_584_97, -0.028_269_05, 0.0],
    [0.096_460_77, 0.01, 0.479_889_66, 1.379_008_5, -3.290_069_6, 2.324_710_6],
];
pub const ERROR_WEIGHTS: [f32; 7] =
    [-0.001_780_011, -0.000_816_434_45, 0.007_880_878, -0.144_711, 0.582_357_17, -0.458_082_1, 0.015_151_515];

/// A ray that needs more has failed.
pub const MOST_STEPS: usize = 2000;
/// So has one that needs a shorter step.
pub const SHORTEST_STEP: f32 = 1e-6;
pub const LONGEST_STEP: f32 = 1.5;
/// Steps aim at the tolerance, and are accepted up to this factor above it: a retry makes the lens map jump.
pub const ACCEPTED_ERROR: f32 = 4.0;
/// The most that a step grows by, and that a retry shrinks to.
pub const MOST_GROWTH: f32 = 2.5;
pub const LEAST_RETRY: f32 = 0.2;

/// An error in r − 2 counts relative to r − 2 plus this, so that steps do not shrink to nothing at the horizon.
pub const HEIGHT_FLOOR: f32 = 0.3;
/// Only the tide changes the angular momentum, so its error shows how well the tide is followed, and weighs more.
pub const TURN_WEIGHT: f32 = 100.0;
/// Orbiting magnifies every earlier error. So the tolerance falls to this share at the critical impact parameter, over
/// this width in the square of (b² − 27)/(b² + 27).
pub const CRITICAL_SHARE: f32 = 0.1;
pub const CRITICAL_WIDTH: f32 = 0.12;

/// A ray counts as on an edge of the fade within this share of the shell's width.
pub const EDGE_MARGIN: f32 = 0.004;
/// At the exit radius, that margin is at most this share of the radius.
pub const EXIT_MARGIN: f32 = 0.01;
/// An edge limits a step only if e to the step's length is above this, so that no step has a length of zero.
pub const LEAST_EDGE_RATIO: f32 = 1.0001;
/// The share of the shell's longest step that a ray takes: sideways, more for each unit of outward speed, and at least.
pub const SHELL_STEP_SHARES: [f32; 3] = [0.7, 0.4, 0.35];
/// A ray from afar stops this far short of the outer edge, in a step at least this long.
pub const LANDING: [f32; 2] = [0.12, 0.15];
/// A ray within this factor of the height at which it should stop has arrived.
pub const ARRIVAL: f32 = 1.05;
/// The stretched horizon limits a step if r − 2 decays faster than this, and has more than so many e-folds to go.
pub const LEAST_DECAY_RATE: f32 = 0.01;
pub const LEAST_E_FOLDS: f32 = 0.04;
/// A ray's end is moved onto the stretched horizon if `STRETCH` over its height is between these, and its height
/// changes faster than this.
pub const CORRECTED_RATIOS: [f32; 2] = [0.9, 2.0];
pub const LEAST_RADIAL_RATE: f32 = 1e-4;
/// The gradient of H vanishes on the photon sphere. Projection divides by its square, plus this share of p_v².
pub const PROJECTION_SOFTENING: f32 = 1e-2;

/// A step may run through so many half-widths of its window.
pub const WINDOW_ROOM: f32 = 1.4;

/// Rounds of Newton's method that take a ray into a hole's chart.
pub const ENTRY_ROUNDS: u32 = 4;
/// A step toward a buffer is at least this share of its radius.
pub const LEAST_APPROACH: f32 = 0.02;
/// A ray within this share of the last sphere's radius is on it.
pub const ON_SPHERE: f32 = 0.999;
/// A pair has no one centre to wind round. So a ray's winding starts from a straight line's, and grows by the arc that
/// it sweeps round a hole times min(1, 3/r). Far from the hole, that comes to this multiple of its bending.
pub const UNBENT_SWEEP: f32 = std::f32::consts::PI;
pub const BENDING_WEIGHT: f32 = 1.5;

/// Gauss–Legendre nodes and weights on [0, 1].
pub const QUADRATURE: [[f32; 2]; 5] = [
    [0.046_910_077, 0.118_463_44],
    [0.230_765_34, 0.239_314_33],
    [0.5, 0.284_444_45],
    [0.769_234_66, 0.239_314_33],
    [0.953_089_9, 0.118_463_44],
];

/// du/dy as a series in y = u √(1 − 2u), by Lagrange's inversion.
#[rustfmt::skip]
pub const ESCAPE_SERIES: [f32; 13] = [
    1.0, 2.0, 7.5, 32.0, 144.375, 672.0, 3_190.687_5, 15_360.0, 74_696.27, 366_080.0, 1_805_160.0, 8_945_664.0, 4.45e7,
];
/// That series diverges from y = 1/√27, so y is capped at this.
pub const ESCAPE_SERIES_CAP: f32 = 0.1;

/// Series in x², whose last terms make up for the truncation: sin x/x up to π/2, arctan x/x up to √2 − 1, and an arc
/// of the unit circle over its chord x.
pub const SINE: [f32; 6] = [1.0, -1. / 6., 1. / 120., -1. / 5040., 1. / 362_880., -1. / 40_500_000.];
pub const ARCTANGENT: [f32; 8] = [1.0, -1. / 3., 1. / 5., -1. / 7., 1. / 9., -1. / 11., 1. / 13., -1. / 17.];
pub const ARC: [f32; 3] = [1.0, 1. / 24., 3. / 640.];

pub fn wgsl() -> String {
    // The shader keeps the inner stages with the newest first, and the step's first stage after them.
    let newest_first = |weights: &[f32]| {
        let weight =
            |age: usize| if age == 5 { weights[0] } else { weights[1..].iter().rev().nth(age).copied().unwrap_or(0.0) };
        [0, 3].map(|first| Vec3::new(weight(first), weight(first + 1), weight(first + 2)))
    };
    let stages: [_; 6] = std::array::from_fn(|stage| newest_first(&STAGES[stage][..=stage]));
    let tableau = constants!(
        STAGES = stages,
        ERROR_WEIGHTS = newest_first(&ERROR_WEIGHTS[..6]),
        LAST_ERROR_WEIGHT = ERROR_WEIGHTS[6]
    );
    let steps = constants!(MOST_STEPS, SHORTEST_STEP, LONGEST_STEP, ACCEPTED_ERROR, MOST_GROWTH, LEAST_RETRY);
    let errors = constants!(HEIGHT_FLOOR, TURN_WEIGHT, CRITICAL_SHARE, CRITICAL_WIDTH, PROJECTION_SOFTENING);
    let edges =
        constants!(EDGE_MARGIN, SHELL_STEP_SHARES, LANDING, ARRIVAL, STRETCH, TRAPPED_IMPACT_SQUARED, WINDOW_ROOM)
            + &constants!(EXIT_MARGIN, LEAST_EDGE_RATIO, LEAST_DECAY_RATE, LEAST_E_FOLDS, GENERATOR_MARGIN);
    let pair = constants!(ENTRY_ROUNDS, LEAST_APPROACH, ON_SPHERE, UNBENT_SWEEP, BENDING_WEIGHT, ENTERING, NEAREST)
        + &constants!(SCALE, UNTIL, CENTRE = Chart::Centre as u32);
    let endings = constants!(QUADRATURE, GAP, RIM, PHOTON_SPHERE, IN_PLANE, OUT_OF_PLANE)
        + &constants!(CORRECTED_RATIOS, LEAST_RADIAL_RATE, ESCAPE_SERIES_CAP, DISK_SHIFT_FLOOR);
    let series = [
        ("escape_series", &ESCAPE_SERIES[..]),
        ("sine_series", &SINE),
        ("arctangent_series", &ARCTANGENT),
        ("arc_series", &ARC),
    ];
    [tableau, steps, errors, edges, pair, endings, series.map(|(name, terms)| polynomial(name, terms)).concat()]
        .concat()
}
