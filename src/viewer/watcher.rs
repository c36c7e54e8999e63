//! Noticing that files have changed, without waking the window until they do.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, SystemTime};

use super::background_query::wake;

const PERIOD: Duration = Duration::from_millis(200);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

struct Watched {
    path: PathBuf,
    reported: Stamp,
    seen: Stamp,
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
        let ((lists, inbox), (outbox, changes)) = (channel(), channel());
        let (context, mut files) = (context.clone(), Vec::<Watched>::new());
        std::thread::spawn(move || {
            loop {
                match inbox.recv_timeout(PERIOD) {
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
