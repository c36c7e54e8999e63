//! Two holes that circle or pass each other: where each is, how its clock runs, and the tide that it feels.
//!
//! Hole 0 is "the hole", of mass 1, and hole 1 the companion. `docs/physics.md` gives the formulas and their sources.

mod frames;
mod motion;
mod orbit;

use glam::DVec3;

use super::binary::{InTime, history_of, point_mass_moments};
use super::{History, Moment};
use crate::math::vector::dot;
use crate::math::{Real, Series, Symmetric, sin_cos};
pub use frames::{Body, Hole, isotropic_factors};
pub use motion::Masses;
use orbit::{LEAST_ECCENTRICITY, Orbit};

/// The buffer's radii round a hole, in units of its own mass. Within the first the metric is the paper's, and beyond
/// the second it is the exterior's. The rule for the second was fitted to where the Ricci residual is least.
pub fn buffer_radii(masses: Masses, closest: f64, hole: usize) -> [f64; 2] {
    let (own, other) = (masses.0[hole], masses.0[1 - hole]);
    let outer = closest * (1.15 * (own / closest).powf(0.3)).min(0.8 / (1.0 + (other / own).powf(0.3))) / own;
    [(outer / 3.0).max(4.0), outer]
}

/// Times t are the sky's. Proper times τ and lengths are in units of the first hole's mass, unless they are a `v`.
#[derive(Debug)]
pub struct Pair {
    pub masses: Masses,
    /// The separation at t = 0.
    pub closest: f64,
    pub is_circular: bool,
    orbit: Orbit,
}

impl Pair {
    pub fn new(companion_mass: f64, closest: f64, eccentricity: f64) -> Self {
        let masses = Masses([1.0, companion_mass]);
        let orbit = Orbit::new(masses, closest, eccentricity);
        Self { masses, closest, is_circular: eccentricity < LEAST_ECCENTRICITY, orbit }
    }

    pub fn holes<T: Real>(&self, t: T) -> [Hole<T>; 2] {
        let (sin, cos) = sin_cos(self.orbit.longitude(t));
        frames::holes(self.masses, &self.orbit.motion(t), [cos, sin])
    }

    pub fn places(&self, t: f64) -> [DVec3; 2] {
        let (sin, cos) = self.longitude(t).sin_cos();
        self.orbit.motion(t).places(self.masses).map(|(place, _)| DVec3::new(cos, sin, 0.0) * place)
    }

    /// A hole's event and frame at its proper time, with the other hole as it sees it.
    pub fn body<T: Real>(&self, hole: usize, proper_time: T) -> Body<T> {
        let t = self.time(hole, proper_time);
        Body::new(t, &self.holes(t), hole, self.masses, self.orbit.precession(hole, t))
    }

    pub fn proper_time(&self, hole: usize, t: f64) -> f64 {
        self.orbit.proper_time(hole, t)
    }

    pub fn time<T: Real>(&self, hole: usize, proper_time: T) -> T {
        self.orbit.time(hole, proper_time)
    }

    /// The direction from the hole to the companion, as an unwrapped angle.
    pub fn longitude(&self, t: f64) -> f64 {
        self.orbit.longitude(t)
    }

    /// How far a hole's axes have turned against the sky's.
    pub fn precession(&self, hole: usize, t: f64) -> f64 {
        self.orbit.precession(hole, t)
    }

    pub fn separation(&self, t: f64) -> f64 {
        self.orbit.motion(t).separation
    }

    /// One turn of a circle, or the time from one closest approach to the next.
    pub fn period(&self) -> Option<f64> {
        if self.is_circular { Some(std::f64::consts::TAU / self.longitude(1.0)) } else { self.orbit.radial_period }
    }

    /// The shortest time, between these two, in which the pair changes by its own size.
    pub fn timescale(&self, [earliest, latest]: [f64; 2]) -> f64 {
        let last_approach = self.orbit.radial_period.map_or(0.0, |period| (latest / period).floor() * period);
        let times = [earliest, latest, last_approach.clamp(earliest, latest)];
        times.map(|t| self.orbit.motion(t).timescale(self.masses)).into_iter().fold(f64::INFINITY, f64::min)
    }

    /// The rate at which the tide of a circular orbit turns on a hole's axes, per unit of its v.
    pub fn turning_rate(&self, hole: usize) -> f64 {
        (self.longitude(1.0) - self.precession(hole, 1.0)) / self.proper_time(hole, 1.0) * self.masses.0[hole]
    }

    /// Where the other hole is, on a hole's axes and in units of its mass.
    pub fn other_hole(&self, hole: usize, v: f64) -> DVec3 {
        let t = self.time(hole, v * self.masses.0[hole]);
        let ([x, y], distance) = (self.toward_other(hole, t), self.separation(t) / self.masses.0[hole]);
        DVec3::new(x, y, 0.0) * distance
    }

    fn toward_other<T: Real>(&self, hole: usize, t: T) -> [T; 2] {
        let (sin, cos) = sin_cos(self.orbit.longitude(t) - self.orbit.precession(hole, t));
        [cos, sin].map(|part| if hole == 0 { part } else { -part })
    }

    /// The tide on a hole, in units of its own mass. The quadrupole has its first post-Newtonian correction.
    pub fn history(&self, hole: usize, v: f64) -> History {
        let (own, total) = (self.masses.0[hole], self.masses.total());
        let t = self.time(hole, Series::variable(v) * own);
        let (motion, [x, y], zero) = (self.orbit.motion(t), self.toward_other(hole, t), InTime::from(0.0));
        let [radial, across] = motion.velocity;
        let (n, velocity) = ([x, y, zero], [radial * x - across * y, radial * y + across * x, zero]);
        let (inverse_distance, other) = (motion.separation.recip() * own, self.masses.0[1 - hole] / own);
        let mut moments = point_mass_moments(other, inverse_distance, n, velocity);

        let share = own / total;
        let along = dot(velocity, velocity) * 2.0
            - radial * radial * (2.5 * share * share)
            - motion.separation.recip() * ((3.0 - share / 2.0) * total);
        let [n, velocity] = [n, velocity].map(Symmetric::vector);
        let shape = n.times(&n).map(|part| part * along) + velocity.times(&velocity)
            - n.times(&velocity).map(|part| part * radial * (3.0 - share * share));
        let size = inverse_distance.powf(3.0) * (-3.0 * other);
        moments[Moment::E2] = moments[Moment::E2] + shape.trace_free().map(|part| part * size);
        history_of(&moments)
    }
}
