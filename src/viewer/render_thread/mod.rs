//! The task that makes the pictures: quick ones while things move, one sharp one at rest, and then none.

mod connection;
mod frame_cache;
mod overlay_tiles;
mod picture;
mod resolution;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use flume::{Receiver, RecvTimeoutError, Sender, unbounded};

use super::background_query::wake;
use crate::error::{Error, ErrorKind};
use crate::platform::Instant;
use crate::platform::background::{self, Task};
use crate::progress::Progress;
pub use connection::{BackendChoice, Connection, InUse, SharedDevice};
use frame_cache::FrameCache;
pub use picture::{FrameRequest, Picture, PictureImage, Subject};
use resolution::DynamicResolution;
pub use resolution::{Sizes, scaled};

/// How long nothing must change before the sharp picture is begun.
const REST: Duration = Duration::from_millis(120);
/// The same while a button is held, when more motion is likely.
const REST_WHILE_DRAGGING: Duration = Duration::from_millis(600);

pub enum Report {
    Opened(InUse),
    NotOpened(Error),
    Picture(Picture),
    Refused(Box<FrameRequest>, Error),
}

enum Message {
    /// With the count of lens maps that had been asked for by then.
    Render(Box<FrameRequest>, u64),
    Connect(Option<Connection>),
    Forget,
    Withdraw,
}

#[derive(Default)]
struct Signals {
    /// Counts the requests that need new lens maps. Sharpening stops when this moves on.
    maps: AtomicU64,
    is_dragging: AtomicBool,
    is_closing: AtomicBool,
}

pub struct RenderThread {
    requested: Option<FrameRequest>,
    messages: Sender<Message>,
    /// Each with the count of connections that it was made on.
    reports: Receiver<(u64, Report)>,
    connections: u64,
    signals: Arc<Signals>,
    task: Option<Task>,
}

/// A process that ends while a thread is inside the graphics driver may crash.
impl Drop for RenderThread {
    fn drop(&mut self) {
        self.signals.is_closing.store(true, Ordering::Relaxed);
        self.signals.maps.fetch_add(1, Ordering::Relaxed);
        drop(self.messages.send(Message::Withdraw));
        self.task.take().map(Task::join);
    }
}

impl RenderThread {
    /// It renders nothing until it is connected.
    pub fn new(context: &egui::Context) -> Self {
        let ((messages, inbox), (outbox, reports)) = (unbounded(), unbounded());
        let (context, signals) = (context.clone(), Arc::new(Signals::default()));
        let (resolution, shared) = (DynamicResolution::default(), Arc::clone(&signals));
        let worker = Worker {
            context,
            outbox,
            connections: 0,
            open: None,
            resolution,
            signals: shared,
            request: None,
            sharp: None,
        };
        let task = Some(background::spawn(async move || worker.run(&inbox).await));
        Self { requested: None, messages, reports, connections: 0, signals, task }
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

    /// Stops work on the last request.
    pub fn withdraw(&mut self) {
        if self.requested.is_some() {
            self.signals.maps.fetch_add(1, Ordering::Relaxed);
            self.start_afresh(Message::Withdraw);
        }
    }

    pub fn requested(&self) -> Option<&FrameRequest> {
        self.requested.as_ref()
    }

    pub fn set_dragging(&self, is_dragging: bool) {
        self.signals.is_dragging.store(is_dragging, Ordering::Relaxed);
    }

    pub fn connect(&mut self, connection: Option<Connection>) {
        self.connections += 1;
        self.signals.maps.fetch_add(1, Ordering::Relaxed);
        self.start_afresh(Message::Connect(connection));
    }

    /// Reads the scene's files again.
    pub fn forget(&mut self) {
        self.start_afresh(Message::Forget);
    }

    fn start_afresh(&mut self, message: Message) {
        self.requested = None;
        drop(self.messages.send(message));
    }

    /// A picture from an earlier connection may be on a device that is gone.
    pub fn reports(&self) -> Vec<Report> {
        self.reports.try_iter().filter(|report| report.0 == self.connections).map(|report| report.1).collect()
    }
}

struct Worker {
    context: egui::Context,
    outbox: Sender<(u64, Report)>,
    connections: u64,
    open: Option<(Connection, FrameCache)>,
    resolution: DynamicResolution,
    signals: Arc<Signals>,
    /// The newest request and its count of maps, until it has had its sharp picture.
    request: Option<(FrameRequest, u64)>,
    /// The request whose full-size lens maps the renderer holds.
    sharp: Option<FrameRequest>,
}

impl Worker {
    async fn run(mut self, inbox: &Receiver<Message>) {
        background::give_way();
        let mut last_message = Instant::now();
        while !self.signals.is_closing.load(Ordering::Relaxed) {
            match background::receive(inbox, self.request.as_ref().map(|_| REST)).await {
                Ok(first) => {
                    std::iter::once(first).chain(inbox.try_iter()).for_each(|message| self.take(message));
                    self.answer().await;
                    last_message = Instant::now();
                }
                Err(RecvTimeoutError::Disconnected) => return,
                Err(_)
                    if self.signals.is_dragging.load(Ordering::Relaxed)
                        && last_message.elapsed() < REST_WHILE_DRAGGING => {}
                Err(_) => self.sharpen().await,
            }
        }
    }

