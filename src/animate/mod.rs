//! Films: the scene at each instant, the folder of frames, the video, and the cluster.

mod codec;
mod credit;
mod ffmpeg;
mod folder;
mod interrupt;
mod manifest;
mod moves;
mod record;
mod selection;
mod sequence;
mod slurm;
mod spherical;
mod steady;
mod timeline;
mod track;
mod video;
mod ycbcr;

#[cfg(feature = "viewer")]
pub use codec::suitable_output;
pub use codec::{Codec, Container, VIDEO_EXTENSIONS, VideoFormat};
pub use ffmpeg::require_ffmpeg;
pub use folder::FrameFolder;
pub use interrupt::tidy_up_on_interrupt;
pub use manifest::{FrameFormat, Manifest};
#[cfg(feature = "viewer")]
pub use moves::{Fall, natural_run};
pub use record::record;
pub use selection::{FrameRange, Shard};
pub use sequence::{Clip, Sequence};
pub use slurm::Submission;
pub use timeline::Timeline;
pub use video::Video;
