//! From the mouse, fingers and keys to moves of the camera.

use egui::{CursorIcon, Key, PointerButton, Response, Ui};
use glam::{DVec2, DVec3};

use super::View;
use crate::camera::Viewport;
use crate::scene::Scene;
use crate::viewer::{navigate, ride};

/// How far the camera circles for a drag across the whole picture, in radians.
const FULL_DRAG: f64 = 4.0;
/// The share of the distance to the hole that is flown in a second.
const FLYING_SPEED: f64 = 0.6;
/// The points of scrolling that change the distance e-fold: about ten notches of a wheel.
const SCROLL_PER_E_FOLD: f64 = 400.0;

pub fn move_camera(ui: &Ui, picture: &Response, view: &mut View<'_>, has_keyboard: bool) {
    let distance = DVec3::from(view.scene.camera.position).length();
    follow_pointer(picture, view.scene);
    if has_keyboard {
        follow_keys(ui, view.scene, view.session.tour.is_none());
    }
    follow_zoom(picture, view, distance);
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

fn follow_pointer(response: &Response, scene: &mut Scene) {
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
        navigate::approach(scene, (f64::from(scroll) / SCROLL_PER_E_FOLD).exp());
    }
    if response.hovered() && zoom != 1.0 {
        navigate::magnify(&mut scene.camera, zoom.into());
    }
    if response.dragged() {
        response.ctx.set_cursor_icon(CursorIcon::Grabbing);
    }
}

/// Flies with the keys that are held. The arrows circle the hole, unless a lesson needs them.
fn follow_keys(ui: &Ui, scene: &mut Scene, are_arrows_free: bool) {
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
