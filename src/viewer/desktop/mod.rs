//! The desktop's window and its events. It draws only when something has changed, and otherwise sleeps.

mod dialog;
mod journal;
mod system;

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::ViewportId;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::{Fullscreen, Window, WindowId};

use super::Options;
use super::app::App;
use super::pacing::Pacing;
use super::screen::Screen;
use crate::error::{Error, Result};
use crate::gpu;
use crate::platform::background;
use dialog::FileDialog;
use journal::Journal;

/// Opens the window, and returns when it is closed.
pub fn run(options: &Options) -> Result<()> {
    background::lower_pool();
    let context = egui::Context::default();
    // This keeps the drivers loaded to the end. Some do not survive being unloaded by one thread while another draws.
    let drivers = gpu::instance();
    if options.backend.adapter.is_some() {
        gpu::choose_adapter(&drivers, options.backend.adapter.as_deref())?;
    }
    let (mut app, journal) = (App::new(&context, options)?, Journal::open()?);
    app.layout.adapters = gpu::adapters(&drivers).iter().map(|adapter| gpu::describe(&adapter.get_info())).collect();
    let events = system::event_loop()?;
    let proxy = events.create_proxy();
    context.set_request_repaint_callback(move |request| {
        let _ = Instant::now().checked_add(request.delay).map(|when| proxy.send_event(when));
    });
    let (size, dialog, pacing) = (options.window, FileDialog::default(), Pacing::default());
    let mut shell = Shell { context, app, dialog, journal, size, open: None, pacing, screens: 0 };
    let ran = events.run_app(&mut shell).map_err(|error| Error::failure(format!("the display was lost: {error}")));
    shell.app.finish(ran.err())
}

struct Shell {
    context: egui::Context,
    app: App,
    dialog: FileDialog,
    journal: Journal,
    size: Option<[u32; 2]>,
    open: Option<Open>,
    pacing: Pacing,
    screens: u32,
}

struct Open {
    screen: Option<Screen>,
    input: egui_winit::State,
    window: Arc<Window>,
    title: String,
    is_full_screen: bool,
    /// Whether the window's size is a guess, to be corrected once its monitor is known.
    is_size_guessed: bool,
}

impl Shell {
    fn open_window(&mut self, events: &ActiveEventLoop) -> Result<Open> {
        // Wayland has no primary monitor, and does not say beforehand where a window will open.
        let monitors =
            events.primary_monitor().map_or_else(|| events.available_monitors().collect(), |main| vec![main]);
        let usual = system::window_size(monitors.iter().map(|monitor| (monitor.size(), monitor.scale_factor())));
        let size = LogicalSize::<f64>::from(self.size.map_or(usual, |size| size.map(f64::from)));
        let window = events.create_window(Window::default_attributes().with_title("tidelens").with_inner_size(size));
        let window = Arc::new(window.map_err(|error| Error::failure(format!("cannot open a window: {error}")))?);
        let mut screen = system::open_screen(&window, events, &self.app.graphics.choice)?;
        screen.connect(&mut self.app, &self.context)?;
        let scale = window.scale_factor() as f32;
        let input = egui_winit::State::new(self.context.clone(), ViewportId::ROOT, &window, Some(scale), None, None);
        let is_wayland = system::is_wayland(events);
        // winit reports no drops on Wayland, and listening on its connection ourselves would take unsafe code.
        self.app.layout.takes_drops = !is_wayland;
        let is_size_guessed = is_wayland && self.size.is_none();
        Ok(Open { screen: Some(screen), input, window, title: String::new(), is_full_screen: false, is_size_guessed })
    }

    fn draw_or_retry(&mut self, events: &ActiveEventLoop) {
        let (started, drawn) = (Instant::now(), self.draw(events));
        let screen = self.open.as_ref().and_then(|open| open.screen.as_ref());
        if let Err(error) = self.pacing.record(drawn, started, screen.map_or(Duration::ZERO, Screen::shortest_frame)) {
            self.app.ending = Some(Err(error));
        }
    }

