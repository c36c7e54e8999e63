//! Two holes in one spacetime. Each has the paper's metric in its own chart, the centre's chart has a post-Newtonian
//! exterior, and in a buffer round each hole the two inverse metrics are blended. The matching is our model.

mod exterior;
mod map;
mod residual;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4, Vec4Swizzles};

use super::{Chart, Fade, Transition, geometry};
use crate::math::vector::{Matrix, inverse};
use crate::math::{Dual, Series, array, sum};
use crate::tide::Tide;
use crate::tide::pair::{Pair, buffer_radii};
pub use residual::Residual;

/// In units of a buffer's outer radius: a hole's chart ends at the first, and a path leaves it at the second. A path
/// enters it at the third, and comes no nearer than the fourth in the centre's chart.
pub const CHART_EDGE: f64 = 1.25;
pub const LEAVING: f64 = 1.2;
pub const ENTERING: f64 = 1.1;
pub const NEAREST: f64 = 1.05;
/// A hole's spatial metric lengthens a step by up to a fifth, so a step toward it is cut to this fraction.
const STEP_SAFETY: f64 = 0.8;
/// Fixed counts of iterations: Newton's, to invert the map, and the fixed-point ones for a retarded time.
const NEWTON_STEPS: usize = 7;
const RETARDED_STEPS: usize = 40;

type WithGradient = Dual<f64, 4>;

#[derive(Debug)]
pub struct Matched {
    pub pair: Arc<Pair>,
    /// Each in units of its own hole's mass.
    pub tides: [Tide; 2],
    pub buffers: [Fade; 2],
}

impl Matched {
    pub fn new(pair: &Arc<Pair>) -> Self {
        let buffers = [0, 1].map(|hole| buffer_radii(pair.masses, pair.closest, hole));
        Self {
            pair: Arc::clone(pair),
            tides: [0, 1].map(|hole| Tide::in_pair(pair, hole)),
            buffers: buffers.map(|[inner, outer]| Fade { inner, outer }),
        }
    }

    /// A chart's unit of length and time.
    pub fn unit(&self, chart: Chart) -> f64 {
        chart.hole().map_or(1.0, |hole| self.pair.masses.0[hole])
    }

    /// A buffer's outer radius, in the centre's unit.
    pub fn outer(&self, hole: usize) -> f64 {
        self.buffers[hole].outer * self.pair.masses.0[hole]
    }

    /// Approximately the r that each hole's chart gives to an event of the centre's, in the centre's unit.
    pub fn distances(&self, event: DVec4) -> [f64; 2] {
        let holes = self.pair.holes(event.x);
        [0, 1].map(|hole| {
            let half_mass = self.pair.masses.0[hole] / 2.0;
            let rho = exterior::distance(&holes[hole], event.yzw().into()).max(half_mass);
            rho * (1.0 + half_mass / rho).powi(2)
        })
    }

    /// The hole that is within so many of its buffer's outer radii of an event of the centre's chart.
    pub fn hole_within(&self, event: DVec4, radii: f64) -> Option<usize> {
        let distances = self.distances(event);
        (0..2).find(|&hole| distances[hole] < radii * self.outer(hole))
    }

    /// To the centre's chart, from outside a hole's horizon.
    pub fn leave(&self, hole: usize, event: DVec4) -> Transition {
        let x = map::to_centre(&self.pair, hole, map::to_isotropic(Dual::variables(event.into())));
        let (event, jacobian) = value_and_jacobian(x);
        Transition { chart: Chart::Centre, event, jacobian: jacobian / self.pair.masses.0[hole] }
    }

    /// To a hole's chart, by Newton's method. None at the horizon or within it.
    pub fn enter(&self, hole: usize, event: DVec4) -> Option<Transition> {
        let (pair, mass) = (&self.pair, self.pair.masses.0[hole]);
        let offset = (event.yzw() - pair.places(event.x)[hole]).rotate_z(-pair.precession(hole, event.x));
        let mut guess = DVec4::from((pair.proper_time(hole, event.x) + offset.length(), offset)) / mass;
        for _ in 0..NEWTON_STEPS {
            let (reached, jacobian) = value_and_jacobian(map::to_centre(pair, hole, Dual::variables(guess.into())));
            guess += jacobian.inverse() * (event - reached);
        }
        let event = DVec4::from(map::from_isotropic(guess.into())?);
        Some(Transition { chart: Chart::ALL[hole], event, jacobian: self.leave(hole, event).jacobian.inverse() })
    }

