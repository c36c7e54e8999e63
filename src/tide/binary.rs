//! The tide of a companion on a Kepler orbit, each moment at its leading post-Newtonian order.

use super::{HISTORY_LENGTH, History, Moment, Moments, kepler::Kepler};
use crate::math::vector::{cross, dot};
use crate::math::{Series, Symmetric};

pub type InTime = Series<HISTORY_LENGTH>;

#[derive(Clone, Copy, Debug)]
pub struct Binary {
    pub mass: f64,
    pub orbit: Kepler,
}

impl Binary {
    pub fn new(mass: f64, periapsis: f64, eccentricity: f64) -> Self {
        Self { mass, orbit: Kepler { total_mass: 1.0 + mass, periapsis, eccentricity } }
    }

    pub fn history(&self, v: f64) -> History {
        let (position, velocity) = self.motion(v);
        let inverse_distance = dot(position, position).powf(-0.5);
        let n = position.map(|x| x * inverse_distance);
        history_of(&point_mass_moments(self.mass, inverse_distance, n, velocity))
    }

    /// Position and velocity as series about `v`. Each round of Picard's iteration gains two terms.
    fn motion(&self, v: f64) -> ([InTime; 3], [InTime; 3]) {
        let (start, start_velocity) = self.orbit.state(v);
        let (start, start_velocity) = (start.extend(0.0).to_array(), start_velocity.extend(0.0).to_array());
        let (mut position, mut velocity) = (start.map(InTime::from), start_velocity.map(InTime::from));
        for _ in 0..HISTORY_LENGTH.div_ceil(2) {
            let pull = dot(position, position).powf(-1.5) * -self.orbit.total_mass;
            velocity = std::array::from_fn(|axis| (pull * position[axis]).integral(start_velocity[axis]));
            position = std::array::from_fn(|axis| velocity[axis].integral(start[axis]));
        }
        (position, velocity)
    }
}

/// The moments of a mass in the direction `n`, which moves with `velocity` relative to the hole.
pub fn point_mass_moments(
    mass: f64,
    inverse_distance: InTime,
    n: [InTime; 3],
    velocity: [InTime; 3],
) -> Moments<InTime> {
    let w = Symmetric::vector(cross(n, velocity));
    let n = Symmetric::vector(n);
    let nn = n.times(&n);
    let nnn = nn.times(&n);
    Moments::from_fn(|moment| {
        let (coefficient, shape) = match moment {
            Moment::E2 => (-3.0, nn),
            Moment::E3 => (-15.0, nnn),
            Moment::E4 => (-105.0 / 2.0, nnn.times(&n)),
            Moment::B2 => (6.0, n.times(&w)),
            Moment::B3 => (45.0 / 2.0, nn.times(&w)),
            Moment::B4 => (63.0, nnn.times(&w)),
        };
        let size = inverse_distance.powf(moment.rank() as f64 + 1.0) * (coefficient * mass);
        shape.trace_free().map(|component| component * size)
    })
}

pub fn history_of(moments: &Moments<InTime>) -> History {
    std::array::from_fn(|nth| moments.map(|tensor| tensor.map(|series| series.derivative(nth))))
}
