//! The picture's place in the window, and what is drawn over it.

use egui::{Align2, Color32, CursorIcon, FontId, Rect, Sense, Ui, Vec2, pos2, vec2};
use glam::DVec2;

use super::{Layout, View, banners, gestures};
use crate::post::Credit;
use crate::scene::Scene;
use crate::viewer::picture_texture::PICTURE;
use crate::viewer::render_thread::scaled;
use crate::viewer::theme;
use crate::viewer::widgets::named;

/// A pointer that has not moved for so long is hidden from an audience.
const POINTER_SECONDS: f32 = 2.0;

pub fn show(ui: &mut Ui, layout: &mut Layout, view: &mut View<'_>) {
    let room = ui.max_rect();
    let rect = fitted(room, view.scene, ui.pixels_per_point());
    let size = (rect.size() * ui.pixels_per_point()).round().max(Vec2::splat(2.0));
    let longest = ui.input(|input| input.max_texture_side) as f32;
    let size = size * (longest / size.max_elem()).min(1.0);
    layout.size = Some(scaled([size.x as u32, size.y as u32], layout.most_pixels));
    if layout.is_blank {
        return;
    }
    match view.picture {
        Some((picture, texture)) => {
            // Until the next picture comes, the old one keeps its own shape.
            let height = rect.width() * picture.sizes.picture[1] as f32 / picture.sizes.picture[0] as f32;
            let height = if (height / rect.height() - 1.0).abs() < 0.02 { rect.height() } else { height };
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            let place = Rect::from_center_size(rect.center(), vec2(rect.width(), height));
            if picture.image.is_some() {
                ui.painter().image(PICTURE, place, whole, Color32::WHITE);
                ui.painter_at(place).add(picture.overlays.mesh(texture.id(), place));
            }
        }
        None => {
            let font = FontId::proportional(18.0);
            ui.painter().text(room.center(), Align2::CENTER_CENTER, "Tracing the first rays…", font, theme::QUIET);
        }
    }
    let response = named("Picture", ui.interact(rect, ui.scope_id().with("picture"), Sense::CLICK | Sense::DRAG));
    let before = view.scene.camera.clone();
    gestures::move_camera(ui, &response, view, !layout.is_busy(ui));
    if let Some(point) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let offset = (point - rect.center()) / rect.width();
        layout.figures.follow_ray(DVec2::new(offset.x.into(), offset.y.into()));
    }
    layout.has_interacted |= view.scene.camera != before || response.clicked();
    view.scene.overlay.split.iter_mut().for_each(|split| wipe(ui, rect, split));
    if let Some(subject) = view.subject() {
        layout.figures.draw(ui, rect, subject);
        banners::hint(ui, room, layout, view);
        banners::notice(ui, room, layout);
        if view.is_page && !subject.scene.overlay.credit {
            Credit::of(subject.scene.look()).into_iter().for_each(|owed| banners::credit(ui, room, owed));
        }
    }
    if layout.presents && response.hovered() && !response.dragged() {
        hide_resting_pointer(ui);
    }
}

/// Where the picture goes, on whole pixels. Only a flat picture with no size of its own takes the shape of the room.
fn fitted(room: Rect, scene: &Scene, pixels_per_point: f32) -> Rect {
    let shape = Vec2::from(scene.size().map(|side| side as f32));
    let fills = scene.picture.size.is_none() && scene.camera.projection.is_flat();
    let size = if fills { room.size() } else { shape * (room.size() / shape).min_elem() };
    // The height is even, as the render thread's is, so that a sharp picture is shown pixel for pixel.
    let size = (size * pixels_per_point / vec2(1.0, 2.0)).round().max(Vec2::splat(1.0)) * vec2(1.0, 2.0);
    Rect::from_min_size((room.center() * pixels_per_point - size / 2.0).round(), size) / pixels_per_point
}

/// The picture holds the wipe's line. This is its handle.
fn wipe(ui: &Ui, rect: Rect, split: &mut f64) {
    let centre = |split: f64| rect.lerp_inside(vec2(split as f32, 0.5));
    let grip = Rect::from_center_size(centre(*split), vec2(32.0, rect.height()));
    let grip = named("Wipe", ui.interact(grip, ui.scope_id().with("wipe"), Sense::DRAG));
    if let Some(point) = grip.interact_pointer_pos().filter(|_| grip.drag_delta() != Vec2::ZERO) {
        *split = (f64::from((point.x - rect.left()) / rect.width()).clamp(0.0, 1.0) * 1e3).round() / 1e3;
    }
    let ink =
        if grip.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal).hovered() { theme::ACCENT } else { theme::TEXT };
    ui.painter().circle(centre(*split), 16.0, theme::PANEL, (1.5, ink));
    ui.painter().text(centre(*split), Align2::CENTER_CENTER, "◂ ▸", FontId::proportional(15.0), ink);
}

fn hide_resting_pointer(ui: &Ui) {
    match POINTER_SECONDS - ui.input(|input| input.pointer.time_since_last_movement()) {
        left @ 0.0.. => ui.request_repaint_after_secs(left + 0.05),
        _ => ui.set_cursor_icon(CursorIcon::None),
    }
}
