//! Running the binary in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

/// An empty working folder, removed when it is dropped.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The binary, with `words` split at its spaces.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tidelens"));
        command.current_dir(&self.0).args(words.split_whitespace());
        command
    }

    /// Runs a command that must succeed, and returns its standard output.
    #[track_caller]
    pub fn run(&self, words: &str) -> String {
        succeeds(&mut self.command(words))
    }

    /// Runs a command that must exit with `code`, and returns its standard error.
    #[track_caller]
    pub fn fails(&self, code: i32, words: &str) -> String {
        String::from_utf8_lossy(&exits(code, &mut self.command(words)).stderr).into()
    }
}

impl AsRef<Path> for Folder {
    fn as_ref(&self) -> &Path {
        self.0.path()
    }
}

#[track_caller]
pub fn exits(code: i32, command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(code), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

#[track_caller]
pub fn succeeds(command: &mut Command) -> String {
    String::from_utf8(exits(0, command).stdout).unwrap()
}

/// The header and the pixels of a `--map` file.
pub fn read_map(bytes: &[u8]) -> (String, Vec<[f32; 6]>) {
    assert_eq!(&bytes[..8], b"\x93NUMPY\x01\x00");
    let (header, numbers) = bytes[10..].split_at(u16::from_le_bytes([bytes[8], bytes[9]]).into());
    let pixel = |bytes: &[u8]| std::array::from_fn(|i| f32::from_le_bytes(bytes[4 * i..][..4].try_into().unwrap()));
    (String::from_utf8_lossy(header).into(), numbers.chunks(24).map(pixel).collect())
}