    /// The change of chart that a path should make here, if any.
    pub fn handoff(&self, chart: Chart, event: DVec4) -> Option<Transition> {
        match chart.hole() {
            Some(hole) => (event.yzw().length() > LEAVING * self.buffers[hole].outer).then(|| self.leave(hole, event)),
            None => self.enter(self.hole_within(event, ENTERING)?, event),
        }
    }

    /// The longest step along a tangent that keeps to the chart.
    pub fn step_limit(&self, chart: Chart, event: DVec4, tangent: DVec4) -> f64 {
        let (x, speed) = (event.yzw(), tangent.yzw().length());
        if let Some(hole) = chart.hole() {
            return (CHART_EDGE * self.buffers[hole].outer - x.length()) / speed;
        }
        let (distances, holes) = (self.distances(event), self.pair.holes(event.x));
        let to_hole = |hole: usize| {
            let velocity = glam::DVec2::from(holes[hole].velocity).extend(0.0);
            let gap = distances[hole] - NEAREST * self.outer(hole);
            STEP_SAFETY * gap / (tangent.yzw() - velocity * tangent.x).length()
        };
        to_hole(0).min(to_hole(1)).min(self.pair.timescale([event.x; 2]) / tangent.x.abs())
    }

    /// From an event of the centre's chart to where each hole was when it sent light there, with that t. The light is
    /// taken to run straight.
    pub fn retarded(&self, event: DVec4) -> [(DVec3, f64); 2] {
        [0, 1].map(|hole| {
            let offset = |t: f64| self.pair.places(t)[hole] - event.yzw();
            let t = (0..RETARDED_STEPS).fold(event.x, |t, _| event.x - offset(t).length());
            (offset(t), t)
        })
    }

    /// g_μν in the centre's chart.
    pub(super) fn exterior_metric(&self, event: [f64; 4]) -> Matrix<WithGradient, 4> {
        inverse(self.raised_exterior(Dual::variables(event)))
    }

    fn raised_exterior(&self, [t, x, y, z]: [WithGradient; 4]) -> Matrix<WithGradient, 4> {
        let holes = self.pair.holes(Series::<3>::variable(t.value));
        let holes = holes.map(|hole| hole.map(|series| series.at(t - t.value.into())));
        exterior::inverse_metric(self.pair.masses, &holes, [x, y, z])
    }

    /// g_μν in a hole's buffer or beyond it, given the paper's metric there.
    pub(super) fn buffer_metric(
        &self,
        hole: usize,
        event: [f64; 4],
        paper: Matrix<WithGradient, 4>,
    ) -> Matrix<WithGradient, 4> {
        let x = map::to_centre(&self.pair, hole, map::to_isotropic(geometry::twice_differentiable(event)));
        let back = inverse(x.map(|part| part.partials.map(|slope| slope * self.pair.masses.0[hole].recip())));
        let raised = self.raised_exterior(x.map(|part| part.value));
        let half: Matrix<WithGradient, 4> = array(|a| array(|nu| sum(4, |mu| back[a][mu] * raised[mu][nu])));
        let exterior: Matrix<WithGradient, 4> = array(|a| array(|b| sum(4, |nu| half[a][nu] * back[b][nu])));

        let [_, position @ ..] = Dual::variables(event);
        let share = self.buffers[hole].weight(crate::math::Real::sqrt(sum(3, |i| position[i] * position[i])));
        let paper = inverse(paper);
        inverse(array(|a| array(|b| exterior[a][b] + share * (paper[a][b] - exterior[a][b]))))
    }
}

fn value_and_jacobian(x: [WithGradient; 4]) -> (DVec4, DMat4) {
    (x.map(|part| part.value).into(), DMat4::from_cols_array_2d(&x.map(|part| part.partials)).transpose())
}
