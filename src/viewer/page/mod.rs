//! The viewer on a web page. It runs in a worker and draws on the page's canvas, so nothing that it does can freeze the
//! page. `assets/web/page.js` is the other side of these messages.

mod input;

use std::path::PathBuf;
use std::time::Duration;

use egui::{Context, OutputCommand};
use flume::{Receiver, Sender};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;
use web_sys::OffscreenCanvas;

use super::action::Purpose;
use super::app::App;
use super::drag_frames::DragFrames;
use super::pacing::{Pacing, RETRY};
use super::screen::Screen;
use super::ui::Notice;
use super::{BackendChoice, Options, Page};
use crate::error::{Error, ErrorKind, Result};
use crate::gpu::is_software;
use crate::platform::{self, Instant, background};
use crate::scene::Link;
use crate::trace::Backend;
use input::{Event, Input};

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    /// Sends the page a message in JSON.
    fn tell(message: &str);
    #[wasm_bindgen(js_name = nextFrame)]
    async fn next_frame();
    /// Prepares a device for `compile_ahead`, and has the viewer woken if it is lost. Gives the seconds that a round
    /// trip to it takes.
    async fn adopt(device: &JsValue) -> JsValue;
}

enum Message {
    Event(Event),
    /// A frame is wanted by then.
    Due(Instant),
}

/// The worker's handle on the viewer.
#[wasm_bindgen]
pub struct Viewer(Sender<Message>);

#[wasm_bindgen]
impl Viewer {
    /// `page` is a [`Page`] in JSON. With a `journal`, the page is told the state of every frame, for tests.
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: OffscreenCanvas, page: &str, journal: bool) -> Result<Self, JsError> {
        std::panic::set_hook(Box::new(|panic| send(&json!({ "crash": panic.to_string() }))));
        let (page, (messages, inbox)) = (serde_json::from_str(page)?, flume::unbounded());
        let (context, wakes) = (Context::default(), messages.clone());
        context.options_mut(|options| options.zoom_with_keyboard = false);
        context.set_request_repaint_callback(move |request| {
            let _ = Instant::now().checked_add(request.delay).map(|when| wakes.send(Message::Due(when)));
        });
        let (app, input) = (open(&context, page, None)?, Input::new());
        let shell = Shell {
            context,
            app,
            input,
            canvas,
            screen: None,
            screens: 0,
            pacing: Pacing::default(),
            picks_for: Purpose::Open,
            told: Value::Null,
            journal,
        };
        background::spawn(async move || send(&json!({ "failure": shell.run(inbox).await.to_string() })));
        Ok(Self(messages))
    }

    /// Takes an [`Event`] in JSON.
    pub fn send(&self, event: &str) -> Result<(), JsError> {
        Ok(self.0.send(Message::Event(serde_json::from_str(event)?))?)
    }

    /// Takes a file, which an event then names.
    pub fn keep(&self, name: &str, bytes: Vec<u8>) {
        platform::keep(name.as_ref(), bytes);
    }
}

fn send(message: &Value) {
    tell(&message.to_string());
}

async fn idle(queue: &wgpu::Queue) {
    let (done, is_done) = flume::bounded(1);
    queue.on_submitted_work_done(move || _ = done.send(()));
    let _ = background::receive(&is_done, Some(RETRY)).await;
}

/// Opens the page's link. If that has a fault, or a known `fault`, the viewer says so and shows its usual scene.
fn open(context: &Context, page: Page, fault: Option<Error>) -> Result<App> {
    let link = fault.map_or_else(|| Link::parse(&page.address), Err);
    let backend = BackendChoice { backend: Backend::Gpu, adapter: None };
    let options = Options { backend, page: Some(page), ..Default::default() };
    link.and_then(|link| App::new(context, &options.clone().following(link))).or_else(|fault| {
        let mut app = App::new(context, &options)?;
        let notice = app
            .layout
            .notice
            .insert(Notice::fault(format!("This link cannot be opened, so here is the usual scene.\n{fault}")));
        notice.seconds = 600.0;
        Ok(app)
    })
}

struct Shell {
    context: Context,
    app: App,
    input: Input,
    canvas: OffscreenCanvas,
    screen: Option<Screen>,
    screens: u32,
    pacing: Pacing,
    /// What the browser's file dialog was opened for.
    picks_for: Purpose,
    /// The last status that the page was told.
    told: Value,
    journal: bool,
}

impl Shell {
    /// Returns only if the viewer cannot go on.
    async fn run(mut self, inbox: Receiver<Message>) -> Error {
        loop {
            let due = self.pacing.due().filter(|_| self.input.is_shown());
            let wait = due.map(|due| due.saturating_duration_since(Instant::now()));
            if wait != Some(Duration::ZERO) {
                background::receive(&inbox, wait).await.into_iter().for_each(|message| self.take(message));
                continue;
            }
            next_frame().await;
            inbox.try_iter().for_each(|message| self.take(message));
            if !self.input.is_shown() || !self.pacing.take_due() {
                continue;
            }
            let drawn = match self.draw().await {
                Err(error) if self.screens == 0 => return error,
                drawn => drawn,
            };
            let gap = self.screen.as_ref().map_or(Duration::ZERO, Screen::shortest_frame);
            if let Err(error) = self.pacing.record(drawn, Instant::now(), gap) {
                return error;
            }
            if let Some(Err(error)) = self.app.ending.take()
                && let Err(error) = self.start_again(error)
            {
                return error;
            }
        }
    }

