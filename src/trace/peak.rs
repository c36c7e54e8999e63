//! A back end's own best rate of multiply-adds, which the kernel's rate is measured against.

use std::time::Instant;

use rayon::prelude::*;
use wgpu::BufferUsages;

use super::cpu;
use super::tracer::Tracer;
use crate::error::Result;
use crate::gpu::Gpu;

/// Operations a second, counting a multiply-add as two. The reference has no such figure.
pub fn peak_rate(tracer: &Tracer) -> Result<Option<f64>> {
    match tracer {
        Tracer::Gpu(tracer) => gpu_rate(tracer.gpu()).map(Some),
        Tracer::Cpu(_) => {
            best_rate(|size| Ok((0..64).into_par_iter().map(|_| cpu::multiply_adds(size * 64)).sum())).map(Some)
        }
        Tracer::Reference => Ok(None),
    }
}

/// Doubles the size of the work until it takes a while, and then keeps the best of a few runs.
fn best_rate(work: impl Fn(usize) -> Result<f64>) -> Result<f64> {
    let (mut size, mut rates) = (16, Vec::new());
    while rates.len() < 5 {
        let start = Instant::now();
        let operations = work(size)?;
        let seconds = start.elapsed().as_secs_f64();
        if seconds < 0.05 && size < 1 << 15 { size *= 2 } else { rates.push(operations / seconds) }
    }
    Ok(rates.into_iter().fold(0.0, f64::max))
}

fn gpu_rate(gpu: &Gpu) -> Result<f64> {
    // As in the shader: 2000 rounds of 8 × 12 multiply-adds, in groups of 64.
    const FOR_EACH_GROUP: f64 = 2000.0 * 96.0 * 2.0 * 64.0;
    let pipeline = gpu.pipeline("peak", include_str!("../../shaders/trace/peak.wgsl"))?;
    let seed = gpu.upload(&[0.999f32, 0.001, 0.0, 0.0], BufferUsages::UNIFORM)?;
    let run = |groups: usize| {
        let mut sums = vec![0f32; 64 * groups];
        gpu.dispatch(&pipeline, &[seed.as_entire_binding()], 4 * sums.len(), [groups as u32, 1])
            .read_into(&mut sums)?;
        Ok(groups as f64 * FOR_EACH_GROUP)
    };
    // Some drivers compile on first use.
    run(1)?;
    best_rate(run)
}
