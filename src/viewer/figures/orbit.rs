//! The scene from above: the hole, its companion's orbit or the tide's pull, and the camera.

use egui::{Color32, Ui, vec2};
use glam::{DVec2, DVec3};

use super::{Sketch, circle};
use crate::camera::spatial;
use crate::spacetime::HORIZON;
use crate::tide::{Moment, Tide};
use crate::viewer::render_thread::Subject;
use crate::viewer::ui::theme;

const HEIGHT: f32 = 150.0;
const PLANE: [DVec3; 2] = [DVec3::X, DVec3::Y];

pub fn orbit_diagram(ui: &mut Ui, subject: &Subject) {
    let (tide, v, camera) = (subject.spacetime.tide(), subject.event.x, spatial(subject.event));
    let (path, companion) = (companion_path(subject), tide.companion(v));
    // An orbit is shown whole. A flyby is framed on its closest part, and wherever the companion is.
    let framed =
        tide.closest_approach().filter(|_| tide.period().is_none()).map_or(f64::INFINITY, |closest| 1.6 * closest);
    let framed = framed.max(companion.map_or(0.0, DVec3::length));
    let shown = path.iter().filter(|point| point.length() <= framed).chain(&companion);
    let (low, high) = shown.fold((DVec3::ZERO, DVec3::ZERO), |(low, high), &at| (low.min(at), high.max(at)));
    let half = (high - low) / 2.0;
    let reach = if path.is_empty() { 1.45 * camera.length().max(8.0) } else { 1.25 * half.y.max(half.x / 1.7) };
    let mut sketch = Sketch::new(ui, HEIGHT, reach, PLANE, None, 1.0);
    sketch.centre += sketch.centre - sketch.place((low + high) / 2.0);

    match companion {
        Some(companion) => {
            sketch.line(path, 1.2, theme::RULE);
            sketch.dot(sketch.place(companion), "companion", theme::WARM);
        }
        None => pull(&sketch, tide, v, 0.45 * reach),
    }
    let radius = ((HORIZON * sketch.zoom) as f32).max(3.5);
    sketch.painter.circle(sketch.centre, radius, Color32::BLACK, (1.2, theme::TEXT));
    sketch.dot(sketch.place(camera), "you", theme::ACCENT);
    let font = egui::FontId::proportional(11.0);
    sketch.painter.text(
        sketch.rect.left_top() + vec2(8.0, 6.0),
        egui::Align2::LEFT_TOP,
        "from above",
        font,
        theme::QUIET,
    );
}

/// The conic that the companion follows, as far as twenty times its closest approach.
fn companion_path(subject: &Subject) -> Vec<DVec3> {
    let Some(closest) = subject.spacetime.tide().closest_approach() else { return Vec::new() };
    let tide = &subject.scene.tide;
    let e = if tide.kind.keys().contains(&"eccentricity") { tide.eccentricity } else { 0.0 };

    let end = (((1.0 + e) / 20.0 - 1.0) / e).max(-1.0).acos();
    let directions = (-60..=60).map(|i| DVec2::from_angle(end * f64::from(i) / 60.0));
    directions.map(|n| (n * closest * (1.0 + e) / (1.0 + e * n.x)).extend(0.0)).collect()
}

/// Arrows for the electric quadrupole's pull on a ring of dust. The longest has a fixed length.
fn pull(sketch: &Sketch, tide: &Tide, v: f64, radius: f64) {
    let quadrupole = tide.history(v)[0][Moment::E2];
    let size = quadrupole.norm();
    sketch.line(circle(radius, PLANE), 1.0, theme::CONTROL);
    for point in circle(radius, PLANE).step_by(6).take(12).filter(|_| size > 0.0) {
        let force = quadrupole.contract(point.to_array());
        let force = DVec3::new(force.at([0]), force.at([1]), 0.0) * (-0.9 / size);
        sketch.painter.arrow(
            sketch.place(point),
            sketch.place(point + force) - sketch.place(point),
            (1.4, theme::WARM),
        );
    }
}
