//! The horizon as a solid shape, coloured by its curvature, and the heat that it takes in.

use std::f64::consts::{PI, TAU};

use egui::{Color32, Mesh, Rect, RichText, Sense, Ui, vec2};
use egui_plot::{GridMark, Line, Plot, Points, VLine};
use glam::{DVec2, DVec3};

use super::sketch::{Sketch, words};
use crate::math::round_down;
use crate::shade::ColourMap;
use crate::spacetime::horizon::{Field, Heating, ROUND_CURVATURE, Slice, extremes, field_range, flux};
use crate::spacetime::{Chart, Spacetime};
use crate::tide::TideSettings;
use crate::viewer::navigate;
use crate::viewer::player::time_run;
use crate::viewer::render_thread::Subject;
use crate::viewer::theme;
use crate::viewer::widgets::number;

const ROWS: usize = 24;
const COLUMNS: usize = 48;
/// Every so many rows and columns, a line is drawn.
const LINE_SPACING: usize = 4;
/// The exaggeration makes the largest bulge at most this share of the radius. More would give it a false waist.
const LARGEST_BULGE: f64 = 0.22;
const ROUND_DIGITS: [f64; 3] = [2.0, 3.0, 5.0];

/// What holds at all times for one tide, and one of its holes.
#[derive(Clone)]
pub struct TideSummary {
    key: (TideSettings, Chart),
    exaggeration: f64,
    /// The largest change of curvature.
    curvature: f64,
    /// Pairs of v and dM/dv. There are none if the tide never changes.
    heating: Vec<[f64; 2]>,
}

impl TideSummary {
    fn new(subject: &Subject, spacetime: &Spacetime) -> Self {
        let tide = spacetime.tide();
        let largest = |[low, high]: [f64; 2]| high.max(-low);
        let bulge = largest(extremes(spacetime, &tide.extreme_times(), Slice::shape));
        let [start, end] = time_run(&subject.scene, tide);
        // An orbit is closest at v = 0, and that peak is better seen whole.
        let [start, end] = tide.period().map_or([start, end], |period| [-period / 2.0, period / 2.0]);
        let times = (-100..=100).map(|i| start.midpoint(end) + (end - start) / 2.0 * (f64::from(i) / 100.0));
        let mut heating: Vec<_> = times.map(|v| [v, flux(spacetime, v)]).collect();
        if heating.iter().all(|sample| sample[1] == 0.0) {
            heating.clear();
        }
        let curvature = if tide.is_zero() { 0.0 } else { largest(field_range(spacetime, Field::Curvature)) };
        let exaggeration = if bulge < 1e-30 { 1.0 } else { round_down(LARGEST_BULGE / bulge, &ROUND_DIGITS) };
        Self { key: (subject.scene.tide.clone(), spacetime.chart()), exaggeration, curvature, heating }
    }
}

pub struct HorizonFigure {
    summary: TideSummary,
    /// Row by row from the north pole: each point of the exaggerated surface, and its change of curvature.
    points: Vec<(DVec3, f64)>,
    /// The camera's right and up.
    axes: [DVec3; 2],
    /// The present v, within the plot, and dM/dv.
    now: [f64; 2],
    /// Since the plot's start.
    mass_gained: f64,
}

impl HorizonFigure {
    pub fn new(subject: &Subject, known: &mut Option<TideSummary>) -> Self {
        // From a pair's exterior, it is the horizon of the hole that the camera comes from.
        let hole = subject.spacetime.chart().hole().unwrap_or(subject.scene.camera.frame.hole_and_share().0);
        let (spacetime, t) =
            (&subject.spacetime.in_chart(Chart::ALL[hole]), subject.spacetime.sky_time(subject.event.x));
        let v = spacetime.tide().pair().map_or(t, |pair| pair.proper_time(hole, t) / spacetime.unit());
        known.take_if(|summary| summary.key != (subject.scene.tide.clone(), spacetime.chart()));
        let summary = known.get_or_insert_with(|| TideSummary::new(subject, spacetime)).clone();
        let slice = Slice::new(spacetime, v);
        let point = |index: usize| {
            let down = DVec2::from_angle(PI * (index / COLUMNS) as f64 / ROWS as f64);
            let n = (DVec2::from_angle(TAU * (index % COLUMNS) as f64 / COLUMNS as f64) * down.y).extend(down.x);
            (n * (1.0 + summary.exaggeration * slice.shape(n)), slice.curvature_change(n))
        };
        let points = (0..(ROWS + 1) * COLUMNS).map(point).collect();
        let [right, up, _] = navigate::axes(&subject.scene.camera);
        let v = spacetime.tide().period().map_or(v, |period| v - period * (v / period).round());
        let start = summary.heating.first().map_or(v, |first| first[0].min(v));
        let mass_gained = Heating::new(spacetime).between(start, v).renormalised;
        Self { summary, points, axes: [right, up], now: [v, flux(spacetime, v)], mass_gained }
    }

