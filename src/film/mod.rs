//! From light to a picture, and to its file: exposure, bloom, tone map, dither, overlays, encoders.

mod bloom;
mod chart;
mod develop;
mod draw;
#[cfg(feature = "viewer")]
mod enlarge;
mod formats;
mod mesh;
mod negative;
mod overlay;
mod resample;
mod settings;
#[cfg(test)]
mod tests;
mod tone;

pub use chart::{Chart, Graph, Heading, Plot, SMALLEST_CHART, SphereMap};
pub use formats::{Format, embedded_scene};
pub use mesh::{Mesh, MeshFormat};
pub use negative::{Annotations, EyeLight, Negative};
pub use settings::{FilmSettings, OverlaySettings};
