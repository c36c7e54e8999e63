//! What the user can ask for with a key or a button.

use egui::{Key, Modifiers};

use super::render_thread::BackendChoice;

/// What a file is being chosen for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Panorama,
    Catalogue,
    Table,
    SaveScene,
    SavePicture,
}

pub const PICTURE_EXTENSIONS: [&str; 8] = ["png", "jpg", "jpeg", "tif", "tiff", "webp", "hdr", "exr"];
pub const TABLE_EXTENSIONS: [&str; 11] = ["csv", "tsv", "txt", "dat", "asc", "ecsv", "tbl", "ipac", "mrt", "rdb", "gz"];

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a scene, a lesson, a panorama or a table",
            Self::Panorama => "Open a panorama",
            Self::Catalogue => "Open a star catalogue",
            Self::Table => "Open a table of moments",
            Self::SaveScene => "Save the scene",
            Self::SavePicture => "Save the picture",
        }
    }

    /// The usual one is first.
    pub fn extensions(self) -> Vec<&'static str> {
        match self {
            Self::Open => [&["toml"][..], &PICTURE_EXTENSIONS, &TABLE_EXTENSIONS].concat(),
            Self::Panorama => PICTURE_EXTENSIONS.into(),
            Self::Catalogue | Self::Table => TABLE_EXTENSIONS.into(),
            Self::SaveScene => vec!["toml"],
            Self::SavePicture => vec!["png", "jpg", "jpeg", "exr"],
        }
    }

    pub fn saves(self) -> bool {
        matches!(self, Self::SaveScene | Self::SavePicture)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Preset(&'static str),
    /// One of the built-in lessons.
    Lesson(usize),
    LeaveLesson,
    Next,
    Previous,
    PlayOrPause,
    /// Moves along the player's track, to a fraction of it.
    Seek(f64),
    Compare,
    Shape,
    LetGo,
    Reset,
    AddKeyframe,
    Preview,
    Undo,
    Redo,
    Choose(Purpose),
    Screenshot,
    CopyLink,
    Use(BackendChoice),
    RestartGraphics,
    Present,
    Blank,
    Help,
    Escape,
    Quit,
}

impl Action {
    /// A kiosk's visitor may explore, but not reach the files or the desktop.
    pub fn suits_kiosk(&self) -> bool {
        use Action::*;
        matches!(self, Next | Previous | PlayOrPause | Compare | Shape | LetGo | Reset | Help | Escape | Quit)
    }
}

/// Clickers send Page Down and Page Up or the arrows, F5 and Escape, and B or a full stop.
const KEYS: &[(Modifiers, &[Key], Action)] = &[
    (Modifiers::COMMAND.plus(Modifiers::SHIFT), &[Key::Z], Action::Redo),
    (Modifiers::COMMAND, &[Key::Y], Action::Redo),
    (Modifiers::COMMAND, &[Key::Z], Action::Undo),
    (Modifiers::COMMAND, &[Key::O], Action::Choose(Purpose::Open)),
    (Modifiers::COMMAND, &[Key::S], Action::Choose(Purpose::SaveScene)),
    (Modifiers::COMMAND, &[Key::P], Action::Screenshot),
    (Modifiers::COMMAND, &[Key::G], Action::RestartGraphics),
    (Modifiers::COMMAND, &[Key::Q], Action::Quit),
    (Modifiers::NONE, &[Key::ArrowRight, Key::ArrowDown, Key::PageDown], Action::Next),
    (Modifiers::NONE, &[Key::ArrowLeft, Key::ArrowUp, Key::PageUp], Action::Previous),
    (Modifiers::NONE, &[Key::Space], Action::PlayOrPause),
    (Modifiers::NONE, &[Key::C], Action::Compare),
    (Modifiers::NONE, &[Key::V], Action::Shape),
    (Modifiers::NONE, &[Key::G], Action::LetGo),
    (Modifiers::NONE, &[Key::R], Action::Reset),
    (Modifiers::NONE, &[Key::K], Action::AddKeyframe),
    (Modifiers::NONE, &[Key::L], Action::Lesson(0)),
    (Modifiers::NONE, &[Key::F12], Action::Screenshot),
    (Modifiers::NONE, &[Key::F, Key::F5, Key::F11], Action::Present),
    (Modifiers::NONE, &[Key::B, Key::Period], Action::Blank),
    (Modifiers::NONE, &[Key::H, Key::F1, Key::Questionmark], Action::Help),
    (Modifiers::NONE, &[Key::Escape], Action::Escape),
];

/// The actions of the keys that were pressed since the last frame, in order. Holding a key does not repeat it.
pub fn of_keys(input: &egui::InputState) -> Vec<Action> {
    let action = |event: &egui::Event| {
        let egui::Event::Key { key, modifiers, pressed: true, repeat: false, .. } = event else { return None };
        let is_pressed =
            |(wanted, keys, _): &&(_, &[Key], _)| keys.contains(key) && modifiers.matches_logically(*wanted);
        KEYS.iter().find(is_pressed).map(|entry| entry.2.clone())
    };
    input.events.iter().filter_map(action).collect()
}
