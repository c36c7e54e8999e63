//! Output that is either whole or absent.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::stdout::stream_error;
use crate::error::{Error, Result};
use crate::platform::{cannot_write, folder_of};

/// How a temporary name begins and ends.
const PARTIAL: (&str, &str) = (".tidelens-", ".partial");

/// A file that takes its name only when it is complete. Dropping it leaves whatever had the name before.
///
/// Until then it has no name at all, so the system removes it however the process ends.
pub struct AtomicFile {
    draft: File,
    /// As the user gave it.
    path: PathBuf,
    target: Target,
}

enum Target {
    /// Where the path leads, through any symbolic links.
    File(PathBuf),
    /// A device or a pipe, which must be written and never replaced.
    Stream,
}

impl AtomicFile {
    /// Whether this is a file's name in the moment before it takes its own, which only a killed process leaves behind.
    pub fn is_partial(name: &str) -> bool {
        name.starts_with(PARTIAL.0) && name.ends_with(PARTIAL.1)
    }

    /// Fails at once if `path` cannot be written, so create it before the work that fills it.
    pub fn create(path: &Path) -> Result<Self> {
        let open = || {
            let target = Target::of(path)?;
            let draft = match &target {
                Target::File(file) => tempfile::tempfile_in(folder_of(file))?,
                Target::Stream => tempfile::tempfile()?,
            };
            Ok(Self { draft, path: path.into(), target })
        };
        open().map_err(|error: io::Error| match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Error::failure(cannot_write(path, error)),
            _ => Error::input(cannot_write(path, error)),
        })
    }

    /// Writes a whole file in one go.
    pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
        let mut file = Self::create(path)?;
        file.write_with(|file| file.write_all(content.as_ref()))?;
        file.commit()
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.draft
    }

    /// Fills the file, or adds to it. An error gains the file's name.
    pub fn write_with<E: Display>(&mut self, write: impl FnOnce(&mut File) -> Result<(), E>) -> Result<()> {
        write(self.file()).map_err(|error| Error::failure(cannot_write(&self.path, error)))
    }

    /// Puts the file on the disk under its name, in place of any other.
    pub fn commit(mut self) -> Result<()> {
        let outcome = match &self.target {
            Target::File(file) => {
                named_copy(&mut self.draft, file).and_then(|copy| Ok(copy.persist(file).map(drop)?))
            }
            Target::Stream => File::options()
                .write(true)
                .open(&self.path)
                .and_then(|mut stream| copy_whole(&mut self.draft, &mut stream)),
        };
        outcome.map_err(|error| stream_error(&self.path, error))
    }

    /// As [`Self::commit`], unless the name is taken, even at the same moment by another process. Says if it was free.
    pub fn commit_if_new(mut self) -> Result<bool> {
        let Target::File(file) = &self.target else { return Ok(false) };
        match named_copy(&mut self.draft, file).and_then(|copy| Ok(copy.persist_noclobber(file)?)) {
            Ok(_) => Ok(true),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
            Err(error) => Err(Error::failure(cannot_write(&self.path, error))),
        }
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        let refuse = |reason: &str| Err(io::Error::other(reason));
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator) || path.file_name().is_none();
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return refuse("it is a folder"),
            _ if names_folder => return refuse("it is not the name of a file"),
            Ok(found) if !found.is_file() => return Ok(Self::Stream),
            Ok(found) if found.permissions().readonly() => return refuse("it is read-only"),
            Ok(_) => drop(File::options().write(true).open(path)?),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        // A loop of links has been refused above.
        let mut file = path.to_owned();
        while let Ok(next) = fs::read_link(&file) {
            file = folder_of(&file).join(next);
        }
        if !folder_of(&file).is_dir() {
            return refuse(&format!("the folder {} does not exist", folder_of(&file).display()));
        }
        Ok(Self::File(file))
    }
}

/// A synced copy beside `target`, with the permissions of the file that it replaces, or else of any new file.
fn named_copy(draft: &mut File, target: &Path) -> io::Result<NamedTempFile<File>> {
    let mut names = tempfile::Builder::new();
    let mut copy =
        names.prefix(PARTIAL.0).suffix(PARTIAL.1).make_in(folder_of(target), |path| File::create_new(path))?;
    copy_whole(draft, copy.as_file_mut())?;
    if let Ok(old) = fs::metadata(target) {
        // Some file systems have no permissions to set.
        let _ = copy.as_file().set_permissions(old.permissions());
    }
    copy.as_file().sync_all()?;
    Ok(copy)
}

fn copy_whole(draft: &mut File, to: &mut File) -> io::Result<()> {
    draft.rewind()?;
    io::copy(draft, to).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_only_by_a_commit_and_nothing_else_is_ever_seen() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("picture.png");
        fs::write(&path, "old").unwrap();
        let mut abandoned = AtomicFile::create(&path).unwrap();
        abandoned.write_with(|file| file.write_all(b"half")).unwrap();
        #[cfg(unix)]
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        assert!(!abandoned.commit_if_new().unwrap());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        AtomicFile::write(&path, "new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn what_cannot_be_written_is_refused_at_once() {
        let folder = tempfile::tempdir().unwrap();
        let locked = folder.path().join("locked");
        fs::write(&locked, "").unwrap();
        let mut permissions = fs::metadata(&locked).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&locked, permissions).unwrap();
        for (name, want) in
            [("", "is a folder"), ("no/file", "does not exist"), ("new/", "name"), ("locked", "read-only")]
        {
            let error = AtomicFile::create(&folder.path().join(name)).err().unwrap();
            assert!(error.to_string().contains(want) && error.kind() == crate::error::ErrorKind::Input, "{error}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_and_permissions_are_ordinary() {
        let folder = tempfile::tempdir().unwrap();
        let [link, real, plain] = ["link", "real", "plain"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink("real", &link).unwrap();
        AtomicFile::write(&link, "through").unwrap();
        fs::write(&plain, "").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"through");
        assert_eq!(fs::metadata(real).unwrap().permissions(), fs::metadata(plain).unwrap().permissions());
        assert!(matches!(Target::of(Path::new("/dev/null")), Ok(Target::Stream)));
    }
}
