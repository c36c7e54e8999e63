//! The library's own types. They wrap the inner ones, so that those stay free to change.

pub mod harmonics;
mod picture;
mod spacetime;

pub use picture::Picture;
pub use spacetime::{Ray, Spacetime};
