//! Small drawings that explain the picture: the orbit, the horizon's shape, and one photon's path.

mod horizon;
mod orbit;
mod photon;
mod ray_path;

use std::sync::Arc;
use std::time::Duration;

use egui::{Align, Align2, Area, Button, Context, Id, Layout, Painter, Pos2, Rect, RichText, Sense, Ui, vec2};
use glam::{DMat3, DVec2, DVec3};

use super::background_query::BackgroundQuery;
use super::render_thread::Subject;
use super::ui::theme;
use crate::lesson::Figure;
use crate::scene::{Link, Scene};
use crate::spacetime::HORIZON;
pub use orbit::orbit_diagram;

const PAUSE: Duration = Duration::from_millis(80);
/// A card's width in a small window. All sizes in it grow with it.
const CARD_WIDTH: f32 = 236.0;

/// The cards that float over the picture.
pub struct Figures {
    /// For each card that is open, how far it has been turned by hand.
    horizon: Option<DVec2>,
    ray: Option<DVec2>,
    /// From the picture's centre, to the right and down, in widths.
    ray_offset: DVec2,
    horizons: BackgroundQuery<Arc<Subject>, horizon::Study>,
    rays: BackgroundQuery<(Arc<Subject>, DVec2), Option<photon::Study>>,
}

impl Figures {
    pub fn new(context: &Context) -> Self {
        let mut survey = None;
        let horizons = BackgroundQuery::new(context, PAUSE, move |subject: &Arc<Subject>| {
            horizon::Study::new(subject, &mut survey)
        });
        let rays = BackgroundQuery::new(context, PAUSE, |(subject, offset): &(Arc<Subject>, _)| {
            photon::Study::new(subject, *offset)
        });
        Self { horizon: None, ray: None, ray_offset: DVec2::ZERO, horizons, rays }
    }

    pub fn shows_horizon(&self) -> bool {
        self.horizon.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.horizon.or(self.ray).is_none()
    }

    pub fn toggle_horizon(&mut self) {
        self.horizon = self.horizon.xor(Some(DVec2::ZERO));
    }

    pub fn follow_ray(&mut self, offset: DVec2) {
        (self.ray, self.ray_offset) = (Some(DVec2::ZERO), offset);
    }

    /// Shows this figure of a lesson's, and no other.
    pub fn show(&mut self, figure: Option<Figure>, scene: &Scene) {
        (self.horizon, self.ray) = ((figure == Some(Figure::Horizon)).then_some(DVec2::ZERO), None);
        if let Some(Figure::Photon(fractions)) = figure {
            let size = DVec2::from(scene.size().map(f64::from));
            self.follow_ray((DVec2::from(fractions) - 0.5) * size / size.x);
        }
    }

    /// The open cards, as a link holds them.
    pub fn cards(&self) -> (Option<[f64; 2]>, Option<[f64; 4]>) {
        (self.horizon.map(Into::into), self.ray.map(|turn| [self.ray_offset.x, self.ray_offset.y, turn.x, turn.y]))
    }

    pub fn follow_link(&mut self, link: &Link) {
        self.horizon = link.shape.map(Into::into).or(self.horizon);
        if let Some([right, down, across, up]) = link.ray {
            (self.ray_offset, self.ray) = (DVec2::new(right, down), Some(DVec2::new(across, up)));
        }
    }

    pub fn draw(&mut self, ui: &Ui, picture: Rect, subject: &Arc<Subject>) {
        let room = ui.max_rect().shrink(12.0);
        let scale = (room.height() / 480.0).min(room.width() / 1040.0).clamp(1.0, 3.0);
        // On a phone, a card must leave some of the picture in sight.
        let scale = scale.min(room.width() / 460.0).min(room.height() / 340.0).max(0.625);
        let scale = (scale * 8.0).floor() / 8.0;
        if let Some(turn) = &mut self.horizon {
            let study = self.horizons.latest(subject);
            let contents = |ui: &mut Ui| study.iter().for_each(|study| study.show(ui, turn, scale));
            if !card(ui, "The horizon's shape", Align2::LEFT_TOP, room, scale, contents) {
                self.horizon = None;
            }
        }
        if let Some(turn) = &mut self.ray {
            let spot = picture.center() + vec2(self.ray_offset.x as f32, self.ray_offset.y as f32) * picture.width();
            ui.painter().circle_stroke(spot, 8.0 * scale, (4.0 * scale, egui::Color32::from_black_alpha(160)));
            ui.painter().circle_stroke(spot, 8.0 * scale, (2.0 * scale, theme::WARM));
            let study = self.rays.latest(&(Arc::clone(subject), self.ray_offset));
            let contents = |ui: &mut Ui| match study {
                Some(Some(study)) => study.show(ui, turn, scale),
                Some(None) => words(ui, "No light arrives at this point of the picture.", scale),
                None => words(ui, "Following the ray…", scale),
            };
            // A card would hide a spot that lies under it.
            let is_under = spot.x > room.right() - (CARD_WIDTH + 24.0) * scale && spot.y < room.top() + 330.0 * scale;
            let corner = if is_under && self.horizon.is_none() { Align2::LEFT_TOP } else { Align2::RIGHT_TOP };
            if !card(ui, "This ray, seen from outside", corner, room, scale, contents) {
                self.ray = None;
            }
        }
    }
}

