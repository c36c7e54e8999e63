//! The lens map: which rays a picture needs, and interpolation between them. Each step has a twin in `shaders/lens`.

mod band;
mod edges;
mod enlarge;
mod fidelity;
mod gpu;
mod host;
mod lattice;
mod quality;
mod span;
mod tally;
#[cfg(test)]
mod tests;

pub use band::{BandRows, LensBand};
pub use enlarge::CoarseMap;
pub use fidelity::Fidelity;
#[cfg(test)]
pub use gpu::shaders;
pub use gpu::{DeviceBand, DeviceLens, RaySource};
pub use host::trace_band;
pub use quality::{Quality, Sampling};
pub use span::{SAMPLES, Span};
pub use tally::Tally;
