//! A ray's way through a pair's exterior, to a hole's chart or to the sky.

use super::Ending;
use super::geodesic::{Leg, State, angle_between, event, is_outbound, radius, tangent};
use crate::camera::{Photon, spatial};
use crate::spacetime::pair::Matched;
use crate::trace::hit::{Fate, sheet};
use crate::trace::kernel::constants::BENDING_WEIGHT;

/// A step aims at this multiple of the last sphere's radius, so that it crosses it.
const PAST_SPHERE: f64 = 1.01;

/// Returns the photon with which the ray goes on in a hole's chart, unless it has ended.
pub fn follow(mut leg: Leg<'_>, photon: Photon, ending: &mut Ending) -> Option<Photon> {
    let (matched, sphere) = (leg.spacetime.matched()?, leg.setup.extent.as_ref()?.sphere);
    let mut ray = leg.geodesic(photon);
    let (next, escaped) = loop {
        let before = ray.state;
        leg.visit(&before);
        let (next, escaped) = (leg.handoff(&before), radius(&before) > sphere * (1.0 - 1e-9) && is_outbound(&before));
        let to_sphere = (PAST_SPHERE * sphere - radius(&before)) / spatial(tangent(&before)).length();
        if next.is_some() || escaped || !leg.step(&mut ray, to_sphere, ending) {
            break (next, escaped);
        }
        if radius(&ray.state) > sphere {
            // The exterior still varies here, so where a ray leaves it would show as noise.
            ray.settle(|state| radius(state) / sphere - 1.0);
        }
        if leg.setup.has_disk() && before[3] != 0.0 && before[3] * ray.state[3] <= 0.0 {
            let share = before[3] / (before[3] - ray.state[3]);
            let crossing = std::array::from_fn(|i| before[i] + share * (ray.state[i] - before[i]));
            ending.sheet += sheet::RIM * u32::from(nears_a_hole(matched, &crossing));
        }
        ending.sweep +=
            f64::from(BENDING_WEIGHT) * angle_between(spatial(tangent(&before)), spatial(tangent(&ray.state)));
    };
    let end = leg.close(&ray.state, ray.evaluations, ending);
    if escaped {
        escape(end, matched.pair.masses.total(), ending);
    }
    next
}

/// Whether the ray approaches the hole whose chart is nearer.
fn nears_a_hole(matched: &Matched, state: &State) -> bool {
    let [now, soon] = [0.0, 1e-3].map(|length| {
        let distances = matched.distances(event(state) + tangent(state) * length);
        (distances[0] / matched.outer(0)).min(distances[1] / matched.outer(1))
    });
    soon < now
}

/// The last stretch, to first order in the pair's whole mass.
fn escape(photon: Photon, mass: f64, ending: &mut Ending) {
    let (x, heading) = (spatial(photon.event), -spatial(photon.momentum).normalize());
    let reach = x.length() + x.dot(heading);
    ending.direction = (heading - 2.0 * mass * x.reject_from_normalized(heading) / (x.length() * reach)).normalize();
    ending.v += x.dot(heading) + 2.0 * mass * (reach / (4.0 * mass)).ln();
    (ending.fate, ending.shift) = (Fate::Sky, -photon.momentum.x.recip());
}
