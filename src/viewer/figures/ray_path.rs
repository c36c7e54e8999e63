//! The path in space of the ray through one point of the picture.

use glam::{DVec2, DVec3, DVec4};

use crate::camera::{Eye, Photon, spatial};
use crate::scene::Scene;
use crate::spacetime::Spacetime;
use crate::trace::reference::{Ending, trace_path};
use crate::trace::{Fate, TraceSetup};

/// The gap between points, as a share of r. Wider ones would show as corners.
const SPACING: f64 = 0.08;

pub struct RayPath {
    pub ending: Ending,
    /// From the camera, back to the source. There is at least one.
    pub points: Vec<DVec3>,
    /// Each hole's mass, and its place when the ray was nearest to it.
    pub holes: Vec<(f64, DVec3)>,
    /// How near that was.
    pub nearest: Vec<f64>,
}

impl RayPath {
    /// `offset` is from the picture's centre, to the right and down, in widths.
    pub fn new(scene: &Scene, spacetime: &Spacetime, offset: DVec2) -> Option<Self> {
        let [width, height] = scene.size();
        let eyes = Eye::all(spacetime, &scene.camera, width, height).ok()?;
        let mut point = DVec2::new(width.into(), height.into()) / 2.0 + offset * f64::from(width);
        let eye_height = f64::from(eyes[0].viewport.height);
        let index = ((point.y / eye_height) as usize).min(eyes.len() - 1);
        point.y -= eye_height * index as f64;
        let photon = eyes[index].viewport.covers(point).then(|| eyes[index].photon(point))?;
        let (ending, photons) =
            trace_path(&TraceSetup::for_path(spacetime, photon, scene.disk_radii()), photon, SPACING);

        // Near a hole, r is measured from where it was when the ray left the horizon or passed it. In the centre's
        // coordinates a ray that leaves a horizon is dragged along with it for a long time.
        let passes = passes(spacetime, &photons);
        let place = |photon: &Photon| {
            let Some((matched, hole)) = spacetime.matched().zip(photon.chart.hole()) else {
                return spatial(photon.event);
            };
            let (x, (t, _)) = (spatial(photon.event), passes[hole]);
            let own = matched.pair.places(t)[hole]
                + x.rotate_z(matched.pair.precession(hole, t)) * matched.unit(photon.chart);
            let share = matched.buffers[hole].weight(x.length());
            photon.outer_event(spacetime).map_or(own, |event| spatial(event).lerp(own, share))
        };
        let mut points: Vec<DVec3> = photons.iter().map(place).collect();
        points.dedup_by(|a, b| a.distance(*b) < 1e-6);
        if ending.fate == Fate::Sky {
            // The rest of the way is found in closed form, and is nearly straight.
            points.push(*points.last()? + ending.direction * 4.0 * points[0].length().max(30.0));
        }
        let hole = |(hole, &(t, _)): (usize, &(f64, f64))| {
            spacetime
                .matched()
                .map_or((1.0, DVec3::ZERO), |matched| (matched.pair.masses.0[hole], matched.pair.places(t)[hole]))
        };
        let (holes, nearest) =
            (passes.iter().enumerate().map(hole).collect(), passes.iter().map(|pass| pass.1).collect());
        Some(Self { ending, points, holes, nearest })
    }
}

/// For each hole, the sky's t when the ray was nearest to it, and its distance then. Within a buffer, t is that of the
/// ray's entry.
fn passes(spacetime: &Spacetime, photons: &[Photon]) -> Vec<(f64, f64)> {
    let least = |distances: &mut dyn Iterator<Item = f64>| distances.fold(f64::INFINITY, f64::min);
    let Some(matched) = spacetime.matched() else {
        return vec![(0.0, least(&mut photons.iter().map(|photon| spatial(photon.event).length())))];
    };
    let events: Vec<DVec4> = photons.iter().filter_map(|photon| photon.outer_event(spacetime)).collect();
    let pass = |hole: usize| {
        let inner = matched.buffers[hole].inner * matched.pair.masses.0[hole];
        let distance = |event: &DVec4| matched.distances(*event)[hole];
        let nearest = events.iter().min_by(|a, b| distance(a).max(inner).total_cmp(&distance(b).max(inner)));
        let t =
            nearest.map_or_else(|| spacetime.in_chart(photons[0].chart).sky_time(photons[0].event.x), |event| event.x);
        (t, least(&mut events.iter().map(distance)))
    };
    vec![pass(0), pass(1)]
}
