//! A desktop or a cluster's node, with a file system and threads.

mod atomic_file;
#[cfg(feature = "viewer")]
pub mod background;
mod stdout;

pub use std::fs::File;
use std::path::Path;
pub use std::time::Instant;

use super::Stamp;
pub use atomic_file::AtomicFile;
pub use stdout::Stdout;

/// Whether a thread may wait for the GPU.
pub const CAN_BLOCK: bool = true;
pub const TRACES_ON_PROCESSOR: bool = true;

pub(super) type Written = std::time::SystemTime;

pub fn open(path: &Path) -> std::io::Result<File> {
    File::open(path)
}

/// None for a folder or a pipe too.
pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some(Stamp { bytes: metadata.len(), written: metadata.modified().ok() })
}

/// Whether there is surely nothing of this name. A folder that cannot be searched gives no answer.
pub fn is_missing(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}

/// What to do about a missing file that this key of a scene names.
pub fn advice_on_missing(key: &str) -> String {
    format!("put it there, or give its place with --set {key}=FILE")
}

/// Here a pipeline is compiled as it is made, which holds up only the thread that wants it.
pub async fn compile_ahead(_: &wgpu::Device, _label: &str, _wgsl: &str) {}
