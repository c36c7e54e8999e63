//! A ray's way through a hole's chart: to its horizon or its disk, or out.

use glam::{DMat4, DVec3, DVec4};

use super::Ending;
use super::geodesic::{Leg, State, angle_between, event, is_outbound, photon_at, radius, tangent};
use crate::camera::{Photon, four_vector, metric_at, spatial};
use crate::math::ode::Integrator;
use crate::spacetime::{HORIZON, Spacetime};
use crate::trace::hit::{Fate, sheet};
use crate::trace::setup::{DISK_SHIFT_FLOOR, GENERATOR_MARGIN, STRETCH, TRAPPED_IMPACT_SQUARED};

/// A ray this near the stretched horizon is on it.
const ON_HORIZON: f64 = 1e-8;
/// A step covers at most these shares of r, and of r − 2 on the way to the horizon.
const MOST_OF_RADIUS: f64 = 0.9;
const MOST_OF_HEIGHT: f64 = 0.6;
/// Steps aim just past the disk's plane and the stretched horizon, by these factors, so that they cross them.
const PAST_PLANE: f64 = 1.02;
const PAST_HORIZON: f64 = 0.99;
/// So that a ray on a surface moves on: the shortest step toward the plane, and toward a sphere in its radius.
const SHORTEST_APPROACH: f64 = 1e-3;
/// The longest step and the tolerance of the last stretch.
const ESCAPE_STEP: f64 = 0.5;
const ESCAPE_TOLERANCE: f64 = 1e-12;

/// Returns the photon with which the ray goes on in a pair's exterior, unless it has ended.
pub fn follow(mut leg: Leg<'_>, hole: usize, photon: Photon, ending: &mut Ending) -> Option<Photon> {
    let (spacetime, disk, is_pair) = (leg.spacetime, leg.setup.disks[hole], leg.spacetime.matched().is_some());
    let (mut ray, mut on_disk) = (leg.geodesic(photon), false);
    let height = |state: &State| (radius(state) - HORIZON).abs() - STRETCH;
    let (fate, next) = loop {
        let before = ray.state;
        leg.visit(&before);
        if on_disk {
            break (Fate::Disk, None);
        } else if height(&before) <= ON_HORIZON && is_captured(spacetime, &before) {
            break (Fate::Horizon, None);
        } else if !is_pair && radius(&before) >= leg.setup.exit_radius() && is_outbound(&before) {
            break (Fate::Sky, None);
        }
        let next = leg.handoff(&before);
        if next.is_some() || !leg.step(&mut ray, step_limit(spacetime, leg.setup.has_disk(), &before), ending) {
            break (Fate::Failed, next);
        }
        if height(&before) > 0.0 && height(&ray.state) < 0.0 && is_captured(spacetime, &ray.state) {
            ray.settle(height);
        }
        if leg.setup.has_disk() && before[3] != 0.0 && before[3] * ray.state[3] <= 0.0 {
            ray.settle(|state| state[3]);
            ray.state[3] = 0.0;
            let (r, [inner, outer]) = (radius(&ray.state), disk.unwrap_or(sheet::NO_DISK));
            on_disk = (inner..=outer).contains(&r);
            ending.sheet += sheet::of_miss(r, [inner, outer], is_outbound(&ray.state));
        }
        let weight = |state: &State| if is_pair { (sheet::PHOTON_SPHERE / radius(state)).min(1.0) } else { 1.0 };
        let arc = angle_between(spatial(event(&before)), spatial(event(&ray.state)));
        ending.sweep += arc * weight(&before).midpoint(weight(&ray.state));
    };

    let end = leg.close(&ray.state, ray.evaluations, ending);
    let met = Ending { fate: fate.of_hole(hole), direction: spatial(end.event).normalize(), ..*ending };
    *ending = match fate {
        Fate::Sky => escape(end, tangent(&ray.state), met),
        Fate::Disk => Ending { shift: disk_shift(spacetime, end), radius: radius(&ray.state), ..met },
        Fate::Horizon => met,
        _ => *ending,
    };
    next
}

/// Whether a ray that comes within the stretched horizon stays there. From inside, those of negative energy only
/// approach r = 2.
fn is_trapped(spacetime: &Spacetime, state: &State) -> bool {
    let Photon { event, momentum, .. } = photon_at(spacetime, state);
    let (energy, l_squared) = (-momentum.x, spatial(event).cross(spatial(momentum)).length_squared());
    energy < GENERATOR_MARGIN * tangent(state).x.abs() || l_squared > TRAPPED_IMPACT_SQUARED * energy * energy
}

