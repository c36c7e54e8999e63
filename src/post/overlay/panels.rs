//! The legend, the caption, the parameters and the credit, placed where each projection's audience can read them.

use glam::Vec2;

use super::{BACKING, QUIET_TEXT, Style, TEXT};
use crate::camera::{Projection, Viewport};
use crate::draw::{Canvas, ColourBar, Ink, Placement, Text, wrap};
use crate::post::Annotations;

const LINE_SPACING: f32 = 1.2;

enum Content {
    Legend(ColourBar),
    /// Lines, aligned at this fraction of the width.
    Words(Vec<(Text, Ink)>, f32),
}

/// Something to read, on its backing.
struct Panel {
    content: Content,
    padding: f32,
    size: Vec2,
}

impl Panel {
    fn new(content: Content, style: Style) -> Self {
        let inner = match &content {
            Content::Legend(bar) => bar.size(),
            Content::Words(lines, _) => block_size(lines),
        };
        let padding = (0.6 * style.em - 2.0).round();
        Self { content, padding, size: (inner + 2.0 * padding).round() }
    }

    /// The caption over the parameters and the credit, in smaller type if they would otherwise outgrow `room`.
    fn words(annotations: &Annotations, style: Style, room: Vec2, alignment: f32) -> Option<Self> {
        let credit = annotations.credit.filter(|_| annotations.draws_credit).map_or("", |credit| credit.line);
        let set = |em: f32| -> Vec<(Text, Ink)> {
            let part = |text, height: f32, ink| {
                wrap(text, height.max(9.0), room.x - 1.2 * style.em).into_iter().map(move |line| (line, ink))
            };
            part(&annotations.caption, 1.2 * em, TEXT)
                .chain(part(&annotations.parameters, 0.94 * em, QUIET_TEXT))
                .chain(part(credit, 0.8 * em, QUIET_TEXT))
                .collect()
        };
        let fitting = [1.0, 0.85, 0.7].into_iter().map(|scale| set(scale * style.em));
        let mut lines =
            fitting.into_iter().find(|lines| block_size(lines).y <= room.y).unwrap_or_else(|| set(0.6 * style.em));
        // A caption of many short lines may fit at no size. Its end gives way, and the parameters and the credit stay.
        let mut is_cut = false;
        while block_size(&lines).y > room.y
            && let Some(last) = lines.iter().rposition(|line| line.1 == TEXT).filter(|&last| last > 1)
        {
            lines.remove(last);
            is_cut = true;
        }
        if is_cut && let Some(last) = lines.iter_mut().rfind(|line| line.1 == TEXT) {
            last.0 = Text::new("…", last.0.size().y);
        }
        (!lines.is_empty()).then(|| Self::new(Content::Words(lines, alignment), style))
    }

    /// Draws the panel with the point `across` of the way along its bottom edge at `foot`.
    fn draw(&self, canvas: &mut Canvas, foot: Vec2, across: f32) {
        let low = (foot - self.size * Vec2::new(across, 1.0)).round();
        canvas.panel(low, low + self.size, 0.7 * self.padding, BACKING);
        match &self.content {
            Content::Legend(bar) => bar.draw(canvas, low + self.padding, TEXT),
            Content::Words(lines, alignment) => {
                let mut point = low + self.padding + Vec2::X * (alignment * (self.size.x - 2.0 * self.padding));
                for (line, ink) in lines {
                    let advance = Vec2::Y * (LINE_SPACING * line.size().y);
                    canvas.text(line, point + advance / 2.0, Vec2::new(*alignment, 0.5), *ink);
                    point += advance;
                }
            }
        }
    }
}

fn block_size(lines: &[(Text, Ink)]) -> Vec2 {
    let sizes = lines.iter().map(|line| line.0.size());
    sizes.fold(Vec2::ZERO, |block, line| Vec2::new(block.x.max(line.x), block.y + LINE_SPACING * line.y))
}

fn size_of(panel: &Option<Panel>) -> Vec2 {
    panel.as_ref().map_or(Vec2::ZERO, |panel| panel.size)
}

/// Returns how far the panels reach in from the bottom of a pinhole picture, or from a dome's rim.
pub fn draw(canvas: &mut Canvas, viewport: &Viewport, style: Style, annotations: &Annotations) -> f32 {
    let (size, em) = (canvas.size(), style.em);
    let bar = |legend| ColourBar::new(legend, em, (19.0 * em).min(0.42 * size.x).max(13.0 * em));
    let legend = annotations.legend.as_ref().map(|legend| Panel::new(Content::Legend(bar(legend)), style));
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
