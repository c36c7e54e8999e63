//! The bar under the picture: play, pause and scrub, and what the tracer is doing.

use egui::{Align, Button, Label, Layout, RichText, Slider, SliderClamping, Ui, vec2};

use super::View;
use crate::spacetime::HORIZON;
use crate::viewer::action::Action;
use crate::viewer::player::Track;
use crate::viewer::theme;
use crate::viewer::widgets::{self, Choice, named};

const SPEEDS: &[Choice<f64>] = &[
    (0.25, "¼ ×", "A quarter of the usual speed."),
    (0.5, "½ ×", "Half of the usual speed."),
    (1.0, "1 ×", "The usual speed."),
    (2.0, "2 ×", "Twice the usual speed."),
    (4.0, "4 ×", "Four times the usual speed."),
];

pub fn show(ui: &mut Ui, view: &mut View<'_>) {
    ui.horizontal(|ui| {
        let label = if view.player.is_playing { "Pause" } else { "▶ Play" };
        let play = named(
            "Play",
            ui.add_sized(vec2(72.0, ui.spacing().interact_size.y.max(24.0)), Button::new(label).fill(theme::CHOSEN)),
        );
        view.on_click(play, "Lets time run, or circles the hole if nothing changes (Space).", Action::PlayOrPause);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.available_width() > 480.0 {
                status(ui, view);
                ui.allocate_ui(vec2(62.0, 24.0), |ui| widgets::menu(ui, "Speed", &mut view.player.speed, SPEEDS));
            }
            let (clock, tip) = clock(view);
            ui.add_sized(vec2((0.45 * ui.available_width()).min(168.0), 24.0), Label::new(clock).truncate())
                .on_hover_text(tip);
            ui.spacing_mut().slider_width = ui.available_width().max(20.0);
            let mut progress = view.player.progress(view.scene);
            let slider = Slider::new(&mut progress, 0.0..=1.0).show_value(false).clamping(SliderClamping::Edits);
            let slider = ui.add_enabled(view.player.track != Track::Steady, slider.smart_aim(false));
            if named("Time", slider).on_hover_text(tip).changed() {
                view.actions.push(Action::Seek(progress));
            }
        });
    });
}

fn clock(view: &View<'_>) -> (String, &'static str) {
    match view.player.track {
        Track::Film(length) => {
            (format!("{:.1} of {length:.1} s", view.player.progress(view.scene) * length), "The place in the film.")
        }
        Track::Fall => {
            let place =
                view.subject().map(|subject| (subject.spacetime.clearance(subject.event), subject.spacetime.unit()));
            let (radius, unit) = place.unwrap_or((0.0, 1.0));
            let side = if radius < HORIZON * unit { "inside the hole" } else { "falling" };
            (format!("r = {radius:.2} M, {side}"), "Your distance from the centre. The horizon is at 2 M.")
        }
        Track::Time(_) => {
            (format!("time {:.0} M", view.scene.camera.time), "For a hole of one solar mass, M is 5 microseconds.")
        }
        Track::Steady => ("no change in time".into(), "Choose a companion, a turning tide or a disk."),
    }
}

fn status(ui: &mut Ui, view: &View<'_>) {
    let Some((picture, _)) = view.picture else { return };
    let (word, colour) = match (picture.failed_rays, view.is_settled) {
        (1.., true) => ("rays lost", theme::BAD),
        (_, true) => ("sharp", theme::QUIET),
        _ => ("preview", theme::WARM),
    };
    let ([width, height], backend, lost) = (picture.sizes.picture, &view.in_use.description, picture.failed_rays);
    let tip = format!("{width} × {height} pixels in {:.2} s, on {backend}. {lost} rays were lost.", picture.seconds);
    ui.add_sized(vec2(56.0, 24.0), Label::new(RichText::new(word).small().color(colour))).on_hover_text(tip);
}
