//! The grid sky's labels. Columns are lettered A to X from a panorama's left, and rows numbered 1 to 10 from its top.

use ab_glyph::{Font, FontRef, PxScale, ScaleFont, point};
use image::{DynamicImage, Rgba, RgbaImage};

use super::panorama::{Placement, resample};
use crate::error::{Error, Result};
use crate::shade::cube::CubeMap;
use crate::shade::grid::GRID_SPACING;

/// The pixels across one of the grid's cells.
const CELL: u32 = 80;

pub fn draw() -> Result<CubeMap> {
    let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).map_err(Error::failure)?;
    // Coverage goes in the alpha, which is linear.
    let mut image = RgbaImage::new(24 * CELL, 12 * CELL);
    for (row, (column, letter)) in (1..=10).flat_map(|row| (0..).zip('A'..='X').map(move |column| (row, column))) {
        let circle = ((row as f32 + 0.5) * GRID_SPACING).sin();
        let height = CELL as f32 * (0.5 * circle).min(0.36);
        let scale = PxScale { x: height / circle, y: height };
        let (label, advance) = (format!("{letter}{row}"), font.as_scaled(scale).h_advance(font.glyph_id(letter)));
        let left = (column as f32 + 0.5) * CELL as f32 - 0.5 * advance * label.len() as f32;
        for (place, character) in label.chars().enumerate() {
            let origin = point(left + advance * place as f32, (row as f32 + 0.5) * CELL as f32 + 0.31 * height);
            let glyph = font.glyph_id(character).with_scale_and_position(scale, origin);
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, cover| {
                let ink = &mut image[(corner.x as u32 + x, corner.y as u32 + y)];
                *ink = Rgba([255, 255, 255, ink[3].max((cover * 255.0) as u8)]);
            });
        }
    }
    let whole = Placement::whole(image.dimensions().into());
    Ok(resample(&DynamicImage::ImageRgba8(image), whole, 8 * CELL as usize))
}
