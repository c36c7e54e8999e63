//! The viewer on an X server of its own, with input from xdotool and a screen that can be read.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::FileExt;
use std::process::{Command, Stdio};

use super::session::{Process, Session};
use crate::support::{Folder, succeeds};

const INSTALL: &str = "the window tests need Xvfb and xdotool; scripts/test installs them";

pub struct Xvfb {
    _process: Process,
    display: String,
    window: String,
}

pub type XvfbSession = Session<Xvfb>;

/// Starts Xvfb on a free display, and returns once it answers. Its screen is a file in the folder.
fn start_server(folder: &Folder) -> (Process, String) {
    let mut command = Command::new("Xvfb");
    command.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1400x900x24 -fbdir".split(' ')).arg(folder.path(""));
    let mut server = Process(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect(INSTALL));
    let mut number = String::new();
    BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
    assert!(!number.trim().is_empty(), "Xvfb did not start");
    (server, format!(":{}", number.trim()))
}

/// The binary, with nothing but `display` to draw on.
fn viewer_command(folder: &Folder, words: &str, display: &str) -> Command {
    let mut command = folder.command(words);
    command.env("DISPLAY", display).env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command
}

/// Runs `test` with a command that has a display, and whatever else the test gives it.
pub fn with_display(words: &str, test: impl FnOnce(&mut Command)) {
    let folder = Folder::new();
    let (_server, display) = start_server(&folder);
    test(&mut viewer_command(&folder, words, &display));
}

impl XvfbSession {
    /// Runs `tidelens` with these words, at `scale` pixels to a point, and waits for its first picture.
    pub fn open(words: &str, scale: u32) -> Self {
        Self::open_with(words, scale, |_| ())
    }

    /// The same, after `change` has had the command.
    pub fn open_with(words: &str, scale: u32, change: impl FnOnce(&mut Command)) -> Self {
        let folder = Folder::new();
        let (server, display) = start_server(&folder);
        let mut command = viewer_command(&folder, words, &display);
        command.env("WINIT_X11_SCALE_FACTOR", scale.to_string());
        change(&mut command);
        let mut session = Self::start(&mut command, Xvfb { _process: server, display, window: String::new() }, folder);
        session.server.window = session.xdotool("search --name tidelens").trim().into();
        // With no window manager, nobody else gives the window the keyboard.
        session.xdotool("windowfocus --sync WINDOW");
        session
    }

    /// WINDOW stands for the viewer's.
    pub fn xdotool(&self, words: &str) -> String {
        let words = words.replace("WINDOW", &self.server.window);
        succeeds(Command::new("xdotool").env("DISPLAY", &self.server.display).args(words.split(' ')))
    }

    /// The pixel at these fractions of a control's width and height.
    pub fn place(&mut self, control: &str, [across, down]: [f64; 2]) -> [u32; 2] {
        self.until(control, |state| state["controls"][control].is_array());
        let [left, top, right, bottom] =
            [0, 1, 2, 3].map(|side| self.state["controls"][control][side].as_f64().unwrap());
        [left + (right - left) * across, top + (bottom - top) * down].map(|place| place as u32)
    }

    pub fn point_at(&mut self, control: &str, fractions: [f64; 2]) {
        let [x, y] = self.place(control, fractions);
        self.xdotool(&format!("mousemove --window WINDOW {x} {y}"));
    }

    /// Holds the button down on a control, and waits until a frame has seen that.
    pub fn press(&mut self, control: &str, fractions: [f64; 2]) {
        self.point_at(control, fractions);
        self.xdotool("mousedown 1");
        self.until("the press", |state| state["pressed"] == true);
    }

    pub fn release(&mut self) {
        self.xdotool("mouseup 1");
        self.until("the release", |state| state["pressed"] == false);
    }

    /// The red, green and blue of `count` pixels of the screen, from this one to the right.
    pub fn pixels(&self, [x, y]: [u32; 2], count: usize) -> Vec<[u8; 3]> {
        let (screen, mut header) = (File::open(self.folder.path("Xvfb_screen0")).unwrap(), [0; 80]);
        screen.read_exact_at(&mut header, 0).unwrap();
        // An XWD file has its header's length, its bytes a row and its count of colours at these places.
        let [start, row, colours] = [0, 12, 19].map(|field| u32::from_be_bytes(header.as_chunks().0[field]));
        let mut bytes = vec![0; 4 * count];
        screen.read_exact_at(&mut bytes, (start + 12 * colours + row * y + 4 * x).into()).unwrap();
        bytes.chunks(4).map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect()
    }

    /// The processor time that the viewer has used, in hundredths of a second.
    pub fn processor_time(&self) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/stat", self.viewer.0.id())).unwrap();
        status.rsplit(") ").next().unwrap().split(' ').skip(11).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    }

    pub fn quit(mut self) -> Folder {
        self.xdotool("key ctrl+q");
        self.wait("the end", |session| session.viewer.0.try_wait().unwrap().is_some());
        let errors = String::from_utf8_lossy(&self.folder.read("errors")).into_owned();
        assert!(self.viewer.0.wait().unwrap().success() && !errors.contains("panicked"), "{errors}");
        self.folder
    }
}
