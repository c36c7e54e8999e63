//! Spreading a drag over frames. egui sees only where the pointer is as a frame ends, so on a slow device a drag would
//! take hold in the wrong place, lose its last move, or be missed.

use egui::{Context, Event, Plugin, RawInput};

/// The events that wait for a later frame.
#[derive(Default)]
pub struct DragFrames(Vec<Event>);

impl Plugin for DragFrames {
    fn debug_name(&self) -> &'static str {
        "drag frames"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        input.events.splice(..0, self.0.drain(..));
        self.0 = input.events.split_off(frame_length(&input.events));
    }

    fn on_end_pass(&mut self, ui: &mut egui::Ui) {
        if !self.0.is_empty() {
            ui.request_repaint();
        }
    }
}

/// How many of these events fit in a frame. A move shares one with neither the press before it nor the release after.
fn frame_length(events: &[Event]) -> usize {
    let (mut pressed_at, mut has_moved) = (None, false);
    let begins_next = |event: &Event| match *event {
        Event::PointerButton { pressed: true, pos, .. } => {
            (pressed_at, has_moved) = (Some(pos), false);
            false
        }
        Event::PointerButton { pressed: false, .. } => has_moved,
        Event::PointerMoved(pos) => {
            has_moved |= pressed_at != Some(pos);
            has_moved && pressed_at.is_some()
        }
        _ => false,
    };
    events.iter().position(begins_next).unwrap_or(events.len())
}
