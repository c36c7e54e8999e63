//! Stopping on Ctrl-C, or when a scheduler cancels the job, without leaving partial files.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The scratch folders in use. Holding the lock also puts off an interruption.
static SCRATCH: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    SCRATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes an interruption wait for any file that is taking its name, remove scratch folders, and end the process.
pub fn tidy_up_on_interrupt() {
    // This fails under `nohup`, whose choice must stand. Frames are safe without it.
    let _ = ctrlc::try_set_handler(|| {
        let scratch = lock();
        scratch.iter().for_each(|folder| drop(std::fs::remove_dir_all(folder)));
        let _ = writeln!(std::io::stderr(), "\nStopped. Finished frames are kept; run the same command to go on.");
        std::process::exit(1);
    });
}

/// Does something brief that an interruption must not cut in two.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _held = lock();
    work()
}

/// A folder that is removed when it is dropped, or the process is interrupted.
pub struct Scratch(PathBuf);

impl Scratch {
    /// Takes over whatever a killed process left under this name.
    pub fn new(path: PathBuf) -> std::io::Result<Self> {
        let mut scratch = lock();
        std::fs::create_dir_all(&path)?;
        scratch.push(path.clone());
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut scratch = lock();
        let _ = std::fs::remove_dir_all(&self.0);
        scratch.retain(|folder| *folder != self.0);
    }
}
