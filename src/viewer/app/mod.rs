//! The viewer's state, and the work of one frame. Nothing here needs a window, so tests run it without one.

mod connect;
mod files;
mod link;
mod perform;
mod receive;

use std::path::Path;
use std::time::Duration;

use egui::{Context, TextureHandle, Ui};
use serde_json::{Value, json};

use super::action::{self, Action, Purpose};
use super::background_query::wake;
use super::drag_frames::DragFrames;
use super::graphics::Graphics;
use super::player::Player;
use super::render_thread::{FrameRequest, InUse, Picture, RenderThread};
use super::session::Session;
use super::snapshot::{Snapshots, free_name};
use super::tour::{Cue, Kiosk};
use super::ui::{self, Layout, Notice, View};
use super::watcher::Watcher;
use super::{Opening, Options, widgets};
use crate::error::{Error, Result};
use crate::scene::Scene;

/// While something plays, each new picture brings the next frame. This is for when none comes.
const HEARTBEAT: Duration = Duration::from_millis(120);

pub struct App {
    context: Context,
    pub session: Session,
    pub player: Player,
    pub layout: Layout,
    kiosk: Option<Kiosk>,
    render_thread: RenderThread,
    pub graphics: Graphics,
    in_use: InUse,
    snapshots: Snapshots,
    watcher: Watcher,
    /// The last good picture, and the texture of its overlays.
    pub picture: Option<(Picture, TextureHandle)>,
    /// How many pictures have come, and how many of them were traced.
    counts: [u64; 2],
    /// The newest request that was refused.
    refused: Option<Box<FrameRequest>>,
    /// Whether the scene was last changed in the viewer, and not read from a file.
    is_edited: bool,
    /// When the last frame began, in seconds, if something was playing then.
    clock: Option<f64>,
    is_hidden: bool,
    /// What the desktop or the browser should open its file dialog for.
    pub wanted_file: Option<Purpose>,
    /// Set when the viewer is to close.
    pub ending: Option<Result<()>>,
}

impl App {
    pub fn new(context: &Context, options: &Options) -> Result<Self> {
        let session = Session::new(&options.opening, options.kiosk.is_some())?;
        session.scene.spacetime()?;
        context.add_plugin(DragFrames::default());
        let mut app = Self {
            context: context.clone(),
            session,
            player: Player::new(context),
            layout: Layout::new(context, options),
            kiosk: options.kiosk.map(Kiosk::new),
            render_thread: RenderThread::new(context),
            graphics: Graphics::new(options.backend.clone()),
            in_use: InUse::default(),
            snapshots: Snapshots::new(context),
            watcher: Watcher::new(context),
            picture: None,
            counts: [0, 0],
            refused: None,
            is_edited: false,
            clock: None,
            is_hidden: false,
            wanted_file: None,
            ending: None,
        };
        app.begin_scene();
        if let Opening::Link(link) = &options.opening {
            app.layout.figures.follow_link(link);
        }
        Ok(app)
    }

    /// A hidden viewer makes no pictures, and its time stands still.
    pub fn set_hidden(&mut self, is_hidden: bool) {
        self.is_hidden = is_hidden;
        if is_hidden && !self.is_settled() {
            self.render_thread.withdraw();
        }
        self.clock.take_if(|_| is_hidden);
    }

    /// The scene on show: a film's frame, or else the session's own.
    pub fn scene(&self) -> &Scene {
        self.player.frame().unwrap_or(&self.session.scene)
    }

    /// Whether the picture is the sharp one of the scene as it stands.
    pub fn is_settled(&self) -> bool {
        let is_current = |picture: &Picture| {
            Some(picture.sizes.picture) == self.layout.size && picture.subject.scene == *self.scene()
        };
        self.picture.as_ref().is_some_and(|(picture, _)| picture.is_sharp() && is_current(picture))
    }

    pub fn title(&self) -> String {
        format!("{} – tidelens", self.session.name)
    }

    pub fn frame(&mut self, ui: &mut Ui) {
        self.receive();
        let is_typing = self.layout.is_busy(ui);
        let mut actions = if is_typing { Vec::new() } else { ui.input(action::of_keys) };
        // A slider that has been reached with Tab keeps the arrows, and a button keeps the space bar.
        if ui.egui_wants_keyboard_input() {
            actions.retain(|action| !matches!(action, Action::Next | Action::Previous | Action::PlayOrPause));
        }
        // The help overlay takes Escape for itself.
        actions.retain(|action| !self.layout.shows_help || *action != Action::Escape);
        self.run_kiosk();
        // Keys act before anything is drawn, so that this very frame answers them.
        self.perform_all(std::mem::take(&mut actions));
        self.play();

        let (mut scene, is_settled) = (self.scene().clone(), self.is_settled());
        let (session, in_use, picture) = (&self.session, &self.in_use, self.picture.as_ref());
        let (player, queue) = (&mut self.player, &mut actions);
        let mut view = View {
            scene: &mut scene,
            session,
            player,
            picture,
            in_use,
            choice: &self.graphics.choice,
            takes_drops: self.layout.takes_drops,
            is_page: self.layout.page.is_some(),
            is_settled,
            actions: queue,
        };
        ui::show(ui, &mut self.layout, &mut view);
        if scene != *self.scene() {
            self.edit(scene);
        }
        self.perform_all(actions);
        self.request_picture();
    }

