//! The files that the user has opened or dropped, in memory. A browser tells only their names, so folders play no part.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::Instant;
use crate::error::{Error, Result};
use crate::platform::{Stamp, cannot_write};

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    fn download(name: &str, bytes: &[u8]);
}

/// A file's bytes, and when they came.
type Kept = (Rc<[u8]>, Instant);

thread_local! {
    static FILES: RefCell<HashMap<String, Kept>> = RefCell::default();
}

pub type File = Cursor<Rc<[u8]>>;

fn name_of(path: &Path) -> String {
    path.to_string_lossy().rsplit(['/', '\\']).next().unwrap_or_default().to_owned()
}

fn find(path: &Path) -> Option<Kept> {
    FILES.with_borrow(|files| files.get(&name_of(path)).cloned())
}

/// Takes a file, in place of any other of its name.
pub fn keep(path: &Path, bytes: Vec<u8>) {
    FILES.with_borrow_mut(|files| files.insert(name_of(path), (bytes.into(), Instant::now())));
}

pub fn open(path: &Path) -> io::Result<File> {
    find(path).map(|(bytes, _)| Cursor::new(bytes)).ok_or_else(|| io::Error::other(advice_on_missing("")))
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    find(path).map(|(bytes, written)| Stamp { bytes: bytes.len() as u64, written: Some(written) })
}

pub fn is_missing(path: &Path) -> bool {
    find(path).is_none()
}

pub fn advice_on_missing(_key: &str) -> String {
    "a page sees only the files that you give it, so open or drop them all together".into()
}

/// A file that becomes a download once it is complete.
pub struct AtomicFile {
    draft: Cursor<Vec<u8>>,
    path: PathBuf,
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { draft: Cursor::default(), path: path.into() })
    }

    pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
        Self { draft: Cursor::new(content.as_ref().to_vec()), path: path.into() }.commit()
    }

    pub fn write_with<E: Display>(&mut self, write: impl FnOnce(&mut Cursor<Vec<u8>>) -> Result<(), E>) -> Result<()> {
        write(&mut self.draft).map_err(|error| Error::failure(cannot_write(&self.path, error)))
    }

    pub fn commit(self) -> Result<()> {
        download(&name_of(&self.path), self.draft.get_ref());
        keep(&self.path, self.draft.into_inner());
        Ok(())
    }

    /// The browser finds a free name for a download.
    pub fn commit_if_new(self) -> Result<bool> {
        self.commit().map(|()| true)
    }
}