    /// A link's scene may be refused only once it is traced.
    fn start_again(&mut self, error: Error) -> Result<()> {
        let Some(page) = self.app.layout.page.clone().filter(|_| error.kind() == ErrorKind::Input) else {
            return Err(error);
        };
        self.app = open(&self.context, page, Some(error))?;
        self.pacing.want_frame(Instant::now());
        self.screen.iter_mut().try_for_each(|screen| screen.connect(&mut self.app, &self.context))
    }

    fn take(&mut self, message: Message) {
        let mut when = Instant::now();
        match message {
            Message::Due(due) => when = due,
            Message::Event(Event::Files { names, were_picked }) => {
                let paths: Vec<PathBuf> = names.iter().map(PathBuf::from).collect();
                self.app.take_files(if were_picked { self.picks_for } else { Purpose::Open }, &paths);
            }
            Message::Event(Event::Present { is_on }) => self.app.layout.presents = is_on,
            Message::Event(Event::Notice { text, is_fault }) => {
                self.app.layout.notice =
                    Some(if is_fault == Some(false) { Notice::news(text) } else { Notice::fault(text) });
            }
            Message::Event(event) => {
                self.input.take(event);
                self.app.set_hidden(!self.input.is_shown());
            }
        }
        self.pacing.want_frame(when);
    }

    async fn open_screen(&mut self) -> Result<Screen> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let surface = instance
            .create_surface(wgpu::SurfaceTarget::OffscreenCanvas(self.canvas.clone()))
            .map_err(Error::failure)?;
        let wanted = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            ..Default::default()
        };
        let adapter =
            instance.request_adapter(&wanted).await.map_err(|_| Error::failure("the browser offers no GPU"))?;
        let mut screen = Screen::new(surface, &adapter, true).await?;
        if let Some(device) = screen.gpu.device.as_webgpu() {
            // A submission's length is measured with the round trip, which must stay a small part of it.
            let round_trip = Duration::from_secs_f64(adopt(device).await.as_f64().unwrap_or(0.0));
            screen.gpu.round_trip.get_or_init(|| round_trip);
            self.app.graphics.slice = self.app.graphics.slice.max(4 * round_trip);
        }
        screen.connect(&mut self.app, &self.context)?;
        (self.screens, self.app.graphics.restarts) = (self.screens + 1, false);
        Ok(screen)
    }

    /// Returns whether the frame should be drawn again soon.
    async fn draw(&mut self) -> Result<bool> {
        let mut screen = match self.screen.take() {
            Some(screen) => screen,
            None => self.open_screen().await?,
        };
        let (input, size) = self.input.frame(screen.longest_side());
        // egui times a press by its frames, which on a slow device would make a click too long to count.
        let usual = egui::InputOptions::default().max_click_duration;
        let longest = if self.input.has_click { 3600.0 } else { usual };
        self.context.options_mut(|options| options.input_options.max_click_duration = longest);
        let mut output = self.context.run_ui(input, |ui| self.app.frame(ui));
        let is_behind = self.context.plugin::<DragFrames>().lock().is_behind();
        self.input.has_click &= is_behind || self.context.input(|input| input.pointer.any_down());
        let asked = std::mem::take(&mut output.platform_output);
        let drawn = screen.show((&self.app, &self.context), output, size, &|| ());
        self.report(&asked, size);
        if drawn.is_err() || self.app.graphics.restarts {
            self.app.disconnect(drawn.as_ref().err());
            screen.gpu.device.destroy();
            return drawn.map(|_| true);
        }
        // Frames would pile up before a slow device.
        if is_software(&screen.gpu.info) {
            idle(&screen.gpu.queue).await;
        }
        self.screen = Some(screen);
        drawn
    }

    fn report(&mut self, asked: &egui::PlatformOutput, size: [u32; 2]) {
        for command in &asked.commands {
            if let OutputCommand::CopyText(text) = command {
                send(&json!({ "copy": text }));
            }
        }
        if let Some(purpose) = self.app.wanted_file.take() {
            self.picks_for = purpose;
            send(&json!({ "pick": purpose.extensions() }));
        }
        let status = json!({
            "title": self.app.title(),
            "cursor": input::css_cursor(asked.cursor_icon),
            "presents": self.app.layout.presents,
            "hasPicture": self.app.picture.is_some(),
            "isSettled": self.app.is_settled(),
        });
        if status != self.told {
            // The page starts a new worker from this address, should this one break down.
            let address = self.app.is_settled().then(|| self.app.address().ok()).flatten();
            send(&json!({ "status": status, "address": address }));
            self.told = status;
        }
        if self.journal {
            send(&json!({ "state": self.app.state(size, self.screens - 1) }));
        }
    }
}
