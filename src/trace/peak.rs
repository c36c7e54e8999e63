//! A back end's own best rate of multiply-adds, which the kernel's rate is measured against.

use std::time::Instant;

use rayon::prelude::*;

use super::cpu;
use super::tracer::Tracer;
use crate::error::Result;
use crate::gpu::wgsl::{constants, files};
use crate::gpu::{Binding, Engine, Gpu, Recording, SLICE, Shader};

/// Operations a second, counting a multiply-add as two. The reference has no such figure.
pub fn peak_rate(tracer: &Tracer) -> Result<Option<f64>> {
    match tracer {
        Tracer::Gpu(gpu) => gpu_rate(gpu).map(Some),
        Tracer::Cpu(_) => {
            best_rate(|size| Ok((0..64).into_par_iter().map(|_| cpu::multiply_adds(size * 64)).sum())).map(Some)
        }
        Tracer::Reference => Ok(None),
    }
}

/// Doubles the size of the work until it takes long enough to time, and then keeps the best of a few runs.
fn best_rate(work: impl Fn(usize) -> Result<f64>) -> Result<f64> {
    const RUNS: usize = 5;
    const LEAST_SECONDS: f64 = 0.05;
    let (mut size, mut rates) = (16, Vec::new());
    while rates.len() < RUNS {
        let start = Instant::now();
        let operations = work(size)?;
        let seconds = start.elapsed().as_secs_f64();
        if seconds < LEAST_SECONDS && size < 1 << 15 { size *= 2 } else { rates.push(operations / seconds) }
    }
    Ok(rates.into_iter().fold(0.0, f64::max))
}

/// Each round of the shader has 8 × 12 multiply-adds.
const ROUNDS: i32 = 2000;
const OPERATIONS: usize = ROUNDS as usize * 96 * 2;

pub(super) fn shader() -> Shader<impl Fn() -> String> {
    let source = || constants!(ROUNDS) + files!("trace/peak");
    Shader { name: "peak".into(), stage: "peak", workgroup: [64, 1], operations: OPERATIONS / 4, source }
}

fn gpu_rate(gpu: &Gpu) -> Result<f64> {
    let pipeline = gpu.pipeline(&shader());
    let run = |groups: usize| {
        let (mut engine, mut recording) = (Engine::new(gpu.clone(), SLICE), Recording::default());
        let sums = engine.buffer::<f32>(64 * groups);
        let bindings = vec![Binding::uniform([0.999f32, 0.001]), Binding::buffer(&sums)];
        recording.dispatch_list(&pipeline, bindings, 64 * groups as u32);
        gpu.block_on(engine.fetch::<f32>(recording, &sums, 0..1))?;
        Ok((64 * groups * OPERATIONS) as f64)
    };
    // Some drivers compile on first use.
    run(1)?;
    best_rate(run)
}
