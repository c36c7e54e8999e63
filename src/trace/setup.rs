//! What a batch of rays travels through, and where it may stop.

use std::ops::RangeInclusive;

use glam::DVec4;

use crate::camera::{Photon, spatial};
use crate::spacetime::Spacetime;

/// A ray traced backward only approaches r = 2. It has met the horizon once it is this close.
pub const STRETCH: f64 = 0.02;

/// A ray whose squared impact parameter is above this turns round within the stretched horizon, or barely beyond.
pub const TRAPPED_IMPACT_SQUARED: f64 = 380.0;

/// A ray within the first of these angles of the disk's plane is tilted by the second. It would otherwise never cross
/// the plane, or cross it wherever rounding says. Now it sees what its neighbours on both sides do.
pub const IN_PLANE: f64 = 1e-7;
pub const OUT_OF_PLANE: f64 = 1e-6;

/// No ray that can be resolved circles the hole for longer than this.
const LONGEST_ORBITING: f64 = 400.0;

#[derive(Clone, Debug)]
pub struct TraceSetup {
    pub spacetime: Spacetime,
    /// The radii of an opaque disk in the plane z = 0.
    pub disk: Option<[f64; 2]>,
    /// Whether rays must run all the way to the stretched horizon. If not, they stop once capture is certain.
    pub horizon_points: bool,
    /// Events that span those at which the rays start. The hits count their v from the first.
    pub starts: Vec<DVec4>,
    /// Multiplies the integrator's usual tolerance.
    pub tolerance_scale: f64,
}

impl TraceSetup {
    /// Rays from these events, to their very ends, with no disk.
    pub fn new(spacetime: &Spacetime, starts: Vec<DVec4>) -> Self {
        Self { spacetime: spacetime.clone(), disk: None, horizon_points: true, starts, tolerance_scale: 1.0 }
    }

    pub fn epoch(&self) -> f64 {
        self.starts[0].x
    }

    /// The photon with which a ray starts.
    pub fn launched(&self, photon: Photon) -> Photon {
        let (x, l) = (spatial(photon.event), spatial(photon.event).cross(spatial(photon.momentum)));
        if self.disk.is_none() || x.z.abs() >= IN_PLANE * x.length() || l.x.abs() + l.y.abs() >= IN_PLANE * l.z.abs() {
            return photon;
        }
        Photon { event: photon.event.with_w(0.0), momentum: photon.momentum.with_w(OUT_OF_PLANE * l.z / x.length()) }
    }

    /// Beyond this radius an outgoing ray meets nothing more, and finishes in Schwarzschild's spacetime.
    pub fn exit_radius(&self) -> f64 {
        let fade = if self.spacetime.tide().is_zero() { 0.0 } else { self.spacetime.fade().outer };
        // The series for the last stretch needs r ≥ 12.
        fade.max(self.disk.map_or(0.0, |[_, outer]| 1.02 * outer)).max(12.0)
    }

    /// The v at which these rays can be within the fade. Light that climbs out takes 2 in v for each 1 in r.
    pub fn tidal_span(&self) -> RangeInclusive<f64> {
        let outer = self.spacetime.fade().outer;
        let spans = self.starts.iter().map(|start| {
            let r = spatial(*start).length();
            let latest = start.x - 2.0 * (r - outer).max(0.0);
            (latest - 6.0 * outer - 4.0 * r.max(1.0).ln() - LONGEST_ORBITING, latest)
        });
        let (earliest, latest) = spans.fold((f64::MAX, f64::MIN), |all, span| (all.0.min(span.0), all.1.max(span.1)));
        earliest..=latest
    }
}
