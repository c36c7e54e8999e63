//! The picture itself, and all that the hand can do to it.

use egui::{Align2, Area, Color32, CursorIcon, FontId, Id, Key, PointerButton, Rect, Response, RichText, Sense, Ui};
use egui::{Vec2, pos2, vec2};
use glam::{DVec2, DVec3};

use super::widgets::named;
use super::{Layout, View, theme};
use crate::camera::{Projection, Viewport};
use crate::post::Credit;
use crate::scene::Scene;
use crate::viewer::picture_texture::PICTURE;
use crate::viewer::render_thread::scaled;
use crate::viewer::{navigate, ride};

/// How far the camera circles for a drag across the whole picture, in radians.
const FULL_DRAG: f64 = 4.0;
/// The share of the distance to the hole that is flown in a second.
const FLYING_SPEED: f64 = 0.6;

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
    handle(&response, view.scene);
    if !layout.is_busy(ui) {
        steer(ui, view.scene, view.session.tour.is_none());
    }
    follow_zoom(&response, view, DVec3::from(before.position).length());
    if let Some(point) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let offset = (point - rect.center()) / rect.width();
        layout.figures.follow_ray(DVec2::new(offset.x.into(), offset.y.into()));
    }
    layout.has_handled |= view.scene.camera != before || response.clicked();
    view.scene.overlay.split.iter_mut().for_each(|split| wipe(ui, rect, split));
    if let Some(subject) = view.subject() {
        layout.figures.draw(ui, rect, subject);
        hint(ui, room, layout, view);
        notice(ui, room, layout);
        if view.is_page && !subject.scene.overlay.credit {
            Credit::of(subject.scene.look()).into_iter().for_each(|owed| credit(ui, room, owed));
        }
    }
    if layout.presents && response.hovered() && !response.dragged() {
        hide_resting_pointer(ui);
    }
}

/// Where the picture goes, on whole pixels. Only a pinhole with no size of its own takes the shape of the room.
fn fitted(room: Rect, scene: &Scene, pixels_per_point: f32) -> Rect {
    let shape = Vec2::from(scene.size().map(|side| side as f32));
    let fills = scene.picture.size.is_none() && scene.camera.projection == Projection::Pinhole;
    let size = if fills { room.size() } else { shape * (room.size() / shape).min_elem() };
    // The height is even, as the render thread's is, so that a sharp picture is shown pixel for pixel.
    let size = (size * pixels_per_point / vec2(1.0, 2.0)).round().max(Vec2::splat(1.0)) * vec2(1.0, 2.0);
    Rect::from_min_size((room.center() * pixels_per_point - size / 2.0).round(), size) / pixels_per_point
}

/// Takes a pair's camera from one frame toward another, after a move that has changed its distance.
fn follow_zoom(response: &Response, view: &mut View<'_>, before: f64) {
    let Some(matched) = view.subject().and_then(|subject| subject.spacetime.matched()) else { return };
    let (camera, size) = (&mut view.scene.camera, response.rect.size());
    if (DVec3::from(camera.position).length() - before).abs() <= 1e-9 * before {
        return;
    }
    let fingers = response.ctx.multi_touch().map(|fingers| fingers.center_pos);
    let pointer = fingers.or(response.hover_pos()).unwrap_or(response.rect.center()) - response.rect.min;
    let sight =
        Viewport::new(camera, size.x as u32, size.y as u32).direction(DVec2::new(pointer.x.into(), pointer.y.into()));
    let [right, up, forward] = navigate::axes(camera);
    ride::follow_zoom(camera, matched, before, right * sight.x + up * sight.y + forward * sight.z);
    navigate::drop_comparisons(view.scene);
}

