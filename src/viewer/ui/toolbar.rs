//! The bar along the top: menus, and the few things that every visitor should find.

use egui::{Align, Button, RichText, ScrollArea, TextWrapMode, Ui, vec2};

use super::{Layout, SMALLEST_WITH_CONTROLS, View};
use crate::camera::ObserverKind;
use crate::scene::PRESETS;
use crate::trace::Backend;
use crate::viewer::action::{Action, Purpose};
use crate::viewer::render_thread::BackendChoice;
use crate::viewer::theme;
use crate::viewer::widgets::{self, named};

pub fn show(ui: &mut Ui, layout: &mut Layout, view: &mut View<'_>) {
    ui.horizontal(|ui| {
        if ui.available_width() > 860.0 {
            ui.label(RichText::new("tidelens").size(19.0).color(theme::ACCENT));
            ui.add_space(8.0);
        }
        menu(ui, "File", "File ▾", |ui| files(ui, &layout.adapters, view));
        scenes_and_lessons(ui, view);
        ui.separator();
        experiments(ui, layout, view);
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
            view.on_click(widgets::button(ui, "Help"), "The keys, and what the mouse does (H).", Action::Help);
            if ui.available_width() > 70.0 {
                view.on_click(widgets::button(ui, "Present"), "Full screen, with no panels (F).", Action::Present);
            }
            if ui.available_width() > 80.0 && view.is_page {
                view.on_click(
                    widgets::button(ui, "Copy link"),
                    "An address that opens this very view.",
                    Action::CopyLink,
                );
            }
        });
    });
}

/// For a phone, with most things in one menu.
pub fn show_small(ui: &mut Ui, layout: &mut Layout, view: &mut View<'_>) {
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) =
            (3.0, if ui.available_width() < 330.0 { 4.0 } else { 8.0 });
        menu(ui, "Menu", "Menu ▾", |ui| {
            experiments(ui, layout, view);
            item(ui, view, "Present", "", Action::Present);
            item(ui, view, "Help", "", Action::Help);
            ui.separator();
            files(ui, &layout.adapters, view);
        });
        scenes_and_lessons(ui, view);
        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
            layout.shows_controls ^= widgets::toggle(ui, "Controls", layout.shows_controls).clicked();
        });
    });
}

fn is_narrow(ui: &Ui) -> bool {
    ui.content_rect().width() < SMALLEST_WITH_CONTROLS.x
}

fn scenes_and_lessons(ui: &mut Ui, view: &mut View<'_>) {
    let is_narrow = is_narrow(ui);
    menu(ui, "Scenes", "Scenes ▾", |ui| {
        for preset in PRESETS {
            item(ui, view, preset.description(), if is_narrow { "" } else { preset.name }, Action::Preset(preset.name));
        }
    });
    menu(ui, "Lessons", "Lessons ▾", |ui| {
        for (index, lesson) in view.session.built_in.iter().enumerate() {
            item(ui, view, &lesson.title, &format!("{} steps", lesson.steps.len()), Action::Lesson(index));
        }
        ui.separator();
        item(ui, view, "Open your own…", "", Action::Choose(Purpose::Open));
    });
}

fn experiments(ui: &mut Ui, layout: &Layout, view: &mut View<'_>) {
    let compare = widgets::toggle(ui, "Compare", view.scene.overlay.split.is_some());
    view.on_click(compare, "Drag a wipe between the hole with no tide and the deformed one (C).", Action::Compare);
    let shape = widgets::toggle(ui, "Horizon in 3D", layout.figures.shows_horizon());
    view.on_click(shape, "The horizon's own shape, and the heat that it takes in (V).", Action::Shape);
    let (name, tip) = match view.scene.camera.observer {
        ObserverKind::Falling => ("Climb back", "Hover again where the fall began (G)."),
        _ => ("Let go", "Cut the engines, and fall through the horizon (G)."),
    };
    view.on_click(widgets::button(ui, name), tip, Action::LetGo);
}

/// It wraps and scrolls where the window is too small for it.
fn menu(ui: &mut Ui, name: &str, label: &str, items: impl FnOnce(&mut Ui)) {
    let (room, height) = (ui.content_rect().size() - vec2(24.0, 70.0), ui.spacing().interact_size.y);
    let is_narrow = is_narrow(ui);
    let items = |ui: &mut Ui| {
        let spacing = ui.spacing_mut();
        (spacing.item_spacing.y, spacing.button_padding.x, spacing.interact_size.y) = (2.0, 8.0, height);
        spacing.button_padding.y = if is_narrow { 5.0 } else { spacing.button_padding.y };
        ui.style_mut().wrap_mode = Some(if is_narrow { TextWrapMode::Wrap } else { TextWrapMode::Extend });
        ui.set_max_width(room.x.min(ui.max_rect().width()));
        ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, items);
    };
    named(name, ui.menu_button(label, items).response);
}

fn item(ui: &mut Ui, view: &mut View<'_>, name: &str, aside: &str, action: Action) {
    if named(name, ui.add(Button::new(name).shortcut_text(aside))).clicked() {
        view.actions.push(action);
    }
}

fn files(ui: &mut Ui, adapters: &[String], view: &mut View<'_>) {
    let (is_page, has_keys) = (view.is_page, !ui.input(|input| input.has_touch_screen()));
    let keys = |keys| if has_keys { keys } else { "" };
    item(ui, view, "Open…", keys("Ctrl+O"), Action::Choose(Purpose::Open));
    item(ui, view, "Save the scene…", keys("Ctrl+S"), Action::Choose(Purpose::SaveScene));
    item(ui, view, "Screenshot", keys("Ctrl+P"), Action::Screenshot);
    if is_page {
        item(ui, view, "Copy link", "", Action::CopyLink);
    } else {
        item(ui, view, "Save the picture as…", "", Action::Choose(Purpose::SavePicture));
    }
    ui.separator();
    item(ui, view, "Undo", keys("Ctrl+Z"), Action::Undo);
    item(ui, view, "Redo", keys("Ctrl+Y"), Action::Redo);
    if !is_page {
        ui.separator();
        program(ui, adapters, view);
    }
}

/// What a page leaves to its browser.
fn program(ui: &mut Ui, adapters: &[String], view: &mut View<'_>) {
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
