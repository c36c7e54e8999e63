//! The interactive viewer. The window's thread only draws widgets and a finished picture; all that can take long
//! runs on other threads, so that input is always answered.

mod action;
mod app;
mod background;
mod background_query;
mod desktop;
mod figures;
mod journal;
mod navigate;
mod picture_texture;
mod player;
mod render_thread;
mod ride;
mod screen;
mod session;
mod snapshot;
#[cfg(test)]
mod tests;
mod tour;
mod ui;
mod watcher;
mod window;

use std::path::PathBuf;

pub use render_thread::BackendChoice;
pub use window::run;

/// How the viewer starts.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub opening: Opening,
    pub backend: BackendChoice,
    /// In points. If absent, it suits the screen.
    pub window: Option<[u32; 2]>,
    pub presents: bool,
    /// For a kiosk, the seconds for which it must be left alone before it resets.
    pub kiosk: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub enum Opening {
    /// The default preset, or in a kiosk all the built-in lessons.
    #[default]
    Usual,
    /// A file or a preset, with `key=value`s.
    Scene(Option<PathBuf>, Vec<String>),
    /// A file or a built-in lesson.
    Lesson(PathBuf),
}
