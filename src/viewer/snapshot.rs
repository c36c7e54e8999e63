//! Saving a full-quality picture, while the viewer goes on.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use super::background_query::wake;
use super::render_thread::{Connection, FrameRequest};
use crate::error::{Error, Result};
use crate::files::AtomicFile;
use crate::lens::Quality;
use crate::post::Format;
use crate::progress::Progress;

/// With no path, the picture takes the first free name in the working folder.
type Request = (FrameRequest, Connection, Option<PathBuf>);

pub struct Snapshots {
    requests: Sender<Request>,
    results: Receiver<Result<PathBuf>>,
    thread: Option<JoinHandle<()>>,
}

impl Snapshots {
    pub fn new(context: &egui::Context) -> Self {
        let ((requests, inbox), (outbox, results)) = (channel::<Request>(), channel());
        let context = context.clone();
        let work = move || inbox.iter().for_each(|request| drop(outbox.send(save(request)).map(|()| wake(&context))));
        Self { requests, results, thread: Some(super::background::spawn(work)) }
    }

    pub fn take(&self, request: FrameRequest, connection: Connection, path: Option<PathBuf>) {
        drop(self.requests.send((request, connection, path)));
    }

    pub fn result(&self) -> Option<Result<PathBuf>> {
        self.results.try_recv().ok()
    }

    /// Waits for the pictures that are still being made, and takes no more.
    pub fn finish(&mut self) -> Result<()> {
        // The thread ends when its sender is dropped.
        self.requests = channel().0;
        self.thread
            .take()
            .map_or(Ok(()), JoinHandle::join)
            .map_err(|_| Error::failure("a picture could not be saved"))?;
        self.results.try_iter().try_for_each(|result| result.map(drop))
    }
}

/// The first of `stem-001.extension`, `stem-002.extension` and so on that is not taken.
pub fn free_name(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let mut names = (1..=u32::MAX).map(|number| folder.join(format!("{stem}-{number:03}.{extension}")));
    names.find(|name| !name.exists()).unwrap_or_default()
}

/// A renderer of its own takes the very steps of `tidelens render`, so that the two agree byte for byte.
fn save((request, connection, chosen): Request) -> Result<PathBuf> {
    let mut scene = request.scene;
    scene.picture.size = scene.picture.size.or(Some(request.size));
    if scene.picture.quality == Quality::Draft {
        scene.picture.quality = Quality::Normal;
    }
    let path = chosen.clone().unwrap_or_else(|| free_name(Path::new(""), "tidelens", "png"));
    let (format, mut file) = (Format::of(&path, None)?, AtomicFile::create(&path)?);
    let render =
        |connection: &Connection| connection.renderer()?.render_still(&scene, format.depth(), Progress::ignored());
    let rendered = match render(&connection) {
        Err(_) if connection.is_lost() => render(&Connection { choice: { connection }.choice, shared: None }),
        rendered => rendered,
    }?;
    file.write_with(|file| rendered.encode(format, &scene.to_toml(), file))?;
    if chosen.is_some() {
        file.commit()?;
    } else if !file.commit_if_new()? {
        return Err(Error::failure("was made by another program meanwhile; try again").at(path.display()));
    }
    Ok(std::path::absolute(&path).unwrap_or(path))
}
