//! Doing what the user has asked for.

use super::App;
use crate::camera::ObserverKind;
use crate::error::Result;
use crate::lesson::Play;
use crate::scene::Scene;
use crate::timeline::Fall;
use crate::viewer::action::Action;
use crate::viewer::navigate::set_observer;
use crate::viewer::tour::Tour;
use crate::viewer::ui::Notice;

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
            Action::Choose(purpose) => self.choose(purpose),
            Action::CopyLink => self.context.copy_text(self.address()?),
            Action::Screenshot => self.screenshot(None),
            Action::Use(choice) => self.graphics.switch_to(choice),
            Action::RestartGraphics => self.graphics.restarts = true,
            Action::Present => self.layout.presents = !self.layout.presents,
            Action::Blank => self.layout.is_blank = self.layout.presents,
            Action::Help => self.layout.shows_help = !self.layout.shows_help,
            Action::Escape if self.layout.presents && self.kiosk.is_none() => self.layout.presents = false,
            Action::Escape => self.layout.figures.show(None, self.player.frame().unwrap_or(&self.session.scene)),
            Action::Quit if self.layout.page.is_some() => {}
            Action::Quit => self.ending = Some(Ok(())),
        }
        Ok(())
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Scene)) {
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
}
