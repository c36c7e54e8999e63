//! Standard output and other pipes, where a reader that has gone away is no error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Result};
use crate::platform::cannot_write;

static READER_LEFT: AtomicBool = AtomicBool::new(false);

pub(super) fn stream_error(path: &Path, error: io::Error) -> Error {
    if error.kind() != io::ErrorKind::BrokenPipe {
        return Error::failure(cannot_write(path, error));
    }
    READER_LEFT.store(true, Ordering::Relaxed);
    Error::cancelled()
}

pub struct Stdout;

impl Stdout {
    /// Prints a line. If the reader has gone, the error only serves to end the command: see [`Self::reader_left`].
    pub fn line(text: impl Display) -> Result<()> {
        Self::bytes(format!("{text}\n").as_bytes())
    }

    /// As [`Self::line`], for whole lines that need not be Unicode.
    pub fn bytes(bytes: &[u8]) -> Result<()> {
        io::stdout().write_all(bytes).map_err(|error| stream_error(Path::new("to standard output"), error))
    }

    /// Whether a pipe was closed, as `head` does when it has seen enough.
    pub fn reader_left() -> bool {
        READER_LEFT.load(Ordering::Relaxed)
    }
}
