//! A high-order adaptive integrator in double precision. It shares nothing with the fast kernel's.

use super::dop853::{ERROR_OF_ORDER_3, ERROR_OF_ORDER_5, SOLUTION, STAGE_COUNT, STAGES};
use super::vector::add_scaled;

/// Step control: the safety factor on the ideal step, and the bounds on the ratio of one step to the last.
const SAFETY: f64 = 0.8;
const LEAST_GROWTH: f64 = 0.25;
const MOST_GROWTH: f64 = 3.0;
/// After this many rejected steps in a row, the solution counts as singular.
const MOST_REJECTIONS: usize = 40;
/// Event location: the limit on Newton's iterations, and the step of the forward difference for the event's rate.
const MOST_NEWTON_STEPS: usize = 12;
const DIFFERENCE_STEP: f64 = 1e-7;

/// A solution of y′ = f(y), advanced step by step.
pub struct Integrator<F, const N: usize> {
    derivative: F,
    tolerance: f64,
    next_step: f64,
    pub state: [f64; N],
    pub slope: [f64; N],
    pub evaluations: u32,
}

/// A step that meets the tolerance and has not been taken yet.
#[derive(Clone, Copy)]
pub struct Step<const N: usize> {
    pub length: f64,
    pub end: [f64; N],
}

impl<F: Fn(&[f64; N]) -> [f64; N], const N: usize> Integrator<F, N> {
    pub fn new(derivative: F, state: [f64; N], first_step: f64, tolerance: f64) -> Self {
        let slope = derivative(&state);
        Self { derivative, tolerance, next_step: first_step, state, slope, evaluations: 1 }
    }

    /// The longest step up to `limit` that meets the tolerance; none if the solution is singular here.
    pub fn propose(&mut self, limit: f64) -> Option<Step<N>> {
        for _ in 0..MOST_REJECTIONS {
            let length = self.next_step.min(limit);
            let (end, error) = self.runge_kutta(length);
            let error = if error.is_nan() { f64::INFINITY } else { error / self.tolerance };
            let growth = SAFETY * error.powf(-1.0 / 8.0);
            if error > 1.0 || length == self.next_step {
                self.next_step = length * growth.clamp(LEAST_GROWTH, MOST_GROWTH);
            }
            if error <= 1.0 {
                return Some(Step { length, end });
            }
        }
        None
    }

    pub fn take(&mut self, step: Step<N>) {
        self.state = step.end;
        self.slope = (self.derivative)(&self.state);
        self.evaluations += 1;
    }

    /// Moves on or back to the nearby zero of `event`, by Newton's method. Returns how far it moved.
    pub fn settle(&mut self, event: impl Fn(&[f64; N]) -> f64) -> f64 {
        let mut moved = 0.0;
        for _ in 0..MOST_NEWTON_STEPS {
            let value = event(&self.state);
            let rate = (event(&add_scaled(self.state, DIFFERENCE_STEP, self.slope)) - value) / DIFFERENCE_STEP;
            let length = -value / rate;
            if value.abs() < 0.1 * self.tolerance || !length.is_finite() {
                break;
            }
            let end = self.runge_kutta(length).0;
            self.take(Step { length, end });
            moved += length;
        }
        moved
    }

    /// The state after `length`, and an estimate of its error.
    fn runge_kutta(&mut self, length: f64) -> ([f64; N], f64) {
        let mut slopes = [self.slope; STAGE_COUNT];
        let advanced = |start: [f64; N], weights: &[f64], slopes: &[[f64; N]]| {
            weights.iter().zip(slopes).fold(start, |state, (weight, slope)| add_scaled(state, length * weight, *slope))
        };
        for (stage, weights) in STAGES.iter().enumerate() {
            slopes[stage + 1] = (self.derivative)(&advanced(self.state, weights, &slopes));
            self.evaluations += 1;
        }
        let end = advanced(self.state, &SOLUTION, &slopes);
        let [fifth, third] = [ERROR_OF_ORDER_5, ERROR_OF_ORDER_3].map(|weights| {
            let error = advanced([0.0; N], &weights, &slopes);
            (0..N).map(|i| (error[i] / (1.0 + end[i].abs())).powi(2)).sum::<f64>()
        });
        (end, fifth / (fifth + 0.01 * third + f64::MIN_POSITIVE).sqrt())
    }
}
