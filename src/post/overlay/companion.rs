//! The marker for the companion's direction. It is not an image of the companion: lensing does not move it.

use glam::{DVec3, Vec2};

use super::{Style, projection};
use crate::camera::Viewport;
use crate::draw::{Canvas, Ink, Placement, Text, ink};

const MARKER: Ink = ink([255, 205, 110], 1.0);
/// A direction whose forward component is below this, within about 45° of straight back, is labelled as behind.
const BEHIND: f64 = -0.7;
/// These find where the arrow meets the edge, to far below a pixel.
const BISECTIONS: usize = 40;

/// The part of a picture in which a marker fits.
struct MarkerArea<'a> {
    viewport: &'a Viewport,
    size: Vec2,
    margin: f32,
    /// What the panels take from the bottom, or from a dome's rim.
    taken: f32,
}

impl MarkerArea<'_> {
    fn point(&self, direction: DVec3) -> Option<Vec2> {
        let point = self.viewport.point(direction)?.as_vec2();
        projection::is_clear(self.viewport, self.size, point, self.margin, self.taken).then_some(point)
    }

    /// Where the line from the hole toward the companion leaves the area, and its heading there.
    fn exit(&self, hole: DVec3, companion: DVec3) -> Option<(Vec2, Vec2)> {
        let middle = self.viewport.direction(self.size.as_dvec2() / 2.0);
        let start = hole.try_normalize().filter(|&hole| self.point(hole).is_some()).unwrap_or(middle);
        let across = companion.reject_from_normalized(start);
        let across = if across.length() > 1e-6 { across } else { DVec3::new(0.0, -1.0, 0.1).reject_from(start) };
        let along = |angle: f64| start * angle.cos() + across.normalize() * angle.sin();
        let (mut inside, mut outside) = (0.0, start.angle_between(companion));
        for _ in 0..BISECTIONS {
            let angle = f64::midpoint(inside, outside);
            *(if self.point(along(angle)).is_some() { &mut inside } else { &mut outside }) = angle;
        }
        let ahead = self.viewport.point(along(inside + self.viewport.pixel_angle() / 4.0))?.as_vec2();
        let tip = self.point(along(inside))?;
        Some((tip, (ahead - tip).try_normalize()?))
    }
}

/// A ring where the companion's direction is in view, and otherwise an arrow at the edge that points the way.
pub fn draw(canvas: &mut Canvas, viewport: &Viewport, style: Style, taken: f32, hole: DVec3, companion: DVec3) {
    let (size, em) = (canvas.size(), style.em);
    let area = MarkerArea { viewport, size, margin: 1.2 * em, taken };
    if let Some(centre) = (MarkerArea { margin: 0.0, taken: 0.0, ..area }).point(companion) {
        style.with_halo(MARKER, |width, ink| canvas.ring(centre, 0.8 * em, width, ink));
        let away = if centre.y > size.y / 2.0 { Vec2::NEG_Y } else { Vec2::Y };
        let away =
            projection::zenith(viewport, size).and_then(|zenith| (zenith - centre).try_normalize()).unwrap_or(away);
        label(canvas, viewport, style, "companion", centre + away * (1.2 * em), away);
    } else if let Some((tip, heading)) = area.exit(hole, companion) {
        let barb = |angle: f32| tip - Vec2::from_angle(angle).rotate(heading) * (0.7 * em);
        let tail = tip - heading * (2.0 * em);
        style.with_halo(MARKER, |width, ink| {
            [tail, barb(0.5), barb(-0.5)].into_iter().for_each(|end| canvas.line(end, tip, width, ink));
        });
        let words = if companion.z < BEHIND { "companion, behind you" } else { "to companion" };
        label(canvas, viewport, style, words, tail - heading * (0.4 * em), -heading);
    }
}

/// Words that start at `from` and lie toward `away`.
fn label(canvas: &mut Canvas, viewport: &Viewport, style: Style, words: &str, mut from: Vec2, mut away: Vec2) {
    if !style.has_words {
        return;
    }
    let (text, size) = (Text::new(words, style.em), canvas.size());
    let half = style.label_size(&text) / 2.0;
    // Near the zenith no way is level, and the words would curl up.
    let zenith = projection::zenith(viewport, size).filter(|&zenith| from.distance(zenith) > 3.0 * half.x);
    if let Some(zenith) = zenith {
        let (placement, start) = Placement::level_at(from, zenith);
        (canvas.placement, from, away) = (placement, start, placement.to_drawing(from + away) - start);
    }
    let centre = from + away * (half / away.abs()).min_element();
    let centre = if zenith.is_some() { centre } else { centre.max(half + 2.0).min(size - half - 2.0) };
    style.label(canvas, &text, centre, MARKER);
    canvas.placement = Placement::Flat;
}
