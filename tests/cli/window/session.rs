//! A running viewer on a display server of its own, watched through its journal.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::Folder;

/// Only a viewer that is stuck takes this long, however busy the machine is.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// A process that ends with the test, whether it passes or not.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

pub struct Session<Server> {
    pub viewer: Process,
    pub server: Server,
    journal: BufReader<File>,
    partial_line: String,
    /// The journal's newest entry.
    pub state: Value,
    pub folder: Folder,
}

impl<Server> Session<Server> {
    /// Runs the viewer's `command` in `folder`, and waits for its first picture.
    pub fn start(command: &mut Command, server: Server, folder: Folder) -> Self {
        folder.write("journal", "");
        command.env("TIDELENS_JOURNAL", "journal").stderr(File::create(folder.path("errors")).unwrap());
        let (viewer, journal) =
            (Process(command.spawn().unwrap()), BufReader::new(File::open(folder.path("journal")).unwrap()));
        let mut session = Self { viewer, server, journal, partial_line: String::new(), state: Value::Null, folder };
        session.until("the first picture", |state| state["pictures"].as_u64() > Some(0));
        session
    }

    pub fn read_journal(&mut self) {
        while self.journal.read_line(&mut self.partial_line).unwrap() > 0 && self.partial_line.ends_with('\n') {
            self.state = serde_json::from_str(&std::mem::take(&mut self.partial_line)).unwrap();
        }
    }

    #[track_caller]
    pub fn wait(&mut self, what: &str, mut is_so: impl FnMut(&mut Self) -> bool) {
        let started = Instant::now();
        while !is_so(self) {
            let errors = || String::from_utf8_lossy(&self.folder.read("errors")).into_owned();
            assert!(started.elapsed() < PATIENCE, "never came: {what}\n{}\n{}", self.state, errors());
            if let Some(status) = self.viewer.0.try_wait().unwrap() {
                return assert!(
                    is_so(self),
                    "{status} before {what}: {:?}",
                    String::from_utf8(self.folder.read("errors"))
                );
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Waits until a frame has been drawn of which this is so.
    #[track_caller]
    pub fn until(&mut self, what: &str, is_so: impl Fn(&Value) -> bool) {
        self.wait(what, |session| {
            session.read_journal();
            is_so(&session.state)
        });
    }

    /// As [`Self::until`], with the sharp picture.
    #[track_caller]
    pub fn settle(&mut self, what: &str, is_so: impl Fn(&Value) -> bool) {
        self.until(what, |state| state["settled"] == true && is_so(state));
    }
}
