//! Films: the scene at each instant, the folder of frames, and the video.

mod moves;
mod steady;
mod timeline;
mod track;

pub use timeline::Timeline;
