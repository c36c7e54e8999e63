//! Following photons backward, from the camera to their sources.

mod accuracy;
mod band;
mod course;
mod cpu;
mod fidelity;
mod gpu;
mod hit;
mod kernel;
mod lattice;
mod lens;
mod peak;
mod quality;
pub mod reference;
#[cfg(test)]
mod tests;
mod tracer;
mod watch;

pub use accuracy::Accuracy;
pub use band::{EdgePixel, LensBand, SUBSAMPLES};
pub use course::Course;
pub use fidelity::Fidelity;
pub use hit::{Fate, Hit};
pub use kernel::Variant;
pub use lens::{Lens, Tally};
pub use peak::peak_rate;
pub use quality::Quality;
pub use tracer::{Backend, Ready, Tracer};
pub use watch::Watch;
