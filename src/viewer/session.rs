//! The scene being worked on: where it came from, its history, and the lesson that it belongs to.

use std::path::{Path, PathBuf};

use egui::util::undoer::Undoer;

use super::Opening;
use super::action::PICTURE_EXTENSIONS;
use super::tour::Tour;
use crate::error::{Error, Result};
use crate::files::suggestion;
use crate::lesson::{BUILT_IN, Lesson, Play, Step};
use crate::platform::is_file;
use crate::post::embedded_scene;
use crate::scene::{Link, LinkedStep, Scene};
use crate::shade::SkyKind;

pub struct Session {
    pub scene: Scene,
    /// The scene as it was opened.
    pub original: Scene,
    /// For the window's title.
    pub name: String,
    /// The scene's or the lesson's file, which is read again when it changes.
    pub file: Option<PathBuf>,
    overrides: Vec<String>,
    pub tour: Option<Tour>,
    pub built_in: Vec<Lesson>,
    /// What the user should be told about the file just read.
    pub warnings: Vec<String>,
    pub history: Undoer<Scene>,
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// A picture is a panorama, unless it carries a scene.
pub fn is_panorama(path: &Path) -> bool {
    has_extension(path, &PICTURE_EXTENSIONS) && !matches!(embedded_scene(path), Ok(Some(_)))
}

pub fn show_panorama(scene: &mut Scene, path: &Path) {
    (scene.sky.kind, scene.sky.panorama) = (SkyKind::Stars, Some(path.to_owned()));
    scene.resolve_paths(Path::new("."));
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

impl Session {
    pub fn new(opening: &Opening, is_kiosk: bool) -> Result<Self> {
        let mut session = Self {
            scene: Scene::default(),
            original: Scene::default(),
            name: String::new(),
            file: None,
            overrides: Vec::new(),
            tour: None,
            built_in: BUILT_IN.iter().map(|(name, text)| Lesson::of_built_in(name, text)).collect::<Result<_>>()?,
            warnings: Vec::new(),
            history: Undoer::default(),
        };
        match opening {
            Opening::Usual if is_kiosk => session.start_built_in(0),
            Opening::Usual => session.open_preset("default")?,
            Opening::Scene(name, overrides) => session.open_scene(name.as_deref(), overrides)?,
            Opening::Lesson(name) => session.open_lesson(name, !is_kiosk)?,
            Opening::Link(link) if link.scene.is_none() && !matches!(link.step, Some(LinkedStep::BuiltIn(..))) => {
                return Self::new(&Opening::Usual, is_kiosk);
            }
            Opening::Link(link) => session.open_link(link, !is_kiosk).map_err(|error| error.at("the link"))?,
        }
        if is_kiosk && session.tour.is_none() {
            session.tour = Some(Tour::new(vec![endless_film(&session.scene)], 0));
        }
        Ok(session)
    }

    fn begin(&mut self, scene: Scene) {
        if self.scene != Scene::default() {
            self.history.add_undo(&self.scene);
        }
        (self.original, self.scene) = (scene.clone(), scene);
    }

    fn begin_alone(&mut self, scene: Scene, name: String, file: Option<PathBuf>) {
        (self.name, self.file, self.tour, self.warnings) = (name, file, None, scene.warnings());
        self.begin(scene);
    }

    pub fn open_preset(&mut self, name: &str) -> Result<()> {
        self.begin_alone(Scene::preset(name)?, name.into(), None);
        Ok(())
    }

    /// On an error, nothing changes.
    pub fn open_scene(&mut self, name: Option<&Path>, overrides: &[String]) -> Result<()> {
        let file = name.filter(|name| is_file(name)).map(Path::to_owned);
        self.begin_alone(Scene::open(name, overrides)?, name.map_or("default".into(), file_name), file);
        self.overrides = overrides.to_vec();
        Ok(())
    }

    /// If `goes_on`, a built-in lesson leads into the ones after it.
    pub fn open_lesson(&mut self, name: &Path, goes_on: bool) -> Result<()> {
        let (lesson, file) = (Lesson::open(name)?, is_file(name).then(|| name.to_owned()));
        match self.built_in.iter().position(|known| *known == lesson).filter(|_| goes_on && file.is_none()) {
            Some(index) => self.start_built_in(index),
            None => {
                (self.warnings, self.file) = (lesson.warnings.clone(), file);
                self.tour = Some(Tour::new(vec![lesson], 0));
                self.enter_step();
            }
        }
        Ok(())
    }

    /// A link's scene takes the place of its step's.
    fn open_link(&mut self, link: &Link, goes_on: bool) -> Result<()> {
        let scene = link.scene.clone().unwrap_or_default();
        let tour = match &link.step {
            None => {
                self.begin_alone(scene, link.preset().unwrap_or("from a link").into(), None);
                return Ok(());
            }
            Some(LinkedStep::Own { title, caption }) => Tour::new(vec![Lesson::of_one_step(title, caption, scene)?], 0),
            Some(LinkedStep::BuiltIn(name, number)) => {
                let unknown =
                    || Error::input(format!("there is no lesson `{name:.40}`; {}", suggestion(name, &lesson_names())));
                let index = lesson_names().iter().position(|own| own.eq_ignore_ascii_case(name)).ok_or_else(unknown)?;
                let mut lessons = self.built_in.clone();
                // A later release may have shortened the lesson.
                let step = lessons[index].steps.len().min(*number) - 1;
                if link.scene.is_some() {
                    let own = &mut lessons[index].steps[step];
                    (own.scene, own.play, own.figure) = (scene, None, None);
                }
                let tour =
                    if goes_on { Tour::new(lessons, index) } else { Tour::new(vec![lessons.swap_remove(index)], 0) };
                tour.starting_at(step)
            }
        };
        self.tour = Some(tour);
        self.enter_step();
        Ok(())
    }

    /// The lesson's step, as a link gives it.
    pub fn linked_step(&self) -> Option<LinkedStep> {
        let tour = self.tour.as_ref().filter(|tour| !tour.step().caption.is_empty())?;
        let (lesson, captions) =
            (tour.lesson(), |lesson: &Lesson| lesson.steps.iter().map(|step| step.caption.clone()).collect::<Vec<_>>());
        Some(match self.built_in.iter().position(|own| self.file.is_none() && captions(own) == captions(lesson)) {
            Some(index) => LinkedStep::BuiltIn(BUILT_IN[index].0.into(), tour.index() + 1),
            None => LinkedStep::Own { title: lesson.title.clone(), caption: tour.step().caption.clone() },
        })
    }

    pub fn start_built_in(&mut self, index: usize) {
        (self.tour, self.file) = (Some(Tour::new(self.built_in.clone(), index)), None);
        self.enter_step();
    }

    /// Takes the scene of the tour's step.
    pub fn enter_step(&mut self) {
        if let Some(tour) = &self.tour {
            self.name = format!("{}, step {}", tour.lesson().title, tour.index() + 1);
            self.begin(tour.step().scene.clone());
        }
    }

    /// Keeps the scene, to play with.
    pub fn leave_lesson(&mut self) {
        if self.tour.take().is_some() {
            (self.name, self.file) = ("untitled".into(), None);
        }
    }

    /// Reads the file again, and returns whether it says anything new. On an error, nothing changes.
    pub fn reload(&mut self) -> Result<bool> {
        let Some(file) = self.file.clone() else { return Ok(false) };
        if let Some(tour) = self.tour.as_mut().filter(|tour| !tour.step().caption.is_empty()) {
            tour.revise(Lesson::open(&file)?);
            self.warnings = tour.lesson().warnings.clone();
            self.enter_step();
            return Ok(true);
        }
        let scene = Scene::open(Some(&file), &self.overrides)?;
        if scene == self.original {
            return Ok(false);
        }
        self.tour.iter_mut().for_each(|tour| tour.revise(endless_film(&scene)));
        self.warnings = scene.warnings();
        self.begin(scene);
        Ok(true)
    }

    /// The file becomes the session's own, except during a lesson.
    pub fn save(&mut self, scene: &Scene, path: &Path) -> Result<()> {
        scene.save(path)?;
        if self.tour.is_none() {
            (self.name, self.file) = (file_name(path), Some(path.to_owned()));
            (self.original, self.overrides) = (Scene::load(path)?, Vec::new());
        }
        Ok(())
    }

    /// Every file that the picture depends on.
    pub fn files(&self) -> Vec<PathBuf> {
        self.file.iter().cloned().chain(self.scene.files().map(|(_, path)| path.to_owned())).collect()
    }
}

fn lesson_names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|(name, _)| *name).collect()
}

/// What a kiosk makes of a lone scene: one step with no caption, which never ends.
fn endless_film(scene: &Scene) -> Lesson {
    let (scene, play) = (scene.clone(), Some(Play::Loop));
    let step = Step { caption: String::new(), scene, play, seconds: f64::INFINITY, figure: None };
    Lesson { title: "Kiosk".into(), steps: vec![step], warnings: Vec::new() }
}
