//! The reference tracer: the geodesic equation in double precision, with the Christoffel symbols of the metric as the
//! paper writes it. It is slow and plain, and shares no arithmetic with the fast kernel that it checks.

use std::array::from_fn;

use glam::{DVec3, DVec4};

use super::hit::{Fate, Hit, sheet};
use super::setup::{STRETCH, TRAPPED_IMPACT_SQUARED, TraceSetup};
use crate::camera::{Photon, four_vector, metric_at, spatial};
use crate::math::ode::Integrator;
use crate::math::vector::{apply, dot};
use crate::spacetime::{HORIZON, Spacetime};

const TOLERANCE: f64 = 5e-9;
const MOST_STEPS: usize = 5000;

/// The event, then the tangent, which points into the past.
type State = [f64; 8];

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
    pub fn of(hit: &Hit, epoch: f64) -> Self {
        Self {
            fate: hit.fate(),
            direction: hit.direction.as_dvec3(),
            shift: hit.shift.into(),
            v: epoch + f64::from(hit.v),
            radius: hit.radius.into(),
            sweep: hit.sweep.into(),
            sheet: hit.branch() >> 3,
            evaluations: hit.evaluations(),
            constraint_error: hit.constraint_error().into(),
        }
    }

    pub fn hit(&self, epoch: f64) -> Hit {
        Hit {
            direction: self.direction.as_vec3(),
            shift: self.shift as f32,
            v: (self.v - epoch) as f32,
            radius: self.radius as f32,
            sweep: self.sweep as f32,
            tag: Hit::tag(self.fate, self.sheet, self.evaluations, self.constraint_error as f32),
        }
    }
}

fn event(state: &State) -> DVec4 {
    DVec4::from_slice(state)
}

fn tangent(state: &State) -> DVec4 {
    DVec4::from_slice(&state[4..])
}

fn radius(state: &State) -> f64 {
    spatial(event(state)).length()
}

fn is_outbound(state: &State) -> bool {
    spatial(event(state)).dot(spatial(tangent(state))) > 0.0
}

fn photon_at(spacetime: &Spacetime, state: &State) -> Photon {
    Photon { event: event(state), momentum: -(metric_at(spacetime, event(state)) * tangent(state)) }
}

pub fn trace(setup: &TraceSetup, photon: Photon) -> Ending {
    follow(setup, photon, f64::INFINITY, |_| ())
}

/// The ray's ending, and the photon at points along it, about `spacing` × r apart, from the camera on.
pub fn trace_path(setup: &TraceSetup, photon: Photon, spacing: f64) -> (Ending, Vec<Photon>) {
    let mut path = Vec::new();
    (follow(setup, photon, spacing, |state| path.push(photon_at(&setup.spacetime, state))), path)
}

fn follow(setup: &TraceSetup, photon: Photon, spacing: f64, mut visit: impl FnMut(&State)) -> Ending {
    let (spacetime, photon) = (&setup.spacetime, setup.launched(photon));
    // d²xᵃ/dλ² = −Γᵃ_bc kᵇ kᶜ
    let geodesic = |state: &State| {
        let (k, gamma) = (tangent(state).to_array(), spacetime.christoffel(event(state).to_array()));
        from_fn(|i| if i < 4 { k[i] } else { -dot(k, apply(&gamma[i - 4], k)) })
    };
    let start = [photon.event, -(metric_at(spacetime, photon.event).inverse() * photon.momentum)];
    let first_step = 0.25 * spatial(photon.event).length() / spatial(start[1]).length().max(0.1);
    let mut ray =
        Integrator::new(geodesic, from_fn(|i| start[i / 4][i % 4]), first_step, TOLERANCE * setup.tolerance_scale);
    let (mut fate, mut sweep, mut sheet) = (Fate::Failed, 0.0, 0);
    for _ in 0..MOST_STEPS {
        visit(&ray.state);
        if let Some(met) = fate_here(setup, &ray.state, fate) {
            fate = met;
            break;
        }
        let before = ray.state;
        let pace = spacing * radius(&before) / spatial(tangent(&before)).length();
        let Some(step) = ray.propose(step_limit(setup, &before).min(pace)) else { break };
        ray.take(step);
        let height = |state: &State| (radius(state) - HORIZON).abs() - STRETCH;
        if height(&before) > 0.0 && height(&ray.state) < 0.0 && is_captured(spacetime, &ray.state) {
            ray.settle(height);
        }
        if let Some([inner, outer]) = setup.disk.filter(|_| before[3] != 0.0 && before[3] * ray.state[3] <= 0.0) {
            ray.settle(|state| state[3]);
            ray.state[3] = 0.0;
            let r = radius(&ray.state);
            fate = if (inner..=outer).contains(&r) { Fate::Disk } else { fate };
            sheet += sheet::of_miss(r, [inner, outer], is_outbound(&ray.state));
        }
        sweep += angle_between(spatial(event(&before)), spatial(event(&ray.state)));
    }

    let end = photon_at(spacetime, &ray.state);
    let (n, k) = (spatial(end.event).normalize(), tangent(&ray.state));
    let constraint_error =
        end.momentum.dot(k).abs() / (end.momentum * k).abs().element_sum().max(end.momentum.x.powi(2));
    let (v, evaluations) = (end.event.x, ray.evaluations);
    let ending = Ending { fate, direction: n, shift: 0.0, v, radius: 0.0, sweep, sheet, evaluations, constraint_error };
    match fate {
        Fate::Sky => escape(end, k, ending),
        Fate::Disk => Ending { shift: disk_shift(spacetime, end), radius: radius(&ray.state), ..ending },
        Fate::Horizon => ending,
        _ => Ending { direction: DVec3::ZERO, ..ending },
    }
}

