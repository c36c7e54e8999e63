//! The end of a ray, in double precision.

use glam::DVec3;

use crate::trace::hit::{Fate, Hit, SHEET_SHIFT};
use crate::trace::setup::TraceSetup;

/// Where a ray ended. The fields mean what those of [`Hit`] do, but v is not counted from the camera's.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    pub fate: Fate,
    pub direction: DVec3,
    pub shift: f64,
    pub v: f64,
    pub radius: f64,
    pub sweep: f64,
    pub(super) sheet: u32,
    pub(super) evaluations: u32,
    pub(super) constraint_error: f64,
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
            sheet: hit.branch() >> SHEET_SHIFT,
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
