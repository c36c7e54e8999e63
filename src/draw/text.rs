//! Lines of text, in Ubuntu Light (Ubuntu Font Licence 1.0), with Hack (MIT and Bitstream Vera licences) for the signs
//! that it lacks. Both come from the `epaint_default_fonts` crate.

mod accents;

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, Glyph, ScaleFont, point};
use glam::{IVec2, Vec2};
use unicode_normalization::char::is_combining_mark;

use super::canvas::{Canvas, Ink, bilinear};

static FONTS: LazyLock<[FontRef<'static>; 2]> = LazyLock::new(|| {
    [epaint_default_fonts::UBUNTU_LIGHT, epaint_default_fonts::HACK_REGULAR]
        .map(|bytes| FontRef::try_from_slice(bytes).expect("the built-in fonts are valid"))
});

fn font_with(letter: char) -> Option<&'static FontRef<'static>> {
    FONTS.iter().find(|font| font.glyph_id(letter).0 != 0)
}

/// Superscripts are set as small raised glyphs, since neither font has them all.
pub const SUPERSCRIPTS: [(char, char); 11] = [
    ('0', '⁰'),
    ('1', '¹'),
    ('2', '²'),
    ('3', '³'),
    ('4', '⁴'),
    ('5', '⁵'),
    ('6', '⁶'),
    ('7', '⁷'),
    ('8', '⁸'),
    ('9', '⁹'),
    ('−', '⁻'),
];

/// The face is light, and at small sizes its strokes are thinner than a pixel. So partial coverage is boosted: fully up
/// to this height in pixels, and less above it.
const FULL_BOOST_HEIGHT: f32 = 14.0;
const LEAST_BOOST: f32 = 0.4;

/// One line, laid out.
pub struct Text {
    glyphs: Vec<(&'static FontRef<'static>, Glyph)>,
    size: Vec2,
}

impl Text {
    /// `height` is in pixels, from the ascenders to the descenders.
    pub fn new(text: &str, height: f32) -> Self {
        let baseline = FONTS[0].as_scaled(height).ascent().round();
        let (mut glyphs, mut x, mut ink) = (Vec::new(), 0.0, None);
        let has_glyph = |letter| font_with(letter).is_some();
        for letter in accents::normalize(text, has_glyph) {
            if is_combining_mark(letter) {
                glyphs.extend(ink.as_mut().and_then(|ink| accents::place(letter, height, ink, font_with)));
                continue;
            }
            let (letter, scale, y) = match SUPERSCRIPTS.iter().find(|pair| pair.1 == letter) {
                Some(&(plain, _)) => (plain, 0.72 * height, baseline - (0.3 * height).round()),
                None => (letter, height, baseline),
            };
            let font = font_with(letter).unwrap_or(&FONTS[0]);
            let id = font.glyph_id(letter);
            let glyph = id.with_scale_and_position(scale, point(x, y));
            ink = accents::ink_of(font, &glyph);
            glyphs.push((font, glyph));
            x += font.as_scaled(scale).h_advance(id);
        }
        Self { glyphs, size: Vec2::new(x, height) }
    }

    pub fn size(&self) -> Vec2 {
        self.size
    }

    fn mask(&self) -> Mask {
        let margin = (self.size.y / 4.0).ceil();
        let size = (self.size + 2.0 * margin).ceil().as_ivec2();
        let mut mask = Mask { margin, size, cells: vec![0.0; size.element_product() as usize] };
        let boost = (FULL_BOOST_HEIGHT / self.size.y).clamp(LEAST_BOOST, 1.0);
        for outline in self.glyphs.iter().filter_map(|(font, glyph)| font.outline_glyph(glyph.clone())) {
            let corner = (Vec2::new(outline.px_bounds().min.x, outline.px_bounds().min.y) + margin).as_ivec2();
            outline.draw(|x, y, coverage| {
                if let Some(index) = mask.index(corner + IVec2::new(x as i32, y as i32)) {
                    let coverage = coverage.min(1.0);
                    mask.cells[index] = (mask.cells[index] + coverage * (1.0 + boost * (1.0 - coverage))).min(1.0);
                }
            });
        }
        mask
    }
}

