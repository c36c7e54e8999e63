//! The horizon and its heating, for other programs.

use std::f64::consts::PI;

use super::Spacetime;
use crate::camera::unit_vector;
use crate::error::Result;
use crate::spacetime::horizon::{Heating, ROUND_CURVATURE, ROUND_SURFACE_GRAVITY, Slice, flux};

/// The horizon at one instant, in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HorizonPoint {
    /// The Gaussian curvature, which is 1/4M² with no tide.
    pub curvature: f64,
    /// With no tide it is 1/4M.
    pub surface_gravity: f64,
    /// σ_AB σ^AB / 8π: the mass gained in unit time by unit area.
    pub heating: f64,
    /// The fractional change of radius of the surface in flat space that has this curvature, to first order.
    pub radius_change: f64,
}

/// Of a pair, these give the horizon of the chart's hole, and in the centre's chart the first hole's, on its own clock.
impl Spacetime {
    /// The horizon at `v`, in a direction of any length.
    pub fn horizon(&self, v: f64, direction: [f64; 3]) -> Result<HorizonPoint> {
        let (slice, n, unit) =
            (Slice::new(&self.inner, self.own_time(v)?), unit_vector(direction.into())?, self.inner.unit());
        Ok(HorizonPoint {
            curvature: (ROUND_CURVATURE + slice.curvature_change(n)) / (unit * unit),
            surface_gravity: (ROUND_SURFACE_GRAVITY + slice.surface_gravity_change(n)) / unit,
            heating: slice.expansion_and_shear_squared(n).1 / (8.0 * PI * unit * unit),
            radius_change: slice.shape(n),
        })
    }

    /// dM/dv: the paper's flux function, which is the heating over the whole horizon.
    pub fn heating(&self, v: f64) -> Result<f64> {
        Ok(flux(&self.inner, self.own_time(v)?))
    }

    /// The integral of [`heating`](Self::heating) from one v to another.
    pub fn mass_gained(&self, start: f64, end: f64) -> Result<f64> {
        let (start, end) = (self.own_time(start)?, self.own_time(end)?);
        let gained = Heating::new(&self.inner).between(start.min(end), start.max(end)).renormalised;
        Ok(gained * self.inner.unit() * (end - start).signum())
    }
}
