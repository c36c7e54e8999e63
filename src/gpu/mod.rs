//! A thin layer over wgpu: choosing an adapter, and compute work whose every fault is an error and not a panic.

mod adapters;
mod device;

pub use adapters::{adapters, choose_adapter, describe, instance, is_software, why_no_gpu};
pub use device::{Gpu, Pending};
