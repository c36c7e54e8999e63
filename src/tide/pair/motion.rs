//! The law of a pair's motion, to first post-Newtonian order. It is exact for a test mass.

use crate::math::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Masses(pub [f64; 2]);

impl Masses {
    pub fn total(self) -> f64 {
        self.0[0] + self.0[1]
    }

    /// σ = m₁m₂/m²
    fn symmetric_ratio(self) -> f64 {
        self.0[0] * self.0[1] / (self.total() * self.total())
    }

    /// The relative speed at the closest approach. An eccentricity of 0 gives an exact circle.
    pub fn fastest_speed(self, closest: f64, eccentricity: f64) -> f64 {
        let (u, sigma) = (self.total() / closest, self.symmetric_ratio());
        let (psi, chi) = (1.0 + u / 2.0, 1.0 - u / 2.0);
        ((1.0 + eccentricity) * u * (chi / psi.powi(7) - 2.0 * sigma * u) / (1.0 - u / psi - 3.0 * sigma * u)).sqrt()
    }
}

/// The companion's motion relative to the hole. A vector's components are along the line N between them, and across it.
#[derive(Clone, Copy, Debug)]
pub struct Motion<T> {
    /// b, in isotropic coordinates.
    pub separation: T,
    pub velocity: [T; 2],
}

impl<T: Real> Motion<T> {
    fn speed_squared(&self) -> T {
        self.velocity[0] * self.velocity[0] + self.velocity[1] * self.velocity[1]
    }

    pub fn angular_velocity(&self) -> T {
        self.velocity[1] * self.separation.recip()
    }

    pub fn acceleration(&self, masses: Masses) -> [T; 2] {
        let (one, sigma, [radial, across]) = (T::from(1.0), masses.symmetric_ratio(), self.velocity);
        let (u, speed_squared) = (self.separation.recip() * masses.total(), self.speed_squared());
        let (over_psi, chi) = ((one + u * 0.5).recip(), one - u * 0.5);
        let drag = ((T::from(4.0) - u) * over_psi * chi.recip() - T::from(2.0 * sigma)) * radial;
        let pull = (0..7).fold(chi, |product, _| product * over_psi)
            + speed_squared * over_psi
            + (speed_squared * 3.0 - radial * radial * 1.5 - u * 2.0) * sigma;
        [drag * radial - pull, drag * across].map(|part| part * u * self.separation.recip())
    }

    /// Each hole's place along N from the centre of mass, and its velocity.
    pub fn places(&self, masses: Masses) -> [(T, [T; 2]); 2] {
        let ([first, second], total, [radial, across]) = (masses.0, masses.total(), self.velocity);
        let (u, acceleration) = (self.separation.recip() * total, self.acceleration(masses));
        // Kinetic and binding energy shift the centre of mass by Δ b.
        let scale = masses.symmetric_ratio() * (first - second) / (2.0 * total);
        let delta = (self.speed_squared() - u) * scale;
        let power = radial * acceleration[0] + across * acceleration[1];
        let delta_rate = (power * 2.0 + u * radial * self.separation.recip()) * scale;
        [-second / total, first / total].map(|share| {
            let share = T::from(share) - delta;
            (share * self.separation, [share * radial - delta_rate * self.separation, share * across])
        })
    }
}

impl Motion<f64> {
    /// The time in which the pair moves, or would fall, by about its separation.
    pub fn timescale(&self, masses: Masses) -> f64 {
        self.separation / self.speed_squared().max(masses.total() / self.separation).sqrt()
    }
}
