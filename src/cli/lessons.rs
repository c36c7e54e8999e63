//! `tidelens lessons`: the guided demonstrations, to list, check or copy.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::warn;
use crate::error::Result;
use crate::lesson::{BUILT_IN, Figure, Lesson, Play, Step};
use crate::platform::Stdout;
use crate::timeline::Timeline;

/// List the built-in lessons, or check one lesson and list its steps
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens lessons
  tidelens lessons shadow --source > mine.toml
  tidelens lessons mine.toml")]
pub struct Lessons {
    /// A lesson file, or a built-in lesson's name
    lesson: Option<PathBuf>,
    /// Print a built-in lesson's file, to start your own from
    #[arg(long, requires = "lesson")]
    source: bool,
}

impl Lessons {
    pub fn run(self) -> Result<()> {
        match &self.lesson {
            Some(name) if self.source => Stdout::line(Lesson::built_in(&name.to_string_lossy())?.1.trim_end()),
            Some(name) => list_steps(&open_lesson(name)?),
            None => BUILT_IN.iter().try_for_each(|(name, text)| {
                let lesson = Lesson::of_built_in(name, text)?;
                Stdout::line(format_args!("{name:10} {} ({} steps)", lesson.title, lesson.steps.len()))
            }),
        }
    }
}

/// Opens a lesson, and prints its warnings.
pub fn open_lesson(name: &Path) -> Result<Lesson> {
    let lesson = Lesson::open(name)?;
    warn(&lesson.warnings);
    Ok(lesson)
}

fn list_steps(lesson: &Lesson) -> Result<()> {
    // Some faults, such as too strong a tide, show only once the spacetime is built.
    lesson.steps.iter().try_for_each(|step| Timeline::new(&step.scene).map(drop))?;
    Stdout::line(&lesson.title)?;
    let list =
        |(number, step): (u32, &Step)| Stdout::line(format_args!("{number}. [{}] {}", summary(step), step.caption));
    (1..).zip(&lesson.steps).try_for_each(list)
}

fn summary(step: &Step) -> String {
    let play = step.play.map_or("", |play| if play == Play::Loop { ", loops" } else { ", plays" });
    let figure = match step.figure {
        None => String::new(),
        Some(Figure::Horizon) => ", with the horizon's shape".into(),
        Some(Figure::Photon([across, down])) => format!(", with the photon at {across}, {down}"),
    };
    format!("{} s{play}{figure}", step.seconds)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post::Depth;
    use crate::progress::Progress;
    use crate::render::Renderer;
    use crate::trace::Backend;

    #[test]
    fn every_step_of_every_lesson_renders_with_no_failed_ray() {
        let mut renderer = Renderer::new(Backend::Cpu, None).unwrap();
        for (name, text) in BUILT_IN {
            for (number, step) in (1..).zip(Lesson::of_built_in(name, text).unwrap().steps) {
                let mut scenes = vec![step.scene.clone()];
                if step.play.is_some() {
                    let timeline = Timeline::new(&step.scene).unwrap();
                    scenes.extend([0.0, 0.5, 1.0].map(|share| timeline.at(share * timeline.duration()).unwrap()));
                }
                for mut scene in scenes {
                    scene.picture.size = Some([96, 54]);
                    let rendered = renderer.render_still(&scene, Depth::Eight, Progress::ignored()).unwrap();
                    let picture = rendered.pixels(Depth::Eight).bytes();
                    assert_eq!(rendered.tracing.tally.failed_rays, 0, "{name}, step {number}");
                    assert!(picture.iter().any(|&level| level > 60), "{name}, step {number} is dark");
                }
            }
        }
    }
}
