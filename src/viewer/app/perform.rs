//! Doing what the user has asked for.

use std::path::{Path, PathBuf};

use super::App;
use crate::animate::Fall;
use crate::camera::ObserverKind;
use crate::error::Result;
use crate::lesson::{Lesson, Play};
use crate::scene::Scene;
use crate::tide::{Tide, TideKind, TideSettings};
use crate::viewer::action::{Action, Purpose};
use crate::viewer::navigate::set_observer;
use crate::viewer::render_thread::FrameRequest;
use crate::viewer::session::{is_panorama, show_panorama};
use crate::viewer::tour::Tour;
use crate::viewer::ui::{Chooser, Notice};

impl App {
    pub(super) fn perform(&mut self, action: Action) -> Result<()> {
        // As in a slide show, any key brings a blanked picture back.
        if std::mem::take(&mut self.layout.is_blank) && action != Action::Quit {
            return Ok(());
        }
        match action {
            Action::Preset(name) => self.session.open_preset(name).map(|()| self.begin_scene())?,
            Action::Lesson(index) => {
                self.session.start_built_in(index);
                self.begin_scene();
            }
            Action::LeaveLesson => self.session.leave_lesson(),
            Action::Next => self.step(Tour::has_next, Tour::next),
            Action::Previous => self.step(Tour::has_previous, Tour::previous),
            Action::PlayOrPause => self.player.toggle(&mut self.session.scene),
            Action::Seek(progress) => {
                self.player.is_playing = false;
                self.player.seek(&mut self.session.scene, progress);
            }
            Action::Compare => self.change(|scene| scene.overlay.split = scene.overlay.split.xor(Some(0.5))),
            Action::Shape => self.layout.figures.toggle_horizon(),
            Action::LetGo => self.let_go(),
            Action::Reset => {
                self.session.scene = self.session.original.clone();
                self.begin_scene();
            }
            Action::AddKeyframe => self.add_keyframe(),
            Action::Preview if self.player.has_film() => self.player.stop(),
            Action::Preview => self.player.start_film(Play::Once),
            Action::Undo | Action::Redo => {
                let (history, scene) = (&mut self.session.history, &self.session.scene);
                if let Some(other) = if action == Action::Undo { history.undo(scene) } else { history.redo(scene) } {
                    self.session.scene = other.clone();
                    self.player.stop();
                }
            }
            Action::Choose(purpose) => {
                let file = self.session.file.as_deref();
                self.layout.chooser = Some(Chooser::new(purpose, file, self.session.tour.is_none()));
            }
            Action::Screenshot => self.screenshot(None),
            Action::Use(choice) => self.graphics.switch_to(choice),
            Action::RestartGraphics => self.graphics.restarts = true,
            Action::Present => self.layout.presents = !self.layout.presents,
            Action::Blank => self.layout.is_blank = self.layout.presents,
            Action::Help => self.layout.shows_help = !self.layout.shows_help,
            Action::Escape if self.layout.presents && self.kiosk.is_none() => self.layout.presents = false,
            Action::Escape => self.layout.figures.show(None, self.player.frame().unwrap_or(&self.session.scene)),
            Action::Quit => self.ending = Some(Ok(())),
        }
        Ok(())
    }

    fn change(&mut self, change: impl FnOnce(&mut Scene)) {
        let mut scene = self.scene().clone();
        change(&mut scene);
        self.edit(scene);
    }

    /// Starts afresh on the scene that the session has just opened.
    pub(super) fn begin_scene(&mut self) {
        let step = self.session.tour.as_ref().map(Tour::step);
        self.player.stop();
        step.and_then(|step| step.play).into_iter().for_each(|play| self.player.start_film(play));
        self.layout.figures.show(step.and_then(|step| step.figure), &self.session.scene);
        self.is_edited = false;
        let warnings = std::mem::take(&mut self.session.warnings);
        if !warnings.is_empty() {
            self.layout.notice = Some(Notice::fault(warnings[..warnings.len().min(3)].join("\n")));
        }
    }

    pub(super) fn enter_step(&mut self) {
        self.session.enter_step();
        self.begin_scene();
    }

    /// Only a kiosk goes round from one end to the other.
    fn step(&mut self, is_possible: fn(&Tour) -> bool, step: fn(&mut Tour)) {
        if let Some(tour) = self.session.tour.as_mut().filter(|tour| is_possible(tour) || self.kiosk.is_some()) {
            step(tour);
            self.enter_step();
        }
    }

    /// Drops the camera, or puts a falling one back where it was let go.
    fn let_go(&mut self) {
        let was_falling = self.scene().camera.observer == ObserverKind::Falling;
        self.change(|scene| {
            if was_falling {
                return set_observer(scene, ObserverKind::Static);
            }
            scene.camera.proper_time = 0.0;
            Fall::release(&mut scene.camera);
        });
        self.player.is_playing = !was_falling;
    }

    fn add_keyframe(&mut self) {
        self.change(|scene| scene.add_keyframe(None));
        let count = self.session.scene.animation.keyframes.len();
        self.layout.notice = Some(Notice::news(format!("Added keyframe {count}. The Film tab previews the path.")));
    }

    fn screenshot(&mut self, path: Option<PathBuf>) {
        if let Some((size, mut connection)) = self.layout.size.zip(self.graphics.connection.clone()) {
            connection.choice.backend = self.in_use.backend;
            self.snapshots.take(FrameRequest { scene: self.scene().clone(), size }, connection, path);
            self.layout.notice = Some(Notice::news("Saving the picture at full quality…"));
        }
    }

    pub(in crate::viewer) fn use_file(&mut self, purpose: Purpose, path: &Path) -> Result<()> {
        match purpose {
            Purpose::SavePicture => self.screenshot(Some(path.to_owned())),
            Purpose::SaveScene => {
                // A preview's frame is not what the user has made, but a lesson's is what the user sees.
                let scene = if self.session.tour.is_some() { self.scene() } else { &self.session.scene };
                self.session.save(&scene.clone(), path)?;
                self.layout.notice = Some(Notice::news(format!("Saved {}", path.display())));
            }
            Purpose::Open if is_panorama(path) => self.use_file(Purpose::Panorama, path)?,
            Purpose::Open => {
                if Lesson::is_in(path) {
                    self.session.open_lesson(path, false)
                } else {
                    self.session.open_scene(Some(path), &[])
                }?;
                self.layout.notice = None;
                self.render_thread.forget();
                self.begin_scene();
            }
            Purpose::Panorama => self.change(|scene| show_panorama(scene, path)),
            Purpose::Catalogue => self.change(|scene| scene.sky.catalogue = Some(path.to_owned())),
            Purpose::Table => self.change(|scene| {
                let file = Some(path.to_owned());
                scene.tide = TideSettings { kind: TideKind::Table, file, ..Default::default() };
                // Light shows the tide as it was, so the table's end is the one time that it is sure to cover.
                let span = Tide::new(&scene.tide).ok().and_then(|tide| tide.known_span());
                scene.camera.time = span.map_or(scene.camera.time, |span| *span.end());
            }),
        }
        Ok(())
    }
}
