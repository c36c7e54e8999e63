//! `tidelens encode`: a video from frames that are on disk.

use std::path::PathBuf;

use clap::Args;

use super::progress::FrameProgress;
use super::video::VideoArguments;
use crate::animate::{FrameFolder, FrameRange, VIDEO_EXTENSIONS, Video, tidy_up_on_interrupt};
use crate::error::{Error, Result, require_within};
use crate::platform::Stdout;
use crate::scene::FRAME_RATES;

/// Check that a folder holds every frame of its film, and encode them
#[derive(Args, Debug)]
#[command(mut_arg("codec", |codec| codec.requires("output")))]
#[command(after_help = "Examples:
  tidelens encode frames
  tidelens encode frames -o film.mp4
  tidelens encode frames -o master.mov
  tidelens encode frames -o slow.webm --frames 30..90 --fps 10")]
pub struct Encode {
    /// A folder that `tidelens animate` filled
    folder: PathBuf,
    /// The video to write, .mp4, .mov or .webm; with none, the frames are only checked
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    video: VideoArguments,
    /// Only these frames; B is excluded, and either end may be left out
    #[arg(long, value_name = "A..B")]
    frames: Option<FrameRange>,
    /// Frames a second [default: the film's own]
    #[arg(long, requires = "output")]
    fps: Option<f64>,
}

impl Encode {
    pub fn run(self) -> Result<()> {
        let folder = FrameFolder::open(&self.folder)?;
        let scene = folder.manifest().first_scene();
        let fps = self.fps.unwrap_or(scene.animation.fps);
        require_within("--fps", fps, FRAME_RATES)?;
        let frames = self.frames.unwrap_or_default().within(folder.manifest().frame_count())?;
        folder.require(frames.clone())?;
        let Some(output) = &self.output else {
            return Stdout::line(format_args!("{}: all {} frames are there", self.folder.display(), frames.len()));
        };
        let no_video = || Error::input(format!("a video's name must end in {VIDEO_EXTENSIONS}")).at(output.display());
        let is_folder = || Error::input("is a folder, and a video needs a file's name").at(output.display());
        let format = self
            .video
            .format(output, scene.size())?
            .ok_or_else(|| if output.is_dir() { is_folder() } else { no_video() })?;
        tidy_up_on_interrupt();
        let mut video = Video::start(output, format, folder.manifest(), fps)?;
        let progress = FrameProgress::new("encoding", frames.len());
        for frame in frames {
            video.add(&folder.frame_path(frame))?;
            progress.advance();
        }
        drop(progress);
        video.finish()?;
        Stdout::line(output.display())
    }
}