    fn report(&self, report: Report) {
        drop(self.outbox.send((self.connections, report)));
        wake(&self.context);
    }

    fn take(&mut self, message: Message) {
        match message {
            Message::Render(request, maps) => return self.request = Some((*request, maps)),
            Message::Connect(connection) => self.connect(connection),
            Message::Forget => self.open.iter_mut().for_each(|open| open.1.forget()),
            Message::Withdraw => self.request = None,
        }
        self.sharp = None;
    }

    fn connect(&mut self, connection: Option<Connection>) {
        (self.open, self.request, self.resolution, self.connections) =
            (None, None, DynamicResolution::default(), self.connections + 1);
        let Some(connection) = connection else { return };
        match FrameCache::new(&connection) {
            Ok(cache) => {
                self.report(Report::Opened(cache.in_use()));
                self.open = Some((connection, cache));
            }
            Err(error) => self.report(Report::NotOpened(error)),
        }
    }

    /// Gives the newest request its first picture.
    async fn answer(&mut self) {
        let Some((request, _)) = self.request.clone() else { return };
        if self.sharp.as_ref().is_some_and(|sharp| sharp.serves(&request)) {
            return self.sharpen().await;
        }
        self.sharp = None;
        let signals = Arc::clone(&self.signals);
        let is_wanted = move |_| !signals.is_closing.load(Ordering::Relaxed);
        self.deliver(&request, self.resolution.sizes(request.size), Progress::new(&is_wanted), true).await;
    }

    async fn sharpen(&mut self) {
        let Some((request, maps)) = self.request.take() else { return };
        let signals = Arc::clone(&self.signals);
        let is_wanted = move |_| signals.maps.load(Ordering::Relaxed) == maps;
        let (progress, halfway) =
            (Progress::new(&is_wanted), self.resolution.halfway(request.size).filter(|_| self.sharp.is_none()));
        if let Some(sizes) = halfway
            && !self.deliver(&request, sizes, progress, false).await
        {
            return;
        }
        let whole = Sizes { picture: request.size, lens: None };
        self.sharp = self.deliver(&request, whole, progress, false).await.then_some(request);
    }

    /// Returns whether there was a picture. One `in_motion` sets the sizes of the next.
    async fn deliver(&mut self, request: &FrameRequest, sizes: Sizes, progress: Progress<'_>, in_motion: bool) -> bool {
        let Some((connection, cache)) = &mut self.open else {
            self.request = None;
            return false;
        };
        match cache.picture(request, sizes, progress).await {
            Ok(picture) => {
                if in_motion {
                    self.resolution.took(sizes, picture.tracing_seconds, picture.shading_seconds);
                }
                self.report(Report::Picture(picture));
                return true;
            }
            // The window finds the fault when it next draws, and connects again.
            Err(_) if connection.is_lost() => {
                (self.open, self.request) = (None, None);
                wake(&self.context);
            }
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            Err(error) => {
                self.request = None;
                self.report(Report::Refused(Box::new(request.clone()), error));
            }
        }
        false
    }
}
