//! The page's events, and what they are to egui. Places are in CSS pixels, which are egui's points.

use egui::{CursorIcon, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, TouchPhase, Vec2};
use serde::Deserialize;

use crate::platform::Instant;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Event {
    /// The canvas in the screen's own pixels, and how many of those make a point.
    Size {
        pixels: [u32; 2],
        density: f32,
    },
    Shown {
        is_shown: bool,
    },
    Focus {
        has_focus: bool,
    },
    Modifiers {
        alt: bool,
        ctrl: bool,
        shift: bool,
        meta: bool,
    },
    Move {
        place: [f32; 2],
    },
    Button {
        place: [f32; 2],
        button: u8,
        is_down: bool,
    },
    /// The release that follows ends a short press.
    Click,
    Leave,
    Finger {
        place: [f32; 2],
        id: u64,
        phase: Phase,
    },
    Wheel {
        points: [f32; 2],
    },
    /// `name` is what the key writes, and `code` its place on the keyboard.
    Key {
        name: String,
        code: String,
        is_down: bool,
    },
    Paste {
        text: String,
    },
    Hover {
        has_files: bool,
    },
    Files {
        names: Vec<String>,
        were_picked: bool,
    },
    Present {
        is_on: bool,
    },
    Notice {
        text: String,
        is_fault: Option<bool>,
    },
    Wake,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Phase {
    Start,
    Move,
    End,
    Cancel,
}

pub struct Input {
    raw: RawInput,
    modifiers: Modifiers,
    pixels: [u32; 2],
    density: f32,
    is_shown: bool,
    /// Whether a short press has ended, and egui has yet to hear of it.
    pub has_click: bool,
    /// The fingers that are down, and the one of them that acts as the pointer.
    fingers: Vec<u64>,
    pointing: Option<u64>,
    started: Instant,
}

impl Input {
    pub fn new() -> Self {
        let (raw, modifiers, fingers) = Default::default();
        Self {
            raw,
            modifiers,
            pixels: [0, 0],
            density: 1.0,
            is_shown: true,
            has_click: false,
            fingers,
            pointing: None,
            started: Instant::now(),
        }
    }

    pub fn is_shown(&self) -> bool {
        self.is_shown && !self.pixels.contains(&0)
    }

    /// All that has come since the last frame, and the frame's size. A canvas beyond any texture is drawn coarser.
    pub fn frame(&mut self, longest_side: u32) -> (RawInput, [u32; 2]) {
        let pixels = Vec2::from(self.pixels.map(|side| side as f32));
        let scale = (longest_side as f32 / pixels.max_elem()).min(1.0);
        let mut input = self.raw.take();
        input.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, pixels / self.density));
        (input.time, input.max_texture_side) =
            (Some(self.started.elapsed().as_secs_f64()), Some(longest_side as usize));
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point = Some(self.density * scale);
        (input, <[f32; 2]>::from(pixels * scale).map(|side| (side as u32).clamp(1, longest_side)))
    }

    pub fn take(&mut self, event: Event) {
        let modifiers = self.modifiers;
        match event {
            Event::Size { pixels, density } => (self.pixels, self.density) = (pixels, density),
            Event::Shown { is_shown } => self.is_shown = is_shown,
            Event::Focus { has_focus } => {
                self.raw.focused = has_focus;
                self.push(egui::Event::WindowFocused(has_focus));
            }
            Event::Modifiers { alt, ctrl, shift, meta } => {
                self.modifiers = Modifiers { alt, ctrl, shift, mac_cmd: meta, command: ctrl || meta };
                self.push(egui::Event::ModifiersChanged(self.modifiers));
            }
            Event::Move { place } => self.push(egui::Event::PointerMoved(place.into())),
            Event::Button { place, button, is_down } => self.button(place.into(), button, is_down),
            Event::Click => self.has_click = true,
            Event::Leave => self.push(egui::Event::PointerGone),
            Event::Finger { place, id, phase } => self.finger(place.into(), id, phase),
            Event::Wheel { points } => {
                let (unit, phase) = (egui::MouseWheelUnit::Point, TouchPhase::Move);
                self.push(egui::Event::MouseWheel {
                    unit,
                    delta: -Vec2::from(points),
                    phase,
                    modifiers,
                    source: egui::MouseWheelSource::Unknown,
                });
            }
            Event::Key { name, code, is_down } => self.key(name, &code, is_down),
            Event::Paste { text } => self.push(egui::Event::Paste(text)),
            Event::Hover { has_files } => self.raw.hovered_files = vec![Default::default(); has_files.into()],
            Event::Files { .. } | Event::Present { .. } | Event::Notice { .. } | Event::Wake => {}
        }
    }

    fn push(&mut self, event: egui::Event) {
        self.raw.events.push(event);
    }

    fn button(&mut self, pos: Pos2, number: u8, pressed: bool) {
        let buttons = [PointerButton::Primary, PointerButton::Middle, PointerButton::Secondary];
        if let Some(&button) = buttons.get(usize::from(number)) {
            self.push(egui::Event::PointerButton { pos, button, pressed, modifiers: self.modifiers });
        }
    }

    fn finger(&mut self, pos: Pos2, id: u64, phase: Phase) {
        let phase = [TouchPhase::Start, TouchPhase::Move, TouchPhase::End, TouchPhase::Cancel][phase as usize];
        self.push(egui::Event::Touch {
            device_id: egui::TouchDeviceId(0),
            id: egui::TouchId(id),
            phase,
            pos,
            force: None,
        });
        match phase {
            TouchPhase::Start => {
                if self.fingers.is_empty() {
                    self.pointing = Some(id);
                    self.push(egui::Event::PointerMoved(pos));
                    self.button(pos, 0, true);
                }
                self.fingers.push(id);
            }
            TouchPhase::Move if self.pointing == Some(id) => self.push(egui::Event::PointerMoved(pos)),
            TouchPhase::Move => {}
            TouchPhase::End | TouchPhase::Cancel => {
                self.fingers.retain(|&finger| finger != id);
                if self.pointing.take_if(|finger| *finger == id).is_some() {
                    self.button(pos, 0, false);
                    self.push(egui::Event::PointerGone);
                }
            }
        }
    }

    fn key(&mut self, name: String, code: &str, pressed: bool) {
        let (modifiers, physical_key) = (self.modifiers, Key::from_name(code.trim_start_matches("Key")));
        // On a keyboard with another alphabet, the letters are found by their places.
        if let Some(key) = Key::from_name(&name).or(physical_key) {
            self.push(egui::Event::Key { key, physical_key, pressed, repeat: false, modifiers });
        }
        if pressed && name.chars().count() == 1 && !modifiers.command {
            self.push(egui::Event::Text(name));
        }
    }
}

pub fn css_cursor(icon: CursorIcon) -> &'static str {
    match icon {
        CursorIcon::None => "none",
        CursorIcon::Text => "text",
        CursorIcon::Grab => "grab",
        CursorIcon::Grabbing => "grabbing",
        CursorIcon::PointingHand => "pointer",
        CursorIcon::ResizeHorizontal => "ew-resize",
        _ => "default",
    }
}
