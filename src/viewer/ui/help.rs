//! The overlay that lists the keys.

use egui::{Context, Grid, RichText, ScrollArea, Ui};

use super::Layout;
use crate::viewer::theme;
use crate::viewer::widgets;

const LEFT: &[(&str, &str)] = &[
    ("", "Looking"),
    ("Drag", "Circle the hole"),
    ("Right-drag, Shift+drag", "Look around"),
    ("Scroll", "Move nearer or further"),
    ("Ctrl+scroll, pinch", "Zoom the lens"),
    ("W A S D, Q E", "Fly; sink and rise"),
    ("R", "Reset the scene"),
    ("", "Understanding"),
    ("Click", "Follow that ray of light"),
    ("C", "Compare with no tide"),
    ("V", "See the horizon in 3D"),
    ("G", "Let go, and fall in"),
    ("Space", "Play or pause"),
];

const RIGHT: &[(&str, &str)] = &[
    ("", "Teaching"),
    ("L", "Start the lessons"),
    ("→ ←, Page Down, Page Up", "Next or previous step"),
    ("F, F5, F11", "Present; Esc comes back"),
    ("B", "Blank the presentation"),
    ("Ctrl with + or −", "Larger or smaller panels"),
    ("", "Keeping"),
    ("Ctrl+O", "Open a file"),
    ("Ctrl+S", "Save the scene"),
    ("Ctrl+P, F12", "Save a screenshot"),
    ("K", "Add a keyframe"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Ctrl+Q", "Quit"),
];

const FINGERS: &[(&str, &str)] = &[
    ("", "Touching"),
    ("Drag", "Circle the hole"),
    ("Pinch", "Move nearer or further"),
    ("Tap", "Follow that ray of light"),
    ("Hold a control", "Learn what it does"),
];

/// On a page, these are the browser's.
const BROWSER_KEYS: [&str; 3] = [", F5, F11", ", F12", "Ctrl+Q"];

const DROPS: &str = "You can also drop a file on the window.";
const NO_DROPS: &str =
    "On Wayland the window takes no dropped files. Use Ctrl+O, or start it as: WAYLAND_DISPLAY= tidelens";

/// Returns whether the overlay stays open.
pub fn show(context: &Context, layout: &Layout) -> bool {
    let room = context.content_rect().size() - egui::vec2(60.0, 110.0);
    let columns: &[_] = if layout.is_touched() { &[FINGERS] } else { &[LEFT, RIGHT] };
    let help = theme::modal("help").show(context, |ui| {
        ui.set_max_width(room.x.clamp(100.0, 720.0));
        ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
            ui.heading("A black hole, deformed by a neighbour's gravity");
            widgets::remark(ui, "Lengths and times are in units of the hole's mass, M.");
            let list = |ui: &mut Ui| columns.iter().for_each(|column| keys(ui, column, layout.page.is_some()));
            if room.x < 700.0 {
                ui.vertical(list)
            } else {
                ui.horizontal_top(list)
            };
            if !layout.is_touched() {
                widgets::remark(ui, "Rest on any control to learn what it does.");
                widgets::remark(ui, if layout.takes_drops { DROPS } else { NO_DROPS });
            }
        });
        widgets::button(ui, "Close").clicked()
    });
    !(help.should_close() || help.inner)
}

fn keys(ui: &mut Ui, column: &[(&str, &str)], is_page: bool) {
    Grid::new(column[0].1).spacing([18.0, 3.0]).show(ui, |ui| {
        for &(keys, effect) in column {
            let own = BROWSER_KEYS.iter().filter(|_| is_page).fold(keys, |keys, taken| keys.trim_end_matches(taken));
            if keys.is_empty() {
                ui.vertical(|ui| widgets::heading(ui, effect));
            } else if own.is_empty() {
                continue;
            } else {
                ui.label(RichText::new(own).color(theme::WARM));
                ui.label(effect);
            }
            ui.end_row();
        }
    });
    ui.add_space(16.0);
}
