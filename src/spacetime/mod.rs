//! The metric in double precision, written to be read beside the paper. Units are G = c = M = 1.

pub mod background;
pub mod black_hole;
mod chart;
mod fade;
pub mod geometry;
#[cfg(test)]
mod harmonic_tests;
pub mod horizon;
pub mod pair;
pub mod potentials;
pub mod radial;
pub mod radial_table;
pub mod strain;
mod table_hints;
pub mod validity;

use std::sync::Arc;

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::error::{Error, Result};
use crate::math::vector::{Matrix, length_and_direction};
use crate::math::{Dual, Real, array};
use crate::tide::{Moments, Tide, TideSettings};
use black_hole::{Perturbation, light_cone_metric, tidal_terms};
pub use chart::{Chart, Transition};
pub use fade::Fade;
use geometry::{Christoffel, Riemann};
use pair::{CHART_EDGE, Matched};
use potentials::{Potentials, TidalTensors};
use radial::RadialValues;
use strain::SampledTide;
use table_hints::{abrupt_table, strong_table};

/// The radius of the horizon, which the paper's coordinates lock in place.
pub const HORIZON: f64 = 2.0;

/// The signature is lost at a compression of 1. The sphere is only sampled, so a tide is refused a little sooner.
const COMPRESSION_LIMIT: f64 = 0.9;
/// A suggested gain must still be safe when this much larger, since it is printed with two digits.
const ROUNDING_MARGIN: f64 = 1.06;
/// The step of the Riemann tensor's central differences, as a fraction of the distance to the nearest hole.
const DIFFERENCE_STEP: f64 = 2e-4;

/// A black hole in a tide: Schwarzschild plus the paper's tidal terms, faded out far away. Or two, seen in one of
/// their charts: then the tide is that on the chart's hole, and its buffer takes the place of the fade.
#[derive(Clone, Debug)]
pub struct Spacetime {
    tide: Tide,
    fade: Fade,
    chart: Chart,
    matched: Option<Arc<Matched>>,
}

impl Spacetime {
    /// Builds the tide, chooses the fade if the scene does not, and refuses a tide that breaks the signature.
    pub fn new(settings: &TideSettings) -> Result<Self> {
        let tide = Tide::new(settings)?;
        if let Some(matched) = tide.pair().map(Matched::new) {
            return Ok(Self { tide, fade: matched.buffers[0], chart: Chart::Hole, matched: Some(Arc::new(matched)) });
        }
        let (fade, compression, radius) = fade_and_compression(&tide, settings.fade);
        if compression < COMPRESSION_LIMIT {
            return Ok(Self::unchecked(tide, fade));
        }
        let gain = largest_safe_gain(&tide, settings.fade);
        let other_remedy = if settings.fade.is_some() { ", or move tide.fade inward" } else { "" };
        let fault = format!("the tide is so strong near r = {radius:.1} that it breaks the metric's signature");
        // A table that would fail at a gain of 1 is at fault, whatever the gain.
        let unamplified = tide.with_gain(if gain.abs() < 1.0 { 1.0 } else { tide.gain() });
        if let Some(cause) = abrupt_table(&tide, radius).or_else(|| Some(strong_table(&unamplified)? + other_remedy)) {
            return Err(Error::in_key("tide.file", format!("{fault}; {cause}")));
        }
        Err(Error::in_key("tide.gain", format!("{fault}; lower it from {} to {gain:.1e}{other_remedy}", tide.gain())))
    }

    /// Refuses this tide for a `fault` that its strength causes, and names the table or the gain as the cause.
    pub fn too_strong(&self, fault: &str) -> Error {
        match abrupt_table(&self.tide, self.fade.inner).or_else(|| strong_table(&self.tide)) {
            Some(cause) => Error::in_key("tide.file", format!("{fault}; {cause}")),
            None => Error::in_key("tide.gain", format!("{fault}; weaken it")),
        }
    }

    /// A tide with a fade, neither of them checked.
    pub fn unchecked(tide: Tide, fade: Fade) -> Self {
        Self { tide, fade, chart: Chart::Hole, matched: None }
    }

    /// The hole with no tide.
    pub fn schwarzschild() -> Self {
        Self::unchecked(Tide::turning(Moments::zero(), 0.0, 2), Fade { inner: 30.0, outer: 60.0 })
    }

    pub fn matched(&self) -> Option<&Matched> {
        self.matched.as_deref()
    }

    pub fn chart(&self) -> Chart {
        self.chart
    }

