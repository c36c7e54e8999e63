//! Carrying a frame along a geodesic of the full metric, by parallel transport.

use std::array::from_fn;

use glam::DVec4;

use super::frame::{Frame, metric_at, spatial};
use super::settings::{INNERMOST_RADIUS, OUTERMOST_RADIUS};
use crate::math::ode::Integrator;
use crate::math::vector::{apply, dot};
use crate::spacetime::Spacetime;

const MOST_STEPS: usize = 20_000;

/// The event, the tangent, the four-velocity and the three axes.
type State = [f64; 24];

fn part(state: &State, index: usize) -> DVec4 {
    DVec4::from_slice(&state[4 * index..])
}

/// The frame after `length` along the geodesic with this tangent. If the geodesic leaves the radii where a camera may
/// be, the error is the length at which it does.
pub fn transport(spacetime: &Spacetime, frame: &Frame, tangent: DVec4, length: f64) -> Result<Frame, f64> {
    let derivative = |state: &State| {
        let (event, tangent) = (part(state, 0).to_array(), part(state, 1).to_array());
        let connection = spacetime.christoffel(event).map(|gamma| apply(&gamma, tangent));
        from_fn(|i| if i < 4 { tangent[i] } else { -dot(connection[i % 4], part(state, i / 4).to_array()) })
    };
    let parts = [frame.event, tangent, frame.velocity, frame.axes[0], frame.axes[1], frame.axes[2]];
    let mut path = Integrator::new(derivative, from_fn(|i| parts[i / 4][i % 4]), 0.5, 1e-11);
    let radius = |state: &State| spatial(part(state, 0)).length();
    let mut left = length;
    for _ in 0..MOST_STEPS {
        if left <= 0.0 {
            let (event, state) = (part(&path.state, 0), &path.state);
            let axes = from_fn(|axis| part(state, 3 + axis));
            return Ok(Frame { event, metric: metric_at(spacetime, event), velocity: part(state, 2), axes });
        }
        // No step may jump across the singularity.
        let limit = 0.5 * radius(&path.state) / spatial(part(&path.state, 1)).length();
        let Some(step) = path.propose(left.min(limit)) else { break };
        if radius(&step.end) < INNERMOST_RADIUS * (1.0 - 1e-9) {
            path.take(step);
            return Err(length - left + step.length + path.settle(|state| radius(state) - INNERMOST_RADIUS));
        }
        if radius(&step.end) > OUTERMOST_RADIUS * 1.01 {
            break;
        }
        left -= step.length;
        path.take(step);
    }
    Err(length - left)
}