/// Returns whether the card stays open.
fn card(ui: &Ui, title: &str, corner: Align2, room: Rect, scale: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    let area = Area::new(Id::unique(title)).pivot(corner).fixed_pos(corner.pos_in_rect(&room));
    let show = |ui: &mut Ui| {
        ui.set_width(CARD_WIDTH * scale);
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) = (22.0, 3.0);
        let header = ui.horizontal(|ui| {
            ui.label(RichText::new(title).size((14.0 * scale).max(10.0)).color(theme::ACCENT));
            let close = Button::new("×").frame_when_inactive(false);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(close).clicked()).inner
        });
        contents(ui);
        !header.inner
    };
    let card = area.show(ui, |ui| theme::card().inner_margin((12.0 * scale).min(12.0)).show(ui, show).inner);
    super::ui::named(title, card.response);
    card.inner
}

fn words(ui: &mut Ui, text: impl Into<String>, scale: f32) {
    ui.label(RichText::new(text).size((13.0 * scale).max(10.5)));
}

/// A flat drawing of space, seen from afar.
struct Sketch {
    painter: Painter,
    /// Takes a point to its right, up and toward the viewer.
    view: DMat3,
    rect: Rect,
    centre: Pos2,
    /// Points on the screen for a unit of length.
    zoom: f64,
    /// Of type and lines.
    scale: f32,
}

impl Sketch {
    /// A sketch that shows `reach` units above and below its centre. With a `turn`, dragging turns it.
    fn new(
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
            *turn += DVec2::new(drag.x.into(), drag.y.into()) * 0.012;
            view = DMat3::from_rotation_x(turn.y) * DMat3::from_rotation_y(turn.x) * view;
        }
        Self { painter, view, rect, centre: rect.center(), zoom: f64::from(rect.height()) / 2.0 / reach, scale }
    }

    fn place(&self, point: DVec3) -> Pos2 {
        let seen = self.view * point * self.zoom;
        self.centre + vec2(seen.x as f32, -seen.y as f32)
    }

    /// The nearest point that keeps `margin` from the edges. Unlike a clamp, it does not panic if there is none.
    fn within(&self, point: Pos2, margin: egui::Vec2) -> Pos2 {
        point.max(self.rect.min + margin).min(self.rect.max - margin)
    }

    fn line(&self, points: impl IntoIterator<Item = DVec3>, width: f32, colour: egui::Color32) {
        self.painter.line(points.into_iter().map(|point| self.place(point)).collect(), (width * self.scale, colour));
    }

    /// A name beside a point, on the side away from the hole, and within the sketch.
    fn label(&self, point: Pos2, text: &str, colour: egui::Color32) {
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
    fn hole(&self, centre: DVec3, mass: f64) {
        let radius = ((HORIZON * mass * self.zoom) as f32).max(3.5 * self.scale);
        self.painter.circle(self.place(centre), radius, egui::Color32::BLACK, (1.2 * self.scale, theme::TEXT));
    }

    fn dot(&self, point: Pos2, name: &str, colour: egui::Color32) {
        let point = self.within(point, egui::Vec2::splat(6.0 * self.scale));
        self.painter.circle_filled(point, 4.0 * self.scale, colour);
        self.label(point, name, colour);
    }
}

/// A closed circle about the origin, in the plane of two unit vectors.
fn circle(radius: f64, [first, second]: [DVec3; 2]) -> impl Iterator<Item = DVec3> {
    let angles = (0..=72).map(|i| DVec2::from_angle(std::f64::consts::TAU * f64::from(i) / 72.0));
    angles.map(move |angle| (first * angle.x + second * angle.y) * radius)
}
