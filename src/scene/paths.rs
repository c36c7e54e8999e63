//! The files that a scene names. In memory their paths are absolute, so that they hold wherever the scene goes.

use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use super::Scene;
use crate::error::{Error, Result};
use crate::platform::{self, folder_of};
use crate::tide::{TideKind, is_built_in};

impl Scene {
    /// The key and the path of each file that the picture depends on.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let table = self.tide.file.as_ref().filter(|file| self.tide.kind == TideKind::Table && !is_built_in(file));
        [
            ("tide.file", table),
            ("sky.panorama", self.sky.panorama.as_ref()),
            ("sky.catalogue", self.sky.catalogue.as_ref()),
        ]
        .into_iter()
        .filter_map(|(key, path)| Some((key, path?.as_path())))
    }

    pub(super) fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let paths = [&mut self.tide.file, &mut self.sky.panorama, &mut self.sky.catalogue];
        paths.into_iter().flatten().filter(|path| !is_built_in(path))
    }

    pub(super) fn require_files(&self) -> Result<()> {
        for (key, path) in self.files() {
            let fault = match path.to_str() {
                None => "is not Unicode, so a scene cannot hold it",
                Some(_) if path.is_dir() => "is a folder, not a file",
                Some(_) if !platform::is_missing(path) => continue,
                Some(name) if name.contains(char::is_control) => {
                    "does not exist: within double quotes a backslash is an escape, so write / instead"
                }
                Some(_) => &format!("does not exist; {}", platform::advice_on_missing(key)),
            };
            return Err(Error::in_key(key, format!("{} {fault}", path.display().to_string().replace('\n', "\\n"))));
        }
        Ok(())
    }

    /// A copy that names each file by a digest of its content, and so is the same wherever the files are.
    pub(crate) fn with_digests(&self) -> Result<Self> {
        let mut scene = self.clone();
        for path in scene.paths_mut() {
            let is_used = self.files().any(|(_, used)| used == path);
            let digest = if is_used { digest(path) } else { Ok(0) };
            let digest = digest.map_err(|error| Error::input(format!("cannot be read: {error}")).at(path.display()))?;
            *path = format!("digest:{digest:016x}").into();
        }
        Ok(scene)
    }

    /// Makes relative paths absolute, as seen from `folder`.
    pub(crate) fn resolve_paths(&mut self, folder: &Path) {
        for path in self.paths_mut().filter(|path| path.is_relative()) {
            let as_written = folder.join(&*path);
            let from_windows = folder.join(path.to_string_lossy().replace('\\', "/"));
            *path = absolute(if !as_written.exists() && from_windows.exists() { &from_windows } else { &as_written });
        }
    }

    /// A picture may have come from another machine, with its files beside it.
    pub(super) fn find_moved_files(&mut self, folder: &Path) {
        let mut guesses = Vec::new();
        for path in self.paths_mut().filter(|path| !path.exists()) {
            let beside = folder.join(path.to_string_lossy().rsplit(['/', '\\']).next().unwrap_or_default());
            if beside.is_file() {
                guesses.push(format!("{} is gone, so {} stands in for it", path.display(), beside.display()));
                *path = absolute(&beside);
            }
        }
        self.origin.guesses.extend(guesses);
    }
}

/// The 64-bit FNV-1a hash, which unlike the standard library's is the same in every release.
fn digest(path: &Path) -> std::io::Result<u64> {
    let mut bytes = BufReader::new(platform::open(path)?).bytes();
    bytes.try_fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte| Ok((hash ^ u64::from(byte?)).wrapping_mul(0x100_0000_01B3)))
}

/// Links among the folders are followed, so that `..` means what it seems to. The file keeps its own name.
pub(super) fn absolute(path: &Path) -> PathBuf {
    let real = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    real().or_else(|| std::path::absolute(path).ok()).unwrap_or_else(|| path.to_owned())
}
