//! The thread that makes the pictures: quick small ones while things move, one sharp one at rest, and then none.

mod frame_cache;
mod pace;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use glam::DVec4;

use super::background;
use super::background_query::wake;
use crate::error::{Error, ErrorKind, Result};
use crate::render::Renderer;
use crate::scene::Scene;
use crate::spacetime::Spacetime;
use crate::trace::{Backend, Progress, Quality};
use frame_cache::FrameCache;
use pace::Pace;
pub use pace::scaled;

/// How long nothing must change before the sharp picture is begun.
const REST: Duration = Duration::from_millis(120);
/// The same while a button is held, when more motion is likely.
const REST_IN_HAND: Duration = Duration::from_millis(600);

/// What traces the rays.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Engine {
    pub backend: Backend,
    pub adapter: Option<String>,
}

impl Engine {
    pub fn open(&self) -> Result<Renderer> {
        Renderer::new(self.backend, self.adapter.as_deref())
    }
}

/// An engine that is open.
#[derive(Clone, Debug, Default)]
pub struct InUse {
    pub engine: Engine,
    /// What `auto` has turned out to be.
    pub backend: Backend,
    pub description: String,
}

/// A scene, and the size in pixels at which it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct FrameRequest {
    pub scene: Scene,
    pub size: [u32; 2],
}

impl FrameRequest {
    /// Whether the lens maps of this request serve `next` too.
    fn serves(&self, next: &Self) -> bool {
        let (old, new) = (&self.scene, &next.scene);
        let disk = |scene: &Scene| scene.disk.as_ref().map(|disk| [disk.inner, disk.outer]);
        let compares = |scene: &Scene| scene.overlay.split.is_some() || scene.look().needs_undeformed();
        (&old.tide, &old.camera, disk(old), old.picture.quality, self.size)
            == (&new.tide, &new.camera, disk(new), new.picture.quality, next.size)
            && (compares(old) || !compares(new))
    }
}

/// What a picture shows. The figures and the meter describe this, so that they agree with the picture.
#[derive(Debug)]
pub struct Subject {
    pub scene: Scene,
    pub spacetime: Spacetime,
    /// Where and when the camera is, after any fall.
    pub event: DVec4,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.scene == other.scene
    }
}

pub struct Picture {
    pub image: Arc<egui::ColorImage>,
    pub subject: Arc<Subject>,
    /// The size at which it was traced.
    pub size: [u32; 2],
    /// Whether it has the full size and quality.
    pub is_sharp: bool,
    pub was_traced: bool,
    pub failed_rays: u64,
    pub seconds: f64,
}

pub enum Report {
    Opened(InUse),
    Picture(Picture),
    Refused(Box<FrameRequest>, Error),
    /// The engine that was asked for did not open, and the old one stays.
    NotOpened(Error),
}

enum Message {
    /// With the count of lens maps that had been asked for by then.
    Render(Box<FrameRequest>, u64),
    Use(Engine),
    Forget,
    Close,
}

#[derive(Default)]
struct Signals {
    /// Counts the requests that need new lens maps. Sharpening stops when this moves on.
    maps: AtomicU64,
    is_in_hand: AtomicBool,
    is_closing: AtomicBool,
}

pub struct RenderThread {
    requested: Option<FrameRequest>,
    messages: Sender<Message>,
    reports: Receiver<Report>,
    signals: Arc<Signals>,
    thread: Option<JoinHandle<()>>,
}

/// A process that ends while a thread is inside the graphics driver may crash.
impl Drop for RenderThread {
    fn drop(&mut self) {
        self.signals.is_closing.store(true, Ordering::Relaxed);
        self.signals.maps.fetch_add(1, Ordering::Relaxed);
        drop(self.messages.send(Message::Close));
        drop(self.thread.take().map(JoinHandle::join));
    }
}

impl RenderThread {
    pub fn new(context: &egui::Context, engine: Engine) -> Result<Self> {
        let ((messages, inbox), (outbox, reports)) = (channel(), channel());
        let (context, signals) = (context.clone(), Arc::new(Signals::default()));
        let opening = background::spawn(move || {
            FrameCache::new(engine, Box::new(move |report| drop(outbox.send(report).map(|()| wake(&context)))))
        });
        let frame_cache = opening.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        let worker =
            Worker { frame_cache, pace: Pace::default(), signals: Arc::clone(&signals), request: None, sharp: None };
        let thread = Some(background::spawn(move || worker.run(&inbox)));
        Ok(Self { requested: None, messages, reports, signals, thread })
    }

