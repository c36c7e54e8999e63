//! The few kinds of control that the panels are made of. Each has a name, and a tip that explains it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use egui::{Align, Button, ComboBox, Context, DragValue, Id, Layout, Response, RichText, SliderClamping, Ui, vec2};

use super::theme;
use crate::math::significant;

/// The left, top, right and bottom of each control on the screen, in pixels, by its name.
pub type Controls = BTreeMap<String, [f32; 4]>;

/// A value, its name and its tip.
pub type Choice<T> = (T, &'static str, &'static str);

/// The journal lists these, so that a test can find a control as a person would.
pub fn controls(context: &Context) -> Controls {
    context.data(|data| data.get_temp(Id::NULL)).unwrap_or_default()
}

pub fn forget_controls(context: &Context) {
    context.data_mut(|data| data.insert_temp(Id::NULL, Controls::new()));
}

pub fn named(name: &str, response: Response) -> Response {
    let rect = response.rect * response.ctx.pixels_per_point();
    let sides = [rect.left(), rect.top(), rect.right(), rect.bottom()];
    response.ctx.data_mut(|data| data.get_temp_mut_or_default::<Controls>(Id::NULL).insert(name.into(), sides));
    response
}

/// Three significant digits, or the whole number.
pub fn number(value: f64) -> String {
    let rounded = significant(value, 3);
    match value.abs() {
        0.0 => "0".into(),
        100.0..1e7 => format!("{value:.0}"),
        0.01..100.0 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text.to_uppercase()).size(11.5).extra_letter_spacing(1.2).color(theme::ACCENT));
}

pub fn remark(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.5).weak());
}

pub fn button(ui: &mut Ui, name: &str) -> Response {
    named(name, ui.button(name))
}

pub fn toggle(ui: &mut Ui, name: &str, is_on: bool) -> Response {
    named(name, ui.add(Button::new(name).selected(is_on)))
}

pub fn check(ui: &mut Ui, name: &str, value: &mut bool, tip: &str) {
    named(name, ui.checkbox(value, name)).on_hover_text(tip);
}

/// A tick box for a setting that may be absent.
pub fn optional<T>(ui: &mut Ui, name: &str, value: &mut Option<T>, usual: impl FnOnce() -> T, tip: &str) {
    let mut is_on = value.is_some();
    check(ui, name, &mut is_on, tip);
    *value = is_on.then(|| value.take().unwrap_or_else(usual));
}

pub fn fold(ui: &mut Ui, name: &str, tip: &str, contents: impl FnOnce(&mut Ui)) {
    named(name, egui::CollapsingHeader::new(name).show_unindented(ui, contents).header_response).on_hover_text(tip);
}

/// A row of buttons, of which one is down. Returns whether another was pressed.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, choices: &[Choice<T>]) -> bool {
    let before = *value;
    let width = (ui.available_width() + 2.0) / choices.len() as f32 - 2.0;
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 2.0);
        for &(choice, name, tip) in choices {
            let segment = ui.add_sized(
                vec2(width, ui.spacing().interact_size.y.max(26.0)),
                Button::new(name).selected(before == choice),
            );
            if named(name, segment).on_hover_text(tip).clicked() {
                *value = choice;
            }
        }
    });
    *value != before
}

/// A list that drops down. Returns whether another entry was picked.
pub fn menu<T: Copy + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, choices: &[(T, &str, &str)]) -> bool {
    let before = *value;
    let (current, tip) = choices.iter().find(|choice| choice.0 == before).map_or(("Other", name), |c| (c.1, c.2));
    let list = ComboBox::from_id_salt(name).width(ui.available_width()).height(400.0).selected_text(current);
    let list = list.show_ui(ui, |ui| {
        for &(choice, name, tip) in choices {
            named(name, ui.selectable_value(value, choice, name)).on_hover_text(tip);
        }
    });
    named(name, list.response).on_hover_text(tip);
    *value != before
}

/// A slider under its name and its value, which can also be typed.
pub struct Slider<'a> {
    name: &'a str,
    range: RangeInclusive<f64>,
    unit: &'a str,
    /// For a logarithmic slider, the smallest size that is told apart from zero.
    smallest: Option<f64>,
}

impl<'a> Slider<'a> {
    pub fn linear(name: &'a str, range: RangeInclusive<f64>) -> Self {
        Self { name, range, unit: "", smallest: None }
    }

    pub fn logarithmic(name: &'a str, range: RangeInclusive<f64>, smallest: f64) -> Self {
        Self { smallest: Some(smallest), ..Self::linear(name, range) }
    }

    pub fn unit(self, unit: &'a str) -> Self {
        Self { unit, ..self }
    }

    /// Returns whether the value was changed. One from a file may lie beyond the range, and stays until then.
    pub fn show(self, ui: &mut Ui, value: &mut f64, tip: &str) -> bool {
        let (before, mut moved, range) = (*value, *value, self.range);
        ui.scope(|ui| {
            (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 18.0);
            ui.spacing_mut().button_padding = vec2(4.0, 0.0);
            ui.horizontal(|ui| {
                ui.label(self.name).on_hover_text(tip);
                ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
                let typed = DragValue::new(&mut moved).speed(0.0).update_while_editing(false).suffix(self.unit);
                let typed = typed.custom_formatter(|value, _| number(value));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.add(typed).on_hover_text("Click to type.")
                });
            });
            ui.spacing_mut().slider_width = ui.available_width();
            let slider = egui::Slider::new(&mut moved, range.clone()).show_value(false).clamping(SliderClamping::Never);
            let slider = slider.trailing_fill(*range.start() >= 0.0).logarithmic(self.smallest.is_some());
            named(self.name, ui.add(slider.smallest_positive(self.smallest.unwrap_or(1e-6)))).on_hover_text(tip);
        });
        if moved != before && moved.is_finite() {
            *value = moved.clamp(*range.start(), *range.end());
        }
        *value != before
    }
}
