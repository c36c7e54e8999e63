//! An observer's orthonormal frame at one event, and the photons that the observer receives.

use std::array::from_fn;

use glam::{DMat4, DVec3, DVec4};

use super::placement::Placement;
use super::vectors::{four_vector, spatial, unit_vector};
use crate::error::{Error, Result};
use crate::spacetime::{Chart, HORIZON, Spacetime};

/// Below this squared lapse, a world line at rest counts as not timelike.
const LEAST_LAPSE_SQUARED: f64 = 1e-12;
/// The map to the centre's chart diverges at the horizon, so it is used only beyond this r.
const LEAST_MAPPED_RADIUS: f64 = 1.005 * HORIZON;

/// A photon at an event. Four-vectors have the components v, x, y, z, or t, x, y, z, of its chart.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Photon {
    pub chart: Chart,
    pub event: DVec4,
    /// The covector p_μ, scaled so that its observer measures a frequency of 1.
    pub momentum: DVec4,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub chart: Chart,
    pub event: DVec4,
    pub metric: DMat4,
    pub velocity: DVec4,
    /// Right, up and forward.
    pub axes: [DVec4; 3],
}

pub fn metric_at(spacetime: &Spacetime, event: DVec4) -> DMat4 {
    DMat4::from_cols_array_2d(&spacetime.metric(event.to_array()))
}

impl Frame {
    /// Gram–Schmidt in the full metric: the four-velocity, then forward, up and right from coordinate directions.
    fn new(place: &Placement, metric: DMat4, velocity: DVec4, forward: DVec3, up: DVec3) -> Self {
        let mut frame = Self { chart: place.chart, event: place.event, metric, velocity, axes: [DVec4::ZERO; 3] };
        let (forward, up) = (forward.normalize(), up.normalize());
        for (axis, direction) in [(2, forward), (1, up), (0, forward.cross(up))] {
            let along = frame.unit_vector_along(place.vector(direction));
            let rest = frame.axes.iter().fold(along, |rest, &done| rest - done * frame.dot(rest, done));
            frame.axes[axis] = rest / frame.dot(rest, rest).sqrt();
        }
        frame
    }

    /// The observer who is at rest in the given coordinates. There is none within the horizon.
    pub fn at_rest(spacetime: &Spacetime, place: &Placement, forward: DVec3, up: DVec3) -> Result<Self> {
        let spacetime = spacetime.in_chart(place.chart);
        let metric = metric_at(&spacetime, place.event);
        let lapse_squared = -place.rest().dot(metric * place.rest());
        if lapse_squared.is_nan() || lapse_squared <= LEAST_LAPSE_SQUARED {
            let r = spacetime.clearance(place.event);
            let remedy = "Move away, weaken the tide, or use a falling camera: observer = \"falling\"";
            return Err(Error::input(format!("nothing can stay still at this point, r = {r:.3}. {remedy}")));
        }
        Ok(Self::new(place, metric, place.rest() / lapse_squared.sqrt(), forward, up))
    }

    /// In a hole's chart, the observer who has fallen from rest far away: unit energy, and no angular momentum.
    pub fn falling_from_far(spacetime: &Spacetime, place: &Placement, forward: DVec3, up: DVec3) -> Self {
        let (event, metric) = (place.event, metric_at(&spacetime.in_chart(place.chart), place.event));
        let (raise, dr) = (metric.inverse(), four_vector(0.0, spatial(event).normalize()));
        let g_rr = dr.dot(raise * dr);
        // Where the tidal potential is positive, an observer needs more than unit energy to get there.
        let energy = g_rr.max(1.0).sqrt();
        let u_r = 1.0 / (energy + (energy * energy - g_rr).max(0.0).sqrt());
        Self::new(place, metric, raise * (dr * u_r - DVec4::X * energy), forward, up)
    }

    pub fn dot(&self, a: DVec4, b: DVec4) -> f64 {
        a.dot(self.metric * b)
    }

    /// A vector, made orthogonal to the four-velocity and normalised.
    fn unit_vector_along(&self, vector: DVec4) -> DVec4 {
        let projected = vector + self.velocity * self.dot(vector, self.velocity);
        projected / self.dot(projected, projected).sqrt()
    }

    /// The right, up and forward components of the unit vector along a coordinate direction.
    pub fn local_direction(&self, direction: DVec3) -> DVec3 {
        // In the centre's chart the direction is taken along the past light cone, which includes aberration.
        let past = if self.chart == Chart::Centre { -direction.length() } else { 0.0 };
        let along = self.unit_vector_along(four_vector(past, direction));
        DVec3::from(self.axes.map(|axis| self.dot(axis, along)))
    }

    /// The frame of an observer who passes this one with `speed` along a vector, not turned relative to it.
    pub fn boosted(&self, heading: DVec4, speed: f64) -> Self {
        if speed < 1e-100 {
            return *self;
        }
        let along = self.unit_vector_along(heading);
        let gamma = (1.0 - speed * speed).sqrt().recip();
        let change = along * (gamma - 1.0) + self.velocity * (gamma * speed);
        let axes = from_fn(|i| self.axes[i] + change * self.dot(self.axes[i], along));
        Self { velocity: (self.velocity + along * speed) * gamma, axes, ..*self }
    }

    /// Maps (right, up, forward, 1) of a line of sight e to the momentum of the photon k = u − e seen along it.
    pub fn reception(&self) -> DMat4 {
        self.metric * DMat4::from_cols(-self.axes[0], -self.axes[1], -self.axes[2], self.velocity)
    }

    /// The photon seen along the unit vector with these right, up and forward components.
    pub fn photon(&self, direction: DVec3) -> Photon {
        Photon { chart: self.chart, event: self.event, momentum: self.reception() * direction.extend(1.0) }
    }
}

impl Photon {
    #[cfg(test)]
    pub fn seen_at_rest(spacetime: &Spacetime, event: DVec4, direction: DVec3) -> Result<Self> {
        StaticObserver::new(spacetime, event)?.photon(direction)
    }

    /// Its event in the chart that covers a whole ray. For a pair that is the centre's, so there is none at a horizon.
    pub fn outer_event(&self, spacetime: &Spacetime) -> Option<DVec4> {
        let Some((matched, hole)) = spacetime.matched().zip(self.chart.hole()) else { return Some(self.event) };
        (spatial(self.event).length() > LEAST_MAPPED_RADIUS).then(|| matched.leave(hole, self.event).event)
    }
}

/// An observer at rest in a chart's coordinates, whose photons may be in another chart.
pub struct StaticObserver {
    place: Placement,
    frame: Frame,
}

impl StaticObserver {
    pub fn new(spacetime: &Spacetime, event: DVec4) -> Result<Self> {
        let place = Placement::new(spacetime, spacetime.chart().into(), event * spacetime.unit())?;
        Ok(Self { frame: Frame::at_rest(spacetime, &place, DVec3::Z, DVec3::Y)?, place })
    }

    /// The photon that is seen along a coordinate direction.
    pub fn photon(&self, direction: DVec3) -> Result<Photon> {
        let Frame { chart, event, metric, velocity, .. } = self.frame;
        let sight = self.frame.unit_vector_along(self.place.vector(unit_vector(direction)?));
        Ok(Photon { chart, event, momentum: metric * (velocity - sight) })
    }
}
