//! Combining accents. The fonts have few, so a letter takes its composed form, or else the accent is placed on it here.

use ab_glyph::{Font, FontRef, Glyph, Rect, ScaleFont, point};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

/// Combining marks, the free-standing sign that looks like them, and its size beside the letter's.
const FALLBACKS: [(&str, char, f32); 14] = [
    ("\u{300}", '`', 1.0),
    ("\u{301}", '´', 1.0),
    ("\u{302}\u{32D}", 'ˆ', 1.0),
    ("\u{303}\u{330}\u{342}", '˜', 1.0),
    ("\u{304}\u{305}\u{331}\u{332}", '¯', 1.0),
    ("\u{306}\u{32E}", '˘', 1.0),
    ("\u{307}\u{323}", '˙', 1.0),
    ("\u{308}\u{324}", '¨', 1.0),
    ("\u{30A}\u{325}", '˚', 1.0),
    ("\u{30B}", '˝', 1.0),
    ("\u{30C}", 'ˇ', 1.0),
    ("\u{326}\u{327}", '¸', 1.0),
    ("\u{328}", '˛', 1.0),
    ("\u{20D7}", '→', 0.6),
];

/// The letters to set: composed where a font has the composed one, and otherwise a letter followed by its marks.
pub fn normalize(text: &str, has_glyph: impl Fn(char) -> bool) -> Vec<char> {
    // Joiners, direction marks and the like have no shape.
    let is_invisible = |letter: &char| {
        letter.is_control()
            || matches!(letter, '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{FEFF}')
    };
    let letters: Vec<char> = text.chars().filter(|letter| !is_invisible(letter)).collect();
    let mut normalized = Vec::new();
    for cluster in letters.chunk_by(|_, &next| is_combining_mark(next)) {
        let forms =
            [cluster.to_vec(), cluster.iter().copied().nfc().collect(), cluster.iter().copied().nfd().collect()];
        let usable = forms.iter().filter(|form| has_glyph(form[0]));
        normalized.extend(usable.min_by_key(|form| form.len()).unwrap_or(&forms[0]));
    }
    normalized
}

/// The box round a glyph's outline, not rounded to pixels. A blank has none.
pub fn ink_of(font: &FontRef<'_>, glyph: &Glyph) -> Option<Rect> {
    let (bounds, scale) = (font.outline(glyph.id)?.bounds, font.as_scaled(glyph.scale).scale_factor());
    let (top, bottom) = (bounds.min.y.max(bounds.max.y), bounds.min.y.min(bounds.max.y));
    let corner = |x: f32, y: f32| glyph.position + point(x * scale.horizontal, -y * scale.vertical);
    Some(Rect { min: corner(bounds.min.x, top), max: corner(bounds.max.x, bottom) })
}

/// Centres a mark above or below `ink`, which grows to hold it. A mark that no font can show is left out.
pub fn place<'a>(
    mark: char,
    height: f32,
    ink: &mut Rect,
    font_with: impl Fn(char) -> Option<&'a FontRef<'a>>,
) -> Option<(&'a FontRef<'a>, Glyph)> {
    let fallback = FALLBACKS.iter().find(|entry| entry.0.contains(mark));
    let (sign, size) = fallback.map_or((mark, 1.0), |entry| (entry.1, entry.2));
    let font = font_with(sign)?;
    let mut glyph = font.glyph_id(sign).with_scale(size * height);
    let (own, gap) = (ink_of(font, &glyph)?, 0.06 * height);
    // Unicode's classes for marks that hang from a letter, and for those that stand below it.
    let y = match canonical_combining_class(mark) {
        202 => ink.max.y - own.min.y,
        220 => ink.max.y + gap - own.min.y,
        _ => ink.min.y - gap - own.max.y,
    };
    glyph.position = point(ink.min.x.midpoint(ink.max.x) - own.min.x.midpoint(own.max.x), y);
    (ink.min.y, ink.max.y) = (ink.min.y.min(y + own.min.y), ink.max.y.max(y + own.max.y));
    Some((font, glyph))
}
