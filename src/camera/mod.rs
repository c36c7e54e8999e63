//! Observers and projections: from a point of the picture to the photon that arrives there.

mod anchor;
mod frame;
mod placement;
mod settings;
mod shape;
mod transport;
mod vectors;
mod viewport;

use glam::{DMat4, DVec2, DVec3, DVec4};

use crate::error::{Error, Result};
use crate::spacetime::{Chart, Spacetime};
pub use anchor::Anchor;
pub use frame::{Frame, Photon, StaticObserver, metric_at};
use placement::Placement;
pub use placement::{axes_angle, sky_time};
pub use settings::{CameraSettings, FallFrom, INNERMOST_RADIUS, ObserverKind, Projection};
use transport::{Reach, transport};
pub use vectors::{four_vector, spatial, unit_vector};
pub use viewport::Viewport;

/// As a fraction of the distance to the nearest hole.
const WIDEST_EYE_SEPARATION: f64 = 0.1;

/// The camera's frame where it leaves `position`.
fn starting_frame(spacetime: &Spacetime, settings: &CameraSettings) -> Result<Frame> {
    settings.validate(spacetime.matched().map(|matched| matched.pair.masses.0[1]))?;
    let in_position = |error| Error::in_key("camera.position", error);
    let (position, velocity) = (DVec3::from(settings.position), DVec3::from(settings.velocity));
    let place = Placement::new(spacetime, settings.frame, four_vector(settings.time, position)).map_err(in_position)?;
    let (forward, up) = (settings.forward(), settings.upward());
    if !settings.starts_from_static() && place.chart != Chart::Centre {
        return Ok(Frame::falling_from_far(spacetime, &place, forward, up));
    }
    let (heading, speed) = if !settings.starts_from_static() {
        // Between a pair's holes, that is the speed of escape from both, toward the origin.
        let holes = spacetime.in_chart(Chart::Centre).holes_from(place.event);
        (
            (-position).normalize_or(forward),
            holes.iter().map(|(mass, offset)| 2.0 * mass / offset.length()).sum::<f64>().sqrt(),
        )
    } else {
        (velocity.normalize_or_zero(), if settings.observer == ObserverKind::Static { 0.0 } else { velocity.length() })
    };
    Ok(Frame::at_rest(spacetime, &place, forward, up).map_err(in_position)?.boosted(place.vector(heading), speed))
}

/// The camera's frame when it takes the picture.
pub fn observer_frame(spacetime: &Spacetime, settings: &CameraSettings) -> Result<Frame> {
    let start = starting_frame(spacetime, settings)?;
    if settings.observer != ObserverKind::Falling {
        return Ok(start);
    }
    transport(spacetime, &start, start.velocity, settings.proper_time, Reach::AnyChart).map_err(|end| {
        let (end, asked) = ((end * 1000.0).floor() / 1000.0, settings.proper_time);
        let reason = format!(
            "a fall is followed in to r = {INNERMOST_RADIUS}, out to r = {}, and for a limited number of orbits",
            settings::OUTERMOST_RADIUS
        );
        Error::in_key("camera.proper_time", format!("must be at most {end}, not {asked}: {reason}"))
    })
}

/// The proper time at which a falling camera's fall ends, if that is within `longest`.
pub fn fall_duration(spacetime: &Spacetime, settings: &CameraSettings, longest: f64) -> Result<Option<f64>> {
    let start = starting_frame(spacetime, settings)?;
    Ok(transport(spacetime, &start, start.velocity, longest, Reach::AnyChart).err())
}

/// One eye of the camera.
#[derive(Clone, Debug, PartialEq)]
pub struct Eye {
    pub viewport: Viewport,
    /// The frame midway between the eyes.
    pub frame: Frame,
    pupil: Pupil,
}

