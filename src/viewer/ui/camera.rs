//! The Camera tab: the observer and the projection.

use egui::Ui;
use glam::DVec3;

use super::View;
use crate::camera::{Anchor, CameraSettings, ObserverKind, Projection};
use crate::scene::Scene;
use crate::viewer::action::Action;
use crate::viewer::navigate;
use crate::viewer::ride;
use crate::viewer::widgets::{self, Choice, Slider};

const ANCHORS: &[Choice<Anchor>] = &[
    (Anchor(0.0), "The hole", "You ride with the first hole, and the stars wheel past."),
    (Anchor(0.5), "The sky", "You rest with the stars, and watch both holes. Zooming out leads here too."),
    (Anchor(1.0), "Companion", "You ride with the second hole. Zooming in on it leads here too."),
];

const OBSERVERS: &[Choice<ObserverKind>] = &[
    (ObserverKind::Static, "Hovering", "Rockets hold you still. That is possible only outside the horizon."),
    (ObserverKind::Moving, "Moving", "You pass by at speed, which crowds the stars ahead and turns them blue."),
    (ObserverKind::Falling, "Falling", "You have fallen freely from far away. Play carries you through the horizon."),
];

const PROJECTIONS: &[Choice<Projection>] = &[
    (Projection::Pinhole, "Flat", "An ordinary camera."),
    (Projection::Equirect, "360°", "Every direction at once, laid out like a map of the world."),
    (Projection::Fisheye, "Dome", "A fisheye for a planetarium, with the front at the bottom."),
];

pub fn show(ui: &mut Ui, view: &mut View<'_>) {
    if let Some(matched) = view.subject().and_then(|subject| subject.spacetime.matched()) {
        widgets::heading(ui, "Ride with");
        let mut anchor = view.scene.camera.frame;
        if widgets::segments(ui, &mut anchor, ANCHORS) {
            ride::ride_with(view.scene, matched, anchor);
        }
    }
    widgets::heading(ui, "Observer");
    observer(ui, view.scene);
    widgets::heading(ui, "Projection");
    if projection(ui, &mut view.scene.camera) {
        view.scene.picture.size = None;
    }
    ui.add_space(8.0);
    view.on_click(
        widgets::button(ui, "Reset the scene"),
        "Goes back to the scene as it was opened (R).",
        Action::Reset,
    );
}

fn observer(ui: &mut Ui, scene: &mut Scene) {
    let mut observer = scene.camera.observer;
    if widgets::segments(ui, &mut observer, OBSERVERS) {
        navigate::set_observer(scene, observer);
    }
    let mut radius = DVec3::from(scene.camera.position).length();
    let tip = "From the hole's centre, or where a fall begins. The horizon is at 2 M, and light can circle at 3 M.";
    if Slider::logarithmic("Distance", navigate::radii(scene), 1.0).unit(" M").show(ui, &mut radius, tip) {
        navigate::set_radius(scene, radius);
        scene.camera.proper_time = 0.0;
    }
    let camera = &mut scene.camera;
    if camera.observer == ObserverKind::Static || !camera.starts_from_static() {
        return;
    }
    let (mut velocity, axes) = (DVec3::from(camera.velocity), navigate::axes(camera));
    for (axis, name) in axes.into_iter().zip(["Speed to the right", "Speed upward", "Speed forward"]).rev() {
        let before = velocity.dot(axis);
        let mut speed = (before * 1e9).round() / 1e9;
        let tip = "As a share of light's speed, measured by someone who hovers there.";
        if Slider::linear(name, -0.99..=0.99).unit(" c").show(ui, &mut speed, tip) {
            velocity = (velocity + axis * (speed - before)).clamp_length_max(0.99);
            (camera.velocity, camera.proper_time) = (velocity.to_array(), 0.0);
        }
    }
}

/// Returns whether another projection was chosen.
fn projection(ui: &mut Ui, camera: &mut CameraSettings) -> bool {
    let is_new = widgets::segments(ui, &mut camera.projection, PROJECTIONS);
    let projection = camera.projection;
    camera.stereo &= projection.is_panorama();
    if projection.is_panorama() {
        widgets::check(ui, "Stereo", &mut camera.stereo, "Two eyes, the left one on top.");
    }
    if let Some((angle, range)) = camera.zoom_angle() {
        let (name, tip) = if projection.is_dome() {
            ("Aperture", "The angle across the dome; 180° is a hemisphere.")
        } else {
            ("Field of view", "The angle from the picture's left edge to its right.")
        };
        Slider::linear(name, range).unit("°").show(ui, angle, tip);
    }
    if projection.is_dome() {
        let tip = "How far above the dome's front edge the hole appears.";
        Slider::linear("Tilt", -90.0..=90.0).unit("°").show(ui, &mut camera.tilt, tip);
    }
    is_new
}
