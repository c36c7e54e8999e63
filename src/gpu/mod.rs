//! A thin layer over wgpu. Stages write a [`Recording`], an [`Engine`] submits it in short slices, and every fault is
//! an error and not a panic.

mod adapters;
mod cost;
mod device;
mod download;
mod engine;
mod panics;
mod pipeline;
mod pipeline_cache;
mod pool;
mod recording;
pub mod wgsl;

pub use adapters::{adapters, choose_adapter, describe, instance, is_software, why_no_gpu};
pub use device::Gpu;
pub use engine::{Engine, SLICE, StageTimes};
pub use pipeline::{Pipeline, Shader};
pub use pool::Pooled;
pub use recording::{Binding, Recording};
