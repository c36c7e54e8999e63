//! Making a band of the lens map on the processor. A band's hits do not depend on how the picture is cut into bands.

use glam::DVec2;

use super::band::{BandRows, LensBand};
use super::edges;
use super::lattice::{Lattice, cost_bucket};
use super::quality::Sampling;
use super::tally::Tally;
use crate::camera::Eye;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::trace::{Hit, PreparedTracer};

/// Whatever gives the hits at points of a picture.
pub trait Sampler {
    fn sample(&self, point: &(dyn Fn(usize) -> DVec2 + Sync), hits: &mut [Hit], progress: Progress<'_>) -> Result<()>;
}

impl Sampler for (&PreparedTracer<'_>, &Eye) {
    fn sample(&self, point: &(dyn Fn(usize) -> DVec2 + Sync), hits: &mut [Hit], progress: Progress<'_>) -> Result<()> {
        let eye = self.1;
        self.0.trace(&|i| eye.photon(point(i)), hits, progress)
    }
}

pub fn trace_band(
    sampler: &dyn Sampler,
    sampling: Sampling,
    rows: BandRows,
    progress: Progress<'_>,
) -> Result<(LensBand, Tally)> {
    let (mut tally, mut phases) = (Tally::default(), 0..);
    let mut sample = |point: &(dyn Fn(usize) -> DVec2 + Sync), hits: &mut [Hit]| {
        let phase = phases.next().unwrap_or_default();
        sampler.sample(point, hits, progress.share(phase, sampling.phases()))?;
        tally = tally.joined(Tally::of(hits));
        Ok::<_, Error>(())
    };

    let mut lattice = Lattice::covering(1 << sampling.halvings, &rows);
    let level = lattice.level;
    sample(&|i| level.point(i), &mut lattice.hits)?;
    while lattice.level.spacing > 1 {
        let mut fine = Lattice::covering(lattice.level.spacing / 2, &rows);
        let mut wanted = lattice.subdivide(&lattice.rough_nodes(sampling), &mut fine);
        wanted.sort_by_cached_key(|&index| cost_bucket(&fine.hits[index as usize]));
        let mut traced = bytemuck::zeroed_vec(wanted.len());
        sample(&|i| fine.level.point(wanted[i] as usize), &mut traced)?;
        wanted.into_iter().zip(traced).for_each(|(index, hit)| fine.hits[index as usize] = hit);
        lattice = fine;
    }

    let (mut band, mut parents) = (LensBand { rows, hits: lattice.hits, spans: Vec::new() }, 0);
    for round in 0..sampling.edge_rounds {
        let mut spans = if round == 0 { edges::find(&band) } else { edges::split(&mut band, parents) };
        if band.spans.len() + spans.len() > band.rows.most_spans() {
            break;
        }
        let first = band.hits.len();
        spans.iter_mut().zip((first as u32..).step_by(3)).for_each(|(span, inner)| span.inner = inner);
        band.hits.resize(first + 3 * spans.len(), bytemuck::Zeroable::zeroed());
        sample(&|i| edges::sample_point(&spans[i / 3], &band.rows, 1 + i % 3), &mut band.hits[first..])?;
        parents = band.spans.len();
        band.spans.extend(spans);
    }
    progress.reach(1, 1).map(|()| (band, tally))
}