fn handle(response: &Response, scene: &mut Scene) {
    // Fingers have no wheel, so their pinch moves the camera, and not its lens.
    if let Some(fingers) = response.ctx.multi_touch() {
        if response.rect.contains(fingers.start_pos) && fingers.zoom_delta != 1.0 {
            navigate::approach(scene, fingers.zoom_delta.into());
        }
        return;
    }
    let camera = &mut scene.camera;
    let (drag, width) = (response.drag_delta(), f64::from(response.rect.width()));
    let drag = DVec2::new(drag.x.into(), drag.y.into()) / width;
    let (is_shifted, scroll, zoom) =
        response.ctx.input(|input| (input.modifiers.shift, input.smooth_scroll_delta().y, input.zoom_delta()));
    // The angle across the picture, at the scale of its centre.
    let span = Viewport::new(camera, 1, 1).pixel_angle().min(std::f64::consts::TAU);
    if drag != DVec2::ZERO && response.dragged_by(PointerButton::Primary) && !is_shifted {
        navigate::orbit(camera, drag * FULL_DRAG * (2.0 * span).min(1.0));
    } else if drag != DVec2::ZERO {
        navigate::look_around(camera, -drag * span.min(3.0));
    }
    if response.hovered() && scroll != 0.0 {
        navigate::approach(scene, (f64::from(scroll) / 400.0).exp());
    }
    if response.hovered() && zoom != 1.0 {
        navigate::magnify(&mut scene.camera, zoom.into());
    }
    if response.dragged() {
        response.ctx.set_cursor_icon(CursorIcon::Grabbing);
    }
}

/// Flies with the keys that are held. The arrows circle the hole if they are `free` of a lesson.
fn steer(ui: &Ui, scene: &mut Scene, are_arrows_free: bool) {
    let are_arrows_free = are_arrows_free && !ui.egui_wants_keyboard_input();
    let (flight, turn, seconds) = ui.input(|input| {
        // A quick Ctrl+S can be over within one frame, and must not fly the camera.
        let is_command = |event: &egui::Event| matches!(event, egui::Event::Key { modifiers, .. } if modifiers.command);
        let is_shortcut = input.modifiers.command || input.events.iter().any(is_command);
        let is_down = |key| !is_shortcut && (input.key_down(key) || input.key_pressed(key));
        let axis = |plus, minus| f64::from(i8::from(is_down(plus)) - i8::from(is_down(minus)));
        let flight = DVec3::new(axis(Key::D, Key::A), axis(Key::E, Key::Q), axis(Key::W, Key::S));
        let turn = DVec2::new(axis(Key::ArrowLeft, Key::ArrowRight), axis(Key::ArrowUp, Key::ArrowDown));
        (flight, if are_arrows_free { turn } else { DVec2::ZERO }, f64::from(input.stable_dt.min(0.1)))
    });
    if flight != DVec3::ZERO {
        navigate::fly(scene, flight * (FLYING_SPEED * seconds));
    }
    if turn != DVec2::ZERO {
        navigate::orbit(&mut scene.camera, turn * seconds);
    }
    if flight != DVec3::ZERO || turn != DVec2::ZERO {
        ui.request_repaint();
    }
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

/// A page publishes its pictures, so it owes their credit. This keeps clear of the legend, at the bottom right.
fn credit(ui: &Ui, room: Rect, credit: &Credit) {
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

fn hint(ui: &Ui, room: Rect, layout: &mut Layout, view: &View<'_>) {
    let is_wanted = layout.is_kiosk || !layout.presents && view.session.tour.is_none();
    let is_clear = layout.notice.is_none() && view.scene.overlay.split.is_none() && layout.figures.is_empty();
    let text = if ui.input(|input| !input.raw.hovered_files.is_empty()) && !layout.is_kiosk {
        "Drop a scene, a lesson, a panorama or a table"
    } else if is_wanted && is_clear && !layout.has_handled && layout.is_touched() {
        "Drag to circle  ·  Pinch to come closer"
    } else if is_wanted && is_clear && !layout.has_handled {
        "Drag to circle the hole   ·   Scroll to come closer   ·   Click to follow a ray of light"
    } else {
        return;
    };
    let place = room.center_top() + vec2(0.0, 18.0);
    layout.has_handled |= banner(ui, "hint", place, room.width() - 60.0, text.into()).clicked();
}

fn notice(ui: &Ui, room: Rect, layout: &mut Layout) {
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

fn hide_resting_pointer(ui: &Ui) {
    match 2.0 - ui.input(|input| input.pointer.time_since_last_movement()) {
        left @ 0.0.. => ui.request_repaint_after_secs(left + 0.05),
        _ => ui.set_cursor_icon(CursorIcon::None),
    }
}
