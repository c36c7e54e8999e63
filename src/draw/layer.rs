//! A transparent layer to draw on. Only the tiles that are drawn on take memory.

use glam::{Vec3A, Vec4};

use super::canvas::Surface;
use super::{Ink, Level};

/// The side of a tile, in pixels.
pub const TILE: usize = 32;

pub struct Layer {
    width: usize,
    /// Row by row. Alpha is premultiplied.
    tiles: Vec<Option<Box<[Vec4; TILE * TILE]>>>,
}

impl Layer {
    pub fn new([width, height]: [u32; 2]) -> Self {
        let (width, height) = (width as usize, height as usize);
        Self { width, tiles: vec![None; width.div_ceil(TILE) * height.div_ceil(TILE)] }
    }

    /// The column and row of each inked tile's first pixel, and its ink in whole levels.
    pub fn tiles<L: Level>(&self) -> impl Iterator<Item = ([usize; 2], impl Iterator<Item = Vec4>)> {
        let across = self.width.div_ceil(TILE);
        self.tiles.iter().enumerate().filter_map(move |(index, tile)| {
            Some((
                [index % across * TILE, index / across * TILE],
                tile.as_ref()?.iter().map(|&ink| (ink * L::WHITE).round()),
            ))
        })
    }

    /// Blends as a GPU blends [`Self::tiles`], so that a window shows what a file holds.
    pub fn composite_over<L: Level>(&self, levels: &mut [L]) {
        let pixels = levels.as_chunks_mut::<3>().0;
        for ([left, top], inks) in self.tiles::<L>() {
            for (index, ink) in inks.enumerate().filter(|(_, ink)| ink.w > 0.0) {
                let pixel = &mut pixels[(top + index / TILE) * self.width + left + index % TILE];
                let blended = Vec3A::from_vec4(ink) + Vec3A::from(pixel.map(Into::into)) * (1.0 - ink.w / L::WHITE);
                *pixel = L::nearest(blended.min(Vec3A::splat(L::WHITE)));
            }
        }
    }
}

impl Surface for Layer {
    fn blend(&mut self, pixel: usize, ink: Ink) {
        let (x, y) = (pixel % self.width, pixel / self.width);
        let tile = self.tiles[y / TILE * self.width.div_ceil(TILE) + x / TILE]
            .get_or_insert_with(|| Box::new([Vec4::ZERO; _]));
        let held = &mut tile[y % TILE * TILE + x % TILE];
        *held = held.lerp(ink.with_w(1.0), ink.w);
    }
}
