//! Each hole's clock and axes, in the metric that is left when its own field is taken away.
//!
//! The orbit lies in z = 0, so vectors have the components t, x and y, and z stands apart.

use super::motion::{Masses, Motion};
use crate::math::vector::{Matrix, add_scaled, apply, dot, identity, inverse};
use crate::math::{Real, Ring, array, sin_cos};

/// Fixed-point iterations for the two holes' spatial metrics.
const METRIC_ITERATIONS: usize = 4;

/// One hole at one t.
#[derive(Clone, Copy, Debug)]
pub struct Hole<T> {
    pub place: [T; 2],
    pub velocity: [T; 2],
    /// q, the metric of space as the hole measures it.
    pub ruler: Matrix<T, 2>,
    pub ruler_zz: T,
    /// dτ/dt
    pub clock_rate: T,
    /// f, by which t changes across a slice of the hole's own time.
    tilt: [T; 2],
}

impl<T: Real> Hole<T> {
    pub fn four_velocity(&self) -> [T; 3] {
        let gamma = (T::from(1.0) - dot(self.velocity, self.velocity)).sqrt().recip();
        [gamma, gamma * self.velocity[0], gamma * self.velocity[1]]
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U + Copy) -> Hole<U> {
        Hole {
            place: self.place.map(change),
            velocity: self.velocity.map(change),
            ruler: self.ruler.map(|row| row.map(change)),
            ruler_zz: change(self.ruler_zz),
            clock_rate: change(self.clock_rate),
            tilt: self.tilt.map(change),
        }
    }
}

/// The product in flat spacetime.
fn minkowski<T: Ring>(a: [T; 3], b: [T; 3]) -> T {
    a[1] * b[1] + a[2] * b[2] - a[0] * b[0]
}

/// Both holes, where `n` points from the first to the second. Their spatial metrics depend on each other.
pub fn holes<T: Real>(masses: Masses, motion: &Motion<T>, n: [T; 2]) -> [Hole<T>; 2] {
    let (zero, one) = (T::from(0.0), T::from(1.0));
    let mut holes = motion.places(masses).map(|(place, [radial, across])| Hole {
        place: n.map(|part| part * place),
        velocity: [radial * n[0] - across * n[1], radial * n[1] + across * n[0]],
        ruler: identity(),
        ruler_zz: one,
        clock_rate: one,
        tilt: [zero; 2],
    });
    let (u, over_b) = (holes.each_ref().map(Hole::four_velocity), motion.separation.recip());
    let (k, sideways) = (over_b * over_b * (masses.0[0] * masses.0[1]), [zero, -n[1], n[0]]);
    for own in [0, 1].repeat(METRIC_ITERATIONS) {
        let other = 1 - own;
        let potential = dot(n, apply(&holes[other].ruler, n)).sqrt().recip() * over_b * masses.0[other] - k * 0.5;
        let [p, f] = isotropic_factors(potential);
        let raised = |a: usize, b: usize| {
            T::from([-1.0, 1.0, 1.0][a] * f64::from(a == b)) - k * sideways[a] * sideways[b] * 4.0
                + k * u[own][a] * u[own][b] * 8.0
                - (f + k * 8.0) * u[other][a] * u[other][b]
        };
        let metric = inverse::<T, 3>(array(|a| array(|b| raised(a, b)))).map(|row| row.map(|entry| entry * p));
        let hole = &mut holes[own];
        let tangent = [one, hole.velocity[0], hole.velocity[1]];
        let lowered = apply(&metric, tangent);
        hole.clock_rate = (-dot(lowered, tangent)).sqrt();
        hole.tilt = [1, 2].map(|i| lowered[i] * hole.clock_rate.recip());
        hole.ruler = array(|i| array(|j| metric[i + 1][j + 1] + hole.tilt[i] * hole.tilt[j]));
        hole.ruler_zz = p * (one - k * 4.0).recip();
    }
    holes
}