    pub fn show(&self, ui: &mut Ui, turn: &mut DVec2, scale: f32) {
        self.solid(&Sketch::new(ui, 160.0, 1.3, self.axes, Some(turn), scale));
        if self.summary.curvature == 0.0 {
            return words(ui, "With no tide, it is a perfect sphere.", scale);
        }
        words(ui, format!("Bulges exaggerated {} times", number(self.summary.exaggeration)), scale);
        self.colour_bar(ui, scale);
        ui.separator();
        if self.summary.heating.is_empty() {
            return words(ui, "No heating: only a tide that changes heats the hole.", scale);
        }
        words(ui, format!("Tidal heating against time; now {}", number(self.now[1])), scale);
        self.plot(ui, scale);
        ui.label(
            RichText::new(format!("Mass gained so far: {} M", number(self.mass_gained))).size(12.0 * scale).weak(),
        );
    }

    /// Faces are drawn from back to front, and then the lines of a globe.
    fn solid(&self, sketch: &Sketch) {
        let index = |row: usize, column: usize| row.min(ROWS) * COLUMNS + column % COLUMNS;
        let seen = |row, column| sketch.view * self.points[index(row, column)].0;
        let vertex = |(row, column): (usize, usize)| {
            let (point, curvature) = self.points[index(row, column)];
            let down = seen(row + 1, column) - seen(row.saturating_sub(1), column);
            let along = seen(row, column + 1) - seen(row, column + COLUMNS - 1);
            let normal = if row % ROWS == 0 { seen(row, column) } else { down.cross(along) }.normalize_or_zero();
            let light = 0.5 + 0.5 * normal.dot(DVec3::new(-0.3, 0.45, 0.84)).max(0.0);
            let fraction = 0.5 + 0.5 * curvature / self.summary.curvature.max(f64::MIN_POSITIVE);
            let [r, g, b] = ColourMap::Diverging.srgb(fraction).map(|level| (f64::from(level) * light) as u8);
            (sketch.place(point), Color32::from_rgb(r, g, b))
        };
        let faces_viewer = |&(row, column): &(usize, usize)| {
            (seen(row + 1, column + 1) - seen(row, column)).cross(seen(row, column + 1) - seen(row + 1, column)).z > 0.0
        };
        let mut faces: Vec<_> = (0..ROWS * COLUMNS).map(|i| (i / COLUMNS, i % COLUMNS)).filter(faces_viewer).collect();
        faces.sort_by(|a, b| seen(a.0, a.1).z.total_cmp(&seen(b.0, b.1).z));
        let (mut mesh, mut lines, mut rim) = (Mesh::default(), Vec::new(), Vec::new());
        for (row, column) in faces {
            let corners = [(row, column), (row + 1, column), (row + 1, column + 1), (row, column + 1)].map(vertex);
            let first = mesh.vertices.len() as u32;
            corners.iter().for_each(|&(place, colour)| mesh.colored_vertex(place, colour));
            mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
            // A mesh has jagged edges, so its rim is drawn over with smooth lines.
            let beside =
                [(row, column + COLUMNS - 1), (row + 1, column), (row, column + 1), (row.saturating_sub(1), column)];
            for side in (0..4).filter(|&side| !faces_viewer(&beside[side])) {
                rim.push(egui::Shape::line_segment(
                    [corners[side].0, corners[(side + 1) % 4].0],
                    (1.5, corners[side].1),
                ));
            }
            lines.extend((column % LINE_SPACING == 0).then_some([corners[0].0, corners[1].0]));
            lines.extend((row % LINE_SPACING == 0).then_some([corners[0].0, corners[3].0]));
        }
        sketch.painter.extend(rim);
        sketch.painter.add(mesh);
        let stroke = (0.7 * sketch.scale, Color32::from_black_alpha(80));
        sketch.painter.extend(lines.into_iter().map(|line| egui::Shape::line_segment(line, stroke)));
    }

