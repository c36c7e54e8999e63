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
            let (end, error) = self.extrapolate(length);
            let error = if error.is_nan() { f64::INFINITY } else { error / self.tolerance };
            let growth = (0.8 * error.powf(-1.0 / (2 * STAGES - 1) as f64)).clamp(0.25, 3.0);
            if error > 1.0 || length == self.next_step {
                self.next_step = length * growth;
            }
            if error <= 1.0 {
                return Some(Step { length, end });
            }
        }
        None
    }

    /// Cuts `step` where `event`, whose sign differs at its two ends, is zero.
    pub fn cut_at(&mut self, step: Step<N>, event: impl Fn(&[f64; N]) -> f64) -> Step<N> {
        let (mut old, mut new) = ((0.0, event(&self.state)), (step.length, event(&step.end)));
        let mut cut = step;
        for _ in 0..40 {
            // Regula falsi, with Anderson and Björck's weight so that neither end sticks.
            let length = (old.0 * new.1 - new.0 * old.1) / (new.1 - old.1);
            cut = Step { length, end: self.extrapolate(length).0 };
            let value = event(&cut.end);
            if value.abs() < self.tolerance {
                break;
            }
            let weight = 1.0 - value / new.1;
            old = if value * new.1 < 0.0 { new } else { (old.0, old.1 * if weight > 0.0 { weight } else { 0.5 }) };
            new = (length, value);
        }
        cut
    }

    pub fn take(&mut self, step: Step<N>) {
        self.state = step.end;
        self.slope = (self.derivative)(&self.state);
        self.evaluations += 1;
    }

    /// The state after `length`, and an estimate of its error.
    fn extrapolate(&mut self, length: f64) -> ([f64; N], f64) {
        let mut table: [[f64; N]; STAGES] = std::array::from_fn(|stage| self.midpoint_rule(length, 2 * (stage + 1)));
        for level in 1..STAGES {
            for stage in (level..STAGES).rev() {
                let ratio = ((stage + 1) as f64 / (stage + 1 - level) as f64).powi(2);
                let change = add_scaled(table[stage], -1.0, table[stage - 1]);
                table[stage] = add_scaled(table[stage], 1.0 / (ratio - 1.0), change);
            }
        }
        let (best, runner_up) = (table[STAGES - 1], table[STAGES - 2]);
        let squares: f64 = (0..N).map(|i| ((best[i] - runner_up[i]) / (1.0 + best[i].abs())).powi(2)).sum();
        (best, squares.sqrt())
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