    /// Asks for a picture, unless it is the one last asked for.
    pub fn request(&mut self, request: FrameRequest) {
        if self.requested.as_ref() != Some(&request) {
            let is_new_map = !self.requested.as_ref().is_some_and(|old| old.serves(&request));
            let maps = self.signals.maps.fetch_add(is_new_map.into(), Ordering::Relaxed) + u64::from(is_new_map);
            self.requested = Some(request.clone());
            drop(self.messages.send(Message::Render(Box::new(request), maps)));
        }
    }

    pub fn requested(&self) -> Option<&FrameRequest> {
        self.requested.as_ref()
    }

    pub fn set_in_hand(&self, is_in_hand: bool) {
        self.signals.is_in_hand.store(is_in_hand, Ordering::Relaxed);
    }

    pub fn switch_to(&mut self, engine: Engine) {
        self.start_afresh(Message::Use(engine));
    }

    /// Reads the scene's files again.
    pub fn forget(&mut self) {
        self.start_afresh(Message::Forget);
    }

    fn start_afresh(&mut self, message: Message) {
        self.requested = None;
        drop(self.messages.send(message));
    }

    pub fn reports(&self) -> mpsc::TryIter<'_, Report> {
        self.reports.try_iter()
    }
}

struct Worker {
    frame_cache: FrameCache,
    pace: Pace,
    signals: Arc<Signals>,
    /// The newest request and its count of maps, until it has had its sharp picture.
    request: Option<(FrameRequest, u64)>,
    /// The request whose full-size lens maps the renderer holds.
    sharp: Option<FrameRequest>,
}

impl Worker {
    fn run(mut self, inbox: &Receiver<Message>) {
        let mut last_message = Instant::now();
        while !self.signals.is_closing.load(Ordering::Relaxed) {
            let first = match self.request {
                Some(_) => inbox.recv_timeout(REST),
                None => inbox.recv().map_err(|_| RecvTimeoutError::Disconnected),
            };
            match first {
                Ok(first) => {
                    std::iter::once(first).chain(inbox.try_iter()).for_each(|message| self.take(message));
                    self.answer();
                    last_message = Instant::now();
                }
                Err(RecvTimeoutError::Disconnected) => return,
                Err(_) if self.signals.is_in_hand.load(Ordering::Relaxed) && last_message.elapsed() < REST_IN_HAND => {}
                Err(_) => self.sharpen(),
            }
        }
    }

    fn take(&mut self, message: Message) {
        match message {
            Message::Render(request, maps) => return self.request = Some((*request, maps)),
            Message::Use(engine) => self.frame_cache.switch_to(engine),
            Message::Forget => self.frame_cache.forget(),
            Message::Close => self.request = None,
        }
        self.sharp = None;
    }

    /// Gives the newest request its first picture.
    fn answer(&mut self) {
        let Some((request, _)) = &self.request else { return };
        if self.sharp.as_ref().is_some_and(|sharp| sharp.serves(request)) {
            return self.sharpen();
        }
        let (request, size) = (request.clone(), self.pace.size(request.size));
        self.sharp = None;
        let is_wanted = |_| !self.signals.is_closing.load(Ordering::Relaxed);
        let picture = self.frame_cache.picture(&request, size, Quality::Draft, Progress::new(&is_wanted));
        picture.iter().for_each(|picture| self.pace.took(size, picture.seconds));
        self.deliver(&request, picture, false);
    }

    fn sharpen(&mut self) {
        let Some((request, maps)) = self.request.take() else { return };
        let signals = Arc::clone(&self.signals);
        let is_wanted = move |_| signals.maps.load(Ordering::Relaxed) == maps;
        if let Some(size) = self.pace.halfway(request.size).filter(|_| self.sharp.is_none()) {
            let picture = self.frame_cache.picture(&request, size, Quality::Draft, Progress::new(&is_wanted));
            if !self.deliver(&request, picture, false) {
                return;
            }
        }
        let picture =
            self.frame_cache.picture(&request, request.size, request.scene.picture.quality, Progress::new(&is_wanted));
        self.sharp = self.deliver(&request, picture, true).then_some(request);
    }

    /// Returns whether there was a picture.
    fn deliver(&mut self, request: &FrameRequest, picture: Result<Picture>, is_sharp: bool) -> bool {
        let is_made = picture.is_ok();
        match picture {
            Ok(picture) => self.frame_cache.report(Report::Picture(Picture { is_sharp, ..picture })),
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            Err(error) => {
                self.request = None;
                self.frame_cache.report(Report::Refused(Box::new(request.clone()), error));
            }
        }
        is_made
    }
}
