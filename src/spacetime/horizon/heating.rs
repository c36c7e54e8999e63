//! Tidal heating: the paper's Eqs. (4.14) to (4.16).

use std::f64::consts::PI;
use std::sync::OnceLock;

use super::ROUND_SURFACE_GRAVITY;
use crate::math::quadrature::gauss_legendre;
use crate::spacetime::Spacetime;
use crate::tide::{Moment, Tide};

/// The adaptive quadrature: Gauss–Legendre nodes per panel, the relative tolerance, and the most halvings of a panel.
const NODES: usize = 6;
const TOLERANCE: f64 = 1e-11;
const MOST_HALVINGS: u32 = 12;

/// The flux function F at `v`: the rate at which the hole gains mass. Order 2 leaves out its octupole terms.
pub fn flux(spacetime: &Spacetime, v: f64) -> f64 {
    flux_with_derivatives(spacetime.tide(), v)[0]
}

/// F and its first two derivatives.
fn flux_with_derivatives(tide: &Tide, v: f64) -> [f64; 3] {
    let terms = [
        (Moment::E2, 16. / 45.),
        (Moment::B2, 16. / 45.),
        (Moment::E3, 16. / 4725.),
        (Moment::B3, 16. / 4725. * 16. / 9.),
    ];
    let history = tide.history(v);
    let mut flux = [0.0; 3];
    for (moment, weight) in terms.into_iter().filter(|(moment, _)| moment.rank() <= tide.order() as usize) {
        let product = |i: usize, j: usize| weight * history[i][moment].dot(&history[j][moment]);
        flux[0] += product(1, 1);
        flux[1] += 2.0 * product(1, 2);
        flux[2] += 2.0 * (product(2, 2) + product(1, 3));
    }
    // A tide that only turns has a steady flux; these would be rounding errors.
    if tide.rigid_rate().is_some() { [flux[0], 0.0, 0.0] } else { flux }
}

/// A gain of mass, or its rate, by the first law dM = κ₀ dA/8π from each of the paper's two areas.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MassGain {
    /// From the area A. It runs ahead of the tide, as an event horizon does.
    pub plain: f64,
    /// From the renormalised area A*, which never falls.
    pub renormalised: f64,
}

impl MassGain {
    /// The area that goes with a unit of mass.
    pub const AREA_PER_MASS: f64 = 8.0 * PI / ROUND_SURFACE_GRAVITY;
}

/// The growth of the hole in its tide.
pub struct Heating<'a> {
    tide: &'a Tide,
    nodes: Vec<(f64, f64)>,
    peaks: Vec<f64>,
    per_period: OnceLock<f64>,
}

impl<'a> Heating<'a> {
    pub fn new(spacetime: &'a Spacetime) -> Self {
        let tide = spacetime.tide();
        Self { tide, nodes: gauss_legendre(NODES), peaks: tide.extreme_times(), per_period: OnceLock::new() }
    }

    /// dM/dv at `v`.
    pub fn rate(&self, v: f64) -> MassGain {
        let [flux, first, second] = flux_with_derivatives(self.tide, v);
        MassGain { plain: flux + lead(first, second), renormalised: flux }
    }

    /// The mass gained from `start` to the later `end`.
    pub fn between(&self, start: f64, end: f64) -> MassGain {
        let renormalised = match (self.tide.rigid_rate(), self.tide.period()) {
            (Some(_), _) => self.rate(start).renormalised * (end - start),
            (None, Some(period)) => self.periodic_integral(start, end, period),
            (None, None) => self.integral(start, end),
        };
        let [before, after] = [start, end].map(|v| flux_with_derivatives(self.tide, v));
        MassGain { plain: renormalised + lead(after[0] - before[0], after[1] - before[1]), renormalised }
    }

    /// Integrates one period once, however many the span holds.
    fn periodic_integral(&self, start: f64, end: f64, period: f64) -> f64 {
        let [first, last] = [start, end].map(|v| (v / period).round());
        let (start, end, half) = (start - first * period, end - last * period, period / 2.0);
        if first == last {
            return self.integral(start, end);
        }
        let whole = (last - first - 1.0) * self.per_period.get_or_init(|| self.integral(-half, half));
        self.integral(start, half) + whole + self.integral(-half, end)
    }

    fn integral(&self, start: f64, end: f64) -> f64 {
        // A brief encounter can hide between the nodes of a long span, so panels shrink toward each peak.
        let around = |step: f64| {
            self.peaks.iter().flat_map(move |peak| [-1.0, 1.0].map(|side| ((peak / step).round() + side) * step))
        };
        let near_peaks = (0..26).flat_map(|k| around(4f64.powi(k)));
        let mut edges: Vec<f64> = near_peaks.filter(|&v| start < v && v < end).chain([start, end]).collect();
        edges.sort_unstable_by(f64::total_cmp);
        edges.dedup();
        let panels: Vec<_> = edges.windows(2).map(|edge| (edge[0], edge[1], self.panel(edge[0], edge[1]))).collect();
        let tolerance = TOLERANCE * panels.iter().map(|panel| panel.2).sum::<f64>();
        panels.into_iter().map(|(from, to, estimate)| self.refine(from, to, estimate, tolerance, MOST_HALVINGS)).sum()
    }

    fn refine(&self, start: f64, end: f64, estimate: f64, tolerance: f64, depth: u32) -> f64 {
        let middle = start.midpoint(end);
        let (left, right) = (self.panel(start, middle), self.panel(middle, end));
        if depth == 0 || (left + right - estimate).abs() <= tolerance {
            return left + right;
        }
        self.refine(start, middle, left, tolerance, depth - 1) + self.refine(middle, end, right, tolerance, depth - 1)
    }

    fn panel(&self, start: f64, end: f64) -> f64 {
        let (middle, half) = (start.midpoint(end), (end - start) / 2.0);
        self.nodes.iter().map(|(x, weight)| half * weight * self.rate(middle + half * x).renormalised).sum()
    }
}

/// The terms of Eq. (4.15) by which the plain area leads the renormalised one.
fn lead(first: f64, second: f64) -> f64 {
    (first + second / ROUND_SURFACE_GRAVITY) / ROUND_SURFACE_GRAVITY
}
