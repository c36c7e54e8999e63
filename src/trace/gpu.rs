//! The fast kernel in WGSL compute shaders, a bounded tile of rays at a time.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use wgpu::{Buffer, BufferUsages, ComputePipeline};

use super::hit::Hit;
use super::kernel::{Connection, Kernel, Ray, Variant};
use super::progress::Progress;
use super::tracer::Photons;
use crate::error::Result;
use crate::gpu::{Gpu, Pending};

/// Drivers kill a dispatch that runs for long.
const TILE: usize = 1 << 16;
const WORKGROUP: usize = 64;
/// A kernel below this many operations gains from having its stages unrolled. A larger one only compiles slowly.
const UNROLL_BELOW: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Rays { disk: bool },
    Christoffel,
}

pub struct GpuTracer {
    gpu: Gpu,
    pipelines: Mutex<HashMap<(Variant, Entry), ComputePipeline>>,
}

pub struct PreparedGpu<'a> {
    tracer: &'a GpuTracer,
    kernel: Kernel,
    /// The parameters, a rigid tide's constants, and a varying tide's windows.
    buffers: [Buffer; 3],
}

pub(super) fn source(variant: Variant, entry: Entry) -> String {
    let shared = [variant.wgsl(), include_str!("../../shaders/trace/state.wgsl")].concat();
    match entry {
        Entry::Christoffel => shared + include_str!("../../shaders/trace/christoffel.wgsl"),
        Entry::Rays { disk } => [
            &format!("const DISK = {disk};\nconst UNROLL = {};\n", variant.operations() < UNROLL_BELOW),
            &shared,
            include_str!("../../shaders/trace/step.wgsl"),
            include_str!("../../shaders/trace/ending.wgsl"),
            include_str!("../../shaders/trace/rays.wgsl"),
        ]
        .concat(),
    }
}

impl GpuTracer {
    pub fn new(gpu: Gpu) -> Self {
        Self { gpu, pipelines: Mutex::default() }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn prepare(&self, kernel: Kernel) -> Result<PreparedGpu<'_>> {
        let buffers = [
            self.gpu.upload(&[kernel.parameters], BufferUsages::UNIFORM)?,
            self.gpu.upload(&kernel.tide[..Kernel::stride(kernel.variant)], BufferUsages::UNIFORM)?,
            self.gpu.upload(&kernel.tide, BufferUsages::STORAGE)?,
        ];
        Ok(PreparedGpu { tracer: self, kernel, buffers })
    }

    /// Each shader is compiled once.
    fn pipeline(&self, variant: Variant, entry: Entry) -> Result<ComputePipeline> {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipeline) = pipelines.get(&(variant, entry)) {
            return Ok(pipeline.clone());
        }
        let pipeline = self.gpu.pipeline(&variant.name(), &source(variant, entry))?;
        Ok(pipelines.entry((variant, entry)).or_insert(pipeline).clone())
    }
}

impl PreparedGpu<'_> {
    fn dispatch(&self, entry: Entry, rays: &[Ray], bytes_for_each: usize) -> Result<Pending<'_>> {
        let (gpu, pipeline) = (&self.tracer.gpu, self.tracer.pipeline(self.kernel.variant, entry)?);
        let input = gpu.upload(rays, BufferUsages::STORAGE)?;
        let inputs: Vec<_> = self.buffers.iter().chain([&input]).map(Buffer::as_entire_binding).collect();
        Ok(gpu.dispatch(&pipeline, &inputs, rays.len() * bytes_for_each, [rays.len().div_ceil(WORKGROUP) as u32, 1]))
    }

    pub fn trace(&self, photons: Photons<'_>, hits: &mut [Hit], progress: Progress<'_>) -> Result<()> {
        self.trace_in_tiles(TILE, photons, hits, progress)
    }

    pub(super) fn trace_in_tiles(
        &self,
        tile: usize,
        photons: Photons<'_>,
        hits: &mut [Hit],
        progress: Progress<'_>,
    ) -> Result<()> {
        let (entry, epoch) = (Entry::Rays { disk: self.kernel.parameters.disk_outer > 0.0 }, self.kernel.epoch);
        let (tiles, mut rays, mut running) = (hits.len().div_ceil(tile), Vec::new(), None);
        // One tile is always queued behind the one that runs, so the GPU does not wait for us.
        for (index, hits) in hits.chunks_mut(tile).enumerate() {
            progress.reach(index.saturating_sub(1), tiles)?;
            let numbers = (index * tile..index * tile + hits.len()).into_par_iter().with_min_len(4096);
            numbers.map(|i| Ray::new(photons(i), epoch)).collect_into_vec(&mut rays);
            let pending = self.dispatch(entry, &rays, size_of::<Hit>())?;
            running.replace((pending, hits)).map_or(Ok(()), |(pending, hits)| self.collect(pending, hits))?;
        }
        running.map_or(Ok(()), |(pending, hits)| self.collect(pending, hits))?;
        progress.reach(1, 1)
    }

    fn collect(&self, pending: Pending<'_>, hits: &mut [Hit]) -> Result<()> {
        pending.read_into(hits)?;
        require_complete(&self.tracer.gpu, hits)
    }

    pub fn connection(&self, place: &Ray) -> Result<Connection> {
        let mut answer = [bytemuck::Zeroable::zeroed()];
        self.dispatch(Entry::Christoffel, &[*place], size_of::<Connection>())?.read_into(&mut answer)?;
        let [connection]: [Connection; 1] = answer;
        if connection.metric == glam::Mat4::ZERO {
            return Err(self.tracer.gpu.failure("it did not complete its work"));
        }
        Ok(connection)
    }
}

/// The output starts as zeros, and no tag is zero. A driver that gave up on a dispatch leaves some behind.
pub(super) fn require_complete(gpu: &Gpu, hits: &[Hit]) -> Result<()> {
    match hits.iter().filter(|hit| hit.tag == 0).count() {
        0 => Ok(()),
        missing => {
            Err(gpu.failure(format!("it did not complete a tile: {missing} of {} rays are missing", hits.len())))
        }
    }
}
