//! The quintic spline with the fewest knots that follows a column to within its uncertainty.

use std::ops::Range;

use super::noise::{TIDE_RADIUS, Uncertainty};
use crate::tide::spline::{FEWEST_SAMPLES, Spline};

/// No piece is halved below this length in v. A tide is slow, so whatever is faster is a glitch.
const SHORTEST_PIECE: f64 = 1.0;
/// A new knot must lower χ² by this much, which noise alone does about once in a thousand times.
const SIGNIFICANT: f64 = 11.0;
/// A piece whose residuals have this many times their expected variance is halved without further trial.
const GROSS_MISFIT: f64 = 2.0;

/// Starts with a single polynomial, and halves each piece while that improves the fit by more than the errors explain.
pub fn fit(times: &[f64], values: &[f64], errors: &[Uncertainty]) -> Spline {
    let variance = |row: usize| errors[row].noise.max(errors[row].bias).powi(2);
    let weights: Vec<f64> = (0..times.len()).map(|row| variance(row).sqrt().recip()).collect();
    let solve = |knots: &[usize]| {
        let inner: Vec<f64> = knots.iter().map(|&row| times[row]).collect();
        Spline::least_squares(times, values, &weights, &inner)
    };
    let mean =
        |rows: &Range<usize>, term: &dyn Fn(usize) -> f64| rows.clone().map(term).sum::<f64>() / rows.len() as f64;
    // A needless knot does more harm the shorter its piece, and the errors are only estimates, so it needs more evidence.
    let penalty = |rows: &Range<usize>| 1.0 + (2.0 * TIDE_RADIUS / length(times, rows)).powi(2);
    let mut knots: Vec<usize> = Vec::new();
    loop {
        let (spline, fitted) = solve(&knots);
        let bounds = [&[0], &knots[..], &[times.len()]].concat();
        let pieces = bounds.windows(2).map(|pair| pair[0]..pair[1]);
        let pieces: Vec<_> = pieces.filter_map(|rows| Some((middle(times, &rows)?, rows))).collect();
        let halving = |is_wanted: &dyn Fn(&Range<usize>) -> bool| {
            let mut more: Vec<usize> = pieces.iter().filter(|piece| is_wanted(&piece.1)).map(|piece| piece.0).collect();
            more.extend(&knots);
            more.sort_unstable();
            more
        };
        let misfit = |row: usize| (values[row] - fitted[row]).powi(2) / variance(row);
        let mut next = halving(&|rows| mean(rows, &misfit) > GROSS_MISFIT * penalty(rows));
        if next.len() == knots.len() {
            let finer = solve(&halving(&|_| true)).1;
            next = halving(&|rows| {
                let Range { start, end } = *rows;
                let allowed = |row: usize| {
                    errors[row].bias.powi(2) + SIGNIFICANT * errors[row].noise.powi(2) / (end - start) as f64
                };
                mean(rows, &|row| (finer[row] - fitted[row]).powi(2) / allowed(row)) > penalty(rows)
            });
        }
        if next.len() == knots.len() {
            return spline;
        }
        knots = next;
    }
}

fn length(times: &[f64], rows: &Range<usize>) -> f64 {
    times[rows.end.min(times.len() - 1)] - times[rows.start]
}

/// The row at which to halve a piece. Knots keep to those of the interpolating spline, so the samples always fix the fit.
fn middle(times: &[f64], rows: &Range<usize>) -> Option<usize> {
    let lowest = (rows.start + 1).max(FEWEST_SAMPLES / 2);
    let highest = (rows.end - 1).min(times.len() - 1 - FEWEST_SAMPLES / 2);
    let can_halve = lowest <= highest && length(times, rows) >= 2.0 * SHORTEST_PIECE;
    can_halve.then(|| rows.start.midpoint(rows.end).clamp(lowest, highest))
}
