//! A legend: its title, its colours and their numbers.

use glam::Vec2;

use super::canvas::{covering, distance_to_box};
use super::{Canvas, Ink, Scale, Text, ink, wrap};
use crate::shade::{ColourMap, Legend};

pub struct ColourBar {
    colours: ColourMap,
    title: Vec<Text>,
    note: Text,
    ticks: Vec<(f32, Text)>,
    em: f32,
    width: f32,
}

impl ColourBar {
    /// Text is `em` pixels high. The bar is `width` wide, or wider if its numbers need it.
    pub fn new(legend: &Legend, em: f32, width: f32) -> Self {
        let small = (0.88 * em).max(em.min(10.0));
        let numbers = |most_steps| {
            let scale = Scale::new(legend.range, most_steps);
            let ticks: Vec<_> = scale.ticks.iter().map(|(place, label)| (*place, Text::new(label, small))).collect();
            // A label at an end of the bar is moved inward by half its width.
            let needed = |pair: &[(f32, Text)]| {
                (1.5 * pair[0].1.size().x.max(pair[1].1.size().x) + 0.6 * em) / (pair[1].0 - pair[0].0).abs()
            };
            (ticks.windows(2).map(needed).fold(0.0, f32::max), ticks, scale)
        };
        let (needed, ticks, scale) = Some(numbers(8)).filter(|many| many.0 <= width).unwrap_or_else(|| numbers(5));
        let note = Text::new(&scale.note, small);
        let width = width.max(needed).max(note.size().x + 6.0 * em).round();
        let beside_note = if scale.note.is_empty() { width } else { width - note.size().x - 0.5 * em };
        Self { colours: legend.colours, title: wrap(&legend.title, em, beside_note), note, ticks, em, width }
    }

    fn title_height(&self) -> f32 {
        1.15 * self.em * self.title.len().max(1) as f32
    }

    pub fn size(&self) -> Vec2 {
        Vec2::new(self.width, self.title_height() + 2.2 * self.em)
    }

    pub fn draw(&self, canvas: &mut Canvas, corner: Vec2, text_ink: Ink) {
        let em = self.em;
        for (row, line) in self.title.iter().enumerate() {
            canvas.text(line, corner + Vec2::Y * (1.15 * em * row as f32), Vec2::ZERO, text_ink);
        }
        let low = (corner + Vec2::Y * (self.title_height() + 0.25 * em)).round();
        let high = low + Vec2::new(self.width, 0.65 * em).round();
        canvas.text(&self.note, Vec2::new(high.x, low.y - 0.4 * em), Vec2::ONE, text_ink);
        canvas.fill(low, high, |point| {
            let colour = self.colours.srgb(((point.x - low.x) / self.width).into());
            covering(ink(colour, 1.0), distance_to_box(point, low, high))
        });
        let thickness = (em / 16.0).round().max(1.0);
        for (place, label) in &self.ticks {
            let x = low.x + place * self.width;
            let tick = Vec2::new((x - thickness / 2.0).round().clamp(low.x, high.x - thickness), high.y);
            canvas.panel(tick, tick + Vec2::new(thickness, (0.25 * em).round()), 0.0, text_ink);
            let half = label.size().x / 2.0;
            let middle = Vec2::new(x.min(high.x - half).max(low.x + half), high.y + 0.35 * em);
            canvas.text(label, middle, Vec2::new(0.5, 0.0), text_ink);
        }
    }
}
