//! Small drawings that explain the picture: the orbit, the horizon's shape, and one photon's path.

mod horizon;
mod orbit;
mod photon;
mod ray_path;
mod sketch;

use std::sync::Arc;
use std::time::Duration;

use egui::{Align, Align2, Area, Button, Context, Id, Layout, Rect, RichText, Ui, vec2};
use glam::DVec2;

use super::background_query::BackgroundQuery;
use super::render_thread::Subject;
use super::{theme, widgets};
use crate::lesson::Figure;
use crate::scene::{Link, Scene};
use horizon::HorizonFigure;
pub use orbit::orbit_diagram;
use photon::RayFigure;
use sketch::words;

/// Between two updates of a figure, which take the processor from the picture.
const PAUSE: Duration = Duration::from_millis(80);
/// A card's width in a small window. All sizes in it grow with it.
const CARD_WIDTH: f32 = 236.0;

/// The cards that float over the picture.
pub struct Figures {
    /// For each card that is open, how far it has been turned by dragging.
    horizon: Option<DVec2>,
    ray: Option<DVec2>,
    /// From the picture's centre, to the right and down, in widths.
    ray_offset: DVec2,
    horizons: BackgroundQuery<Arc<Subject>, HorizonFigure>,
    rays: BackgroundQuery<(Arc<Subject>, DVec2), Option<RayFigure>>,
}

impl Figures {
    pub fn new(context: &Context) -> Self {
        let mut summary = None;
        let horizons = BackgroundQuery::new(context, PAUSE, move |subject: &Arc<Subject>| {
            HorizonFigure::new(subject, &mut summary)
        });
        let rays = BackgroundQuery::new(context, PAUSE, |(subject, offset): &(Arc<Subject>, _)| {
            RayFigure::new(subject, *offset)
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
            let figure = self.horizons.latest(subject);
            let contents = |ui: &mut Ui| figure.iter().for_each(|figure| figure.show(ui, turn, scale));
            if !card(ui, "The horizon's shape", Align2::LEFT_TOP, room, scale, contents) {
                self.horizon = None;
            }
        }
        if let Some(turn) = &mut self.ray {
            let spot = picture.center() + vec2(self.ray_offset.x as f32, self.ray_offset.y as f32) * picture.width();
            ui.painter().circle_stroke(spot, 8.0 * scale, (4.0 * scale, egui::Color32::from_black_alpha(160)));
            ui.painter().circle_stroke(spot, 8.0 * scale, (2.0 * scale, theme::WARM));
            let figure = self.rays.latest(&(Arc::clone(subject), self.ray_offset));
            let contents = |ui: &mut Ui| match figure {
                Some(Some(figure)) => figure.show(ui, turn, scale),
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
    widgets::named(title, card.response);
    card.inner
}
