//! A record of what the viewer shows, for tests and measurements. `TIDELENS_JOURNAL` names its file.

use std::fs::File;
use std::io::Write;

use serde_json::Value;

use crate::error::{Error, Result};

pub struct Journal(Option<File>);

impl Journal {
    pub fn open() -> Result<Self> {
        let create = |path: std::ffi::OsString| File::create(&path).map_err(|why| Error::input(why).at(path.display()));
        std::env::var_os("TIDELENS_JOURNAL").map(create).transpose().map(Self)
    }

    /// Adds a line of JSON. The entry is made only if a journal is kept.
    pub fn record(&mut self, entry: impl FnOnce() -> Value) {
        self.0.take_if(|file| file.write_all(format!("{}\n", entry()).as_bytes()).is_err());
    }
}
