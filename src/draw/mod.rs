//! Anti-aliased shapes, text and scales, for overlays and charts.

mod canvas;
mod colour_bar;
mod layer;
mod level;
mod scale;
mod text;

pub use canvas::{Canvas, Ink, Placement, bilinear, covering, ink};
pub use colour_bar::ColourBar;
pub use layer::Layer;
#[cfg(feature = "viewer")]
pub use layer::TILE;
pub use level::Level;
pub use scale::Scale;
pub use text::{Text, wrap};
