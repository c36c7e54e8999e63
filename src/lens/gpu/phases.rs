//! A band's buffers on the device, and the dispatches that list each phase's rays.

use glam::UVec2;

use super::control::{Batch, Control, MOST_PHASES, Phase, Request};
use super::shaders::{self, CELLS_PER_RUN, GRID_STRIDE, PIXELS_PER_RUN};
use crate::gpu::{Binding, Engine, Gpu, Pooled, Recording};
use crate::lens::band::BandRows;
use crate::lens::lattice::{BUCKETS, Level};
use crate::lens::quality::Sampling;
use crate::lens::span::Span;
use crate::trace::Hit;

pub struct Phases {
    /// As a [`LensBand`](crate::lens::LensBand)'s, and then the coarser lattices.
    pub hits: Pooled,
    pub spans: Pooled,
    pub control: Pooled,
    pub workgroups: Pooled,
    requests: Pooled,
    /// The requests' indices, in the order in which they are traced.
    order: Pooled,
    buckets: Pooled,
    rough: Pooled,
    /// From the coarsest.
    levels: Vec<Level>,
    phase: Phase,
}

impl Phases {
    pub fn new(engine: &Engine, recording: &mut Recording, sampling: Sampling, rows: &BandRows) -> Self {
        let most_spans = if sampling.edge_rounds > 0 { rows.most_spans() } else { 0 };
        let (mut levels, mut length) = (vec![Level::covering(1, rows)], rows.stored_pixels() + 3 * most_spans);
        for halvings in 1..=sampling.halvings {
            levels.insert(0, Level { start: length as u32, ..Level::covering(1 << halvings, rows) });
            length += levels[0].nodes();
        }
        let most_requests = levels.iter().map(Level::nodes).fold(3 * most_spans, usize::max);
        let own_rows = UVec2::new(rows.own.start, rows.own.end) - rows.stored.start;
        let phase = Phase {
            own_rows,
            first_stored_row: rows.stored.start,
            stored_rows: rows.stored.len() as u32,
            width: rows.width,
            most_spans: most_spans as u32,
            number: 0,
            first_edge_phase: levels.len() as u32,
            tolerance: sampling.tolerance,
            flat_horizon: sampling.flat_horizon.into(),
        };
        let (control, buckets) = (engine.buffer::<Control>(1), engine.buffer::<u32>(MOST_PHASES * BUCKETS));
        recording.clear(&control, size_of::<Control>());
        recording.clear(&buckets, 4 * MOST_PHASES * BUCKETS);
        Self {
            hits: engine.buffer::<Hit>(length),
            spans: engine.buffer::<Span>(most_spans),
            control,
            workgroups: engine.workgroup_counts(),
            requests: engine.buffer::<Request>(most_requests),
            order: engine.buffer::<u32>(most_requests),
            buckets,
            rough: engine.buffer::<u32>(levels.iter().rev().skip(1).map(Level::nodes).max().unwrap_or(0)),
            levels,
            phase,
        }
    }

    /// Only the first phase's rays are known beforehand.
    pub fn first_count(&self) -> u32 {
        self.levels[0].nodes() as u32
    }

    pub fn span_count(&self, control: &Control) -> u32 {
        control.counts[self.levels.len()..].iter().map(|count| count.0 / 3).sum()
    }

    /// The bindings of `listing.wgsl`, then these.
    fn bindings(&self, number: usize, levels: &[Level], buffers: &[&Pooled]) -> Vec<Binding> {
        let common = [Binding::uniform(Phase { number: number as u32, ..self.phase }), Binding::buffer(&self.control)];
        let own = levels
            .iter()
            .map(|&level| Binding::uniform(level))
            .chain(buffers.iter().map(|buffer| Binding::buffer(buffer)));
        common.into_iter().chain(own).collect()
    }

    /// Lists a phase's rays, and makes its first batch.
    pub fn list(&self, gpu: &Gpu, recording: &mut Recording, batch: Batch) {
        let Self { hits, spans, requests, order, buckets, rough, .. } = self;
        let number = batch.phase as usize;
        let is_halving = (1..self.levels.len()).contains(&number);
        if number == 0 {
            let bindings = self.bindings(0, &self.levels[..1], &[requests, order]);
            recording.dispatch(&gpu.pipeline(&shaders::seed()), bindings, self.levels[0].size.into());
        } else if is_halving {
            let [coarse, fine] = [self.levels[number - 1], self.levels[number]];
            let bindings = self.bindings(number, &[coarse], &[hits, rough]);
            recording.dispatch(&gpu.pipeline(&shaders::classify()), bindings, coarse.size.into());
            let bindings = self.bindings(number, &[coarse, fine], &[hits, rough, requests, buckets]);
            let size = [fine.size.x / 2 + 1, (fine.size.y / 2 + 1).div_ceil(CELLS_PER_RUN)];
            recording.dispatch(&gpu.pipeline(&shaders::subdivide()), bindings, size);
        } else if number == self.levels.len() {
            let bindings = self.bindings(number, &[], &[hits, spans, requests, order]);
            let size = [self.phase.width, self.phase.stored_rows.div_ceil(PIXELS_PER_RUN)];
            recording.dispatch(&gpu.pipeline(&shaders::find_edges()), bindings, size);
        } else {
            let bindings = self.bindings(number, &[], &[hits, spans, requests, order]);
            recording.dispatch_list(&gpu.pipeline(&shaders::split_spans()), bindings, GRID_STRIDE);
        }
        self.schedule(gpu, recording, batch);
        if is_halving {
            let bindings = self.bindings(number, &[], &[requests, order, buckets]);
            recording.dispatch_list(&gpu.pipeline(&shaders::sort()), bindings, GRID_STRIDE);
        }
    }

    /// Makes a phase's next batch.
    pub fn schedule(&self, gpu: &Gpu, recording: &mut Recording, batch: Batch) {
        let mut bindings = self.bindings(batch.phase as usize, &[], &[&self.buckets, &self.workgroups]);
        bindings.push(Binding::uniform(batch));
        recording.dispatch_list(&gpu.pipeline(&shaders::schedule()), bindings, 1);
    }

    /// The bindings of `batch.wgsl`.
    pub fn batch_bindings(&self, batch: Batch) -> impl Iterator<Item = Binding> {
        let buffers = [&self.control, &self.requests, &self.order, &self.hits].map(|buffer| Binding::buffer(buffer));
        [Binding::uniform(batch)].into_iter().chain(buffers)
    }
}
