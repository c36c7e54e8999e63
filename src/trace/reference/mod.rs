//! The reference tracer: the geodesic equation in double precision, with the Christoffel symbols of the metric as the
//! paper writes it. It is slow and plain, and shares no arithmetic with the fast kernel that it checks.

mod ending;
mod exterior;
mod geodesic;
mod near_hole;

use super::kernel::constants::UNBENT_SWEEP;
use super::setup::TraceSetup;
use crate::camera::Photon;
pub use ending::Ending;
use geodesic::Leg;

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
    let mut ending = Ending { sweep: setup.extent.as_ref().map_or(0.0, |_| UNBENT_SWEEP.into()), ..Ending::failed() };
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
