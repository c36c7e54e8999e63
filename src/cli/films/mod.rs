//! The commands that make films, and the arguments that they share.

mod animate;
mod encode;
mod progress;
mod slurm;
mod video;

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::SceneArguments;
use super::lessons::open_lesson;
use super::options::{BackendArguments, PictureArguments};
use crate::animate::{Clip, FrameFolder, FrameFormat, FrameRange, Manifest, Sequence, VIDEO_EXTENSIONS, VideoFormat};
use crate::error::{Error, Result};
use crate::lesson::Lesson;
use crate::post::Format;
pub use animate::Animate;
pub use encode::Encode;
pub use slurm::Slurm;
use video::VideoArguments;

#[derive(Args, Debug)]
struct FilmArguments {
    #[command(flatten)]
    scene: SceneArguments,
    /// Film a lesson, with its captions: a file, or a name from `tidelens lessons`
    #[arg(long, value_name = "LESSON", conflicts_with = "scene")]
    lesson: Option<PathBuf>,
    /// A folder for numbered frames, or a video: .mp4, .mov or .webm
    #[arg(short, long, value_name = "FOLDER|FILE", default_value = "frames")]
    output: PathBuf,
    #[command(flatten)]
    video: VideoArguments,
    /// How frames are stored
    #[arg(long, value_parser = ["png", "exr"], default_value = "png")]
    format: String,
    /// Bits for each channel of a PNG: 8 or 16
    #[arg(long, value_name = "BITS")]
    depth: Option<u8>,
    /// Only these frames; B is excluded, and either end may be left out
    #[arg(long, value_name = "A..B")]
    frames: Option<FrameRange>,
    /// Make the frames anew, and remove any that belong to another film
    #[arg(long)]
    overwrite: bool,
    #[command(flatten)]
    picture: PictureArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

/// A film that has been checked, with nothing written yet.
struct Plan {
    sequence: Sequence,
    manifest: Manifest,
    frames: std::ops::Range<u32>,
    folder: PathBuf,
    video: Option<VideoFormat>,
}

impl FilmArguments {
    fn plan(&self) -> Result<Plan> {
        let extension = self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_other_file = ["png", "exr", "jpg", "jpeg", "gif", "webp", "mkv", "avi", "m4v"].contains(&&*extension);
        if is_other_file && !self.output.is_dir() {
            let message = format!("a film goes to a folder of frames, or to a video that ends in {VIDEO_EXTENSIONS}");
            return Err(Error::input(message).at(self.output.display()));
        }
        let format = match Format::of(Path::new(&format!("frame.{}", self.format)), self.depth) {
            Ok(Format::Png16) => FrameFormat::Png16,
            Ok(Format::Exr) => FrameFormat::Exr,
            Ok(_) => FrameFormat::Png,
            Err(_) => return Err(Error::input("--depth must be 8 or 16 for png, and 32 for exr")),
        };
        let mut clips = self.clips()?;
        clips.iter_mut().try_for_each(|clip| self.picture.apply_to(&mut clip.scene))?;
        let sequence = Sequence::new(clips)?;
        let frames = self.frames.unwrap_or_default().within(sequence.frame_count())?;
        sequence.preflight(frames.clone())?;
        let manifest = Manifest::new(&sequence, format)?;
        let video = self.video.format(&self.output, manifest.first_scene().size())?;
        let folder = if video.is_some() { self.output.with_extension("frames") } else { self.output.clone() };
        Ok(Plan { manifest, sequence, frames, folder, video })
    }

    fn clips(&self) -> Result<Vec<Clip>> {
        let Some(name) = self.lesson.as_ref().or(self.scene.scene.as_ref().filter(|file| Lesson::is_in(file))) else {
            return Ok(vec![Clip::of_scene(self.scene.open()?)]);
        };
        open_lesson(name)?.steps.into_iter().map(|step| Clip::of_step(step, &self.scene.overrides)).collect()
    }

    /// Takes the folder for the film. With `--overwrite`, these frames go even if they are the same film's.
    fn claim(&self, plan: &Plan, mut frames: impl Iterator<Item = u32>) -> Result<FrameFolder> {
        let folder = FrameFolder::claim(&plan.folder, plan.manifest.clone(), self.overwrite)?;
        if self.overwrite {
            frames.try_for_each(|frame| folder.remove_frame(frame))?;
        }
        Ok(folder)
    }
}

/// A flag and its value as one word, so that a value that starts with a dash stays a value.
fn flag(name: &str, value: impl AsRef<OsStr>) -> OsString {
    [format!("--{name}=").as_ref(), value.as_ref()].into_iter().collect()
}
