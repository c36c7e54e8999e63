//! The interactive viewer, in a desktop's window or on a web page. A frame only draws widgets and a finished picture;
//! all that can take long runs in the background, so that input is always answered.

mod action;
mod app;
mod background_query;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod drag_frames;
mod figures;
mod graphics;
mod navigate;
mod pacing;
#[cfg(target_family = "wasm")]
mod page;
mod picture_texture;
mod player;
mod render_thread;
mod ride;
mod screen;
mod session;
mod snapshot;
#[cfg(test)]
mod tests;
mod theme;
mod tour;
mod ui;
mod watcher;
mod widgets;

use std::path::PathBuf;

use crate::scene::Link;
#[cfg(not(target_family = "wasm"))]
pub use desktop::run;
pub use render_thread::BackendChoice;

/// How long a kiosk waits for its visitor, unless it is told.
pub const KIOSK_SECONDS: u32 = 45;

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
    /// None on a desktop.
    pub page: Option<Page>,
}

/// The web page that the viewer is on, and the visitor's device.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Page {
    pub address: String,
    /// Whether a finger is the main pointer.
    pub is_touched: bool,
    /// Whether it is likely to have a weak GPU, or little memory.
    pub is_modest: bool,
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
    Link(Box<Link>),
}

impl Options {
    /// Opens what a link holds, in the way that it asks for.
    pub fn following(self, link: Link) -> Self {
        let kiosk = self.kiosk.or(link.is_kiosk.then_some(KIOSK_SECONDS.into()));
        let presents = self.presents || link.presents || kiosk.is_some();
        Self { opening: Opening::Link(Box::new(link)), presents, kiosk, ..self }
    }
}