    fn perform_all(&mut self, mut actions: Vec<Action>) {
        actions.retain(|action| self.kiosk.is_none() || action.suits_kiosk());
        actions.into_iter().for_each(|action| self.attempt(|app| app.perform(action)));
    }

    /// Takes a change by the user. It stops a film, which leaves its frame behind.
    fn edit(&mut self, scene: Scene) {
        self.is_edited = true;
        if let Err(error) = scene.validate() {
            return self.show_refusal(&error);
        }
        if self.player.has_film() {
            self.player.stop();
        }
        self.session.scene = scene;
    }

    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) {
        if let Err(error) = work(self) {
            self.layout.notice = Some(Notice::fault(error));
        }
        wake(&self.context);
    }

    fn play(&mut self) {
        let now = self.context.input(|input| input.time);
        let seconds = self.clock.map_or(0.0, |before| (now - before).min(1.0));
        let shown = self.picture.as_ref().map(|(picture, _)| &*picture.subject);
        if let Err(error) = self.player.advance(&mut self.session.scene, shown, seconds) {
            self.player.stop();
            self.layout.notice = Some(Notice::fault(error));
        }
        self.clock = (self.player.is_playing && !self.is_hidden).then_some(now);
        if self.clock.is_some() {
            self.context.request_repaint_after(HEARTBEAT);
        }
    }

    fn run_kiosk(&mut self) {
        let (Some(kiosk), Some(tour)) = (&mut self.kiosk, &mut self.session.tour) else { return };
        let is_touch = |event: &egui::Event| matches!(event, egui::Event::Key { .. } | egui::Event::MouseWheel { .. });
        let (now, is_touched) = self.context.input(|input| {
            (input.time, input.pointer.any_down() || input.pointer.any_released() || input.events.iter().any(is_touch))
        });
        if is_touched {
            kiosk.touch(now);
        }
        match kiosk.cue(now, tour.step().seconds) {
            Cue::Wait(seconds) => return self.context.request_repaint_after_secs(seconds.min(3600.0) as f32),
            Cue::Next => tour.next(),
            Cue::Reset => tour.rewind(),
        }
        (self.layout.shows_help, self.layout.has_interacted) = (false, false);
        self.enter_step();
        wake(&self.context);
    }

    fn request_picture(&mut self) {
        let is_dragging = self.context.input(|input| input.pointer.any_down());
        self.render_thread.set_dragging(is_dragging);
        // A slider that has gone too far springs back when it is let go.
        if !is_dragging
            && self.refused.take().is_some_and(|refused| self.render_thread.requested() == Some(&refused))
            && let Some((picture, _)) = &self.picture
        {
            self.session.scene = picture.subject.scene.clone();
            self.player.stop();
            wake(&self.context);
        }
        if self.is_settled() && !is_dragging {
            self.session.history.feed_state(0.0, &self.session.scene);
            self.session.history.add_undo(&self.session.scene);
        }
        if self.layout.page.is_none() {
            self.watcher.watch(self.session.files());
        }
        let is_preparing = self.player.has_film() && self.player.frame().is_none();
        if let Some(size) = self.layout.size.filter(|_| !is_preparing && !self.is_hidden) {
            self.render_thread.request(FrameRequest { scene: self.scene().clone(), size });
        }
    }

    /// Closes the viewer, and waits for pictures that are being saved.
    pub fn close(&mut self) {
        self.ending = Some(self.snapshots.finish());
    }

    /// Waits for pictures that are being saved. If the graphics have failed for good, edits are saved too.
    pub fn finish(mut self, failure: Option<Error>) -> Result<()> {
        let saved = self.snapshots.finish();
        let Some(error) = failure.or(self.ending.and_then(Result::err)) else { return saved };
        let rescue = free_name(Path::new(""), "tidelens-rescued", "toml");
        if self.session.scene != self.session.original && self.session.scene.save(&rescue).is_ok() {
            return Err(error.noting(format_args!("your scene is saved as {}", rescue.display())));
        }
        Err(error)
    }

    /// The journal's entry for a frame.
    pub fn state(&self, window: [u32; 2], screens_replaced: u32) -> Value {
        json!({
            "time": self.context.input(|input| input.time),
            "title": self.title(),
            "pressed": self.context.input(|input| input.pointer.any_down()),
            "window": window,
            "screens_replaced": screens_replaced,
            "pictures": self.counts[0],
            "traced": self.counts[1],
            "size": self.picture.as_ref().map(|(picture, _)| picture.sizes.picture),
            "lens": self.picture.as_ref().map(|(picture, _)| picture.sizes.lens),
            "settled": self.is_settled(),
            "notice": self.layout.notice.as_ref().map(|notice| &notice.text),
            "caption": self.session.tour.as_ref().map(|tour| &tour.step().caption),
            "playing": self.player.is_playing,
            "controls": widgets::controls(&self.context),
            "scene": self.scene(),
        })
    }
}
