//! From light to a picture, and to its file: exposure, bloom, tone map, dither, overlays, encoders.

mod bloom;
mod develop;
mod draw;
mod formats;
mod negative;
mod overlay;
mod resample;
mod settings;
#[cfg(test)]
mod tests;
mod tone;

pub use formats::{Format, embedded_scene};
pub use negative::{Annotations, EyeLight, Negative};
pub use settings::{FilmSettings, OverlaySettings};
