//! All that the overlays decide by projection: sizes and places at which each audience can read them.

use glam::Vec2;

use super::Style;
use super::panels::Panel;
use crate::camera::{Projection, Viewport};
use crate::draw::{Canvas, Placement};
use crate::post::Annotations;

/// In pixels. A dome or a headset magnifies its picture far more than a screen does.
pub fn text_height(viewport: &Viewport, size: Vec2) -> f32 {
    match viewport.projection {
        Projection::Pinhole => (size.element_product().sqrt() / 56.0).min(size.min_element() / 24.0),
        Projection::Fisheye => size.min_element() / 68.0,
        Projection::Equirect => size.y / 80.0,
    }
}

/// The top of a dome master is behind the audience, and the top of a panorama is overhead.
pub fn split_label_y(viewport: &Viewport, size: Vec2, em: f32) -> f32 {
    match viewport.projection {
        Projection::Pinhole => 1.5 * em,
        Projection::Fisheye => 0.5 * size.y,
        Projection::Equirect => 0.28 * size.y,
    }
}

/// Whether `point` lies `margin` within the picture's edge, and clear of what the panels have `taken`.
pub fn is_clear(viewport: &Viewport, size: Vec2, point: Vec2, margin: f32, taken: f32) -> bool {
    match viewport.projection {
        Projection::Pinhole => point.min(size - Vec2::Y * taken - point).min_element() >= margin,
        Projection::Fisheye => point.distance(size / 2.0) <= size.min_element() / 2.0 - margin - taken,
        Projection::Equirect => true,
    }
}

/// The point round which labels must be bent to look level, if there is one.
pub fn zenith(viewport: &Viewport, size: Vec2) -> Option<Vec2> {
    viewport.projection.is_dome().then_some(size / 2.0)
}

fn size_of(panel: &Option<Panel>) -> Vec2 {
    panel.as_ref().map_or(Vec2::ZERO, |panel| panel.size)
}

/// Returns how far the panels reach in from the bottom of a pinhole picture, or from a dome's rim.
pub fn draw_panels(canvas: &mut Canvas, viewport: &Viewport, style: Style, annotations: &Annotations) -> f32 {
    let (size, em) = (canvas.size(), style.em);
    let legend = annotations.legend.as_ref().map(|legend| Panel::legend(legend, style, size.x));
    let words = |room, alignment| Panel::words(annotations, style, room, alignment);
    let margin = (1.2 * em - 8.0).round();
    match viewport.projection {
        Projection::Pinhole => in_corners(canvas, style, margin, legend, words),
        Projection::Fisheye => round_the_rim(canvas, margin, legend, words),
        Projection::Equirect => {
            // Below the hole and straight ahead, short of where the pole's stretching begins.
            let words = words(Vec2::new((0.25 * size.x).max(30.0 * em).min(size.x), 0.2 * size.y), 0.5);
            let height = size_of(&legend).y + size_of(&words).y + 2.0 * margin;
            let mut foot = Vec2::new(size.x / 2.0, (0.68 * size.y).min(size.y - height) - margin / 2.0);
            for panel in [legend, words].into_iter().flatten() {
                foot.y += panel.size.y + margin / 2.0;
                panel.draw(canvas, foot, 0.5);
            }
            0.0
        }
    }
}

/// Words at the bottom left and the legend at the bottom right, or above the words in a narrow picture.
fn in_corners(
    canvas: &mut Canvas,
    style: Style,
    margin: f32,
    legend: Option<Panel>,
    words: impl Fn(Vec2, f32) -> Option<Panel>,
) -> f32 {
    let size = canvas.size();
    let beside = size.x - size_of(&legend).x - 3.0 * margin;
    let is_narrow = beside < 14.0 * style.em;
    let width = if is_narrow { size.x - 2.0 * margin } else { beside.min(52.0 * style.em) };
    let words = words(Vec2::new(width, 0.36 * size.y), 0.0);
    let lift = words.as_ref().filter(|_| is_narrow).map_or(0.0, |words| words.size.y + margin);
    if let Some(words) = &words {
        words.draw(canvas, Vec2::new(margin, size.y - margin), 0.0);
    }
    if let Some(legend) = &legend {
        legend.draw(canvas, size - margin - Vec2::Y * lift, 1.0);
    }
    size_of(&words).y.max(size_of(&legend).y + lift)
}

/// Words at the front and the legend to their right, bent so that they run level on the dome.
fn round_the_rim(
    canvas: &mut Canvas,
    margin: f32,
    legend: Option<Panel>,
    words: impl Fn(Vec2, f32) -> Option<Panel>,
) -> f32 {
    let centre = canvas.size() / 2.0;
    let rim = centre.min_element() - margin;
    let words = words(Vec2::new(1.05, 0.3) * rim, 0.5);
    let radius = |size: Vec2| (rim - size.y / 2.0).max(rim / 2.0);
    let half_angle = |size: Vec2| (size.x + margin) / 2.0 / radius(size);
    let beside = half_angle(size_of(&words)).max(0.45) + half_angle(size_of(&legend));
    for (panel, turn) in [(&words, 0.0), (&legend, beside)] {
        if let Some(panel) = panel {
            canvas.placement = Placement::Arc { centre, radius: radius(panel.size), turn };
            panel.draw(canvas, Vec2::new(0.0, rim), 0.5);
        }
    }
    canvas.placement = Placement::Flat;
    size_of(&words).y.max(size_of(&legend).y)
}
