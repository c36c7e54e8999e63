//! Following photons backward, from the camera to their sources.

mod accuracy;
mod band;
mod course;
mod cpu;
mod gpu;
mod hit;
mod kernel;
mod lattice;
mod lens;
mod quality;
pub mod reference;
mod tracer;
mod watch;

pub use accuracy::Accuracy;
pub use band::{EdgePixel, LensBand, SUBSAMPLES};
pub use course::Course;
pub use hit::{Fate, Hit};
pub use kernel::Variant;
pub use lens::{Lens, Tally};
pub use quality::Quality;
pub use tracer::{Backend, Ready, Tracer};
pub use watch::Watch;
