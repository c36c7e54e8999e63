//! The Film tab: keyframes, their preview, and the picture's size.

use egui::{DragValue, Ui};

use super::View;
use crate::lens::Quality;
use crate::scene::{Ease, Scene};
use crate::viewer::action::{Action, Purpose};
use crate::viewer::widgets::{self, Choice};

/// A longer list would slow every frame, and is better edited as text.
const MOST_LISTED: usize = 50;

const EASES: &[Choice<Ease>] = &[
    (Ease::Smooth, "Smooth", "Glides through this keyframe."),
    (Ease::Linear, "Linear", "Comes to this keyframe at a steady pace."),
    (Ease::In, "Speed up", "Starts slowly on the way to this keyframe."),
    (Ease::Out, "Slow down", "Comes to rest at this keyframe."),
    (Ease::InOut, "Rest to rest", "Starts slowly, and comes to rest at this keyframe."),
    (Ease::Step, "Jump", "Holds still, and then jumps to this keyframe."),
];

const QUALITIES: &[Choice<Quality>] = &[
    (Quality::Draft, "Draft", "Quick, with jagged edges."),
    (Quality::Normal, "Normal", "Smooth edges, and within a quarter of a pixel of exact."),
    (Quality::Exact, "Exact", "Every pixel is traced."),
];

pub fn show(ui: &mut Ui, view: &mut View<'_>) {
    widgets::heading(ui, "Keyframes");
    widgets::remark(ui, "Find a view, add it, and move on to the next. The film glides from each to the one after.");
    ui.horizontal(|ui| {
        view.on_click(widgets::button(ui, "Add this view"), "Two seconds after the last one (K).", Action::AddKeyframe);
        let preview = widgets::toggle(ui, "Preview the path", view.player.has_film());
        view.on_click(preview, "Plays the film that `tidelens animate` would make.", Action::Preview);
    });
    keyframes(ui, view.scene);
    widgets::heading(ui, "Picture");
    size_menu(ui, view.scene);
    widgets::segments(ui, &mut view.scene.picture.quality, QUALITIES);
    widgets::heading(ui, "Making the film");
    let output = suitable_output(view.scene.size());
    widgets::remark(ui, format!("Save the scene, and then run, on a desktop:\ntidelens animate scene.toml {output}"));
    view.on_click(widgets::button(ui, "Save the scene…"), "With its keyframes.", Action::Choose(Purpose::SaveScene));
}

fn keyframes(ui: &mut Ui, scene: &mut Scene) {
    let (keyframes, mut removed) = (&mut scene.animation.keyframes, None);
    let times: Vec<f64> = keyframes.iter().map(|keyframe| keyframe.at).collect();
    for (index, keyframe) in keyframes.iter_mut().enumerate().take(MOST_LISTED) {
        ui.horizontal(|ui| {
            let name = format!("Remove keyframe {}", index + 1);
            if widgets::named(&name, ui.button("×")).on_hover_text(name).clicked() {
                removed = Some(index);
            }
            let mut at = keyframe.at;
            let time = DragValue::new(&mut at).speed(0.05).max_decimals(2).prefix("at ").suffix(" s");
            let is_moved = ui.add_sized([84.0, 22.0], time).on_hover_text("Drag or type.").changed();
            if is_moved && (0.0..=3600.0).contains(&at) && !times.contains(&at) {
                keyframe.at = at;
            }
            widgets::menu(ui, &format!("Ease {}", index + 1), &mut keyframe.ease, EASES);
        });
    }
    if keyframes.len() > MOST_LISTED {
        widgets::remark(ui, format!("and {} more", keyframes.len() - MOST_LISTED));
    }
    if let Some(index) = removed {
        keyframes.remove(index);
    }
}

fn size_menu(ui: &mut Ui, scene: &mut Scene) {
    let tip = "The size of saved pictures and films. The window shows the same shape.";
    let usual = scene.camera.usual_sizes().map(|[width, height]| ([width, height], format!("{width} × {height}")));
    let mut sizes = vec![(None, "Fit the window", "A screenshot has the size of the picture in the window.")];
    sizes.extend(usual.iter().map(|(size, name)| (Some(*size), name.as_str(), tip)));
    widgets::menu(ui, "Size", &mut scene.picture.size, &sizes);
}

/// The flags of `animate` for the most widely played output that holds a film of this size.
fn suitable_output([width, height]: [u32; 2]) -> &'static str {
    match (width.max(height), width * height) {
        (..=4096, ..=8_912_896) => "-o film.mp4",
        (..=8192, ..=33_554_432) => "-o film.mp4 --codec hevc",
        (..=16_000, _) => "-o film.mov",
        _ => "-o frames",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::animate::{Codec, Container, VideoFormat};

    #[test]
    fn the_suggested_output_holds_the_film_with_no_warning() {
        let domes = [2048, 4096, 8192, 16384].map(|side| suitable_output([side; 2]));
        assert_eq!(domes, ["-o film.mp4", "-o film.mp4 --codec hevc", "-o film.mov", "-o frames"]);
        let sides = || (16..=16_000).step_by(97).chain([2304, 4096, 8192, 16_000]);
        for size in sides().flat_map(|width| sides().map(move |height| [width, height])) {
            let output = suitable_output(size);
            let container = if output.contains("mp4") { Container::Mp4 } else { Container::Mov };
            let format = VideoFormat::new(container, output.contains("hevc").then_some(Codec::Hevc)).unwrap();
            assert_eq!(format.check_size(size), Ok(None), "{size:?}");
        }
    }
}