/// P and F at the potential U = m/ρ. In isotropic coordinates, Schwarzschild's inverse metric is (η − F u u)/P.
pub fn isotropic_factors<T: Real>(potential: T) -> [T; 2] {
    let one = T::from(1.0);
    let (psi, chi) = (one + potential * 0.5, one - potential * 0.5);
    let index = psi * psi * psi * chi.recip();
    [psi * psi * psi * psi, index * index - one]
}

/// dθ/dt, the rate at which a hole's axes turn about z.
pub fn precession_rate<T: Real>(masses: Masses, holes: &[Hole<T>; 2], own: usize) -> T {
    let (a, b) = (&holes[own], &holes[1 - own]);
    let offset: [T; 2] = array(|i| a.place[i] - b.place[i]);
    let motion: [T; 2] = array(|i| a.velocity[i] * 1.5 - b.velocity[i] * 2.0);
    let over_b = dot(offset, offset).sqrt().recip();
    (offset[0] * motion[1] - offset[1] * motion[0]) * over_b * over_b * over_b * masses.0[1 - own]
}

/// One hole at one of its proper times: all that the map from its chart needs.
#[derive(Clone, Copy, Debug)]
pub struct Body<T> {
    /// Z
    pub event: [T; 3],
    /// e^μ_α, whose columns are the four-velocity and the axes.
    pub frame: Matrix<T, 3>,
    pub frame_zz: T,
    /// K, d and ℓ: the other hole's four-velocity, direction and distance, in components on that frame.
    pub other_velocity: [T; 3],
    pub other_direction: [T; 3],
    pub other_distance: T,
}

impl<T: Real> Body<T> {
    pub fn new(t: T, holes: &[Hole<T>; 2], own: usize, masses: Masses, precession: T) -> Self {
        let (hole, other, zero) = (&holes[own], &holes[1 - own], T::from(0.0));
        let time_axis = [T::from(1.0), hole.velocity[0], hole.velocity[1]].map(|part| part * hole.clock_rate.recip());
        let (shrink, (sin, cos)) = (inverse_root(hole.ruler), sin_cos(precession));
        let [x_axis, y_axis] = [[cos, sin], [-sin, cos]].map(|direction| {
            let along = apply(&shrink, direction);
            add_scaled([zero, along[0], along[1]], dot(hole.tilt, along), time_axis)
        });
        let frame = array(|mu| [time_axis[mu], x_axis[mu], y_axis[mu]]);

        let to_frame = inverse(frame);
        let velocity = apply(&to_frame, other.four_velocity());
        let velocity = velocity.map(|part| part * (-minkowski(velocity, velocity)).sqrt().recip());
        let offset = apply(&to_frame, [zero, other.place[0] - hole.place[0], other.place[1] - hole.place[1]]);
        let offset = add_scaled(offset, minkowski(offset, velocity), velocity);
        let length = minkowski(offset, offset).sqrt();
        Self {
            event: [t, hole.place[0], hole.place[1]],
            frame,
            frame_zz: hole.ruler_zz.sqrt().recip(),
            other_velocity: velocity,
            other_direction: offset.map(|part| part * length.recip()),
            other_distance: length - T::from(masses.0[1 - own] / 2.0),
        }
    }

    pub fn map<U>(&self, change: impl Fn(T) -> U + Copy) -> Body<U> {
        Body {
            event: self.event.map(change),
            frame: self.frame.map(|row| row.map(change)),
            frame_zz: change(self.frame_zz),
            other_velocity: self.other_velocity.map(change),
            other_direction: self.other_direction.map(change),
            other_distance: change(self.other_distance),
        }
    }
}

/// The power −½ of a symmetric positive matrix.
fn inverse_root<T: Real>([[xx, xy], [_, yy]]: Matrix<T, 2>) -> Matrix<T, 2> {
    let root = (xx * yy - xy * xy).sqrt();
    let scale = (root * (xx + yy + root * 2.0).sqrt()).recip();
    [[yy + root, -xy], [-xy, xx + root]].map(|row| row.map(|entry| entry * scale))
}