    /// Returns whether the frame should be drawn again soon.
    fn draw(&mut self, events: &ActiveEventLoop) -> Result<bool> {
        let Some(open) = &mut self.open else { return Ok(false) };
        let mut screen = match open.screen.take() {
            Some(screen) => screen,
            None => {
                self.app.graphics.restarts = false;
                let mut screen = system::open_screen(&open.window, events, &self.app.graphics.choice)?;
                screen.connect(&mut self.app, &self.context)?;
                self.screens += 1;
                screen
            }
        };
        open.fit_monitor();
        // A window that is larger than any surface can be is used only in part.
        let size = <[u32; 2]>::from(open.window.inner_size()).map(|side| side.min(screen.longest_side()));
        let is_hidden = size.contains(&0) || open.window.is_minimized() == Some(true);
        let points =
            egui::Vec2::from(size.map(|side| side as f32)) / egui_winit::pixels_per_point(&self.context, &open.window);
        let mut input = open.input.take_egui_input(&open.window);
        input.screen_rect = (!is_hidden).then(|| egui::Rect::from_min_size(egui::Pos2::ZERO, points));
        input.max_texture_side = Some(screen.longest_side() as usize);

        self.app.set_hidden(is_hidden);
        let mut output = self.context.run_ui(input, |ui| self.app.frame(ui));
        open.input.handle_platform_output(&open.window, std::mem::take(&mut output.platform_output));
        open.follow(&self.app);
        self.dialog.update(&mut self.app, &self.context, &open.window);
        // On Wayland, winit then holds back `RedrawRequested` until the compositor wants another frame.
        let notify = || open.window.pre_present_notify();
        let drawn = screen.show((&self.app, &self.context), output, if is_hidden { [0, 0] } else { size }, &notify);
        if drawn.is_err() || self.app.graphics.restarts {
            self.app.disconnect(drawn.as_ref().err());
            return drawn.map(|_| true);
        }
        open.screen = Some(screen);
        if drawn == Ok(false) {
            self.journal.record(|| self.app.state(size, self.screens));
        }
        drawn
    }
}

impl Open {
    /// A Wayland monitor rounds a fractional scale up; only a window that is shown on it learns the true one.
    fn fit_monitor(&mut self) {
        if self.is_size_guessed
            && let Some(monitor) = self.window.current_monitor()
        {
            self.is_size_guessed = false;
            let size = system::window_size([(monitor.size(), self.window.scale_factor())]);
            let _ = self.window.request_inner_size(LogicalSize::<f64>::from(size));
        }
    }

    fn follow(&mut self, app: &App) {
        if self.title != app.title() {
            self.title = app.title();
            self.window.set_title(&self.title);
        }
        if std::mem::replace(&mut self.is_full_screen, app.layout.presents) != app.layout.presents {
            self.window.set_fullscreen(self.is_full_screen.then_some(Fullscreen::Borderless(None)));
        }
    }
}

impl ApplicationHandler<Instant> for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.open.is_none() {
            match self.open_window(events) {
                Ok(open) => self.open = Some(open),
                Err(error) => self.app.ending = Some(Err(error)),
            }
        }
        self.pacing.want_frame(Instant::now());
    }

    fn user_event(&mut self, _: &ActiveEventLoop, when: Instant) {
        self.pacing.want_frame(when);
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        if matches!(event, WindowEvent::CloseRequested | WindowEvent::Destroyed) {
            self.app.ending.get_or_insert(Ok(()));
        } else if open.input.on_window_event(&open.window, &event).repaint {
            self.pacing.want_frame(Instant::now());
        }
        // Presenting at any other time blocks for as long as a Wayland window is hidden.
        if event == WindowEvent::RedrawRequested && self.app.ending.is_none() && self.pacing.take_due() {
            self.draw_or_retry(events);
        }
    }

    /// Frames are asked for here, after all waiting input has been taken, so that a slow screen never falls behind it.
    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if self.app.ending.is_none() && self.pacing.take_due() {
            match &self.open {
                // A frame that failed may never have reached the compositor, which then asks for no other.
                Some(open) if self.pacing.failures == 0 => open.window.request_redraw(),
                _ => self.draw_or_retry(events),
            }
        }
        if self.app.ending.is_some() {
            events.exit();
        }
        events.set_control_flow(self.pacing.due().map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
        // When macOS ends the loop, from the Dock or on logging out, the process ends as soon as this returns.
        if self.app.ending.is_none() {
            self.app.close();
        }
    }
}