#[derive(Clone, Debug, PartialEq)]
enum Pupil {
    Fixed(DMat4),
    /// In omnidirectional stereo the head turns toward each line of sight. These are the event and
    /// [`Frame::reception`] for a shift right and forward by −1, 0 and 1 times this eye's signed offset.
    Turning(Box<[[(DVec4, DMat4); 3]; 3]>),
}

impl Eye {
    /// The eyes that share a picture of this size, from the top down: one, or the left and then the right.
    pub fn all(spacetime: &Spacetime, settings: &CameraSettings, width: u32, height: u32) -> Result<Vec<Self>> {
        let frame = observer_frame(spacetime, settings)?;
        if !settings.stereo {
            let viewport = Viewport::new(settings, width, height);
            return Ok(vec![Self { viewport, frame, pupil: Pupil::Fixed(frame.reception()) }]);
        }
        if height % 2 == 1 {
            return Err(Error::in_key("camera.stereo", format!("needs a picture of even height, not {height}")));
        }
        let widest = WIDEST_EYE_SEPARATION * spacetime.in_chart(frame.chart).clearance(frame.event);
        let too_wide = || Error::in_key("camera.eye_separation", format!("must be below {widest:.3} at this distance"));
        if settings.eye_separation > widest {
            return Err(too_wide());
        }
        let eye = |side: f64| {
            let mut pupils = [[(DVec4::ZERO, DMat4::ZERO); 3]; 3];
            for (right, forward) in (0..9).map(|i| (i / 3, i % 3)) {
                let shift = frame.axes[0] * (right as f64 - 1.0) + frame.axes[2] * (forward as f64 - 1.0);
                let moved = transport(spacetime, &frame, shift * side, settings.eye_separation / 2.0, Reach::OwnChart);
                pupils[right][forward] = moved.map(|moved| (moved.event, moved.reception())).map_err(|_| too_wide())?;
            }
            let viewport = Viewport::new(settings, width, height / 2);
            Ok(Self { viewport, frame, pupil: Pupil::Turning(Box::new(pupils)) })
        };
        [-1.0, 1.0].into_iter().map(eye).collect()
    }

    /// Events that span those at which this eye receives its photons.
    pub fn events(&self) -> Vec<DVec4> {
        self.pupils().into_iter().map(|pupil| pupil.0).collect()
    }

    /// Each of those events, with its [`Frame::reception`] matrix: one, or nine in stereo.
    pub fn pupils(&self) -> Vec<(DVec4, DMat4)> {
        match &self.pupil {
            Pupil::Fixed(reception) => vec![(self.frame.event, *reception)],
            Pupil::Turning(pupils) => pupils.as_flattened().to_vec(),
        }
    }

    /// The photon that arrives at a point of the picture.
    #[inline]
    pub fn photon(&self, point: DVec2) -> Photon {
        let direction = self.viewport.direction(point);
        let Frame { chart, event, .. } = self.frame;
        match &self.pupil {
            Pupil::Fixed(reception) => Photon { chart, event, momentum: *reception * direction.extend(1.0) },
            Pupil::Turning(pupils) => turning_photon(chart, pupils, direction),
        }
    }
}

/// The eye sits to the side of its line of sight, and moves to the centre toward the poles, where no side is defined.
fn turning_photon(chart: Chart, pupils: &[[(DVec4, DMat4); 3]; 3], direction: DVec3) -> Photon {
    let parabola = |t: f64| [t * (t - 1.0) / 2.0, 1.0 - t * t, t * (t + 1.0) / 2.0];
    let mut photon = Photon { chart, event: DVec4::ZERO, momentum: DVec4::ZERO };
    for (row, right_weight) in pupils.iter().zip(parabola(direction.z)) {
        for ((event, reception), forward_weight) in row.iter().zip(parabola(-direction.x)) {
            photon.event += *event * (right_weight * forward_weight);
            photon.momentum += *reception * direction.extend(1.0) * (right_weight * forward_weight);
        }
    }
    photon
}
