//! Noticing that files have changed, without waking the window until they do.

use std::path::PathBuf;
use std::time::Duration;

use flume::{Receiver, RecvTimeoutError, Sender, unbounded};

use super::background_query::wake;
use crate::platform::{Stamp, background, stamp};

const PERIOD: Duration = Duration::from_millis(200);

struct Watched {
    path: PathBuf,
    reported: Option<Stamp>,
    seen: Option<Stamp>,
}

impl Watched {
    /// A change counts once it has held for a period, since an editor may save in several steps.
    fn has_changed(&mut self) -> bool {
        let before = std::mem::replace(&mut self.seen, stamp(&self.path));
        self.seen.is_some() && self.seen == before && std::mem::replace(&mut self.reported, before) != before
    }
}

pub struct Watcher {
    paths: Vec<PathBuf>,
    lists: Sender<Vec<Watched>>,
    changes: Receiver<PathBuf>,
}

impl Watcher {
    pub fn new(context: &egui::Context) -> Self {
        let ((lists, inbox), (outbox, changes)) = (unbounded(), unbounded());
        let (context, mut files) = (context.clone(), Vec::<Watched>::new());
        background::spawn(async move || {
            loop {
                match background::receive(&inbox, (!files.is_empty()).then_some(PERIOD)).await {
                    Ok(list) => files = list,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => {
                        for file in &mut files {
                            if file.has_changed() && outbox.send(file.path.clone()).is_ok() {
                                wake(&context);
                            }
                        }
                    }
                }
            }
        });
        Self { paths: Vec::new(), lists, changes }
    }

    /// Watches these files, as they are now, unless they are the ones being watched.
    pub fn watch(&mut self, paths: Vec<PathBuf>) {
        if paths != self.paths {
            let watched = |path: &PathBuf| Watched { path: path.clone(), reported: stamp(path), seen: None };
            drop(self.lists.send(paths.iter().map(watched).collect()));
            self.paths = paths;
        }
    }

    pub fn changes(&self) -> Vec<PathBuf> {
        self.changes.try_iter().collect()
    }
}
