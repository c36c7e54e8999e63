//! Following photons backward, from the camera to their sources.

mod band;
mod hit;
mod quality;

pub use band::{EdgePixel, LensBand, SUBSAMPLES};
pub use hit::{Fate, Hit};
pub use quality::Quality;
