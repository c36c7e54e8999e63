//! `tidelens view`, which is also what a bare `tidelens` does: the interactive viewer.

use std::path::PathBuf;

use clap::Args;

use super::arguments::SceneArguments;
use super::options::{BackendArguments, parse_size};
use crate::error::{Error, Result};
use crate::lesson::Lesson;
use crate::scene::{Link, Scene};
use crate::trace::Backend;
use crate::viewer::{self, BackendChoice, KIOSK_SECONDS, Opening, Options};

const WINDOW_SIDES: std::ops::RangeInclusive<u32> = 100..=8192;

/// Explore the hole in a window, or teach with it
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens
  tidelens view flyby
  tidelens view --lesson shadow --present
  tidelens view --kiosk")]
pub struct View {
    #[command(flatten)]
    scene: SceneArguments,
    /// Start a lesson: a file, or a name that `tidelens lessons` lists
    #[arg(long, conflicts_with_all = ["scene", "overrides"])]
    lesson: Option<PathBuf>,
    /// Start full screen, with large captions and no panels
    #[arg(long)]
    present: bool,
    /// Run unattended: loop the lesson, the scene or else all lessons, and reset when left alone
    #[arg(long)]
    kiosk: bool,
    /// How long a kiosk waits for its visitor before it resets [default: 45]
    #[arg(long, value_name = "SECONDS", requires = "kiosk", value_parser = clap::value_parser!(u32).range(1..=86400))]
    idle: Option<u32>,
    /// The window's width and height
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    window: Option<[u32; 2]>,
    #[command(flatten)]
    backend: BackendArguments,
}

impl View {
    /// A bare `tidelens`.
    pub fn run_bare() -> Result<()> {
        viewer::run(&Options::default())
    }

    pub fn run(self) -> Result<()> {
        if self.window.is_some_and(|sides| !sides.iter().all(|side| WINDOW_SIDES.contains(side))) {
            let (least, most) = WINDOW_SIDES.into_inner();
            return Err(Error::input(format!("each side must be between {least} and {most}")).at("--window"));
        }
        let SceneArguments { scene, overrides } = self.scene;
        let backend = BackendChoice { backend: self.backend.choice(Backend::Auto)?, adapter: self.backend.adapter };
        let (kiosk, presents) =
            (self.kiosk.then(|| self.idle.unwrap_or(KIOSK_SECONDS).into()), self.present || self.kiosk);
        let options = Options { backend, window: self.window, presents, kiosk, ..Default::default() };
        if let Some(address) = scene.as_deref().and_then(Link::address_in) {
            let mut link = Link::parse(address)?;
            if link.step.is_none() && !link.is_kiosk || !overrides.is_empty() {
                link.scene = Some(Scene::open(scene.as_deref(), &overrides)?);
            }
            return viewer::run(&options.following(link));
        }
        let opening = match self.lesson.or_else(|| scene.clone().filter(|path| Lesson::is_in(path))) {
            Some(_) if !overrides.is_empty() => return Err(Error::input("--set changes a scene, and not a lesson")),
            Some(lesson) => Opening::Lesson(lesson),
            None if scene.is_none() && overrides.is_empty() => Opening::Usual,
            None => Opening::Scene(scene, overrides),
        };
        viewer::run(&Options { opening, ..options })
    }
}