fn is_captured(spacetime: &Spacetime, state: &State) -> bool {
    radius(state) >= HORIZON && !is_outbound(state) || is_trapped(spacetime, state)
}

/// Keeps a step, taken as a straight line, from running far across a surface where the equation is not smooth.
fn step_limit(spacetime: &Spacetime, has_disk: bool, state: &State) -> f64 {
    let (x, k, r) = (spatial(event(state)), spatial(tangent(state)), radius(state));
    let to_sphere = |sphere: f64| {
        let (middle, speed) = (-x.dot(k) / k.length_squared(), k.length());
        let half_chord = (sphere * sphere - (x + k * middle).length_squared()).sqrt() / speed;
        [middle - half_chord, middle + half_chord]
            .into_iter()
            .find(|&length| length * speed > SHORTEST_APPROACH * sphere)
    };
    let fade = spacetime.fade();
    let to_fade = [fade.inner, fade.outer].into_iter().filter(|_| !spacetime.tide().is_zero()).filter_map(to_sphere);
    let to_plane = has_disk
        .then(|| -PAST_PLANE * x.z / k.z)
        .filter(|&length| length > 0.0)
        .map(|length| length.max(SHORTEST_APPROACH));
    // The tangent grows without bound at the horizon, so each step covers only part of what is left.
    let height = (r - HORIZON).abs();
    let approaches = if r > HORIZON { !is_outbound(state) } else { is_trapped(spacetime, state) };
    let to_horizon = (height > STRETCH && approaches)
        .then(|| (MOST_OF_HEIGHT * height).min(height - PAST_HORIZON * STRETCH) * r / x.dot(k).abs());
    to_fade.chain(to_plane).chain(to_horizon).fold(MOST_OF_RADIUS * r / k.length(), f64::min)
}

/// The last stretch, in Schwarzschild's spacetime. With u = 1/r and dτ = E dλ/r², the orbit obeys
/// u″ = −b² (u − 3u²) and φ′ = b, and it ends at u = 0.
fn escape(photon: Photon, tangent: DVec4, ending: Ending) -> Ending {
    let (x, k, energy) = (spatial(photon.event), spatial(tangent), -photon.momentum.x);
    let (r, n) = (x.length(), x.normalize());
    let b = x.cross(k).length() / energy;
    // Measured in the starting radius, so that every variable is of order 1.
    let beta = b / r;
    let orbit = |&[u, slope, _, _]: &[f64; 4]| {
        [slope, -beta * beta * (u - 3.0 * u * u / r), beta, -r * beta * beta / (1.0 - slope)]
    };
    let mut rest = Integrator::new(orbit, [1.0, -n.dot(k) / energy, 0.0, 0.0], ESCAPE_STEP, ESCAPE_TOLERANCE);
    while rest.state[0] > 0.0 {
        let Some(step) = rest.propose(ESCAPE_STEP) else {
            return Ending { fate: Fate::Failed, direction: DVec3::ZERO, ..ending };
        };
        rest.take(step);
    }
    rest.settle(|state| state[0]);
    let [_, _, angle, delay] = rest.state;
    let direction = n * angle.cos() + k.reject_from_normalized(n).normalize_or_zero() * angle.sin();
    Ending { direction, shift: energy.recip(), v: ending.v + delay, sweep: ending.sweep + angle, ..ending }
}

/// The disk circles counter-clockwise at Kepler's rate, normalised in the full metric, or in a pair the paper's. This
/// motion is prescribed, and is no geodesic of the deformed metric.
fn disk_shift(spacetime: &Spacetime, photon: Photon) -> f64 {
    let x = spatial(photon.event);
    let motion = four_vector(1.0, DVec3::Z.cross(x) * x.length().powf(-1.5));
    let paper = || DMat4::from_cols_array_2d(&spacetime.paper_metric(photon.event.into()));
    let metric = if spacetime.matched().is_some() { paper() } else { metric_at(spacetime, photon.event) };
    let norm_squared = -motion.dot(metric * motion);
    norm_squared.max(DISK_SHIFT_FLOOR).sqrt() / (-photon.momentum.dot(motion)).max(DISK_SHIFT_FLOOR)
}
