//! Carrying a frame along a geodesic of the full metric, by parallel transport.

use std::array::from_fn;

use glam::DVec4;

use super::settings::{INNERMOST_RADIUS, OUTERMOST_RADIUS};
use super::{Frame, metric_at, spatial};
use crate::math::ode::Integrator;
use crate::math::vector::{apply, dot};
use crate::spacetime::{Chart, Spacetime};

const MOST_STEPS: usize = 20_000;
/// The integrator's first trial step, and its error per step.
const FIRST_STEP: f64 = 0.5;
const TOLERANCE: f64 = 1e-11;
/// A step covers at most this fraction of the distance to the hole, so that none jumps across the singularity.
const LONGEST_STEP: f64 = 0.5;

/// The event, the tangent, the four-velocity and the three axes.
type State = [f64; 24];

fn part(state: &State, index: usize) -> DVec4 {
    DVec4::from_slice(&state[4 * index..])
}

/// Whether a geodesic may leave the chart in which it starts. A short one need not.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    OwnChart,
    AnyChart,
}

/// The frame after `length`, in a scene's unit, along the geodesic with this tangent. If the geodesic leaves the radii
/// where a camera may be, the error is the length at which it does.
pub fn transport(
    spacetime: &Spacetime,
    frame: &Frame,
    tangent: DVec4,
    length: f64,
    reach: Reach,
) -> Result<Frame, f64> {
    let mut parts = [frame.event, tangent, frame.velocity, frame.axes[0], frame.axes[1], frame.axes[2]];
    let (mut chart, mut left, mut steps) = (frame.chart, length, 0..MOST_STEPS);
    loop {
        let spacetime = &spacetime.in_chart(chart);
        let derivative = |state: &State| {
            let (event, tangent) = (part(state, 0).to_array(), part(state, 1).to_array());
            let connection = spacetime.christoffel(event).map(|gamma| apply(&gamma, tangent));
            from_fn(|i| if i < 4 { tangent[i] } else { -dot(connection[i % 4], part(state, i / 4).to_array()) })
        };
        let (mut path, unit) =
            (Integrator::new(derivative, from_fn(|i| parts[i / 4][i % 4]), FIRST_STEP, TOLERANCE), spacetime.unit());
        let radius = |state: &State| spacetime.clearance(part(state, 0)) / unit;
        let (innermost, outermost) = match spacetime.matched().filter(|_| chart == Chart::Centre) {
            Some(matched) => (0.0, OUTERMOST_RADIUS * matched.pair.masses.total()),
            None => (INNERMOST_RADIUS, OUTERMOST_RADIUS),
        };
        let next = loop {
            let [event, tangent, velocity, axes @ ..]: [DVec4; 6] = from_fn(|index| part(&path.state, index));
            if let Some(next) = spacetime.handoff(event).filter(|_| reach == Reach::AnyChart) {
                break next;
            } else if left <= 0.0 {
                return Ok(Frame { chart, event, metric: metric_at(spacetime, event), velocity, axes });
            }
            let limit = LONGEST_STEP * radius(&path.state) / spatial(tangent).length();
            let limit = if reach == Reach::AnyChart { limit.min(spacetime.step_limit(event, tangent)) } else { limit };
            let step = steps.next().and_then(|_| path.propose((left / unit).min(limit)));
            let step = step.filter(|step| radius(&step.end) <= outermost * 1.01).ok_or(length - left)?;
            path.take(step);
            if radius(&step.end) < innermost * (1.0 - 1e-9) {
                return Err(length - left + unit * (step.length + path.settle(|state| radius(state) - innermost)));
            }
            left = if step.length == left / unit { 0.0 } else { left - unit * step.length };
        };
        parts = from_fn(|index| if index == 0 { next.event } else { next.vector(part(&path.state, index)) });
        chart = next.chart;
    }
}
