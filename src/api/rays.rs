//! Many rays at once on any back end, for other programs: from arrays, for a picture's pixels, and round a shadow.

use glam::DVec4;
use rayon::prelude::*;

use super::{Source, Spacetime};
use crate::camera::{Eye, Photon, StaticObserver};
use crate::error::{Error, Result};
use crate::lens::BandRows;
use crate::progress::Progress;
use crate::render::{MapSink, Renderer, Request, ViewSetup, map_entries, shadow_edge};
use crate::scene::Scene;
use crate::trace::{Batch, Hit, MOST_PARKED};

/// The processor takes so many rays at a time, whose records then stay in its cache.
const HOST_BATCH: usize = 1 << 15;
const MOST_SPOKES: usize = 1 << 20;

/// The edge of a shadow, along evenly spaced spokes from its middle. The first points right, and the next turn upward.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shadow {
    /// The angle from the middle to the edge as the camera measures it, in radians.
    pub radii: Vec<f64>,
    /// The edge in the picture, in pixels from its top left corner. None where the projection has no such direction.
    pub points: Vec<Option<[f64; 2]>>,
}

/// Too many rays for the memory are an error, and not the end of the process.
fn room_for(count: usize) -> Result<Vec<Source>> {
    let mut sources = Vec::new();
    let refusal = |_| Error::failure(format!("there is too little memory for {count} rays"));
    sources.try_reserve_exact(count).map_err(refusal).map(|()| sources)
}

impl MapSink for Vec<Source> {
    fn write(&mut self, view: &ViewSetup, place: (usize, &BandRows), hits: &[Hit]) -> Result<()> {
        self.extend(
            map_entries(view, place, hits)
                .map(|(hit, v)| Source::new(hit.fate(), hit.direction.as_dvec3(), hit.shift.into(), v)),
        );
        Ok(())
    }
}

impl Renderer {
    /// Follows the rays that static observers see along coordinate directions, as [`Spacetime::trace`] does for one.
    /// There is one event for each direction, or a single one for all.
    pub fn trace(
        &mut self,
        spacetime: &Spacetime,
        events: &[[f64; 4]],
        directions: &[[f64; 3]],
    ) -> Result<Vec<Source>> {
        if events.len() != 1 && events.len() != directions.len() {
            return Err(Error::input(format!("there are {} events for {} directions", events.len(), directions.len())));
        }
        let (Spacetime { inner, disks }, tracer, report) = (spacetime, self.tracer()?, self.reporter());
        let most = if tracer.gpu().is_some() { MOST_PARKED as usize } else { HOST_BATCH };
        let mut sources = room_for(directions.len())?;
        for (index, batch) in directions.chunks(most).enumerate() {
            let (first, progress) =
                (index * most, Progress::new(&*report).share(index, directions.len().div_ceil(most)));
            let place = |number: usize| format!("ray {}", first + number);
            let photon = |last: &mut Option<([f64; 4], StaticObserver)>, number: usize| {
                let event = events[(first + number).min(events.len() - 1)];
                let observer = match last {
                    Some(last) if last.0 == event => &last.1,
                    _ => {
                        progress.reach(0, 1)?;
                        let own: DVec4 = inner.event(event)?;
                        &last.insert((event, StaticObserver::new(inner, own)?)).1
                    }
                };
                observer.photon(batch[number].into())
            };
            let placed = |last: &mut _, number| {
                photon(last, number)
                    .map_err(|error| if error == Error::cancelled() { error } else { error.at(place(number)) })
            };
            let mut photons = vec![Photon::default(); batch.len()];
            photons
                .par_iter_mut()
                .enumerate()
                .try_for_each_init(|| None, |last, (number, slot)| placed(last, number).map(|photon| *slot = photon))?;
            let endings =
                Batch { spacetime: inner, disks: *disks, photons: &photons }.trace(&tracer, progress, &place)?;
            sources.extend(endings.iter().map(|ending| spacetime.source(ending)));
        }
        Ok(sources)
    }

    /// The source of each pixel of a scene's picture, row by row from the top left. Below the quality `exact`, most are
    /// interpolated.
    pub fn lens_map(&mut self, scene: &Scene) -> Result<Vec<Source>> {
        let pixels = scene.size().iter().map(|&side| side as usize).product();
        let (mut sources, report) = (room_for(pixels)?, self.reporter());
        let request = Request { instants: std::slice::from_ref(scene), map: Some(&mut sources), ..Default::default() };
        self.render_frame(request, Progress::new(&*report))?;
        // A frame that was begun again, after a reset of the GPU, has left some rows twice.
        sources.drain(..sources.len() - pixels);
        Ok(sources)
    }

    /// The edge of the hole's shadow, or of a pair's `companion`'s, as the scene's camera sees it with no disks. Where
    /// a spoke crosses several edges, as in an eclipse, this is the first. It can be cancelled, but its progress stays at 0.
    pub fn shadow(&mut self, scene: &Scene, spokes: usize, companion: bool) -> Result<Shadow> {
        let (spacetime, [width, height], report) = (scene.spacetime()?, scene.size(), self.reporter());
        if !(1..=MOST_SPOKES).contains(&spokes) {
            return Err(Error::input(format!("a shadow needs from 1 to {MOST_SPOKES} spokes, not {spokes}")));
        } else if companion && spacetime.matched().is_none() {
            return Err(Error::in_key("tide.kind", "must be \"pair\" for the companion to have a shadow"));
        }
        let mut find = || {
            let eye = Eye::all(&spacetime, &scene.camera, width, height)?.swap_remove(0);
            let edge = shadow_edge(
                &self.tracer()?,
                &spacetime,
                &eye.frame,
                companion.into(),
                spokes,
                Progress::new(&*report),
            )?;
            let point = |&(radius, direction)| (radius, eye.viewport.point(direction).map(<[f64; 2]>::from));
            let (radii, points) = edge.iter().map(point).unzip();
            Ok(Shadow { radii, points })
        };
        find().map_err(|error| scene.locate(error))
    }
}
