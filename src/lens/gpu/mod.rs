//! Making a band of the lens map on the device, where it stays.

mod control;
mod phases;
pub mod shaders;

use glam::{DVec2, UVec2};

use super::band::BandRows;
use super::quality::Sampling;
use super::tally::Tally;
use crate::camera::Eye;
use crate::error::Result;
use crate::gpu::{Binding, Engine, Pipeline, Pooled, Recording};
use crate::progress::Progress;
use crate::trace::{GpuKernel, Hit, MOST_PARKED, STEPS_PER_DISPATCH};
use control::{Batch, Control, MOST_PHASES};
use phases::Phases;
use shaders::RAYS_PER_WORKGROUP;

/// Until some have been counted, rays are taken to need so many evaluations, as those beside the shadow do.
const ASSUMED_EVALUATIONS: f64 = 250.0;
/// A ray has failed long before its batch has been resumed so often.
const MOST_RESUMES: u32 = 1000;
/// However short the slices are, a batch has so many rays. Then its rays take fewer steps.
const FEWEST_RAYS: u32 = 256;
/// The next band's rays are taken to cost this much more than the last one's mean.
const FORECAST_MARGIN: f64 = 1.5;

/// The twin of a [`LensBand`](super::LensBand).
pub struct DeviceBand {
    pub rows: BandRows,
    pub hits: Pooled,
    pub spans: Pooled,
    pub span_count: u32,
    /// The spans that are whole come first.
    pub whole_spans: u32,
    /// The earliest and the latest v of its traced rays that met each horizon.
    pub horizon_times: [Option<[f32; 2]>; 2],
}

impl DeviceBand {
    pub async fn own_hits(&self, engine: &mut Engine) -> Result<Vec<Hit>> {
        engine.fetch(Recording::default(), &self.hits, self.rows.own_hits()).await
    }
}

/// What gives the hits at points of a picture.
#[derive(Clone, Copy)]
pub enum RaySource<'a> {
    Traced(&'a GpuKernel, &'a Eye),
    /// A smaller picture's whole map, with the scale and the offset that take a point to it.
    Coarse(&'a DeviceBand, [DVec2; 2]),
}

/// What the last band took. The next is much like it, so its phases can be recorded without waiting for each.
#[derive(Clone, Copy, Default)]
struct Forecast {
    rays: [Option<u32>; MOST_PHASES],
    work_per_ray: Option<f64>,
}

/// One for each kind of [`RaySource`].
#[derive(Default)]
pub struct DeviceLens([Forecast; 2]);

/// The shader that answers a batch of requests, with its own bindings.
struct DeviceSampler {
    pipeline: Pipeline,
    bindings: Vec<Binding>,
    /// Where rays are parked, or the coarse map's distances.
    scratch: Pooled,
    traces: bool,
}

impl DeviceSampler {
    fn new(engine: &Engine, recording: &mut Recording, source: RaySource<'_>) -> Self {
        match source {
            RaySource::Traced(kernel, eye) => {
                let pipeline = engine.gpu().pipeline(&shaders::trace(kernel));
                let scratch = GpuKernel::parking(engine, MOST_PARKED);
                let bindings = [&kernel.bindings()[..], &kernel.eye_bindings(eye)].concat();
                Self { pipeline, bindings, scratch, traces: true }
            }
            RaySource::Coarse(map, mapping) => {
                let (nodes, scratch) =
                    (UVec2::new(map.rows.width, map.rows.stored.end), engine.buffer::<u32>(map.rows.stored_pixels()));
                recording.clear(&scratch, 4 * map.rows.stored_pixels());
                let [hits, spans, nearness] = [&map.hits, &map.spans, &scratch].map(|buffer| Binding::buffer(buffer));
                let bindings = vec![Binding::uniform(map.span_count), hits.clone(), spans, nearness];
                recording.dispatch_list(&engine.gpu().pipeline(&shaders::edge_distances()), bindings, map.span_count);
                let bindings =
                    vec![Binding::uniform(nodes), Binding::uniform(mapping.map(|part| part.as_vec2())), hits];
                Self { pipeline: engine.gpu().pipeline(&shaders::enlarge()), bindings, scratch, traces: false }
            }
        }
    }
}

