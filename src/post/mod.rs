//! From light to a picture, and to its file: exposure, bloom, tone map, dither, overlays, encoders.

mod annotations;
mod bloom;
mod credit;
#[cfg(feature = "viewer")]
mod enlarge;
mod finish;
mod formats;
pub mod gpu;
mod overlay;
mod pixels;
mod resample;
mod settings;
#[cfg(test)]
mod tests;
mod tone;

pub use annotations::Annotations;
pub use credit::Credit;
#[cfg(feature = "viewer")]
pub use enlarge::enlarged;
pub use finish::HdrImage;
pub use formats::{Format, Output, embedded_scene, png};
pub use gpu::DeviceImage;
pub use overlay::Overlays;
pub use pixels::{Depth, Pixels};
pub use settings::{FilmSettings, OverlaySettings};
