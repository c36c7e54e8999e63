//! Tracing rays that start at many different events, for `probe` and the library. Nearby starts share a setup.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::reference::{self, Ending};
use super::{TraceSetup, Tracer};
use crate::camera::{Photon, spatial};
use crate::error::Result;
use crate::progress::Progress;
use crate::spacetime::Spacetime;

/// Single precision needs rays that start within about this of each other, in time and in distance.
const NEIGHBOURHOOD: f64 = 64.0;

/// Photons, each in its own chart of a spacetime.
pub struct Batch<'a> {
    pub spacetime: &'a Spacetime,
    pub disks: [Option<[f64; 2]>; 2],
    pub photons: &'a [Photon],
}

impl Batch<'_> {
    /// `place` names the ray of a given number in an error.
    pub fn trace(
        &self,
        tracer: &Tracer,
        progress: Progress<'_>,
        place: &(dyn Fn(usize) -> String + Sync),
    ) -> Result<Vec<Ending>> {
        let photons = self.photons;
        let neighbourhood = |number: &usize| {
            let Photon { chart, event, .. } = photons[*number];
            (
                chart as u8,
                [event.x, spatial(event).length()].map(|coordinate| (coordinate / NEIGHBOURHOOD).floor() as i64),
            )
        };
        let mut order: Vec<usize> = (0..photons.len()).collect();
        let is_one_place =
            photons.iter().all(|photon| (photon.chart, photon.event) == (photons[0].chart, photons[0].event));
        if !is_one_place {
            order.par_sort_by_key(neighbourhood);
        }
        let (mut endings, mut done) = (vec![Ending::failed(); photons.len()], 0);
        for group in order.chunk_by(|a, b| is_one_place || neighbourhood(a) == neighbourhood(b)) {
            let setup = self.setup(group);
            setup.require_within_reach().map_err(|error| error.at(place(group[0])))?;
            let share =
                progress.part(done as f64 / order.len() as f64, (done + group.len()) as f64 / order.len() as f64);
            if matches!(tracer, Tracer::Reference) {
                let traced = AtomicUsize::new(0);
                let one = |&number: &usize| {
                    share
                        .reach(traced.fetch_add(1, Ordering::Relaxed), group.len())
                        .map(|()| reference::trace(&self.setup(&[number]), photons[number]))
                };
                let found: Vec<Ending> = group.par_iter().map(one).collect::<Result<_>>()?;
                group.iter().zip(found).for_each(|(&number, ending)| endings[number] = ending);
            } else {
                let mut hits = bytemuck::zeroed_vec(group.len());
                tracer.prepare(&setup).trace(&|index| photons[group[index]], &mut hits, share)?;
                group.iter().zip(&hits).for_each(|(&number, hit)| endings[number] = Ending::of(hit, &setup));
            }
            done += group.len();
        }
        for (number, ending) in endings.iter().enumerate().filter(|_| self.spacetime.tide().known_span().is_some()) {
            self.spacetime.tide().require_known(ending.v).map_err(|error| error.at(place(number)))?;
        }
        Ok(endings)
    }

    fn setup(&self, numbers: &[usize]) -> TraceSetup {
        let places = numbers.chunk_by(|&a, &b| self.photons[a].event == self.photons[b].event);
        let starts = places.map(|same| self.photons[same[0]].event).collect();
        TraceSetup {
            disks: self.disks,
            ..TraceSetup::new(&self.spacetime.in_chart(self.photons[numbers[0]].chart), starts)
        }
    }
}