impl Canvas<'_> {
    /// Text whose `anchor`, as a fraction of its width and height, is at `point`.
    pub fn text(&mut self, text: &Text, point: Vec2, anchor: Vec2, ink: Ink) {
        let (corner, mask) = ((point - text.size() * anchor).round(), text.mask());
        let (low, high) = (corner - mask.margin, corner + text.size() + mask.margin);
        self.fill(low, high, |point| ink.with_w(ink.w * mask.coverage(point - corner)));
    }
}

/// How much of each pixel a text covers.
struct Mask {
    /// Room for accents and overhangs.
    margin: f32,
    size: IVec2,
    cells: Vec<f32>,
}

impl Mask {
    fn index(&self, cell: IVec2) -> Option<usize> {
        (cell.cmpge(IVec2::ZERO).all() && cell.cmplt(self.size).all()).then(|| (cell.y * self.size.x + cell.x) as usize)
    }

    /// At a point measured from the text's top left corner.
    fn coverage(&self, point: Vec2) -> f32 {
        bilinear(point + self.margin - 0.5, |cell| self.index(cell).map_or(0.0, |index| self.cells[index]))
    }
}

/// Breaks text into lines of at most `width`: at its own line ends, at spaces, and within a word that is too long.
pub fn wrap(text: &str, height: f32, width: f32) -> Vec<Text> {
    let fits = |line: &str| Text::new(line, height).size.x <= width;
    let mut lines = Vec::new();
    for paragraph in text.trim().lines() {
        let mut line = String::new();
        for word in paragraph.split([' ', '\t']).filter(|word| !word.is_empty()) {
            let longer = if line.is_empty() { word.to_owned() } else { format!("{line} {word}") };
            if fits(&longer) {
                line = longer;
                continue;
            }
            lines.extend((!line.is_empty()).then(|| std::mem::take(&mut line)));
            for letter in word.chars() {
                if !line.is_empty() && !fits(&format!("{line}{letter}")) {
                    lines.push(std::mem::take(&mut line));
                }
                line.push(letter);
            }
        }
        lines.push(line);
    }
    lines.iter().map(|line| Text::new(line, height)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_loses_no_letter_and_keeps_within_the_width() {
        let text = format!("a tide of some words\r\nthen {}", "w".repeat(40));
        let lines = wrap(&text, 16.0, 100.0);
        assert!(lines.len() > 5 && lines.iter().all(|line| line.size.x <= 100.0));
        let space = FONTS[0].glyph_id(' ');
        let letters = lines.iter().flat_map(|line| &line.glyphs).filter(|glyph| glyph.1.id != space).count();
        assert_eq!(letters, text.split_whitespace().map(str::len).sum::<usize>());
    }

    #[test]
    fn a_combining_accent_joins_its_letter() {
        let ids = |text| Text::new(text, 40.0).glyphs.iter().map(|glyph| glyph.1.id).collect::<Vec<_>>();
        assert_eq!(ids("Poincare\u{301}, Go\u{308}del\u{200D}\u{FE0F}"), ids("Poincaré, Gödel"));
        // No font has these letters whole.
        for (text, base, above, below) in [
            ("v\u{307}", "v", 1, 0),
            ("Q\u{308}", "Q", 1, 0),
            ("r\u{20D7}", "r", 1, 0),
            ("ệ", "e", 1, 1),
            ("ẫ", "a", 2, 0),
        ] {
            let (marked, plain) = (Text::new(text, 40.0), Text::new(base, 40.0));
            assert!(marked.size == plain.size && marked.glyphs.iter().all(|glyph| glyph.1.id.0 != 0), "{text}");
            let inks: Vec<_> =
                marked.glyphs.iter().map(|(font, glyph)| accents::ink_of(font, glyph).unwrap()).collect();
            let (letter, marks) = inks.split_first().unwrap();
            assert!(marks.iter().all(|mark| (mark.min.x + mark.max.x - letter.min.x - letter.max.x).abs() < 1e-4));
            assert_eq!(marks.iter().filter(|mark| mark.max.y < letter.min.y).count(), above, "{text}");
            assert_eq!(marks.iter().filter(|mark| mark.min.y > letter.max.y).count(), below, "{text}");
        }
    }

    #[test]
    fn the_signs_of_physics_have_glyphs() {
        assert!(Text::new("κσΘωπ−×°·≤≈→…√10⁻⁴", 16.0).glyphs.iter().all(|glyph| glyph.1.id.0 != 0));
    }
}
