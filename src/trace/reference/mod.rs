//! The reference tracer: the geodesic equation in double precision, with the Christoffel symbols of the metric as the
//! paper writes it. It is slow and plain, and shares no arithmetic with the fast kernel that it checks.

mod exterior;
mod geodesic;
mod near_hole;

use glam::DVec3;

use super::hit::{Fate, Hit};
use super::kernel::constants::UNBENT_SWEEP;
use super::setup::TraceSetup;
use crate::camera::Photon;
use geodesic::Leg;

/// Where a ray ended. The fields mean what those of [`Hit`] do, but v is not counted from the camera's.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    pub fate: Fate,
    pub direction: DVec3,
    pub shift: f64,
    pub v: f64,
    pub radius: f64,
    pub sweep: f64,
    sheet: u32,
    evaluations: u32,
    constraint_error: f64,
}

impl Ending {
    pub fn failed() -> Self {
        let (fate, direction) = (Fate::Failed, DVec3::ZERO);
        Self {
            fate,
            direction,
            shift: 0.0,
            v: 0.0,
            radius: 0.0,
            sweep: 0.0,
            sheet: 0,
            evaluations: 0,
            constraint_error: 0.0,
        }
    }

    pub fn of(hit: &Hit, setup: &TraceSetup) -> Self {
        Self {
            fate: hit.fate(),
            direction: hit.direction.as_dvec3(),
            shift: hit.shift.into(),
            v: setup.epochs()[hit.fate().chart() as usize] + f64::from(hit.v),
            radius: hit.radius.into(),
            sweep: hit.sweep.into(),
            sheet: hit.branch() >> 3,
            evaluations: hit.evaluations(),
            constraint_error: hit.constraint_error().into(),
        }
    }

    pub fn hit(&self, setup: &TraceSetup) -> Hit {
        Hit {
            direction: self.direction.as_vec3(),
            shift: self.shift as f32,
            v: (self.v - setup.epochs()[self.fate.chart() as usize]) as f32,
            radius: self.radius as f32,
            sweep: self.sweep as f32,
            tag: Hit::tag(self.fate, self.sheet, self.evaluations, self.constraint_error as f32),
        }
    }
}

pub fn trace(setup: &TraceSetup, photon: Photon) -> Ending {
    follow(setup, photon, f64::INFINITY, None)
}

/// The ray's ending, and the photon at points along it, from the camera on. They are about `spacing` times their
/// distance from a hole apart. Where the ray changes its chart, it is given in both.
pub fn trace_path(setup: &TraceSetup, photon: Photon, spacing: f64) -> (Ending, Vec<Photon>) {
    let mut path = Vec::new();
    (follow(setup, photon, spacing, Some(&mut path)), path)
}

fn follow(setup: &TraceSetup, photon: Photon, spacing: f64, mut path: Option<&mut Vec<Photon>>) -> Ending {
    let mut ending = Ending { sweep: setup.course.as_ref().map_or(0.0, |_| UNBENT_SWEEP.into()), ..Ending::failed() };
    let mut next = Some(setup.launched(photon));
    while let Some(photon) = next {
        let leg = Leg { setup, spacetime: &setup.spacetime.in_chart(photon.chart), spacing, path: path.as_deref_mut() };
        next = match photon.chart.hole() {
            Some(hole) => near_hole::follow(leg, hole, photon, &mut ending),
            None => exterior::follow(leg, photon, &mut ending),
        };
    }
    ending
}
