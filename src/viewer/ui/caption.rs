//! A lesson's caption, in a band under the picture.

use egui::text::LayoutJob;
use egui::{Align, Align2, Button, Color32, FontId, Frame, Panel, Rect, Sense, Ui, pos2, vec2};

use super::View;
use crate::viewer::action::Action;
use crate::viewer::theme;
use crate::viewer::tour::Tour;
use crate::viewer::widgets::named;

/// The band's height, in lines of its usual type. It is the same for every step, so the picture does not jump.
const LINES: f32 = 5.2;
/// In a narrower band, in widths of its type, the buttons go above the words, which get more lines.
const NARROW: f32 = 32.0;

pub fn show(ui: &mut Ui, presents: bool, view: &mut View<'_>) {
    let Some(tour) = view.session.tour.as_ref().filter(|tour| !tour.step().caption.is_empty()) else { return };
    let room = ui.available_size();
    let usual = if room.x < 700.0 || room.y < 400.0 { 15.0 } else { 19.0 };
    let em = if presents { (room.y / 27.0).min(room.x / 46.0).max(15.0).round() } else { usual };
    let is_narrow = room.x < NARROW * em && room.y > 20.0 * em;
    let (lines, head, margin) = if is_narrow { (2.0 * LINES, 2.8, 0.8) } else { (LINES, 1.4, 2.6) };

    Panel::bottom("caption").frame(Frame::NONE).show_separator_line(false).exact_size(lines * em).show(ui, |ui| {
        let band = ui.max_rect();
        let (top, below) = band.shrink2(vec2(0.0, 0.25 * em)).split_top_bottom_at_y(band.top() + head * em);
        progress(ui, top, em, tour);
        words(ui, below.shrink2(vec2(margin * em, 0.0)), em, &tour.step().caption);
        let level = if is_narrow { top.center().y } else { band.center().y + 0.3 * em };
        let side = |x: f32| Rect::from_center_size(pos2(x, level), vec2(if is_narrow { 2.6 } else { 1.7 }, 2.4) * em);
        let corner = pos2(band.right() - if is_narrow { 3.6 } else { 1.3 } * em, top.center().y);
        let corner = Rect::from_center_size(corner, vec2(1.7, if is_narrow { 2.4 } else { 1.1 }) * em);
        for (name, sign, rect, action, is_offered) in [
            ("Previous step", "◀", side(band.left() + 1.3 * em), Action::Previous, tour.has_previous()),
            ("Next step", "▶", side(band.right() - 1.3 * em), Action::Next, tour.has_next()),
            ("Leave the lesson", "×", corner, Action::LeaveLesson, !presents),
        ] {
            if is_offered {
                let sign = egui::RichText::new(sign).size(0.9 * em).color(theme::QUIET);
                ui.spacing_mut().button_padding.y = 0.0;
                ui.spacing_mut().interact_size.y = rect.height();
                let button = ui.place(rect, Button::new(sign).frame_when_inactive(false).sense(Sense::CLICK));
                view.on_click(named(name, button), name, action);
            }
        }
    });
}

/// The lesson's title, and a dot for each step.
fn progress(ui: &Ui, row: Rect, em: f32, tour: &Tour) {
    let (lesson, gap) = (tour.lesson(), 0.6 * em);
    let count = lesson.steps.len();
    let (dots, title) = match count {
        ..=12 => (count, lesson.title.clone()),
        _ => (0, format!("{}, {} of {count}", lesson.title, tour.index() + 1)),
    };
    let centre = row.center() - vec2(gap * (dots as f32 + 0.5) / 2.0, 0.0);
    let font = FontId::proportional((0.66 * em).round());
    let title = ui.painter().text(centre, Align2::CENTER_CENTER, title, font, theme::ACCENT);
    for dot in 0..dots {
        let colour = if dot == tour.index() { theme::ACCENT } else { theme::RULE };
        ui.painter().circle_filled(title.right_center() + vec2(gap * (dot as f32 + 1.3), 0.0), 0.17 * em, colour);
    }
}

/// A long caption is set in smaller type.
fn words(ui: &Ui, room: Rect, em: f32, caption: &str) {
    let set = |step: u8| {
        let font = FontId::proportional((em * (1.0 - 0.08 * f32::from(step))).round());
        let job = LayoutJob::simple(caption.into(), font, Color32::WHITE, room.width().min(56.0 * em));
        ui.painter().layout_job(LayoutJob { halign: Align::Center, ..job })
    };
    let galley = (0..6).map(set).find(|galley| galley.size().y <= room.height()).unwrap_or_else(|| set(6));
    ui.painter().galley(room.center() - vec2(0.0, galley.size().y / 2.0), galley, Color32::WHITE);
}
