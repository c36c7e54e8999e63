//! Following photons backward, from the camera to their sources.

mod accuracy;
mod band;
mod cpu;
mod fidelity;
mod gpu;
mod hit;
mod kernel;
mod lattice;
mod lens;
mod peak;
mod progress;
mod quality;
pub mod reference;
mod setup;
#[cfg(test)]
mod tests;
mod tracer;

pub use accuracy::Accuracy;
pub use band::{EdgePixel, LensBand, SUBSAMPLES};
pub use fidelity::Fidelity;
pub use hit::{Fate, Hit};
pub use kernel::Variant;
pub use lens::{Lens, Tally};
pub use peak::peak_rate;
pub use progress::Progress;
pub use quality::Quality;
pub use setup::TraceSetup;
pub use tracer::{Backend, PreparedTracer, Tracer};
