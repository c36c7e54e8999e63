//! The bar along the top: menus, and the few things that every visitor should find.

use egui::{Align, Button, RichText, Ui};

use super::widgets::{self, named};
use super::{Layout, View, theme};
use crate::camera::ObserverKind;

use crate::scene::PRESETS;
use crate::trace::Backend;
use crate::viewer::action::{Action, Purpose};
use crate::viewer::render_thread::BackendChoice;

pub fn show(ui: &mut Ui, layout: &mut Layout, view: &mut View<'_>) {
    ui.horizontal(|ui| {
        let is_wide = ui.available_width() > 860.0;
        if is_wide {
            ui.label(RichText::new("tidelens").size(19.0).color(theme::ACCENT));
            ui.add_space(8.0);
        }
        menu(ui, "File", |ui| files(ui, &layout.adapters, view));
        menu(ui, "Scenes", |ui| {
            for preset in PRESETS {
                item(ui, view, preset.description(), preset.name, Action::Preset(preset.name));
            }
        });
        menu(ui, "Lessons", |ui| {
            for (index, lesson) in view.session.built_in.iter().enumerate() {
                item(ui, view, &lesson.title, &format!("{} steps", lesson.steps.len()), Action::Lesson(index));
            }
            ui.separator();
            item(ui, view, "Open your own…", "", Action::Choose(Purpose::Open));
        });
        ui.separator();
        let compare = widgets::toggle(ui, "Compare", view.scene.overlay.split.is_some());
        view.on_click(compare, "Drag a wipe between the hole with no tide and the deformed one (C).", Action::Compare);
        let shape = widgets::toggle(ui, "Horizon in 3D", layout.figures.shows_horizon());
        view.on_click(shape, "The horizon's own shape, and the heat that it takes in (V).", Action::Shape);
        let (name, tip) = match view.scene.camera.observer {
            ObserverKind::Falling => ("Climb back", "Hover again where the fall began (G)."),
            _ => ("Let go", "Cut the engines, and fall through the horizon (G)."),
        };
        view.on_click(widgets::button(ui, name), tip, Action::LetGo);
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
            view.on_click(widgets::button(ui, "Help"), "The keys, and what the mouse does (H).", Action::Help);
            if ui.available_width() > 70.0 {
                view.on_click(widgets::button(ui, "Present"), "Full screen, with no panels (F5).", Action::Present);
            }
        });
    });
}

fn menu(ui: &mut Ui, name: &str, items: impl FnOnce(&mut Ui)) {
    let items = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        items(ui);
    };
    named(name, ui.menu_button(format!("{name} ▾"), items).response);
}

fn item(ui: &mut Ui, view: &mut View<'_>, name: &str, aside: &str, action: Action) {
    if named(name, ui.add(Button::new(name).shortcut_text(aside))).clicked() {
        view.actions.push(action);
    }
}

fn files(ui: &mut Ui, adapters: &[String], view: &mut View<'_>) {
    item(ui, view, "Open…", "Ctrl+O", Action::Choose(Purpose::Open));
    item(ui, view, "Save the scene…", "Ctrl+S", Action::Choose(Purpose::SaveScene));
    item(ui, view, "Screenshot", "F12", Action::Screenshot);
    item(ui, view, "Save the picture as…", "", Action::Choose(Purpose::SavePicture));
    ui.separator();
    item(ui, view, "Undo", "Ctrl+Z", Action::Undo);
    item(ui, view, "Redo", "Ctrl+Y", Action::Redo);
    ui.separator();
    widgets::remark(ui, "Trace with");
    let choice = |backend, adapter| BackendChoice { backend, adapter };
    let listed = adapters.iter().enumerate();
    let listed = listed.map(|(number, name)| (name.as_str(), choice(Backend::Gpu, Some(number.to_string()))));
    let others = [("The fastest there is", BackendChoice::default()), ("The processor", choice(Backend::Cpu, None))];
    for (name, choice) in others.into_iter().chain(listed) {
        let (current, description) = (view.choice, &view.in_use.description);
        let is_in_use = *current == choice || current.backend == Backend::Gpu && description.contains(name);
        item(ui, view, name, if is_in_use { "in use" } else { "" }, Action::Use(choice));
    }
    item(ui, view, "Restart the graphics", "Ctrl+G", Action::RestartGraphics);
    ui.separator();
    item(ui, view, "Quit", "Ctrl+Q", Action::Quit);
}
