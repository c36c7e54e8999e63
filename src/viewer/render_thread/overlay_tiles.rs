//! A picture's overlays, as tiles that the window draws over it. They are always at the window's size.

use std::sync::Arc;

use egui::{Color32, ColorImage, Mesh, Rect, TextureId, pos2, vec2};

use crate::camera::Viewport;
use crate::draw::TILE;
use crate::post::Overlays;

/// The tiles in a row of the atlas.
const ACROSS: usize = 64;

pub struct OverlayTiles {
    pub atlas: Arc<ColorImage>,
    /// Where each tile goes, in a picture of this size.
    corners: Vec<[usize; 2]>,
    size: egui::Vec2,
}

impl OverlayTiles {
    pub fn new(overlays: &Overlays, viewport: &Viewport) -> Self {
        let (mut corners, mut pixels) = (Vec::new(), vec![Color32::TRANSPARENT; ACROSS * TILE]);
        for (eye, layer) in overlays.layers(viewport).enumerate() {
            for ([left, top], inks) in layer.tiles::<u8>() {
                let start = corners.len() / ACROSS * ACROSS * TILE * TILE + corners.len() % ACROSS * TILE;
                pixels.resize((corners.len() + 1).next_multiple_of(ACROSS) * TILE * TILE, Color32::TRANSPARENT);
                for (index, ink) in inks.enumerate() {
                    let [r, g, b, a] = ink.to_array().map(|level| level as u8);
                    pixels[start + index / TILE * ACROSS * TILE + index % TILE] =
                        Color32::from_rgba_premultiplied(r, g, b, a);
                }
                corners.push([left, top + eye * viewport.height as usize]);
            }
        }
        let atlas = Arc::new(ColorImage::new([ACROSS * TILE, pixels.len() / (ACROSS * TILE)], pixels));
        Self {
            atlas,
            corners,
            size: vec2(viewport.width as f32, (viewport.height as usize * overlays.outlines.len()) as f32),
        }
    }

    /// For a picture that fills `place`, with the atlas in this texture.
    pub fn mesh(&self, texture: TextureId, place: Rect) -> Mesh {
        let (mut mesh, atlas) =
            (Mesh::with_texture(texture), egui::Vec2::from(self.atlas.size.map(|side| side as f32)));
        let tile = |[x, y]: [usize; 2], within: egui::Vec2| {
            Rect::from_min_size(pos2(x as f32 / within.x, y as f32 / within.y), egui::Vec2::splat(TILE as f32) / within)
        };
        for (index, &corner) in self.corners.iter().enumerate() {
            let (share, source) =
                (tile(corner, self.size), tile([index % ACROSS * TILE, index / ACROSS * TILE], atlas));
            let on_screen =
                Rect::from_min_max(place.lerp_inside(share.min.to_vec2()), place.lerp_inside(share.max.to_vec2()));
            mesh.add_rect_with_uv(on_screen, source, Color32::WHITE);
        }
        mesh
    }
}
