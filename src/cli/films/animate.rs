//! `tidelens animate`: a sequence of frames, or a video.

use std::collections::HashSet;
use std::path::Path;

use clap::Args;

use super::progress::FrameProgress;
use super::{FilmArguments, Plan};
use crate::animate::{Codec, FrameFolder, Shard, Video, record, tidy_up_on_interrupt};
use crate::cli::console::note;
use crate::error::Result;
use crate::platform::Stdout;
use crate::progress::Progress;
use crate::render::{Renderer, Request, Reuse, Target};

/// Render a film, as numbered frames or a video; run it again to resume
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens animate binary -o binary.mp4
  tidelens animate plunge -o frames --format exr --size 1920x1080
  tidelens animate disk -o disk.webm --set animation.duration=10 --set animation.motion_blur=4
  tidelens animate --lesson falling -o falling.mp4
  tidelens animate dome -o dome.mp4 --size 4096x4096 --codec hevc
  tidelens animate dome -o frames --shard 0/4")]
pub struct Animate {
    #[command(flatten)]
    film: FilmArguments,
    /// Make only every Nth frame, from frame I, and leave the rest to other workers
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Keep a video's frames, in the folder NAME.frames
    #[arg(long)]
    keep_frames: bool,
}

impl Animate {
    pub fn run(self) -> Result<()> {
        let (plan, output) = (self.film.plan()?, &self.film.output);
        let own: Vec<u32> =
            plan.frames.clone().filter(|&frame| self.shard.is_none_or(|shard| shard.holds(frame))).collect();
        tidy_up_on_interrupt();
        let fps = plan.manifest.first_scene().animation.fps;
        let format = plan.video.filter(|_| own.len() == plan.frames.len());
        let mut video = format.map(|format| Video::start(output, format, &plan.manifest, fps)).transpose()?;
        let mut renderer = self.film.backend.renderer()?.reusing(Reuse::LastMap);
        let folder = self.film.claim(&plan, own.iter().copied())?;
        let is_own_folder = folder.is_empty()?;

        make_frames(&plan, &folder, &own, &mut renderer, video.as_mut())?;

        let Some(video) = video else {
            if plan.video.is_some() {
                note_encoding(&plan.folder, output, self.film.video.codec);
            }
            return Stdout::line(plan.folder.display());
        };
        video.finish()?;
        // Frames that were there before may have cost more than this command knows.
        if is_own_folder && !self.keep_frames {
            folder.discard(plan.frames)?;
        } else {
            note(format_args!("the frames are kept in {}", plan.folder.display()));
        }
        Stdout::line(output.display())
    }
}

fn note_encoding(folder: &Path, video: &Path, codec: Option<Codec>) {
    let codec = codec.map_or(String::new(), |codec| format!(" --codec {}", codec.name()));
    let (folder, video) = (folder.display(), video.display());
    note(format_args!("a shard makes no video; when all are done, run: tidelens encode {folder} -o {video}{codec}"));
}

fn make_frames(
    plan: &Plan,
    folder: &FrameFolder,
    frames: &[u32],
    renderer: &mut Renderer,
    video: Option<&mut Video>,
) -> Result<()> {
    let missing: Vec<u32> = frames.iter().copied().filter(|&frame| !folder.has(frame)).collect();
    missing.first().map_or(Ok(()), |&frame| folder.require_writable(frame))?;
    let ([width, height], done) = (plan.manifest.first_scene().size(), frames.len() - missing.len());
    note(format_args!("{} frames of {width}x{height} to make, and {done} there already", missing.len()));
    let progress = FrameProgress::new("frames", missing.len());
    let mut said = HashSet::new();
    let targets = &[Target::Pixels(plan.manifest.format.picture_format().depth())];
    let render = |instants: &[_]| {
        let rendered =
            renderer.render_frame(Request { instants, targets, ..Default::default() }, Progress::ignored())?;
        for warning in rendered.warnings() {
            // Its figures change from frame to frame, and it is still the same warning.
            if said.insert(warning.replace(|letter: char| !letter.is_alphabetic(), "")) {
                progress.note(format_args!("warning: {warning}"));
            }
        }
        Ok(rendered)
    };
    record(&plan.sequence, folder, frames, video, render, || progress.advance())
}
