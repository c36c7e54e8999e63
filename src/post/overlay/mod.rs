//! What is drawn over a finished picture.

mod companion;
mod panels;
mod projection;

use glam::Vec2;

use super::{Annotations, Pixels};
use crate::camera::Viewport;
use crate::draw::{Canvas, Ink, Layer, Text, ink};

const TEXT: Ink = ink([244, 244, 248], 1.0);
const QUIET_TEXT: Ink = ink([200, 206, 218], 1.0);
/// Lies behind text and lines, so that they read against a bright disk.
const BACKING: Ink = ink([4, 5, 10], 0.68);
const OUTLINE: Ink = ink([120, 225, 255], 0.95);

/// A smaller picture has no room for words, and gets only the lines.
const SMALLEST_WITH_WORDS: Vec2 = Vec2::new(200.0, 120.0);
/// Ordinary text is at least so many pixels high, however small the picture.
const SMALLEST_EM: f32 = 10.0;

/// All that is drawn over one picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Overlays {
    /// One eye's picture.
    pub viewport: Viewport,
    pub annotations: Annotations,
    /// For each eye, points on the edge of the undeformed shadow, in pixels, in no order and at most a pixel apart.
    pub outlines: Vec<Vec<[f32; 2]>>,
}

impl Overlays {
    /// The width and height of the whole picture.
    pub fn size(&self) -> [u32; 2] {
        [self.viewport.width, self.viewport.height * self.outlines.len() as u32]
    }

    /// A layer for each eye, drawn for a picture of the same camera that may have another size.
    pub fn layers(&self, viewport: &Viewport) -> impl Iterator<Item = Layer> {
        let [scale, offset] = self.viewport.mapping_to(viewport).map(|part| part.as_vec2());
        self.outlines.iter().map(move |outline| {
            let outline: Vec<_> =
                outline.iter().map(|&point| (Vec2::from(point) * scale + offset).to_array()).collect();
            let mut layer = Layer::new([viewport.width, viewport.height]);
            draw(&mut Canvas::over(&mut layer, viewport), viewport, &self.annotations, &outline);
            layer
        })
    }

    pub fn draw_on(&self, pixels: &mut Pixels) {
        let (layers, length) =
            (self.layers(&self.viewport), 3 * self.viewport.width as usize * self.viewport.height as usize);
        match pixels {
            Pixels::Eight(levels) => {
                layers.zip(levels.chunks_mut(length)).for_each(|(layer, eye)| layer.composite_over(eye))
            }
            Pixels::Sixteen(levels) => {
                layers.zip(levels.chunks_mut(length)).for_each(|(layer, eye)| layer.composite_over(eye))
            }
            Pixels::Linear(_) => {}
        }
    }
}

/// Sizes that suit one picture, in pixels.
#[derive(Clone, Copy)]
struct Style {
    /// The height of ordinary text.
    em: f32,
    stroke: f32,
    has_words: bool,
}

impl Style {
    fn new(viewport: &Viewport, size: Vec2) -> Self {
        let em = projection::text_height(viewport, size).max(SMALLEST_EM);
        Self { em, stroke: (em / 11.0).max(1.2), has_words: size.cmpge(SMALLEST_WITH_WORDS).all() }
    }

    /// The room between a label's words and its edge.
    fn label_padding(self) -> Vec2 {
        Vec2::new(0.5, 0.25) * self.em
    }

    fn label_size(self, text: &Text) -> Vec2 {
        text.size() + 2.0 * self.label_padding()
    }

    /// A few words on their own backing.
    fn label(self, canvas: &mut Canvas, text: &Text, centre: Vec2, ink: Ink) {
        let half = self.label_size(text) / 2.0;
        canvas.panel((centre - half).round(), (centre + half).round(), 0.35 * self.em, BACKING);
        canvas.text(text, centre, Vec2::splat(0.5), ink);
    }

    /// Draws a figure twice: wide and dark, then thin in `ink`.
    fn with_halo(self, ink: Ink, mut draw: impl FnMut(f32, Ink)) {
        draw(2.0 * self.stroke + 1.0, BACKING.with_w(0.35));
        draw(self.stroke, ink);
    }
}

/// Draws the annotations, and the undeformed shadow's `outline`, on one eye's picture.
fn draw(canvas: &mut Canvas, viewport: &Viewport, annotations: &Annotations, outline: &[[f32; 2]]) {
    let style = Style::new(viewport, canvas.size());
    style.with_halo(OUTLINE, |width, ink| canvas.curve(outline.iter().map(|&point| point.into()), width, ink));
    if let Some(split) = annotations.split {
        draw_split(canvas, viewport, style, split as f32);
    }
    let taken = if style.has_words { projection::draw_panels(canvas, viewport, style, annotations) } else { 0.0 };
    if let Some(direction) = annotations.companion {
        companion::draw(canvas, viewport, style, taken, annotations.hole, direction);
    }
}

fn draw_split(canvas: &mut Canvas, viewport: &Viewport, style: Style, split: f32) {
    let (size, em) = (canvas.size(), style.em);
    let x = (split * size.x).round();
    if 0.0 < x && x < size.x {
        style
            .with_halo(TEXT.with_w(0.6), |width, ink| canvas.line(Vec2::new(x, 0.0), Vec2::new(x, size.y), width, ink));
    }
    if !style.has_words {
        return;
    }
    let y = projection::split_label_y(viewport, size, em);
    for (side, words) in [(-1.0, "no tide"), (1.0, "with tide")] {
        let text = Text::new(words, em);
        let half = style.label_size(&text).x / 2.0;
        let centre = Vec2::new(x + side * (half + 0.5 * em), y);
        if (half..=size.x - half).contains(&centre.x) {
            style.label(canvas, &text, centre, TEXT);
        }
    }
}
