//! A geodesic within one chart.

use std::array::from_fn;

use glam::{DVec3, DVec4};

use super::Ending;
use crate::camera::{Photon, metric_at, spatial};
use crate::math::ode::Integrator;
use crate::math::vector::{apply, dot};
use crate::spacetime::Spacetime;
use crate::trace::setup::TraceSetup;

const TOLERANCE: f64 = 5e-9;
/// The first step, as a share of the distance to a hole, for a ray taken to have at least this speed.
const FIRST_STEP: f64 = 0.25;
const LEAST_SPEED: f64 = 0.1;
/// A ray that needs more has failed. That is some 5,000 steps.
const MOST_EVALUATIONS: u32 = 60_000;

/// The event, then the tangent, which points into the past.
pub type State = [f64; 8];

pub fn event(state: &State) -> DVec4 {
    DVec4::from_slice(state)
}

pub fn tangent(state: &State) -> DVec4 {
    DVec4::from_slice(&state[4..])
}

pub fn radius(state: &State) -> f64 {
    spatial(event(state)).length()
}

pub fn is_outbound(state: &State) -> bool {
    spatial(event(state)).dot(spatial(tangent(state))) > 0.0
}

pub fn angle_between(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

pub fn photon_at(spacetime: &Spacetime, state: &State) -> Photon {
    let momentum = -(metric_at(spacetime, event(state)) * tangent(state));
    Photon { chart: spacetime.chart(), event: event(state), momentum }
}

/// A ray's way through the chart of `spacetime`.
pub struct Leg<'a> {
    pub setup: &'a TraceSetup,
    pub spacetime: &'a Spacetime,
    pub spacing: f64,
    pub path: Option<&'a mut Vec<Photon>>,
}

impl<'a> Leg<'a> {
    /// d²xᵃ/dλ² = −Γᵃ_bc kᵇ kᶜ
    pub fn geodesic(&self, photon: Photon) -> Integrator<impl Fn(&State) -> State + use<'a>, 8> {
        let spacetime = self.spacetime;
        let equation = move |state: &State| {
            let (k, gamma) = (tangent(state).to_array(), spacetime.christoffel(event(state).to_array()));
            from_fn(|i| if i < 4 { k[i] } else { -dot(k, apply(&gamma[i - 4], k)) })
        };
        let start = [photon.event, -(metric_at(spacetime, photon.event).inverse() * photon.momentum)];
        let first_step = FIRST_STEP * spacetime.clearance(photon.event)
            / spacetime.unit()
            / spatial(start[1]).length().max(LEAST_SPEED);
        Integrator::new(equation, from_fn(|i| start[i / 4][i % 4]), first_step, TOLERANCE * self.setup.tolerance_scale)
    }

    pub fn visit(&mut self, state: &State) {
        if let Some(path) = &mut self.path {
            path.push(photon_at(self.spacetime, state));
        }
    }

    /// Takes a step of at most `limit`, within the chart. Returns whether it could.
    pub fn step(&self, ray: &mut Integrator<impl Fn(&State) -> State, 8>, limit: f64, before: &Ending) -> bool {
        let (spacetime, x, k) = (self.spacetime, event(&ray.state), tangent(&ray.state));
        let pace = self.spacing * spacetime.clearance(x) / spacetime.unit() / spatial(k).length();
        let step = ray.propose(limit.min(pace).min(spacetime.step_limit(x, k)));
        step.filter(|_| before.evaluations + ray.evaluations < MOST_EVALUATIONS).map(|step| ray.take(step)).is_some()
    }

    /// The photon in the next chart, if it should go there.
    pub fn handoff(&self, state: &State) -> Option<Photon> {
        let next = self.spacetime.handoff(event(state))?;
        Some(Photon {
            chart: next.chart,
            event: next.event,
            momentum: next.covector(photon_at(self.spacetime, state).momentum),
        })
    }

    /// Notes where the leg has ended, and returns the photon there.
    pub fn close(&self, state: &State, evaluations: u32, ending: &mut Ending) -> Photon {
        let (end, k) = (photon_at(self.spacetime, state), tangent(state));
        let size = (end.momentum * k).abs().element_sum().max(end.momentum.x.powi(2));
        (ending.v, ending.constraint_error) = (end.event.x, end.momentum.dot(k).abs() / size);
        ending.evaluations += evaluations;
        end
    }
}
