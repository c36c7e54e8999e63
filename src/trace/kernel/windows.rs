//! A varying tide as overlapping polynomials in v, so that a ray reads one set of coefficients for a whole step.

use std::f64::consts::PI;

use super::variant::{Amplitude, Variant, WINDOW_DEGREES};
use crate::tide::{Moment, Tide};
use crate::trace::extent::WINDOW_STRIDE;
use crate::trace::setup::TraceSetup;

/// The largest error of the fit, as a change in the metric.
const FIT_TOLERANCE: f64 = 3e-6;
/// It is measured at this share of the way through the fade, where the faded tide is about at its strongest, and at
/// these places in a window.
const STRONGEST_SHARE: f64 = 0.4;
const TEST_POINTS: [f64; 6] = [-0.85, -0.45, 0.1, 0.5, 0.87, 1.0];
/// The first half-width that is tried, and the factor from each try to the next.
const WIDEST: f64 = 64.0;
const NARROWING: f64 = 0.8;
/// A table of noise never fits. This bounds the work that it causes.
const NARROWEST: f64 = 0.5;

pub struct Windows {
    pub half_width: f64,
    /// The latest v that they cover.
    pub start: f64,
    /// Each window's numbers.
    pub coefficients: Vec<Vec<f64>>,
}

impl Windows {
    /// The widest windows that fit well, since a window's width limits the steps.
    pub fn fit(setup: &TraceSetup, variant: Variant) -> Self {
        let (tide, span, fade) = (setup.spacetime.tide(), setup.tidal_span(), setup.spacetime.fade());
        let strongest_radius = fade.inner + STRONGEST_SHARE * (fade.outer - fade.inner);
        let known_from = tide.known_span().map_or(f64::MIN, |known| *known.start());
        let mut half_width = WIDEST;
        loop {
            let count = ((span.end() - span.start()) / (WINDOW_STRIDE * half_width)).ceil() as usize;
            let window = |index: usize| {
                let latest = span.end() - index as f64 * WINDOW_STRIDE * half_width;
                // A table's start is a kink that no polynomial fits, so windows keep to one side of it. A picture that
                // needs the other side is refused.
                let is_known = latest > known_from;
                let centre =
                    if is_known { (latest - half_width).max(known_from + half_width) } else { latest - half_width };
                let window = Window::fit(tide, variant, centre, half_width);
                let fits = !is_known || half_width <= NARROWEST || window.error(tide, strongest_radius) < FIT_TOLERANCE;
                fits.then(|| window.numbers(setup.epoch(), latest - WINDOW_STRIDE * half_width))
            };
            if let Some(coefficients) = (0..count).map(window).collect() {
                return Self { half_width, start: *span.end(), coefficients };
            }
            half_width = (half_width * NARROWING).max(NARROWEST);
        }
    }
}

pub struct Window {
    centre: f64,
    half_width: f64,
    polynomials: Vec<(Moment, Amplitude, Vec<f64>)>,
}

impl Window {
    /// Differentiating a fit magnifies its error, so the highest derivative in the metric is fitted, and integrated.
    pub fn fit(tide: &Tide, variant: Variant, centre: f64, half_width: f64) -> Self {
        let middle = tide.history(centre);
        let mut polynomials = Vec::new();
        for (rank, pair) in (2..=variant.order).zip(Moment::ALL.chunks(2)) {
            let highest = variant.order - rank;
            let count = WINDOW_DEGREES[rank - 2] + 1 - highest;
            let nodes = chebyshev_nodes(count);
            let samples: Vec<_> = nodes.iter().map(|t| tide.history(centre + t * half_width)[highest]).collect();
            for &moment in pair {
                for c in variant.amplitudes(rank, moment.is_magnetic()) {
                    let mut polynomial =
                        interpolate(&nodes, samples.iter().map(|sample| c.of(&sample[moment])).collect());
                    for nth in (0..highest).rev() {
                        let raised = polynomial.iter().zip(1..).map(|(a, power)| a * half_width / f64::from(power));
                        polynomial = [c.of(&middle[nth][moment])].into_iter().chain(raised).collect();
                    }
                    polynomials.push((moment, c, polynomial));
                }
            }
        }
        Self { centre, half_width, polynomials }
    }

    /// Its head, with times counted from the epoch, then each amplitude's coefficients of 1, t, t², …
    pub fn numbers(self, epoch: f64, until: f64) -> Vec<f64> {
        let head = [self.centre - epoch, self.half_width.recip(), until - epoch];
        head.into_iter().chain(self.polynomials.into_iter().flat_map(|polynomial| polynomial.2)).collect()
    }

    /// Roughly the largest change that the fit makes to the metric or its derivative at radius `r`.
    fn error(&self, tide: &Tide, r: f64) -> f64 {
        let error_at = |t: f64| {
            let history = tide.history(self.centre + t * self.half_width);
            let of_polynomial = |(moment, c, polynomial): &(Moment, Amplitude, Vec<f64>)| {
                let mut polynomial = polynomial.clone();
                let mut worst: f64 = 0.0;
                // The Christoffel symbols hold one more derivative than the metric, with no more powers of r.
                let highest = tide.order() as usize - moment.rank();
                for (nth, moments) in history.iter().enumerate().take(highest + 2) {
                    let value = polynomial.iter().rev().fold(0.0, |tail, a| tail * t + a);
                    // Each power of r in the metric comes with a factor of about a third.
                    let weight = 9.0 * (r / 3.0).powi((moment.rank() + nth.min(highest)) as i32);
                    worst = worst.max(weight * (value - c.of(&moments[*moment])).abs());
                    polynomial =
                        polynomial.iter().zip(0..).skip(1).map(|(a, j)| a * f64::from(j) / self.half_width).collect();
                }
                worst
            };
            self.polynomials.iter().map(of_polynomial).fold(0.0, f64::max)
        };
        TEST_POINTS.map(error_at).into_iter().fold(0.0, f64::max)
    }
}

pub fn chebyshev_nodes(count: usize) -> Vec<f64> {
    (0..count).map(|i| (PI * (i as f64 + 0.5) / count as f64).cos()).collect()
}

/// The coefficients of the polynomial through these points, by Newton's divided differences.
pub fn interpolate(nodes: &[f64], mut values: Vec<f64>) -> Vec<f64> {
    for level in 1..nodes.len() {
        for i in (level..nodes.len()).rev() {
            values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - level]);
        }
    }
    for level in (0..nodes.len() - 1).rev() {
        for i in level..nodes.len() - 1 {
            values[i] -= nodes[level] * values[i + 1];
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spacetime::Spacetime;

    #[test]
    fn the_start_of_a_table_does_not_narrow_the_windows() {
        let rows = (-150..=20).map(|v| format!("{v},{:e}\n", 1e-4 * (0.02 * f64::from(v)).sin()));
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "v,E2.xy\n".to_owned() + &rows.collect::<String>()).unwrap();
        let settings = toml::from_str(&format!("kind = 'table'\nfile = '{}'", file.path().display())).unwrap();
        let setup = TraceSetup::new(&Spacetime::new(&settings).unwrap(), vec![glam::DVec4::Y * 10.0]);
        assert!(Windows::fit(&setup, Variant::of(setup.spacetime.tide())).half_width > 20.0);
    }
}
