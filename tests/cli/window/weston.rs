//! The viewer on Wayland, under a headless weston. It has no keyboard or pointer, so edits come through a scene file.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::json;

use super::number;
use super::session::{PATIENCE, Process, Session};
use crate::support::{Folder, succeeds};

const INSTALL: &str = "the Wayland tests need weston; scripts/test installs it";

struct Weston {
    process: Process,
    /// Holds the socket.
    runtime: Folder,
}

impl Weston {
    fn start(options: &str) -> Self {
        let runtime = Folder::new();
        fs::set_permissions(&runtime, fs::Permissions::from_mode(0o700)).unwrap();
        let mut command = Command::new("weston");
        command.args("--backend=headless-backend.so --socket=wayland --no-config --idle-time=0".split(' '));
        command.args(options.split(' ')).env("XDG_RUNTIME_DIR", runtime.as_ref());
        let (mut process, started) = (Process(command.stderr(Stdio::null()).spawn().expect(INSTALL)), Instant::now());
        while UnixStream::connect(runtime.path("wayland")).is_err() {
            assert!(process.0.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE, "weston did not start");
            std::thread::sleep(Duration::from_millis(10));
        }
        Self { process, runtime }
    }

    fn signal(&self, name: &str) {
        succeeds(Command::new("sh").arg("-c").arg(format!("kill -{name} {}", self.process.0.id())));
    }

    fn client(&self, mut command: Command) -> Command {
        command.env("XDG_RUNTIME_DIR", self.runtime.as_ref()).env("WAYLAND_DISPLAY", "wayland");
        command.env_remove("DISPLAY").env_remove("WAYLAND_SOCKET");
        command
    }
}

fn scene(fov: u32) -> String {
    format!("version = 1\nsky.kind = 'grid'\ncamera.fov = {fov}\npicture.quality = 'draft'\n")
}

fn open(options: &str) -> Session<Weston> {
    let (weston, folder) = (Weston::start(options), Folder::new());
    folder.write("scene.toml", scene(50));
    Session::start(&mut weston.client(folder.command("view scene.toml --backend cpu")), weston, folder)
}

/// Whether the window's thread sleeps in its event loop, which alone waits on an epoll descriptor.
fn awaits_events(process: u32) -> bool {
    let call = fs::read_to_string(format!("/proc/{process}/syscall")).unwrap();
    let descriptor = call.split(' ').nth(1).and_then(|word| u64::from_str_radix(word.strip_prefix("0x")?, 16).ok());
    let file = descriptor.and_then(|descriptor| fs::read_link(format!("/proc/{process}/fd/{descriptor}")).ok());
    file.is_some_and(|file| file.ends_with("anon_inode:[eventpoll]"))
}

#[test]
fn on_wayland_the_window_fits_a_small_screen() {
    for (scale, size) in [(1, [1229, 652]), (2, [2458, 1304])] {
        let mut session = open(&format!("--width=1366 --height=768 --scale={scale}"));
        session.until("the window to fit", |state| state["window"] == json!(size));
    }
}

#[test]
fn a_hidden_wayland_window_awaits_events_and_catches_up_when_shown() {
    let mut session = open("--width=480 --height=360");
    session.settle("the sharp picture", |_| true);
    // With no input, nothing can minimise the window. A weston that is stopped withholds frame callbacks just the same.
    session.server.signal("STOP");

    // An edit makes it want frames. One that presented them regardless would soon be stuck in the driver for good.
    session.folder.write("scene.toml", scene(70));
    let mut in_a_row = 0;
    session.wait("the window's thread to stay in its event loop", |session| {
        in_a_row = if awaits_events(session.viewer.0.id()) { in_a_row + 1 } else { 0 };
        in_a_row >= 1000
    });
    let is_edited = |state: &serde_json::Value| number(state, "/scene/camera/fov") == 70.0;
    session.read_journal();
    assert!(!(is_edited(&session.state) && session.state["settled"] == true), "it went on drawing while hidden");

    session.server.signal("CONT");
    session.settle("the edit", is_edited);
}
