//! Lines of text over the picture: the first hint, notices, and the sky's credit.

use egui::{Align2, Area, Color32, FontId, Id, Rect, Response, RichText, Sense, Ui, vec2};

use super::{Layout, View};
use crate::post::Credit;
use crate::viewer::theme;

/// A page publishes its pictures, so it owes their credit. This keeps clear of the legend, at the bottom right.
pub fn credit(ui: &Ui, room: Rect, credit: &Credit) {
    let line = ui.painter().layout_no_wrap(credit.line.into(), FontId::proportional(10.5), theme::QUIET);
    let corner = if room.width() < 600.0 { Align2::LEFT_TOP } else { Align2::LEFT_BOTTOM };
    let place = corner.align_size_within_rect(line.size() + vec2(8.0, 2.0), room);
    ui.painter().rect_filled(place, 0.0, Color32::from_black_alpha(170));
    ui.painter().galley(place.min + vec2(4.0, 1.0), line, theme::QUIET);
}

fn banner(ui: &Ui, name: &str, place: egui::Pos2, width: f32, text: RichText) -> Response {
    let area = Area::new(Id::unique(name)).pivot(Align2::CENTER_TOP).fixed_pos(place).sense(Sense::CLICK);
    let line = egui::WidgetText::from(text).into_galley(
        ui,
        Some(egui::TextWrapMode::Wrap),
        width.max(80.0),
        egui::TextStyle::Body,
    );
    area.show(ui, |ui| theme::card().inner_margin(vec2(14.0, 7.0)).show(ui, |ui| ui.label(line))).response
}

pub fn hint(ui: &Ui, room: Rect, layout: &mut Layout, view: &View<'_>) {
    let is_wanted = layout.is_kiosk || !layout.presents && view.session.tour.is_none();
    let is_clear = layout.notice.is_none() && view.scene.overlay.split.is_none() && layout.figures.is_empty();
    let text = if ui.input(|input| !input.raw.hovered_files.is_empty()) && !layout.is_kiosk {
        "Drop a scene, a lesson, a panorama or a table"
    } else if is_wanted && is_clear && !layout.has_interacted && layout.is_touched() {
        "Drag to circle  ·  Pinch to come closer"
    } else if is_wanted && is_clear && !layout.has_interacted {
        "Drag to circle the hole   ·   Scroll to come closer   ·   Click to follow a ray of light"
    } else {
        return;
    };
    let place = room.center_top() + vec2(0.0, 18.0);
    layout.has_interacted |= banner(ui, "hint", place, room.width() - 60.0, text.into()).clicked();
}

pub fn notice(ui: &Ui, room: Rect, layout: &mut Layout) {
    let Some(notice) = &mut layout.notice else { return };
    let (now, colour) = (ui.time(), if notice.is_fault { theme::WARM } else { theme::TEXT });
    let left = *notice.since.get_or_insert(now) + notice.seconds - now;
    let text = RichText::new(&notice.text).color(colour);
    let place = room.center_top() + vec2(0.0, 56.0);
    if left <= 0.0 || banner(ui, "notice", place, (room.width() - 60.0).min(640.0), text).clicked() {
        layout.notice = None;
    }
    ui.request_repaint_after_secs(left.max(0.0) as f32 + 0.05);
}