fn angle_between(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

fn fate_here(setup: &TraceSetup, state: &State, so_far: Fate) -> Option<Fate> {
    if so_far == Fate::Disk {
        Some(Fate::Disk)
    } else if (radius(state) - HORIZON).abs() <= STRETCH + 1e-8 && is_captured(&setup.spacetime, state) {
        Some(Fate::Horizon)
    } else {
        (radius(state) >= setup.exit_radius() && is_outbound(state)).then_some(Fate::Sky)
    }
}

/// Whether a ray that comes within the stretched horizon stays there. From inside, those of negative energy only
/// approach r = 2. The margin takes in the horizon's own generators, which a camera at r = 2 sees.
fn is_trapped(spacetime: &Spacetime, state: &State) -> bool {
    let Photon { event, momentum } = photon_at(spacetime, state);
    let (energy, l_squared) = (-momentum.x, spatial(event).cross(spatial(momentum)).length_squared());
    energy < 1e-7 * tangent(state).x.abs() || l_squared > TRAPPED_IMPACT_SQUARED * energy * energy
}

fn is_captured(spacetime: &Spacetime, state: &State) -> bool {
    radius(state) >= HORIZON && !is_outbound(state) || is_trapped(spacetime, state)
}

/// Keeps a step, taken as a straight line, from running far across a surface where the equation is not smooth.
fn step_limit(setup: &TraceSetup, state: &State) -> f64 {
    let (x, k, r) = (spatial(event(state)), spatial(tangent(state)), radius(state));
    let to_sphere = |sphere: f64| {
        let (middle, speed) = (-x.dot(k) / k.length_squared(), k.length());
        let half_chord = (sphere * sphere - (x + k * middle).length_squared()).sqrt() / speed;
        [middle - half_chord, middle + half_chord].into_iter().find(|&length| length * speed > 1e-3 * sphere)
    };
    let fade = setup.spacetime.fade();
    let to_fade =
        [fade.inner, fade.outer].into_iter().filter(|_| !setup.spacetime.tide().is_zero()).filter_map(to_sphere);
    let to_plane = setup.disk.map(|_| -1.02 * x.z / k.z).filter(|&length| length > 0.0).map(|length| length.max(1e-3));
    // The tangent grows without bound at the horizon, so each step covers only part of what is left.
    let height = (r - HORIZON).abs();
    let approaches = if r > HORIZON { !is_outbound(state) } else { is_trapped(&setup.spacetime, state) };
    let to_horizon =
        (height > STRETCH && approaches).then(|| (0.6 * height).min(height - 0.99 * STRETCH) * r / x.dot(k).abs());
    to_fade.chain(to_plane).chain(to_horizon).fold(0.9 * r / k.length(), f64::min)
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
    let mut rest = Integrator::new(orbit, [1.0, -n.dot(k) / energy, 0.0, 0.0], 0.5, 1e-12);
    while rest.state[0] > 0.0 {
        let Some(step) = rest.propose(0.5) else {
            return Ending { fate: Fate::Failed, direction: DVec3::ZERO, ..ending };
        };
        rest.take(step);
    }
    rest.settle(|state| state[0]);
    let [_, _, angle, delay] = rest.state;
    let direction = n * angle.cos() + k.reject_from_normalized(n).normalize_or_zero() * angle.sin();
    Ending { direction, shift: energy.recip(), v: ending.v + delay, sweep: ending.sweep + angle, ..ending }
}

/// The disk circles counter-clockwise at Kepler's rate, normalised in the full metric. It is a prop, not a solution.
fn disk_shift(spacetime: &Spacetime, photon: Photon) -> f64 {
    let x = spatial(photon.event);
    let motion = four_vector(1.0, DVec3::Z.cross(x) * x.length().powf(-1.5));
    let norm_squared = -motion.dot(metric_at(spacetime, photon.event) * motion);
    // A tide can be so strong that this motion would outrun light. The disk goes dark there.
    norm_squared.max(1e-6).sqrt() / (-photon.momentum.dot(motion)).max(1e-6)
}
