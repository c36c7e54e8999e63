//! Saving a full-quality picture, while the viewer goes on.

use std::path::{Path, PathBuf};

use flume::{Receiver, Sender, unbounded};

use super::background_query::wake;
use super::render_thread::{Connection, FrameRequest};
use crate::error::{Error, Result};
use crate::lens::Quality;
use crate::platform::background::{self, Task};
use crate::platform::{self, AtomicFile};
use crate::post::Format;
use crate::progress::Progress;
use crate::render::{Request, Target};

/// With no path, the picture takes the first free name in the working folder.
type Job = (FrameRequest, Connection, Option<PathBuf>);

pub struct Snapshots {
    requests: Sender<Job>,
    results: Receiver<Result<PathBuf>>,
    task: Option<Task>,
}

impl Snapshots {
    pub fn new(context: &egui::Context) -> Self {
        let ((requests, inbox), (outbox, results)) = (unbounded(), unbounded());
        let context = context.clone();
        let task = background::spawn(async move || {
            background::give_way();
            while let Ok(job) = background::receive(&inbox, None).await {
                drop(outbox.send(save(job).await));
                wake(&context);
            }
        });
        Self { requests, results, task: Some(task) }
    }

    pub fn take(&self, request: FrameRequest, connection: Connection, path: Option<PathBuf>) {
        drop(self.requests.send((request, connection, path)));
    }

    pub fn result(&self) -> Option<Result<PathBuf>> {
        self.results.try_recv().ok()
    }

    /// Waits for the pictures that are still being made, and takes no more.
    pub fn finish(&mut self) -> Result<()> {
        // The task ends when its sender is dropped.
        self.requests = unbounded().0;
        if !self.task.take().is_none_or(Task::join) {
            return Err(Error::failure("a picture could not be saved"));
        }
        self.results.try_iter().try_for_each(|result| result.map(drop))
    }
}

/// The first of `stem-001.extension`, `stem-002.extension` and so on that is not taken.
pub fn free_name(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let mut names = (1..=u32::MAX).map(|number| folder.join(format!("{stem}-{number:03}.{extension}")));
    names.find(|name| !name.exists() && !platform::is_file(name)).unwrap_or_default()
}

/// A renderer of its own takes the very steps of `tidelens render`, so that the two agree byte for byte.
async fn save((request, connection, chosen): Job) -> Result<PathBuf> {
    let mut scene = request.scene;
    scene.picture.size = scene.picture.size.or(Some(request.size));
    if scene.picture.quality == Quality::Draft {
        scene.picture.quality = Quality::Normal;
    }
    let path = chosen.clone().unwrap_or_else(|| free_name(Path::new(""), "tidelens", "png"));
    let (format, mut file) = (Format::of(&path, None)?, AtomicFile::create(&path)?);
    let render = async |connection: &Connection| {
        let (instants, targets) = (std::slice::from_ref(&scene), &[Target::Pixels(format.depth())]);
        connection.renderer()?.frame(Request { instants, targets, ..Default::default() }, Progress::ignored()).await
    };
    let rendered = match render(&connection).await {
        Err(_) if connection.is_lost() && platform::CAN_BLOCK => {
            let own = Connection { choice: { connection }.choice, shared: None };
            render(&own).await
        }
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
