//! Following photons backward, from the camera to their sources.

mod accuracy;
mod batch;
mod cpu;
mod extent;
mod gpu;
mod hit;
mod kernel;
mod peak;
pub mod reference;
mod setup;
#[cfg(test)]
pub mod tests;
mod tracer;

pub use accuracy::Accuracy;
pub use batch::Batch;
pub use gpu::{GpuKernel, MOST_PARKED, STEPS_PER_DISPATCH};
pub use hit::{Fate, Hit};
pub use kernel::Form;
pub use peak::peak_rate;
pub use setup::TraceSetup;
pub use tracer::{Backend, PreparedTracer, Tracer};
