//! The edge of a deformed hole's shadow, found by bisection along spokes from its middle.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::camera::{Frame, Photon, four_vector, spatial};
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::spacetime::{Chart, HORIZON, Spacetime};
use crate::trace::{Fate, Hit, PreparedTracer, TraceSetup, Tracer};

/// The radius of a far hole's shadow, in its mass.
const CRITICAL_IMPACT: f64 = 5.196_152_422_706_632;
/// Each step outward, in the search for the shadow or for its edge, is so much wider than the last.
const WIDENING: f64 = 1.15;
/// The first is this share of a lone hole's shadow's radius, so that it stays within the shadow.
const FIRST_STEP: f64 = 0.2;
/// The rays on each ring of the search for the shadow.
const RING_RAYS: usize = 96;
/// The middle is found with so many spokes, in so many rounds.
const FEW_SPOKES: usize = 16;
const CENTRING_ROUNDS: usize = 3;
/// These take the edge to 1e-7 of its radius, which is all that single precision resolves.
const BISECTIONS: usize = 21;

struct Search<'a> {
    frame: &'a Frame,
    setup: &'a TraceSetup,
    tracer: PreparedTracer<'a>,
    fate: Fate,
    progress: Progress<'a>,
    /// An angle well within the shadow.
    first_step: f64,
}

/// For evenly spaced spokes, from the right toward up: the angle from the middle to the edge, and the edge's direction
/// to the camera's right, up and forward. Disks are left out, since they would hide it.
pub fn shadow_edge(
    tracer: &Tracer,
    spacetime: &Spacetime,
    frame: &Frame,
    hole: usize,
    spokes: usize,
    progress: Progress<'_>,
) -> Result<Vec<(f64, DVec3)>> {
    let spacetime = spacetime.in_chart(frame.chart);
    let setup = TraceSetup { horizon_points: false, ..TraceSetup::new(&spacetime, vec![frame.event]) };
    setup.require_within_reach().map_err(|error| Error::in_key("camera.position", error))?;
    let (mass, offset) = spacetime.holes_from(frame.event)[hole];
    let first_step = FIRST_STEP * (CRITICAL_IMPACT * mass / (offset.length() * spacetime.unit())).min(1.0);
    let search = Search {
        frame,
        setup: &setup,
        tracer: tracer.prepare(&setup),
        fate: Fate::Horizon.of_hole(hole),
        progress,
        first_step,
    };
    let mut middle = search.nearest_inside(apparent_direction(frame, offset))?;
    for _ in 0..CENTRING_ROUNDS {
        let radii = search.radii(middle, FEW_SPOKES)?;
        let spokes = radii.iter().enumerate().map(|(spoke, radius)| heading(spoke, FEW_SPOKES) * *radius);
        let moved = tilted(middle, spokes.sum::<DVec2>() * (2.0 / FEW_SPOKES as f64));
        // The middle of a crescent or a ring is not in it.
        middle = if search.are_inside(&[moved])?[0] { moved } else { middle };
    }
    let radii = search.radii(middle, spokes)?.into_iter().enumerate();
    Ok(radii.map(|(spoke, radius)| (radius, tilted(middle, heading(spoke, spokes) * radius))).collect())
}

/// Where the camera would see a light that lies this way from it, with aberration but with no bending.
fn apparent_direction(frame: &Frame, offset: DVec3) -> DVec3 {
    let (toward, x) = (offset.normalize(), spatial(frame.event));
    if frame.chart == Chart::Centre {
        return frame.local_direction(toward);
    }
    // In flat space v = t + r. The factor f makes this exact for light that comes straight from the chart's hole.
    let momentum = four_vector(-(1.0 - HORIZON / x.length()), x.normalize() - toward);
    DVec3::from(frame.axes.map(|axis| -momentum.dot(axis))).normalize()
}

fn heading(spoke: usize, spokes: usize) -> DVec2 {
    DVec2::from_angle(TAU * spoke as f64 / spokes as f64)
}

/// The direction at an angle from `middle`, given as its parts to the right and up.
fn tilted(middle: DVec3, angle: DVec2) -> DVec3 {
    let right = DVec3::Y.cross(middle).normalize_or(DVec3::X);
    let across = (right * angle.x + middle.cross(right) * angle.y).normalize_or_zero();
    middle * angle.length().cos() + across * angle.length().sin()
}

impl Search<'_> {
    fn are_inside(&self, directions: &[DVec3]) -> Result<Vec<bool>> {
        let photon = |index: usize| -> Photon { self.frame.photon(directions[index]) };
        let mut hits: Vec<Hit> = bytemuck::zeroed_vec(directions.len());
        self.tracer.trace(&photon, &mut hits, self.progress.part(0.0, 0.0))?;
        let tide = self.setup.spacetime.tide();
        for hit in hits.iter().filter(|hit| hit.fate() == self.fate && tide.known_span().is_some()) {
            let times = [self.setup.epoch() + f64::from(hit.v), *self.setup.tidal_span().end()];
            times.into_iter().try_for_each(|v| tide.require_known(v)).map_err(|error| error.with_key("tide.file"))?;
        }
        Ok(hits.iter().map(|hit| hit.fate() == self.fate).collect())
    }

    fn steps(&self) -> impl Iterator<Item = f64> {
        std::iter::successors(Some(self.first_step), |&angle| (angle < PI).then(|| (angle * WIDENING).min(PI)))
    }

    /// Another hole may have lensed the shadow away from where its hole is.
    fn nearest_inside(&self, guess: DVec3) -> Result<DVec3> {
        for angle in std::iter::once(0.0).chain(self.steps()) {
            let count = if angle == 0.0 { 1 } else { RING_RAYS };
            let ring: Vec<DVec3> = (0..count).map(|spoke| tilted(guess, heading(spoke, count) * angle)).collect();
            if let Some(found) = self.are_inside(&ring)?.iter().position(|&is_inside| is_inside) {
                return Ok(ring[found]);
            }
        }
        Err(Error::in_key("camera.position", "no shadow of that hole was found from here"))
    }

    /// The first edge along each spoke.
    fn radii(&self, middle: DVec3, spokes: usize) -> Result<Vec<f64>> {
        // The widest angle that is known to be inside, and the narrowest that is not.
        let mut bounds = vec![[0.0, PI]; spokes];
        let narrow = |bounds: &mut [[f64; 2]], tries: Vec<(usize, f64)>| {
            let directions: Vec<DVec3> =
                tries.iter().map(|&(spoke, angle)| tilted(middle, heading(spoke, spokes) * angle)).collect();
            let found = self.are_inside(&directions)?;
            for ((spoke, angle), is_inside) in tries.into_iter().zip(found) {
                bounds[spoke][usize::from(!is_inside)] = angle;
            }
            Ok::<_, Error>(())
        };
        for angle in self.steps() {
            let open: Vec<_> =
                (0..spokes).filter(|&spoke| bounds[spoke][1] > angle).map(|spoke| (spoke, angle)).collect();
            if !open.is_empty() {
                narrow(&mut bounds, open)?;
            }
        }
        for _ in 0..BISECTIONS {
            let halves = bounds.iter().map(|[inside, outside]| inside.midpoint(*outside)).enumerate().collect();
            narrow(&mut bounds, halves)?;
        }
        Ok(bounds.iter().map(|[inside, outside]| inside.midpoint(*outside)).collect())
    }
}
