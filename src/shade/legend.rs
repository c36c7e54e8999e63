//! Colour scales: what a painted colour means.

use glam::Vec4;
use serde::{Deserialize, Serialize};

use super::numerics::{decode_srgb, lookup};
use crate::spacetime::horizon::Field;

/// How many colours of a map are tabulated.
pub const PALETTE_SIZE: usize = 256;

/// Perceptually uniform colour maps, and one that diverges from its middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ColourMap {
    Viridis,
    Inferno,
    Magma,
    Plasma,
    Cividis,
    /// Blue for low values, through white, to red.
    Diverging,
}

impl ColourMap {
    pub fn usual_for(field: Field) -> Self {
        match field {
            Field::Curvature => Self::Magma,
            Field::SurfaceGravity => Self::Viridis,
            Field::Heating => Self::Inferno,
        }
    }

    /// The sRGB colour at `fraction` of the way from the low end to the high end.
    pub fn srgb(self, fraction: f64) -> [u8; 3] {
        let fraction = if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) };
        match self {
            Self::Viridis => colorous::VIRIDIS.eval_continuous(fraction),
            Self::Inferno => colorous::INFERNO.eval_continuous(fraction),
            Self::Magma => colorous::MAGMA.eval_continuous(fraction),
            Self::Plasma => colorous::PLASMA.eval_continuous(fraction),
            Self::Cividis => colorous::CIVIDIS.eval_continuous(fraction),
            Self::Diverging => colorous::RED_BLUE.eval_continuous(1.0 - fraction),
        }
        .into_array()
    }

    /// The map as paint, in linear sRGB.
    pub(super) fn palette(self) -> Vec<Vec4> {
        let paint = |step: usize| {
            let [r, g, b] =
                self.srgb(step as f64 / (PALETTE_SIZE - 1) as f64).map(|c| decode_srgb(f32::from(c) / 255.0));
            Vec4::new(r, g, b, 1.0)
        };
        (0..PALETTE_SIZE).map(paint).collect()
    }
}

/// A linear colour scale with its numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    /// The quantity and its unit.
    pub title: String,
    pub colours: ColourMap,
    pub range: [f64; 2],
}

pub fn palette_colour(palette: &[Vec4], fraction: f32) -> Vec4 {
    lookup(palette, fraction * (PALETTE_SIZE - 1) as f32)
}
