//! `animate`, `encode` and `slurm`.

#[cfg(target_os = "linux")]
mod allocation;
mod frames;
#[cfg(unix)]
mod slurm;
#[cfg(unix)]
mod survival;
mod video;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::support::{Folder, exits};

const MANIFEST: &str = "tidelens-film.toml";

/// A film of eight tiny frames.
const SCENE: &str = "version = 1
tide = { kind = 'binary', gain = 8 }
sky.kind = 'grid'
picture = { size = [48, 27], quality = 'draft' }
animation = { fps = 8, duration = 1, move = 'orbit', turns = 0.2 }
";

/// A folder that holds [`SCENE`] as `film.toml`.
fn studio() -> Folder {
    let folder = Folder::new();
    folder.write("film.toml", SCENE);
    folder
}

fn animate(studio: &Folder, words: &str) -> Command {
    studio.command(&format!("animate film.toml --backend cpu {words}"))
}

/// Runs a command, which must end with this code and say `wanted` on standard error. Gives its standard output.
#[track_caller]
fn expect(command: &mut Command, code: i32, wanted: &str) -> String {
    let Output { stdout, stderr, .. } = exits(code, command);
    let said = String::from_utf8_lossy(&stderr);
    assert!(said.contains(wanted), "{command:?} said:\n{said}");
    String::from_utf8_lossy(&stdout).into_owned()
}

fn names(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Each frame's name and bytes.
fn frames_in(folder: impl AsRef<Path>) -> BTreeMap<String, Vec<u8>> {
    let frames = names(&folder).into_iter().filter(|name| name.starts_with("frame_"));
    frames.map(|name| (name.clone(), fs::read(folder.as_ref().join(name)).unwrap())).collect()
}

/// The limit only keeps a broken test from hanging.
#[cfg(unix)]
#[track_caller]
fn wait_until(what: &str, mut has_happened: impl FnMut() -> bool) {
    let started = std::time::Instant::now();
    while !has_happened() {
        assert!(started.elapsed() < std::time::Duration::from_secs(300), "gave up waiting until {what}");
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
}

/// What ffprobe says of a video's stream, a `key=value` to a line.
fn probe_video(video: &Path) -> String {
    expect(Command::new("ffprobe").args(["-v", "error", "-count_frames", "-show_streams"]).arg(video), 0, "")
}
