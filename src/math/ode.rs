//! A high-order adaptive integrator in double precision: Gragg–Bulirsch–Stoer extrapolation.
//!
//! It has no table of coefficients, so it shares nothing with the Runge–Kutta pair of the fast kernel.

use super::vector::add_scaled;

/// Midpoint rules of 2, 4, … 2 × `STAGES` substeps extrapolate to order 2 × `STAGES`.
const STAGES: usize = 5;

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
        for _ in 0..40 {
            let length = self.next_step.min(limit);
            let (end, error, stages) = self.extrapolate(length);
            let error = if error.is_nan() { f64::INFINITY } else { error / self.tolerance };
            let growth = 0.75 * error.powf(-1.0 / (2 * stages - 1) as f64) * 1.6f64.powi((STAGES - stages) as i32);
            if error > 1.0 || length == self.next_step {
                self.next_step = length * growth.clamp(0.25, 3.0);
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
        for _ in 0..12 {
            let value = event(&self.state);
            let rate = (event(&add_scaled(self.state, 1e-7, self.slope)) - value) / 1e-7;
            let length = -value / rate;
            if value.abs() < 1e-3 * self.tolerance || !length.is_finite() {
                break;
            }
            let end = self.extrapolate(length).0;
            self.take(Step { length, end });
            moved += length;
        }
        moved
    }

    /// The state after `length`, an estimate of its error, and how many stages that took.
    fn extrapolate(&mut self, length: f64) -> ([f64; N], f64, usize) {
        // Neville's scheme: `table[level]` has the order 2 (level + 1).
        let mut table = [self.midpoint_rule(length, 2); STAGES];
        let mut error = f64::INFINITY;
        for stage in 1..STAGES {
            let mut estimate = self.midpoint_rule(length, 2 * (stage + 1));
            for (level, entry) in table[..stage].iter_mut().enumerate() {
                let ratio = ((stage + 1) as f64 / (stage - level) as f64).powi(2);
                let change = add_scaled(estimate, -1.0, std::mem::replace(entry, estimate));
                estimate = add_scaled(estimate, 1.0 / (ratio - 1.0), change);
            }
            table[stage] = estimate;
            let squares = (0..N).map(|i| ((estimate[i] - table[stage - 1][i]) / (1.0 + estimate[i].abs())).powi(2));
            error = squares.sum::<f64>().sqrt();
            if error <= self.tolerance {
                return (estimate, error, stage + 1);
            }
        }
        (table[STAGES - 1], error, STAGES)
    }

    fn midpoint_rule(&mut self, length: f64, substeps: usize) -> [f64; N] {
        let h = length / substeps as f64;
        let (mut previous, mut current) = (self.state, add_scaled(self.state, h, self.slope));
        for _ in 1..substeps {
            (previous, current) = (current, add_scaled(previous, 2.0 * h, (self.derivative)(&current)));
            self.evaluations += 1;
        }
        current
    }
}