    /// A pair in another of its charts. The centre's has the first hole's tide. A single hole stays as it is.
    pub fn in_chart(&self, chart: Chart) -> Self {
        let (Some(matched), hole) = (&self.matched, chart.hole().unwrap_or(0)) else { return self.clone() };
        Self { tide: matched.tides[hole].clone(), fade: matched.buffers[hole], chart, matched: self.matched.clone() }
    }

    /// This spacetime in each hole's chart: one, or two for a pair.
    pub fn holes(&self) -> impl Iterator<Item = Self> {
        Chart::ALL[..1 + usize::from(self.matched.is_some())].iter().map(|&chart| self.in_chart(chart))
    }

    /// The chart's unit of length and time, in the first hole's mass, which is a scene's unit.
    pub fn unit(&self) -> f64 {
        self.matched().map_or(1.0, |matched| matched.unit(self.chart))
    }

    /// How far an event is from the nearest hole, in a scene's unit.
    pub fn clearance(&self, event: DVec4) -> f64 {
        match self.matched().filter(|_| self.chart == Chart::Centre) {
            Some(matched) => matched.distances(event).into_iter().fold(f64::INFINITY, f64::min),
            None => event.yzw().length() * self.unit(),
        }
    }

    /// Each hole's mass, and the way to it from an event, in the chart's coordinates. The centre's chart gives where the
    /// holes were when their light left them.
    pub fn holes_from(&self, event: DVec4) -> Vec<(f64, DVec3)> {
        let Some(matched) = self.matched() else { return vec![(1.0, -event.yzw())] };
        let mut offsets = [-event.yzw(); 2];
        match self.chart.hole() {
            Some(hole) => offsets[1 - hole] += matched.pair.other_hole(hole, event.x),
            None => offsets = matched.retarded(event).map(|(offset, _)| offset),
        }
        matched.pair.masses.0.into_iter().zip(offsets).collect()
    }

    /// Approximately the sky's t for a time of the chart. A single hole has only its v.
    pub fn sky_time(&self, time: f64) -> f64 {
        self.matched()
            .zip(self.chart.hole())
            .map_or(time, |(matched, hole)| matched.pair.time(hole, time * self.unit()))
    }

    /// The change of chart that a path should make here, if any.
    pub fn handoff(&self, event: DVec4) -> Option<Transition> {
        self.matched()?.handoff(self.chart, event)
    }

    /// The longest step along a tangent that keeps to the chart.
    pub fn step_limit(&self, event: DVec4, tangent: DVec4) -> f64 {
        self.matched().map_or(f64::INFINITY, |matched| matched.step_limit(self.chart, event, tangent))
    }

    pub fn tide(&self) -> &Tide {
        &self.tide
    }

    pub fn fade(&self) -> Fade {
        self.fade
    }

    /// The chart's own coordinates for an event in a scene's unit. Refuses one outside the chart's range.
    pub fn event(&self, given: [f64; 4]) -> Result<DVec4> {
        let (unit, event) = (self.unit(), DVec4::from(given) / self.unit());
        let r = given[1].hypot(given[2]).hypot(given[3]);
        let [least, most] = match (self.matched(), self.chart) {
            (None, _) => [0.1, 1e5],
            (Some(_), Chart::Centre) => [0.0, 1e9],
            (Some(_), _) => [0.1 * unit, CHART_EDGE * self.fade.outer * unit],
        };
        if !(least..=most).contains(&r) {
            let (chart, most) = (self.chart.name(), (most * 1e3).floor() / 1e3);
            let place = self.matched().map_or(String::new(), |_| format!(" in the {chart}'s chart; see camera.frame"));
            return Err(Error::input(format!("r must be between {least} and {most}, not {r:?}{place}")));
        }
        self.tide.require_known(given[0])?;
        let Some(matched) = self.matched().filter(|_| self.chart == Chart::Centre) else { return Ok(event) };
        let distances = matched.distances(event);
        match (0..2).find(|&hole| distances[hole] < matched.buffers[hole].inner * matched.pair.masses.0[hole]) {
            Some(hole) => Err(Error::input(format!(
                "this event is too near a hole for the centre's chart; use camera.frame = \"{}\"",
                Chart::ALL[hole].name()
            ))),
            None => Ok(event),
        }
    }

    /// The paper's tidal terms, without the fade, in the direction of the unit vector `n`.
    pub fn perturbation<T: Real>(&self, v: T, r: T, n: [T; 3]) -> Perturbation<T> {
        let tensors = TidalTensors::new(&self.tide.history(v.value()), v, self.tide.order());
        tidal_terms(r, &Potentials::new(&tensors, n), &RadialValues::at(r))
    }

