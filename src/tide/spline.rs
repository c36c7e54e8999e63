//! A quintic spline through or near unevenly spaced samples. It has four smooth derivatives.

use super::HISTORY_LENGTH;

/// How many B-splines are nonzero at a point: one more than their degree.
const ORDER: usize = 6;

/// The fewest samples that fix a quintic.
pub const FEWEST_SAMPLES: usize = ORDER;

#[derive(Clone, Debug)]
pub struct Spline {
    knots: Vec<f64>,
    /// For each B-spline, a coefficient for each quantity.
    coefficients: Vec<f64>,
    width: usize,
}

impl Spline {
    /// `samples` has a row of quantities for each of `times`, which increase.
    pub fn new(times: &[f64], samples: Vec<f64>) -> Self {
        // Not-a-knot ends keep the full accuracy there, with no guess at a derivative.
        let (count, half) = (times.len(), ORDER / 2);
        let knots = [&[times[0]; ORDER], &times[half..count - half], &[times[count - 1]; ORDER]].concat();
        let mut spline = Self { knots, width: samples.len() / count, coefficients: samples };
        let mut rows: Vec<_> = times.iter().map(|&v| spline.basis(v)).map(|(first, [basis])| (first, basis)).collect();
        // The banded matrix is totally positive, so elimination needs no pivoting and fills nothing in (de Boor).
        for row in 0..count {
            let first = rows[row].0;
            for column in first..row {
                let (start, pivots) = rows[column];
                let factor = rows[row].1[column - first] / pivots[column - start];
                (column..start + ORDER).for_each(|at| rows[row].1[at - first] -= factor * pivots[at - start]);
                spline.subtract(row, column, factor);
            }
        }
        for (row, (first, entries)) in rows.iter().enumerate().rev() {
            (row + 1..first + ORDER).for_each(|column| spline.subtract(row, column, entries[column - first]));
            let coefficients = &mut spline.coefficients[row * spline.width..][..spline.width];
            coefficients.iter_mut().for_each(|coefficient| *coefficient /= entries[row - first]);
        }
        spline
    }

    /// The spline of one quantity, on these inner knots, that has the least weighted squares; and its values at `times`.
    pub fn least_squares(times: &[f64], values: &[f64], weights: &[f64], inner_knots: &[f64]) -> (Self, Vec<f64>) {
        let knots = [&[times[0]; ORDER], inner_knots, &[times[times.len() - 1]; ORDER]].concat();
        let count = inner_knots.len() + ORDER;
        let mut spline = Self { knots, coefficients: vec![0.0; count], width: 1 };
        let rows: Vec<(usize, [[f64; ORDER]; 1])> = times.iter().map(|&v| spline.basis(v)).collect();
        // Weights can differ by many decades, which normal equations would square. Givens rotations take in one row
        // at a time. Row i of the triangle starts at its diagonal.
        let mut triangle = vec![[0.0; ORDER]; count];
        for ((&(first, [basis]), value), weight) in rows.iter().zip(values).zip(weights) {
            let (mut row, mut right) = (basis.map(|entry| entry * weight), value * weight);
            for column in 0..ORDER {
                let (pivots, own_right) = (&mut triangle[first + column], &mut spline.coefficients[first + column]);
                let length = (pivots[0] * pivots[0] + row[column] * row[column]).sqrt();
                if length > 0.0 {
                    let (cos, sin) = (pivots[0] / length, row[column] / length);
                    let rotate = |a: &mut f64, b: &mut f64| (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
                    pivots.iter_mut().zip(&mut row[column..]).for_each(|(pivot, entry)| rotate(pivot, entry));
                    rotate(own_right, &mut right);
                }
            }
        }
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        for (row, entries) in triangle.iter().enumerate().rev() {
            let known = dot(&entries[1..], &spline.coefficients[row + 1..]);
            spline.coefficients[row] = (spline.coefficients[row] - known) / entries[0];
        }
        let fitted = rows.iter().map(|(first, [basis])| dot(basis, &spline.coefficients[*first..])).collect();
        (spline, fitted)
    }

    fn subtract(&mut self, row: usize, other: usize, factor: f64) {
        for quantity in 0..self.width {
            self.coefficients[row * self.width + quantity] -= factor * self.coefficients[other * self.width + quantity];
        }
    }

    /// The first B-spline that is nonzero at `v`; then the values of the six, their first derivatives, and so on.
    fn basis<const N: usize>(&self, v: f64) -> (usize, [[f64; ORDER]; N]) {
        let first = self.knots[ORDER..self.knots.len() - ORDER].partition_point(|&knot| knot <= v);
        let knots = &self.knots[first..first + 2 * ORDER];
        let mut basis = [[0.0; ORDER]; N];
        basis[0][0] = 1.0;
        // The recurrence of Cox and de Boor. Each derivative comes from the one before it, of one degree less.
        for degree in 1..ORDER {
            let lower = std::mem::replace(&mut basis, [[0.0; ORDER]; N]);
            for i in 0..degree {
                let (start, end) = (knots[ORDER - degree + i], knots[ORDER + i]);
                let inverse_span = (end - start).recip();
                basis[0][i] += (end - v) * inverse_span * lower[0][i];
                basis[0][i + 1] += (v - start) * inverse_span * lower[0][i];
                for nth in 1..N {
                    let slope = degree as f64 * inverse_span * lower[nth - 1][i];
                    basis[nth][i] -= slope;
                    basis[nth][i + 1] += slope;
                }
            }
        }
        (first, basis)
    }

    /// Gives a function from a quantity's index to its value and derivatives at `v`, which lies among the samples.
    pub fn at(&self, v: f64) -> impl Fn(usize) -> [f64; HISTORY_LENGTH] {
        let (first, basis) = self.basis::<HISTORY_LENGTH>(v);
        move |quantity| {
            let near: [f64; ORDER] = std::array::from_fn(|i| self.coefficients[(first + i) * self.width + quantity]);
            basis.map(|weights| weights.iter().zip(near).map(|(weight, coefficient)| weight * coefficient).sum())
        }
    }
}
