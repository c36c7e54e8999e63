//! From light to a picture, and to its file: exposure, bloom, tone map, dither, overlays, encoders.

mod bloom;
mod credit;
#[cfg(feature = "viewer")]
mod enlarge;
mod finish;
mod formats;
mod hdr_image;
mod overlay;
mod resample;
mod settings;
#[cfg(test)]
mod tests;
mod tone;

pub use credit::Credit;
pub use formats::{Format, embedded_scene, png};
pub use hdr_image::{Annotations, EyeLight, HdrImage};
pub use settings::{FilmSettings, OverlaySettings};
