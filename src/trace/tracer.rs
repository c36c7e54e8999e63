//! The three back ends behind one interface: photons in, hits out.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::{DMat4, DVec4};
use rayon::prelude::*;

use super::gpu::{GpuKernel, STEPS_PER_DISPATCH};
use super::hit::Hit;
use super::kernel::{Kernel, Ray};
use super::setup::TraceSetup;
use super::{cpu, reference};
use crate::camera::{Photon, metric_at};
use crate::error::{Error, Result};
use crate::gpu::{self, Gpu};
use crate::platform;
use crate::progress::Progress;
use crate::spacetime::Spacetime;

/// What traces the rays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A real GPU if there is one, and otherwise [`Cpu`](Self::Cpu).
    #[default]
    Auto,
    /// WGSL compute shaders, on any adapter, a software one too.
    Gpu,
    /// The same kernel on SIMD lanes and all cores.
    Cpu,
    /// The geodesic equation in double precision. It is a thousand times slower, and checks the other two.
    Reference,
}

#[derive(Clone)]
pub enum Tracer {
    Gpu(Gpu),
    /// With the reason why `auto` took no GPU.
    Cpu(Option<String>),
    Reference,
}

/// A tracer, set up for one batch of rays.
pub enum PreparedTracer<'a> {
    Gpu(&'a Gpu, &'a TraceSetup, GpuKernel),
    Cpu(&'a TraceSetup, Kernel),
    Reference(&'a TraceSetup),
}

/// The photon with a given number.
pub type Photons<'a> = &'a (dyn Fn(usize) -> Photon + Sync);

impl Tracer {
    /// A back end asked for by name is used or fails, and so is an adapter. Only `auto` falls back.
    pub fn new(backend: Backend, adapter: Option<&str>) -> Result<Self> {
        Ok(match (backend, adapter) {
            (Backend::Cpu, _) => Self::Cpu(None),
            (Backend::Reference, _) => Self::Reference,
            (Backend::Gpu, _) | (Backend::Auto, Some(_)) => Self::Gpu(Gpu::open(adapter)?),
            (Backend::Auto, None) => match gpu::why_no_gpu(&gpu::instance()) {
                None => Gpu::open(None).map_or_else(|error| Self::Cpu(Some(error.to_string())), Self::Gpu),
                reason => Self::Cpu(reason),
            },
        })
    }

    pub fn backend(&self) -> Backend {
        match self {
            Self::Gpu(_) => Backend::Gpu,
            Self::Cpu(_) => Backend::Cpu,
            Self::Reference => Backend::Reference,
        }
    }

    pub fn gpu(&self) -> Option<&Gpu> {
        if let Self::Gpu(gpu) = self { Some(gpu) } else { None }
    }

    pub fn description(&self) -> String {
        let threads = rayon::current_num_threads();
        match self {
            Self::Gpu(gpu) => format!("gpu ({})", gpu::describe(&gpu.info)),
            Self::Cpu(None) => format!("cpu ({threads} × {} lanes)", cpu::lane_count()),
            Self::Cpu(Some(reason)) => format!("{}, since {reason}", Self::Cpu(None).description()),
            Self::Reference => format!("reference (double precision, {threads} threads)"),
        }
    }

    pub fn prepare<'a>(&'a self, setup: &'a TraceSetup) -> PreparedTracer<'a> {
        match self {
            Self::Gpu(gpu) => PreparedTracer::Gpu(gpu, setup, GpuKernel::new(gpu, setup)),
            Self::Cpu(_) => PreparedTracer::Cpu(setup, Kernel::new(setup)),
            Self::Reference => PreparedTracer::Reference(setup),
        }
    }

    /// g_μν and Γᵃ_bc at one event of the chart, as this back end has them.
    pub fn connection(&self, spacetime: &Spacetime, event: DVec4) -> Result<(DMat4, [DMat4; 4])> {
        let place = |kernel: &Kernel| kernel.ray(Photon { chart: spacetime.chart(), event, momentum: DVec4::ZERO });
        Ok(match self.prepare(&TraceSetup::new(spacetime, vec![event])) {
            PreparedTracer::Gpu(gpu, _, kernel) => kernel.connection(gpu, &place(&kernel.kernel))?.widened(),
            PreparedTracer::Cpu(_, kernel) => cpu::connection(&kernel, &place(&kernel)).widened(),
            PreparedTracer::Reference(_) => {
                let christoffel = spacetime.christoffel(event.to_array());
                (metric_at(spacetime, event), christoffel.map(|matrix| DMat4::from_cols_array_2d(&matrix)))
            }
        })
    }
}

impl PreparedTracer<'_> {
    /// Fills `hits` from the photons of the same numbers. A ray's hit does not depend on the others in its batch.
    pub fn trace(&self, photons: Photons<'_>, hits: &mut [Hit], progress: Progress<'_>) -> Result<()> {
        const BATCH: usize = 256;
        let rays = |setup: &TraceSetup, kernel: &Kernel, numbers: Range<usize>| -> Vec<Ray> {
            numbers.map(|i| kernel.ray(setup.launched(photons(i)))).collect()
        };
        match self {
            Self::Gpu(gpu, setup, kernel) => {
                hits.copy_from_slice(&kernel.trace(
                    gpu,
                    &rays(setup, &kernel.kernel, 0..hits.len()),
                    STEPS_PER_DISPATCH[1],
                    progress,
                )?);
                Ok(())
            }
            Self::Cpu(..) if !platform::TRACES_ON_PROCESSOR => Err(Error::failure("here only a GPU can trace rays")),
            Self::Cpu(setup, kernel) => on_all_cores(hits, BATCH, progress, |first, hits| {
                cpu::trace(kernel, &rays(setup, kernel, first..first + hits.len()), hits);
            }),
            Self::Reference(setup) => on_all_cores(hits, 1, progress, |first, hits| {
                hits[0] = reference::trace(setup, photons(first)).hit(setup);
            }),
        }
    }

    pub fn trace_all(&self, photons: &[Photon]) -> Result<Vec<Hit>> {
        let mut hits = bytemuck::zeroed_vec(photons.len());
        self.trace(&|i| photons[i], &mut hits, Progress::ignored()).map(|()| hits)
    }
}

fn on_all_cores(
    hits: &mut [Hit],
    batch: usize,
    progress: Progress<'_>,
    work: impl Fn(usize, &mut [Hit]) + Sync,
) -> Result<()> {
    let (done, total) = (AtomicUsize::new(0), hits.len());
    hits.par_chunks_mut(batch).enumerate().try_for_each(|(index, hits)| {
        work(index * batch, hits);
        progress.reach(done.fetch_add(hits.len(), Ordering::Relaxed) + hits.len(), total)
    })
}
