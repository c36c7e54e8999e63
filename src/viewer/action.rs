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
    (Modifiers::NONE, &[Key::F5, Key::F11], Action::Present),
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
