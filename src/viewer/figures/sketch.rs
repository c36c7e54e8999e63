//! An orthographic drawing of space, for the figures.

use egui::{Painter, Pos2, Rect, RichText, Sense, Ui, vec2};
use glam::{DMat3, DVec2, DVec3};

use crate::spacetime::HORIZON;
use crate::viewer::theme;

/// In radians. A drag across a card gives about half a turn.
const TURN_PER_POINT: f64 = 0.012;

pub struct Sketch {
    pub painter: Painter,
    /// Takes a point to its right, up and toward the viewer.
    pub view: DMat3,
    pub rect: Rect,
    pub centre: Pos2,
    /// Points on the screen for a unit of length.
    pub zoom: f64,
    /// Of type and lines.
    pub scale: f32,
}

impl Sketch {
    /// A sketch that shows `reach` units above and below its centre. With a `turn`, dragging turns it.
    pub fn new(
        ui: &mut Ui,
        height: f32,
        reach: f64,
        [right, up]: [DVec3; 2],
        turn: Option<&mut DVec2>,
        scale: f32,
    ) -> Self {
        let sense = if turn.is_some() { Sense::DRAG } else { Sense::hover() };
        let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), height * scale), sense);
        let (rect, drag) = (response.rect, response.drag_delta());
        painter.rect_filled(rect, 6.0, theme::WELL);
        let mut view = DMat3::from_cols(right, up, right.cross(up)).transpose();
        if let Some(turn) = turn {
            response.on_hover_and_drag_cursor(egui::CursorIcon::Grab);
            *turn += DVec2::new(drag.x.into(), drag.y.into()) * TURN_PER_POINT;
            view = DMat3::from_rotation_x(turn.y) * DMat3::from_rotation_y(turn.x) * view;
        }
        Self { painter, view, rect, centre: rect.center(), zoom: f64::from(rect.height()) / 2.0 / reach, scale }
    }

    pub fn place(&self, point: DVec3) -> Pos2 {
        let seen = self.view * point * self.zoom;
        self.centre + vec2(seen.x as f32, -seen.y as f32)
    }

    /// The nearest point that keeps `margin` from the edges. Unlike a clamp, it does not panic if there is none.
    fn within(&self, point: Pos2, margin: egui::Vec2) -> Pos2 {
        point.max(self.rect.min + margin).min(self.rect.max - margin)
    }

    pub fn line(&self, points: impl IntoIterator<Item = DVec3>, width: f32, colour: egui::Color32) {
        self.painter.line(points.into_iter().map(|point| self.place(point)).collect(), (width * self.scale, colour));
    }

    /// A name beside a point, on the side away from the hole, and within the sketch.
    pub fn label(&self, point: Pos2, text: &str, colour: egui::Color32) {
        let galley = self.painter.layout_no_wrap(text.into(), egui::FontId::proportional(12.0 * self.scale), colour);
        let half = galley.size() / 2.0;
        let beside = point + (point - self.centre).normalized() * (half + vec2(8.0, 5.0) * self.scale);
        let mut centre = self.within(beside, half + vec2(4.0, 2.0));
        if Rect::from_center_size(centre, galley.size()).expand(3.0).contains(point) {
            centre.y = point.y + if point.y > self.rect.center().y + 1.0 { -14.0 } else { 14.0 } * self.scale;
        }
        self.painter.galley(centre - half, galley, colour);
    }

    /// A horizon, which stays large enough to be seen.
    pub fn hole(&self, centre: DVec3, mass: f64) {
        let radius = ((HORIZON * mass * self.zoom) as f32).max(3.5 * self.scale);
        self.painter.circle(self.place(centre), radius, egui::Color32::BLACK, (1.2 * self.scale, theme::TEXT));
    }

    pub fn dot(&self, point: Pos2, name: &str, colour: egui::Color32) {
        let point = self.within(point, egui::Vec2::splat(6.0 * self.scale));
        self.painter.circle_filled(point, 4.0 * self.scale, colour);
        self.label(point, name, colour);
    }
}

/// A closed circle about the origin, in the plane of two unit vectors.
pub fn circle(radius: f64, [first, second]: [DVec3; 2]) -> impl Iterator<Item = DVec3> {
    let angles = (0..=72).map(|i| DVec2::from_angle(std::f64::consts::TAU * f64::from(i) / 72.0));
    angles.map(move |angle| (first * angle.x + second * angle.y) * radius)
}

/// A line of a card's text.
pub fn words(ui: &mut Ui, text: impl Into<String>, scale: f32) {
    ui.label(RichText::new(text).size((13.0 * scale).max(10.5)));
}
