//! The polynomials in time that a window holds.

use crate::graph::{Expr, Input, dot};

/// How a routine reads its window.
pub type Reader = fn(usize) -> Input;

pub fn coefficients(read: Reader, first: usize, terms: usize) -> Vec<Expr> {
    (first..first + terms).map(|slot| read(slot).into()).collect()
}

/// The powers of (time − anchor) × scale, and their first few derivatives.
pub struct Powers {
    time: Expr,
    derivatives: Vec<Vec<Expr>>,
}

impl Powers {
    /// The window holds the anchor at `slot`, and the scale after it.
    pub fn new(time: Expr, (read, slot): (Reader, usize), terms: usize, derivatives: usize) -> Self {
        let scale = Expr::from(read(slot + 1));
        let u = ((time - read(slot)) * scale).held();
        let powers = std::iter::successors(Some(Expr::from(1.0)), |&power| Some(power * u)).take(terms).collect();
        let differentiated = |powers: &Vec<Expr>| {
            Some([0.0.into()].into_iter().chain((1..terms).map(|j| powers[j - 1] * (scale * j as f64))).collect())
        };
        Self { time, derivatives: std::iter::successors(Some(powers), differentiated).take(derivatives + 1).collect() }
    }

    /// A polynomial, with its derivatives. All are evaluated at once, so that the coefficients' registers are freed.
    pub fn sum(&self, coefficients: &[Expr]) -> Expr {
        let values: Vec<Expr> = self.derivatives.iter().map(|powers| dot(coefficients, powers)).collect();
        let highest = values[values.len() - 1].held();
        values.iter().rev().skip(1).fold(highest, |slope, value| value.changing_with(self.time, slope))
    }
}
