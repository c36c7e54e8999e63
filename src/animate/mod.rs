//! Films: the folder of frames, the video, and the cluster.

mod codec;
mod credit;
mod ffmpeg;
mod folder;
mod frame_file;
mod interrupt;
mod manifest;
mod record;
mod selection;
mod sequence;
mod slurm;
mod spherical;
mod video;
mod ycbcr;

pub use codec::{Codec, Container, VIDEO_EXTENSIONS, VideoFormat};
pub use ffmpeg::require_ffmpeg;
pub use folder::FrameFolder;
pub use interrupt::tidy_up_on_interrupt;
pub use manifest::{FrameFormat, Manifest};
pub use record::record;
pub use selection::{FrameRange, Shard};
pub use sequence::{Clip, Sequence};
pub use slurm::Submission;
pub use video::Video;