    fn colour_bar(&self, ui: &mut Ui, scale: f32) {
        const STEPS: u8 = 48;
        let (bar, painter) = ui.allocate_painter(vec2(ui.available_width(), 24.0 * scale), Sense::hover());
        let (rect, font) = (bar.rect, egui::FontId::proportional(12.0 * scale));
        for step in 0..STEPS {
            let [r, g, b] = ColourMap::Diverging.srgb(f64::from(step) / f64::from(STEPS - 1));
            let corner = rect.lerp_inside(vec2(f32::from(step) / f32::from(STEPS), 0.0));
            painter.rect_filled(
                Rect::from_min_max(corner, rect.lerp_inside(vec2(1.0, 0.25))),
                0.0,
                Color32::from_rgb(r, g, b),
            );
        }
        let percent = number(100.0 * self.summary.curvature / ROUND_CURVATURE);
        for (corner, text) in [
            (egui::Align2::LEFT_BOTTOM, format!("−{percent}%")),
            (egui::Align2::CENTER_BOTTOM, "curvature".into()),
            (egui::Align2::RIGHT_BOTTOM, format!("+{percent}%")),
        ] {
            painter.text(corner.pos_in_rect(&rect), corner, text, font.clone(), theme::QUIET);
        }
    }

    fn plot(&self, ui: &mut Ui, scale: f32) {
        let peak = self.summary.heating.iter().fold(self.now[1], |peak, sample| peak.max(sample[1]));
        let relative = |[v, rate]: [f64; 2]| [v, rate / peak];
        let curve: Vec<_> = self.summary.heating.iter().copied().map(relative).collect();
        let plot = Plot::new("heating").height(84.0 * scale).include_y(0.0).include_y(1.1).show_axes([true, false]);
        let plot = plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false);
        let plot =
            plot.allow_axis_zoom_drag(false).show_x(false).show_y(false).show_grid(false).x_grid_spacer(|input| {
                let (step_size, [low, high]) = (input.bounds.1 - input.bounds.0, <[f64; 2]>::from(input.bounds));
                let step = round_down(0.36 * step_size, &ROUND_DIGITS);
                [-1.0, 0.0, 1.0]
                    .map(|i| GridMark { value: ((low.midpoint(high) / step).round() + i) * step, step_size })
                    .into()
            });
        let plot = plot.x_axis_formatter(|mark, _| format!("{} M", number(mark.value))).show(ui, |plot| {
            plot.line(Line::new("heating", curve).color(theme::WARM).width(1.5 * scale).fill(0.0).fill_alpha(0.15));
            plot.vline(VLine::new("now", self.now[0]).color(theme::RULE));
            plot.points(Points::new("now", vec![relative(self.now)]).radius(3.5 * scale).color(theme::TEXT));
        });
        plot.response
            .on_hover_text(format!("The mass gained in unit time, against time. Its peak is {}.", number(peak)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::tests::subject;

    #[test]
    fn the_shape_is_the_papers_times_the_stated_factor() {
        let figure = HorizonFigure::new(&subject("default", &[]), &mut None);
        // To first order the radius is 1 − E_ab n^a n^b, and the curvature changes by −E_ab n^a n^b.
        let (tip, curvature) = figure.points[ROWS / 2 * COLUMNS];
        assert!(figure.summary.heating.is_empty() && figure.summary.exaggeration == 200.0);
        assert!(tip.distance(DVec3::X * 1.2) < 1e-12 && (curvature - 1e-3).abs() < 1e-5, "{tip} {curvature}");
    }

    #[test]
    fn a_flyby_leaves_half_of_its_heat_by_its_closest_approach() {
        let gained = |time| HorizonFigure::new(&subject("flyby", &[time]), &mut None).mass_gained;
        assert!((gained("camera.time=0") / gained("camera.time=2000") - 0.5).abs() < 1e-3);
    }
}
