//! The library's own types. They wrap the inner ones, so that those stay free to change.

pub mod harmonics;
mod horizon;
mod picture;
mod rays;
mod source;
mod spacetime;
mod validity;

pub use horizon::HorizonPoint;
pub use picture::Picture;
pub use rays::Shadow;
pub use source::Source;
pub use spacetime::{Ray, Spacetime};
pub use validity::Validity;
