//! Running ffmpeg, and telling why it failed.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::codec::Codec;
use crate::error::{Error, Result};

fn command() -> Command {
    let mut command = Command::new("ffmpeg");
    command.args(["-hide_banner", "-loglevel", "error", "-y"]);
    command
}

/// Fails unless ffmpeg runs, and has the encoder.
pub fn require_ffmpeg(codec: Codec) -> Result<()> {
    let remedy = "or give -o a folder, and later run `tidelens encode` on it where there is one";
    let list = command().arg("-encoders").stdin(Stdio::null()).output().map_err(|error| {
        Error::failure(format!("a video needs ffmpeg, which cannot be run: {error}. Install it on the PATH, {remedy}"))
    })?;
    let encoder = codec.encoder();
    if !String::from_utf8_lossy(&list.stdout).split_whitespace().any(|word| word == encoder) {
        return Err(Error::failure(format!("this ffmpeg has no {encoder} encoder. Install a full ffmpeg, {remedy}")));
    }
    Ok(())
}

/// An ffmpeg that outlived a killed command may still be writing its own file in the same scratch folder.
pub fn scratch_name(stem: &str) -> String {
    format!("{stem}-{}", std::process::id())
}

/// A running ffmpeg, which is stopped if it is dropped.
pub struct Ffmpeg {
    process: Child,
    log: PathBuf,
}

impl Ffmpeg {
    /// It works in `scratch`, so no name of the user's reaches it, to be taken for an option or a URL.
    pub fn spawn<'a>(scratch: &Path, arguments: impl Iterator<Item = &'a str>, input: Stdio) -> Result<Self> {
        let log = scratch.join(scratch_name("log"));
        let spawned = File::create(&log).and_then(|log| {
            command().args(arguments).current_dir(scratch).stdin(input).stdout(Stdio::null()).stderr(log).spawn()
        });
        spawned
            .map(|process| Self { process, log })
            .map_err(|error| Error::failure(format!("cannot run ffmpeg: {error}")))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if self.process.stdin.as_mut().is_some_and(|pipe| pipe.write_all(bytes).is_ok()) {
            return Ok(());
        }
        self.wait()?;
        Err(self.failure())
    }

    /// ffmpeg can report success although it could not finish its file, but it then logs an error.
    pub fn wait(&mut self) -> Result<()> {
        let succeeded = self.process.wait().is_ok_and(|status| status.success());
        let log = fs::read_to_string(&self.log).unwrap_or_default();
        if succeeded && !log.contains("Error") { Ok(()) } else { Err(self.failure()) }
    }

    fn failure(&self) -> Error {
        let log = fs::read_to_string(&self.log).unwrap_or_default();
        let reason = log.lines().next().unwrap_or("it stopped with no message; is the disk or the memory full?");
        Error::failure(format!("ffmpeg could not make the video, and the frames are kept: {reason}"))
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
