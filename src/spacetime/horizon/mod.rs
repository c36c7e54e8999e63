//! The isolated horizon r = 2: its geometry at one instant, and its heating over time. The paper's Sec. IV.
//!
//! Everything is computed as a departure from the round horizon, so that the weakest tide keeps its digits.

mod deformation;
mod field;
mod heating;
mod slice;
#[cfg(test)]
mod tests;

use glam::DVec3;

use super::Spacetime;
use crate::math::vector::direction_of;
pub use field::{Field, colour_range, extremes, field_range};
pub use heating::{Heating, MassGain, flux};
pub use slice::Slice;

/// The Gaussian curvature of the undeformed horizon, 1/(2M)².
pub const ROUND_CURVATURE: f64 = 0.25;
/// κ₀, the surface gravity of the undeformed horizon, 1/4M.
pub const ROUND_SURFACE_GRAVITY: f64 = 0.25;
/// The area of the undeformed horizon, 16πM².
pub const ROUND_AREA: f64 = 16.0 * std::f64::consts::PI;

/// The state of one of the horizon's generators at one instant.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct HorizonPoint {
    /// The Gaussian curvature of the induced metric.
    pub curvature: f64,
    pub surface_gravity: f64,
    /// σ_AB σ^AB, of the trace-free shear.
    pub shear_squared: f64,
    /// The paper's flux function, which belongs to the whole horizon.
    pub flux: f64,
    /// Θ of the induced metric. It vanishes to the paper's order, so it measures what the metric leaves out.
    pub expansion: f64,
}

/// The horizon at `v` in the direction `n`, which may have any length but zero.
pub fn point(spacetime: &Spacetime, v: f64, n: DVec3) -> HorizonPoint {
    let (slice, n) = (Slice::new(spacetime, v), direction_of(n).unwrap_or(DVec3::NAN));
    let (expansion, shear_squared) = slice.expansion_and_shear_squared(n);
    HorizonPoint {
        curvature: ROUND_CURVATURE + slice.curvature_change(n),
        surface_gravity: ROUND_SURFACE_GRAVITY + slice.surface_gravity_change(n),
        shear_squared,
        flux: flux(spacetime, v),
        expansion,
    }
}
