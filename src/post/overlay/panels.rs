//! The legend, the caption, the parameters and the credit, each on a dark backing.

use glam::Vec2;

use super::{BACKING, QUIET_TEXT, Style, TEXT};
use crate::draw::{Canvas, ColourBar, Ink, Text, wrap};
use crate::post::Annotations;
use crate::shade::Legend;

const LINE_SPACING: f32 = 1.2;
/// In pixels. Words that do not fit are not shrunk below this.
const SMALLEST_TEXT: f32 = 9.0;

enum Content {
    Legend(ColourBar),
    /// Lines, aligned at this fraction of the width.
    Words(Vec<(Text, Ink)>, f32),
}

/// Something to read, on its backing.
pub struct Panel {
    content: Content,
    padding: f32,
    pub size: Vec2,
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

    pub fn legend(legend: &Legend, style: Style, picture_width: f32) -> Self {
        let width = (19.0 * style.em).min(0.42 * picture_width).max(13.0 * style.em);
        Self::new(Content::Legend(ColourBar::new(legend, style.em, width)), style)
    }

    /// The caption over the parameters and the credit, in smaller type if they would otherwise outgrow `room`.
    pub fn words(annotations: &Annotations, style: Style, room: Vec2, alignment: f32) -> Option<Self> {
        let credit = annotations.credit.filter(|_| annotations.draws_credit).map_or("", |credit| credit.line);
        let set = |em: f32| -> Vec<(Text, Ink)> {
            let part = |text, height: f32, ink| {
                wrap(text, height.max(SMALLEST_TEXT), room.x - 1.2 * style.em).into_iter().map(move |line| (line, ink))
            };
            part(&annotations.caption, 1.2 * em, TEXT)
                .chain(part(&annotations.parameters, 0.94 * em, QUIET_TEXT))
                .chain(part(credit, 0.8 * em, QUIET_TEXT))
                .collect()
        };
        let mut fitting = [1.0, 0.85, 0.7].into_iter().map(|scale| set(scale * style.em));
        let mut lines = fitting.find(|lines| block_size(lines).y <= room.y).unwrap_or_else(|| set(0.6 * style.em));
        // A caption of many short lines may fit at no size. Its end is cut, and the parameters and the credit stay.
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
    pub fn draw(&self, canvas: &mut Canvas, foot: Vec2, across: f32) {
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
