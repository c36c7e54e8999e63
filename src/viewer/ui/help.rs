//! The overlay that lists the keys.

use egui::{Context, Grid, RichText};

use super::{theme, widgets};
use crate::viewer::desktop;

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
    ("F5, F11", "Present; Esc comes back"),
    ("B", "Blank the presentation"),
    ("Ctrl with + or −", "Larger or smaller panels"),
    ("", "Keeping"),
    ("Ctrl+O", "Open a file"),
    ("Ctrl+S", "Save the scene"),
    ("F12, Ctrl+P", "Save a screenshot"),
    ("K", "Add a keyframe"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Ctrl+Q", "Quit"),
];

const DROPS: &str = "You can also drop a file on the window.";
const NO_DROPS: &str =
    "On Wayland the window takes no dropped files. Use Ctrl+O, or start it as: WAYLAND_DISPLAY= tidelens";

/// Returns whether the overlay stays open.
pub fn show(context: &Context) -> bool {
    let help = theme::modal("help").show(context, |ui| {
        ui.heading("A black hole, deformed by a neighbour's gravity");
        widgets::remark(
            ui,
            "Lengths and times are in units of the hole's mass, M. Rest on any control to learn what it does.",
        );
        ui.horizontal_top(|ui| {
            for column in [LEFT, RIGHT] {
                Grid::new(column[0].1).spacing([18.0, 3.0]).show(ui, |ui| {
                    for &(keys, effect) in column {
                        if keys.is_empty() {
                            ui.vertical(|ui| widgets::heading(ui, effect));
                        } else {
                            ui.label(RichText::new(keys).color(theme::WARM));
                            ui.label(effect);
                        }
                        ui.end_row();
                    }
                });
                ui.add_space(20.0);
            }
        });
        ui.add_space(10.0);
        widgets::remark(ui, if desktop::takes_drops(context) { DROPS } else { NO_DROPS });
        widgets::button(ui, "Close").clicked()
    });
    !(help.should_close() || help.inner)
}
