//! From the coordinates that a scene gives its camera to the chart that holds it.
//!
//! A hole's chart ends a little beyond its buffer. A camera that moves with the hole from farther out is extrapolated
//! linearly from that edge, with the velocity and the axes that it would have there.

use glam::{DMat4, DVec3, DVec4};

use super::anchor::Anchor;
use super::{four_vector, spatial};
use crate::error::{Error, Result};
use crate::spacetime::pair::{CHART_EDGE, ENTERING, LEAVING, Matched};
use crate::spacetime::{Chart, HORIZON, Spacetime};
use crate::tide::pair::Pair;

/// In horizon radii. The map to the centre's chart diverges at the horizon, so a blended anchor must stay beyond this.
const NEAREST_BLENDED: f64 = 1.01;

#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub chart: Chart,
    pub event: DVec4,
    /// The given coordinates' axes as vectors of that chart. An observer at rest in them moves along the first.
    basis: DMat4,
}

/// The sky's t for a `time` in the anchor's coordinates, which blends a hole's proper time with t.
pub fn sky_time(pair: &Pair, anchor: Anchor, time: f64) -> f64 {
    let (hole, share) = anchor.hole_and_share();
    (1.0 - share) * pair.time(hole, time) + share * time
}

/// How far the axes of these coordinates have turned against the sky's, at its time t.
pub fn axes_angle(pair: &Pair, anchor: Anchor, t: f64) -> f64 {
    let (hole, share) = anchor.hole_and_share();
    (1.0 - share) * pair.precession(hole, t)
}

impl Placement {
    /// `given` is in a scene's unit. A single hole has no anchor but itself.
    pub fn new(spacetime: &Spacetime, anchor: Anchor, given: DVec4) -> Result<Self> {
        let as_given = |chart: Chart, unit: f64| Self { chart, event: given / unit, basis: DMat4::IDENTITY };
        let Some(matched) = spacetime.matched() else { return Ok(as_given(Chart::Hole, 1.0)) };
        let ((hole, share), r) = (anchor.hole_and_share(), spatial(given).length());
        let too_near =
            || Error::input("is at a horizon or within one, which only that hole's own camera.frame reaches");
        let outside = match share {
            1.0 => as_given(Chart::Centre, 1.0),
            0.0 if r <= LEAVING * matched.outer(hole) => {
                return Ok(as_given(Chart::ALL[hole], matched.pair.masses.0[hole]));
            }
            _ if r <= NEAREST_BLENDED * HORIZON * matched.pair.masses.0[hole] => return Err(too_near()),
            _ => Self::blended(matched, anchor, given),
        };
        let Some(near) = matched.hole_within(outside.event, ENTERING) else { return Ok(outside) };
        let inside = matched.enter(near, outside.event).ok_or_else(too_near)?;
        let basis = DMat4::from_cols_array_2d(&DVec4::AXES.map(|axis| inside.vector(outside.basis * axis).into()));
        Ok(Self { chart: inside.chart, event: inside.event, basis })
    }

    /// In the centre's chart, interpolated between moving with a hole and being at rest with the sky.
    fn blended(matched: &Matched, anchor: Anchor, given: DVec4) -> Self {
        let (pair, (hole, share), x) = (&matched.pair, anchor.hole_and_share(), spatial(given));
        let t = sky_time(pair, anchor, given.x);
        let on_sky_axes = |direction: DVec3| direction.rotate_z(axes_angle(pair, anchor, t));
        let on_hole_axes = |direction: DVec3| on_sky_axes(direction).rotate_z(-pair.precession(hole, t));

        let within = x.clamp_length_max(CHART_EDGE * matched.outer(hole));
        let edge =
            matched.leave(hole, four_vector(pair.proper_time(hole, t), on_hole_axes(within)) / pair.masses.0[hole]);
        let velocity = edge.vector(DVec4::X) / edge.vector(DVec4::X).x;
        let carried = |direction: DVec3| {
            let vector = edge.vector(four_vector(0.0, on_hole_axes(direction)));
            vector - velocity * vector.x
        };
        let comoving = edge.event + carried(x).normalize() * x.distance(within);
        let [x_axis, y_axis, z_axis] =
            DVec3::AXES.map(|axis| carried(axis).lerp(four_vector(0.0, on_sky_axes(axis)), share));
        Self {
            chart: Chart::Centre,
            event: comoving.lerp(four_vector(t, on_sky_axes(x)), share),
            basis: DMat4::from_cols(velocity.lerp(DVec4::X, share), x_axis, y_axis, z_axis),
        }
    }

    /// The tangent of an observer who is at rest in the given coordinates.
    pub fn rest(&self) -> DVec4 {
        self.basis.x_axis
    }

    /// A direction of the given coordinates, as a vector of the chart.
    pub fn vector(&self, direction: DVec3) -> DVec4 {
        self.basis * four_vector(0.0, direction)
    }
}
