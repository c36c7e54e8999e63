//! `tidelens slurm`: a film on a cluster.

use std::ffi::OsString;
use std::path::Path;

use clap::Args;

use super::{FilmArguments, Plan, flag};
use crate::animate::{Submission, require_ffmpeg};
use crate::cli::console::note;
use crate::error::{Error, Result};
use crate::platform::{AtomicFile, Stdout};
use crate::trace::Backend;

/// Render a film on a cluster: submit a Slurm job array, and a job that checks and encodes its frames
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens slurm dome -o dome.mp4 --tasks 32 --partition gpu --gpus 1 --time 2:00:00
  tidelens slurm film.toml -o frames --cpus 16 --sbatch=--account=physics
  tidelens slurm flyby -o flyby.mp4 --print > flyby.sh")]
pub struct Slurm {
    #[command(flatten)]
    film: FilmArguments,
    /// How many tasks share the frames
    #[arg(long, default_value_t = 8, value_parser = clap::value_parser!(u32).range(1..=100_000), help_heading = "Slurm")]
    tasks: u32,
    /// The partition of both jobs
    #[arg(long, value_name = "NAME", help_heading = "Slurm")]
    partition: Option<OsString>,
    /// GPUs for each task, such as 1 or a100:1; a task uses one
    #[arg(long, value_name = "[TYPE:]COUNT", help_heading = "Slurm")]
    gpus: Option<String>,
    /// Cores for each task, and for the encoding
    #[arg(long, value_name = "COUNT", help_heading = "Slurm")]
    cpus: Option<u32>,
    /// The time limit of each task, and of the encoding, such as 2:00:00
    #[arg(long, value_name = "LIMIT", help_heading = "Slurm")]
    time: Option<OsString>,
    /// Any other option of sbatch, for both jobs, such as --sbatch=--mem=8G; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, help_heading = "Slurm")]
    sbatch: Vec<OsString>,
    /// Print the script, and submit and write nothing
    #[arg(long, help_heading = "Slurm")]
    print: bool,
}

impl Slurm {
    /// The jobs run `program`, or with none this executable.
    pub fn run(self, program: Option<&Path>) -> Result<()> {
        let plan = self.film.plan()?;
        self.film.backend.choice(Backend::Auto)?;
        if let Some(word) = self.sbatch.iter().find(|word| !word.as_encoded_bytes().starts_with(b"-")) {
            let message = "must be an option and its value in one word, such as --sbatch=--mem=8G";
            return Err(Error::input(message).at(format_args!("--sbatch {}", word.display())));
        }
        let submission =
            self.submission(&plan, program).map_err(|error| Error::failure(format!("cannot name a path: {error}")))?;
        if self.print {
            return Stdout::bytes(&submission.script());
        }
        Submission::require_sbatch()?;
        if let Some(format) = plan.video {
            AtomicFile::create(&self.film.output)?;
            // The nodes may have what this machine lacks, and the frames are kept in any case.
            require_ffmpeg(format.codec)
                .unwrap_or_else(|error| note(format_args!("warning: on this machine, {error}")));
        }
        self.film.claim(&plan, plan.frames.clone())?;
        let jobs = submission.submit()?;
        let (tasks, folder) = (submission.tasks, plan.folder.display());
        note(format_args!(
            "submitted {tasks} tasks, whose frames and logs go to {folder}; submit again to fill any gaps"
        ));
        Stdout::line(jobs)
    }

    fn submission(&self, plan: &Plan, program: Option<&Path>) -> std::io::Result<Submission> {
        let (film, program) =
            (&self.film, program.map_or_else(std::env::current_exe, std::path::absolute)?.into_os_string());
        let folder = std::path::absolute(&plan.folder)?;
        let frames = film.frames.map(|frames| flag("frames", frames.to_string()));
        let word = |choice: &dyn std::fmt::Debug| format!("{choice:?}").to_lowercase();
        let render = [
            Some(flag("output", &folder)),
            Some(flag("format", &film.format)),
            frames.clone(),
            film.lesson.as_ref().map(|lesson| flag("lesson", lesson)),
            film.depth.map(|depth| flag("depth", depth.to_string())),
            film.picture.size.map(|[width, height]| flag("size", format!("{width}x{height}"))),
            film.picture.quality.map(|quality| flag("quality", word(&quality))),
            film.backend.backend.map(|backend| flag("backend", word(&backend))),
            film.backend.adapter.as_ref().map(|adapter| flag("adapter", adapter)),
            // When this command submits, it clears the folder itself, so that a task that is requeued resumes.
            (film.overwrite && self.print).then(|| "--overwrite".into()),
            film.scene.scene.as_ref().map(|scene| match scene.as_os_str().as_encoded_bytes() {
                [b'-', ..] => Path::new(".").join(scene).into(),
                _ => scene.into(),
            }),
        ];
        let overrides = film.scene.overrides.iter().map(|assignment| flag("set", assignment));
        let codec = film.video.codec.map(|codec| flag("codec", codec.name()));
        let finish = [Some(folder.clone().into()), plan.video.map(|_| flag("output", &film.output)), codec, frames];
        let options = [
            self.partition.as_ref().map(|partition| flag("partition", partition)),
            self.time.as_ref().map(|time| flag("time", time)),
            self.cpus.map(|cpus| flag("cpus-per-task", cpus.to_string())),
        ];
        let command = |name: &str| [program.clone(), name.into()].into_iter();
        Ok(Submission {
            here: std::env::current_dir()?,
            folder,
            tasks: self.tasks.min(plan.frames.len() as u32),
            render: command("animate").chain(render.into_iter().flatten()).chain(overrides).collect(),
            finish: command("encode").chain(finish.into_iter().flatten()).collect(),
            options: options.into_iter().flatten().chain(self.sbatch.iter().cloned()).collect(),
            array_options: self.gpus.iter().map(|gpus| flag("gres", format!("gpu:{gpus}"))).collect(),
        })
    }
}
