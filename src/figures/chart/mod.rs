//! Figures that stand alone, dark on white: a map of the sphere, and a plot against time.

mod map;
mod plot;

use std::io::{self, Write};

use glam::Vec2;

use crate::draw::{Canvas, Ink, Text, ink, wrap};
use crate::post::png;
pub use map::SphereMap;
pub use plot::{Graph, Plot};

/// The least width and height in which a chart is legible.
pub const SMALLEST_CHART: [u32; 2] = [400, 300];

const TEXT: Ink = ink([24, 26, 32], 1.0);
const QUIET: Ink = ink([96, 100, 112], 1.0);

/// A chart's heading.
pub struct Heading {
    pub title: String,
    pub subtitle: String,
}

pub trait Chart {
    fn heading(&self) -> &Heading;

    /// Draws within the box from `low` to `high`, with text `em` pixels high.
    fn draw(&self, canvas: &mut Canvas, low: Vec2, high: Vec2, em: f32);

    /// Writes a PNG that is at least [`SMALLEST_CHART`] in size.
    fn write(&self, size: [u32; 2], out: impl Write) -> io::Result<()> {
        let mut pixels = vec![u8::MAX; 3 * size[0] as usize * size[1] as usize];
        let mut surface = &mut pixels[..];
        let mut canvas = Canvas::new(&mut surface, size);
        let em = (canvas.size() / Vec2::new(64.0, 38.0)).min_element().max(10.0);
        let (mut low, high) = (Vec2::new(1.5, 1.0) * em, canvas.size() - Vec2::new(1.5, 1.0) * em);
        let Heading { title, subtitle } = self.heading();
        for (words, height, ink) in [(title, 1.45 * em, TEXT), (subtitle, 0.9 * em, QUIET)] {
            for line in wrap(words, height, high.x - low.x).iter().take(2) {
                canvas.text(line, low, Vec2::ZERO, ink);
                low.y += 1.2 * height;
            }
        }
        self.draw(&mut canvas, low + Vec2::Y * (0.5 * em), high, em);
        png::write(out, size, ::png::BitDepth::Eight, &pixels, Default::default())
    }
}

fn write_label(canvas: &mut Canvas, words: &str, em: f32, point: Vec2, anchor: [f32; 2], ink: Ink) {
    canvas.text(&Text::new(words, em), point, anchor.into(), ink);
}
