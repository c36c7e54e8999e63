//! Spreading a gesture over frames. egui sees only where the pointer is and what is held as a frame ends, so on a slow
//! device a drag or a pinch would take hold in the wrong place, lose its last move, or be missed.

use egui::{Context, Event, Plugin, Pos2, RawInput, TouchPhase};

/// The events that wait for a later frame.
#[derive(Default)]
pub struct DragFrames(Vec<Event>);

impl DragFrames {
    pub fn is_behind(&self) -> bool {
        !self.0.is_empty()
    }
}

impl Plugin for DragFrames {
    fn debug_name(&self) -> &'static str {
        "drag frames"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        let pointer = context.input(|input| input.pointer.latest_pos());
        input.events.splice(..0, self.0.drain(..));
        self.0 = input.events.split_off(frame_length(&input.events, pointer));
    }

    fn on_end_pass(&mut self, ui: &mut egui::Ui) {
        if self.is_behind() {
            ui.request_repaint();
        }
    }
}

/// How many of these events fit in a frame. It may hold moves, or changes in what is held, but not both.
fn frame_length(events: &[Event], mut pointer: Option<Pos2>) -> usize {
    let (mut has_move, mut has_change) = (false, false);
    let begins_next = |event: &Event| {
        match *event {
            Event::PointerMoved(place) => has_move |= pointer.replace(place) != Some(place),
            Event::Touch { phase: TouchPhase::Move, .. } => has_move = true,
            Event::Touch { .. } | Event::PointerButton { .. } | Event::PointerGone | Event::ModifiersChanged(_) => {
                has_change = true;
            }
            _ => {}
        }
        has_move && has_change
    };
    events.iter().position(begins_next).unwrap_or(events.len())
}

#[cfg(test)]
mod tests {
    use egui::PointerButton::{Primary, Secondary};
    use egui::{Modifiers, PointerButton, Sense, TouchDeviceId, TouchId, pos2};

    use super::*;

    /// What a widget that fills the window makes of a gesture along the line y = 100.
    #[derive(Debug, Default, PartialEq)]
    struct Seen {
        drag: f32,
        shifted_drag: f32,
        clicks: Vec<f32>,
        /// How many times two fingers doubled their distance.
        doublings: f32,
    }

    fn to(x: f32) -> Event {
        Event::PointerMoved(pos2(x, 100.0))
    }

    fn button(button: PointerButton, x: f32, pressed: bool) -> Event {
        Event::PointerButton { pos: pos2(x, 100.0), button, pressed, modifiers: Modifiers::NONE }
    }

    fn down(x: f32) -> Event {
        button(Primary, x, true)
    }

    fn up(x: f32) -> Event {
        button(Primary, x, false)
    }

    /// A frame ends after each event whose bit is set in `cuts`.
    fn play(events: &[Event], cuts: u32, sense: Sense) -> Seen {
        let (context, mut seen) = (Context::default(), Seen::default());
        context.set_fonts(egui::FontDefinitions::empty());
        context.add_plugin(DragFrames::default());
        let mut frame = |events| {
            let mut output = context.run_ui(RawInput { events, ..Default::default() }, |ui| {
                let response = ui.allocate_rect(ui.max_rect(), sense);
                let is_shifted = ui.input(|input| input.modifiers.shift);
                *if is_shifted { &mut seen.shifted_drag } else { &mut seen.drag } += response.drag_delta().x;
                seen.clicks.extend(response.interact_pointer_pos().filter(|_| response.clicked()).map(|place| place.x));
                seen.doublings += ui.multi_touch().map_or(0.0, |fingers| fingers.zoom_delta.log2());
            });
            output.textures_delta.clear();
        };
        frame(Vec::new());
        let mut batch = Vec::new();
        for (index, event) in events.iter().enumerate() {
            batch.push(event.clone());
            if cuts >> index & 1 == 1 {
                frame(std::mem::take(&mut batch));
            }
        }
        frame(batch);
        while context.plugin::<DragFrames>().lock().is_behind() {
            frame(Vec::new());
        }
        seen
    }

    /// Tries every way in which the events can fall into frames.
    #[track_caller]
    fn assert_always(events: &[Event], sense: Sense, expected: Seen) {
        for cuts in 0..1 << (events.len() - 1) {
            assert_eq!(play(events, cuts, sense), expected, "cuts {cuts:b}");
        }
    }

    #[test]
    fn a_drag_keeps_its_last_move_however_it_ends() {
        let second_button = vec![button(Secondary, 250.0, true), up(250.0), button(Secondary, 250.0, false)];
        for ending in [vec![up(250.0), to(300.0)], vec![Event::PointerGone, up(250.0)], second_button] {
            let events = [vec![to(100.0), down(100.0), to(200.0), to(250.0)], ending].concat();
            for cuts in 0..1 << (events.len() - 1) {
                assert_eq!(play(&events, cuts, Sense::CLICK | Sense::DRAG).drag, 150.0, "cuts {cuts:b} of {events:?}");
            }
        }
    }

    #[test]
    fn the_way_to_a_press_is_no_part_of_the_drag() {
        let events = [to(20.0), to(100.0), down(100.0), to(130.0), up(130.0)];
        assert_always(&events, Sense::DRAG, Seen { drag: 30.0, ..Default::default() });
    }

    #[test]
    fn shift_counts_for_the_moves_that_were_made_with_it() {
        let [shift, none] = [Modifiers::SHIFT, Modifiers::NONE].map(Event::ModifiersChanged);
        let events = [to(100.0), shift, down(100.0), to(200.0), none, to(230.0), up(230.0)];
        let expected = Seen { drag: 30.0, shifted_drag: 100.0, ..Default::default() };
        assert_always(&events, Sense::CLICK | Sense::DRAG, expected);
    }

    #[test]
    fn each_click_lands_where_it_was_made() {
        let events =
            [to(100.0), down(100.0), up(100.0), Event::PointerGone, to(200.0), down(200.0), up(200.0), to(9.0)];
        assert_always(&events, Sense::CLICK | Sense::DRAG, Seen { clicks: vec![100.0, 200.0], ..Default::default() });
    }

    #[test]
    fn a_pinch_keeps_its_whole_spread() {
        let finger = |id, phase, x| Event::Touch {
            device_id: TouchDeviceId(0),
            id: TouchId(id),
            phase,
            pos: pos2(x, 100.0),
            force: None,
        };
        let starts = [finger(0, TouchPhase::Start, 100.0), to(100.0), finger(1, TouchPhase::Start, 132.0)];
        let spread = [finger(1, TouchPhase::Move, 164.0), finger(1, TouchPhase::Move, 228.0)];
        let events = [&starts[..], &spread, &[finger(1, TouchPhase::End, 228.0)]].concat();
        assert_always(&events, Sense::hover(), Seen { doublings: 2.0, ..Default::default() });
    }
}