impl DeviceLens {
    pub async fn trace_band(
        &mut self,
        engine: &mut Engine,
        source: RaySource<'_>,
        sampling: Sampling,
        rows: BandRows,
        progress: Progress<'_>,
    ) -> Result<(DeviceBand, Tally)> {
        let mut recording = Recording::default();
        let sampler = DeviceSampler::new(engine, &mut recording, source);
        let phases = Phases::new(engine, &mut recording, sampling, &rows);
        let forecast = &mut self.0[usize::from(sampler.traces)];
        forecast.rays[0] = Some(phases.first_count());
        let (mut control, mut tally, mut latest_work) = (Control::default(), Tally::default(), None);
        while let (phase, left) = control.place()
            && phase < sampling.phases()
        {
            let done = control.done[phase].0 as usize;
            progress.share(phase, sampling.phases()).reach(done, done + left.unwrap_or(1) as usize)?;
            // A phase's costliest rays come first, so its last batch bounds its next.
            let work_per_ray = latest_work.filter(|_| left.is_some()).or(forecast.work_per_ray);
            let remaining = (phase..sampling.phases(), left);
            record_phases(engine, &mut recording, (&phases, &sampler), forecast, remaining, work_per_ray);
            let now: Control = engine.fetch(std::mem::take(&mut recording), &phases.control, 0..1).await?[0];
            if now == control
                || now.resumes > MOST_RESUMES
                || now.done.iter().zip(now.counts).any(|(done, count)| done.0 > count.0)
            {
                return Err(engine.gpu().failure("it did not complete its rays"));
            }
            let recent = now.tally_since(&control);
            latest_work = (recent.rays > 0).then(|| recent.lane_evaluations as f64 / recent.rays as f64);
            (control, tally) = (now, tally.joined(recent));
        }
        *forecast = Forecast {
            rays: std::array::from_fn(|phase| (phase < sampling.phases()).then_some(control.counts[phase].0)),
            work_per_ray: Some(FORECAST_MARGIN * tally.lane_evaluations as f64 / tally.rays as f64),
        };
        let (span_count, whole_spans) = (phases.span_count(&control), control.counts[sampling.halvings + 1].0 / 3);
        let (hits, spans, horizon_times) = (phases.hits, phases.spans, control.horizon_times());
        Ok((DeviceBand { rows, hits, spans, span_count, whole_spans, horizon_times }, tally))
    }
}

/// Records a batch of the first of these phases, which has so many rays `left` if it has listed them, and goes on to
/// the next for as long as each is likely to be finished by one batch.
fn record_phases(
    engine: &Engine,
    recording: &mut Recording,
    (phases, sampler): (&Phases, &DeviceSampler),
    forecast: &Forecast,
    (numbers, mut left): (std::ops::Range<usize>, Option<u32>),
    work_per_ray: Option<f64>,
) {
    let affordable = engine.affordable(&sampler.pipeline);
    let most_steps =
        ((affordable / f64::from(6 * FEWEST_RAYS)) as u32).clamp(STEPS_PER_DISPATCH[0], STEPS_PER_DISPATCH[1]);
    // A step has six evaluations. So even if every ray takes all its steps, a batch is only six times too long.
    let traced_work = work_per_ray.unwrap_or(ASSUMED_EVALUATIONS).clamp(most_steps.into(), (6 * most_steps).into());
    let work_per_ray = if sampler.traces { traced_work } else { 1.0 };
    let most_rays =
        ((affordable / work_per_ray) as u32).clamp(FEWEST_RAYS, MOST_PARKED).next_multiple_of(RAYS_PER_WORKGROUP);
    for number in numbers {
        let (batch, expected) = (Batch { phase: number as u32, most_rays, most_steps }, left.or(forecast.rays[number]));
        match left.take() {
            Some(_) => phases.schedule(engine.gpu(), recording, batch),
            None => phases.list(engine.gpu(), recording, batch),
        }
        let mut bindings = sampler.bindings.clone();
        bindings.extend(phases.batch_bindings(batch).chain([Binding::buffer(&sampler.scratch)]));
        let rays = expected.unwrap_or(most_rays).min(most_rays);
        recording.dispatch_indirect(&sampler.pipeline, bindings, &phases.workgroups, f64::from(rays) * work_per_ray);
        if expected.is_none_or(|expected| expected > most_rays) {
            break;
        }
    }
}
