//! The scene from above: the hole, its companion's orbit or the tide's pull, and the camera.

use egui::{Ui, vec2};
use glam::{DVec2, DVec3};

use super::sketch::{Sketch, circle};
use crate::camera::spatial;
use crate::spacetime::pair::Matched;
use crate::tide::{Moment, Tide};
use crate::viewer::render_thread::Subject;
use crate::viewer::theme;

const HEIGHT: f32 = 150.0;
const PLANE: [DVec3; 2] = [DVec3::X, DVec3::Y];

pub fn orbit_diagram(ui: &mut Ui, subject: &Subject) {
    let sketch = match subject.spacetime.matched() {
        Some(matched) => pair(ui, subject, matched),
        None => single(ui, subject),
    };
    let (corner, font) = (sketch.rect.left_top() + vec2(8.0, 6.0), egui::FontId::proportional(11.0));
    sketch.painter.text(corner, egui::Align2::LEFT_TOP, "from above", font, theme::QUIET);
}

/// Both holes about their centre of mass, with the last and the next stretch of their paths.
fn pair(ui: &mut Ui, subject: &Subject, matched: &Matched) -> Sketch {
    let (pair, t) = (&matched.pair, subject.spacetime.sky_time(subject.event.x));
    let half = pair.period().map_or(6.0 * pair.timescale([t; 2]), |period| period / 2.0);
    let paths: Vec<[DVec3; 2]> = (-100..=100).map(|i| pair.places(t + half * f64::from(i) / 100.0)).collect();
    let shown = if pair.period().is_some() { &paths[..] } else { &paths[100..=100] };
    let reach = shown.as_flattened().iter().map(|place| place.length()).fold(pair.closest * 0.6, f64::max);
    let sketch = Sketch::new(ui, HEIGHT, 1.3 * reach, PLANE, None, 1.0);
    for (hole, name) in ["hole", "companion"].into_iter().enumerate() {
        sketch.line(paths.iter().map(|places| places[hole]), 1.2, theme::RULE);
        sketch.hole(paths[100][hole], pair.masses.0[hole]);
        sketch.label(sketch.place(paths[100][hole]), name, [theme::TEXT, theme::WARM][hole]);
    }
    let x = spatial(subject.event) * subject.spacetime.unit();
    let camera =
        subject.spacetime.chart().hole().map_or(x, |hole| paths[100][hole] + x.rotate_z(pair.precession(hole, t)));
    sketch.dot(sketch.place(camera), "you", theme::ACCENT);
    sketch
}

fn single(ui: &mut Ui, subject: &Subject) -> Sketch {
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
    sketch.hole(DVec3::ZERO, 1.0);
    sketch.dot(sketch.place(camera), "you", theme::ACCENT);
    sketch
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
