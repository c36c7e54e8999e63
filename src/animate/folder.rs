//! A folder of one film's frames, which many workers may share.

use std::fs::{self, File};
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::interrupt::uninterrupted;
use super::{Manifest, frame_file};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::platform::AtomicFile;
use crate::render::Rendered;
use crate::scene::Scene;

const MANIFEST: &str = "tidelens-film.toml";
const MOST_MEGABYTES: u64 = 64;

#[derive(Debug)]
pub struct FrameFolder {
    path: PathBuf,
    manifest: Manifest,
    /// The manifest as it was found, by which a change of film is noticed.
    manifest_text: String,
}

impl FrameFolder {
    /// A folder that holds a film already.
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.join(MANIFEST);
        if !file.exists() {
            let fault = if path.is_dir() { format!("has no {MANIFEST}") } else { "is no folder".to_owned() };
            return Err(
                Error::input(format!("{fault}, so it holds no frames from `tidelens animate`")).at(path.display())
            );
        }
        let manifest_text = Text::read(&file, MOST_MEGABYTES)?.content;
        let manifest = Manifest::parse(&file.display().to_string(), &manifest_text)?;
        Ok(Self { path: path.to_owned(), manifest, manifest_text })
    }

    /// Makes the folder this film's. Another film's frames are refused, or with `overwrite` removed.
    pub fn claim(path: &Path, manifest: Manifest, overwrite: bool) -> Result<Self> {
        let refuse = |why: String| Error::input(why).at(path.display());
        if path.exists() && !path.is_dir() {
            return Err(refuse("is a file, and frames need a folder".into()));
        }
        fs::create_dir_all(path).map_err(|error| refuse(format!("cannot make this folder: {error}")))?;
        let _lock = lock_folder(path);
        // A manifest is written before its frames, so it is read after them.
        let frames = files_in(path, is_frame)?;
        let owner = match Self::open(path) {
            Ok(folder) if folder.manifest == manifest => return Ok(folder),
            Ok(folder) => format!("another film, which differs in {}", folder.manifest.difference(&manifest)),
            Err(_) => format!("an unknown film, with no {MANIFEST} that can be read"),
        };
        if !frames.is_empty() && !overwrite {
            return Err(refuse(format!(
                "holds frames of {owner}; choose another folder, or replace them with --overwrite"
            )));
        }
        let (mut file, manifest_text) = (AtomicFile::create(&path.join(MANIFEST))?, manifest.to_toml()?);
        frames.iter().try_for_each(|frame| remove(frame))?;
        file.write_with(|file| file.write_all(manifest_text.as_bytes()))?;
        uninterrupted(|| file.commit())?;
        Ok(Self { path: path.to_owned(), manifest, manifest_text })
    }

    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    pub fn frame_path(&self, frame: u32) -> PathBuf {
        self.path.join(format!("frame_{frame:06}.{}", self.manifest.format.extension()))
    }

    pub fn has(&self, frame: u32) -> bool {
        frame_file::is_whole(&self.frame_path(frame), self.manifest.format)
    }

    /// Fails, and says which are missing, unless all these frames are there.
    pub fn require(&self, frames: Range<u32>) -> Result<()> {
        let missing: Vec<u32> = frames.clone().filter(|&frame| !self.has(frame)).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let name = |run: &[u32]| match run {
            [first, .., last] => format!("{first}..{}", last + 1),
            _ => run[0].to_string(),
        };
        let mut runs: Vec<String> = missing.chunk_by(|a, b| a + 1 == *b).take(9).map(name).collect();
        runs.iter_mut().skip(8).for_each(|run| *run = "and more".into());
        let (count, all, runs) = (missing.len(), frames.len(), runs.join(", "));
        let message = format!("{count} of {all} frames are missing ({runs}); run the command that began them again");
        Err(Error::input(message).at(self.path.display()))
    }

    /// Fails at once if this frame could not be written.
    pub fn require_writable(&self, frame: u32) -> Result<()> {
        AtomicFile::create(&self.frame_path(frame)).map(drop)
    }

    pub fn write(&self, frame: u32, scene: &Scene, rendered: &Rendered) -> Result<()> {
        let mut file = AtomicFile::create(&self.frame_path(frame))?;
        let format = self.manifest.format.picture_format();
        file.write_with(|file| rendered.encode(format, &scene.to_toml(), file))?;
        if !Text::read(&self.path.join(MANIFEST), MOST_MEGABYTES).is_ok_and(|now| now.content == self.manifest_text) {
            return Err(
                Error::failure("another command has taken this folder for another film").at(self.path.display())
            );
        }
        // A worker that found the film complete may have removed this copy.
        uninterrupted(|| file.commit()).or_else(|error| if self.has(frame) { Ok(()) } else { Err(error) })
    }

    pub fn remove_frame(&self, frame: u32) -> Result<()> {
        remove(&self.frame_path(frame))
    }

    /// Once the film is complete, removes what workers left when they were killed while naming a frame.
    pub fn remove_partial_files(&self) -> Result<()> {
        let partial = files_in(&self.path, AtomicFile::is_partial)?;
        if !partial.is_empty() && (0..self.manifest.frame_count()).all(|frame| self.has(frame)) {
            partial.iter().try_for_each(|file| remove(file))?;
        }
        Ok(())
    }

    pub fn is_empty(&self) -> Result<bool> {
        Ok(files_in(&self.path, is_frame)?.is_empty())
    }

    /// Removes these frames, and then the folder if they were all that it held.
    pub fn discard(self, frames: Range<u32>) -> Result<()> {
        frames.into_iter().try_for_each(|frame| self.remove_frame(frame))?;
        if self.is_empty()? {
            remove(&self.path.join(MANIFEST))?;
            let _ = fs::remove_dir(&self.path);
        }
        Ok(())
    }
}

/// Keeps workers that start together from clearing each other's frames. Where a folder cannot be locked, the check
/// before each frame still keeps two films apart.
fn lock_folder(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|folder| folder.lock().is_ok())
}

fn is_frame(name: &str) -> bool {
    let parts = name.strip_prefix("frame_").and_then(|rest| rest.split_once('.'));
    parts.is_some_and(|(number, extension)| number.parse::<u32>().is_ok() && ["png", "exr"].contains(&extension))
}

fn files_in(folder: &Path, is_wanted: fn(&str) -> bool) -> Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).map_err(|error| Error::input(format!("cannot be read: {error}")).at(folder.display()))?;
    let wanted = entries.flatten().filter(|entry| entry.file_name().to_str().is_some_and(is_wanted));
    Ok(wanted.map(|entry| entry.path()).collect())
}

fn remove(file: &Path) -> Result<()> {
    match fs::remove_file(file) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Error::failure(format!("cannot remove {}: {error}", file.display())))
        }
        _ => Ok(()),
    }
}