    /// The paper's metric, with its tidal terms multiplied by a function of r.
    fn weighted_metric<T: Real>(&self, [v, x, y, z]: [T; 4], weight: impl Fn(T) -> T) -> Matrix<T, 4> {
        let (r, n) = length_and_direction([x, y, z]);
        let schwarzschild = light_cone_metric(T::from(1.0) - r.recip() * HORIZON, n);
        if weight(r).value() == 0.0 || self.tide.is_zero() {
            return schwarzschild;
        }
        self.perturbation(v, r, n).added_to(schwarzschild, weight(r))
    }

    /// The paper's metric at the event (v, x, y, z), neither faded nor matched to anything.
    pub fn paper_metric(&self, event: [f64; 4]) -> Matrix<f64, 4> {
        self.weighted_metric(event, |_| 1.0)
    }

    /// g_μν of a single hole, at the event (v, x, y, z). Within the fade it is also a pair's.
    fn faded_metric<T: Real>(&self, event: [T; 4]) -> Matrix<T, 4> {
        self.weighted_metric(event, |r| self.fade.weight(r))
    }

    /// g_μν with its gradient, where a pair's is not the paper's.
    fn matched_metric(&self, event: [f64; 4]) -> Option<Matrix<Dual<f64, 4>, 4>> {
        let matched = self.matched()?;
        let Some(hole) = self.chart.hole() else { return Some(matched.exterior_metric(event)) };
        let (r, Fade { inner, outer }) = (DVec4::from(event).yzw().length(), self.fade);
        let paper = || self.weighted_metric(Dual::variables(event), |_| f64::from(r < outer).into());
        (r > inner).then(|| matched.buffer_metric(hole, event, paper()))
    }

    /// g_μν at an event of the chart.
    pub fn metric(&self, event: [f64; 4]) -> Matrix<f64, 4> {
        self.matched_metric(event).map_or_else(|| self.faded_metric(event), |metric| geometry::values(&metric))
    }

    /// Γᵃ_bc at an event of the chart.
    pub fn christoffel(&self, event: [f64; 4]) -> Christoffel<f64, 4> {
        geometry::christoffel(&self.matched_metric(event).unwrap_or_else(|| self.faded_metric(Dual::variables(event))))
    }

    /// Rᵃ_bcd at an event of the chart. Where a pair's metric is not the paper's, the Christoffel symbols are exact, and
    /// their derivatives are central differences.
    pub fn riemann(&self, event: DVec4) -> Riemann {
        if self.matched().is_none() || self.chart != Chart::Centre && event.yzw().length() < self.fade.inner {
            let metric = self.faded_metric(geometry::twice_differentiable(event.into()));
            return geometry::riemann(&geometry::christoffel(&metric));
        }
        let (gamma, step) = (self.christoffel(event.into()), DIFFERENCE_STEP * self.clearance(event) / self.unit());
        let ends = DVec4::AXES.map(|axis| [step, -step].map(|step| self.christoffel((event + axis * step).into())));
        let entry = |a: usize, b: usize, c: usize| Dual {
            value: gamma[a][b][c],
            partials: array(|d| (ends[d][0][a][b][c] - ends[d][1][a][b][c]) / (2.0 * step)),
        };
        geometry::riemann(&array(|a| array(|b| array(|c| entry(a, b, c)))))
    }

    /// R_μν of a single hole, at the event (v, x, y, z). Within the fade it vanishes to the order of the expansion.
    pub fn ricci(&self, event: [f64; 4]) -> Matrix<f64, 4> {
        geometry::ricci(&self.faded_metric(geometry::twice_differentiable(event)))
    }
}

fn fade_and_compression(tide: &Tide, chosen: Option<[f64; 2]>) -> (Fade, f64, f64) {
    let times = if tide.is_zero() { Vec::new() } else { tide.extreme_times() };
    let sampled = SampledTide::new(tide, &times);
    let fade =
        chosen.map_or_else(|| sampled.automatic_fade(tide.closest_approach()), |[inner, outer]| Fade { inner, outer });
    let (compression, radius) = sampled.worst_compression(fade);
    (fade, compression, radius)
}

/// A gain that keeps the signature.
fn largest_safe_gain(tide: &Tide, fade: Option<[f64; 2]>) -> f64 {
    let mut gain = tide.gain();
    loop {
        let compression = fade_and_compression(&tide.with_gain(ROUNDING_MARGIN * gain), fade).1;
        if compression < COMPRESSION_LIMIT {
            return gain;
        }
        // The compression grows at most as the gain squared, so this does not overshoot by much.
        gain *= (0.9 * (COMPRESSION_LIMIT / compression).sqrt()).max(1e-30);
    }
}

#[cfg(test)]
mod tests;
