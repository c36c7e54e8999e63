//! Output that is either whole or absent.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// A file that takes its name only when it is complete. Dropping it leaves whatever had the name before.
pub struct AtomicFile {
    temporary: tempfile::NamedTempFile,
    path: PathBuf,
}

impl AtomicFile {
    /// Fails at once if `path` cannot be written, so create it before the work that fills it.
    pub fn create(path: &Path) -> Result<Self> {
        let folder = path.parent().filter(|p| !p.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(Self { temporary: tempfile::NamedTempFile::new_in(folder).map_err(Error::input)?, path: path.into() })
    }

    pub fn file(&mut self) -> &mut File {
        self.temporary.as_file_mut()
    }

    /// Fills the file, or adds to it. An error gains the file's name.
    pub fn write_with<E: std::fmt::Display>(&mut self, write: impl FnOnce(&mut File) -> Result<(), E>) -> Result<()> {
        write(self.file()).map_err(|error| Error::failure(format!("cannot write {}: {error}", self.path.display())))
    }

    pub fn commit(self) -> Result<()> {
        self.temporary.persist(&self.path).map(drop).map_err(Error::failure)
    }
}

/// Standard output, where a reader that has gone away is no error.
pub struct Stdout;

impl Stdout {
    pub fn line(text: impl std::fmt::Display) -> Result<()> {
        writeln!(std::io::stdout(), "{text}").map_err(Error::failure)
    }
}
