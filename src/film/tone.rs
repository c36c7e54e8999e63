//! From exposed light to stored levels: the tone map, the sRGB curve and the dither.

use std::sync::LazyLock;

use glam::Vec3A;

/// Brings light of any brightness below 1. The curve acts on the brightest channel and the others keep their ratios,
/// so hue is kept; far above 1 the colour then fades toward white, as it does on film.
#[inline]
pub fn tone_map(light: Vec3A) -> Vec3A {
    /// Light this bright is halfway to white.
    const WHITENS_AT: f32 = 8.0;
    let peak = light.max_element();
    // A slight toe, middle grey nearly unchanged, and a shoulder some five stops long.
    let gain = (peak + 0.02) / (peak * (peak + 0.62) + 0.03);
    let whiteness = peak * peak / (peak * peak + WHITENS_AT * WHITENS_AT);
    (light + (peak - light) * whiteness) * gain
}

const STEPS: usize = 1024;

/// The sRGB curve, as a value and a slope at even steps of the square root of its argument, where it is nearly straight.
pub struct Srgb([[f32; 2]; STEPS + 1]);

pub static SRGB: LazyLock<Srgb> = LazyLock::new(|| {
    let curve = |step: usize| {
        let linear = (step as f64 / STEPS as f64).powi(2);
        if linear <= 0.0031308 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
    };
    Srgb(std::array::from_fn(|step| [curve(step) as f32, (curve(step + 1) - curve(step)) as f32]))
});

impl Srgb {
    /// Encodes linear values that lie between 0 and 1, to well within a 16-bit level.
    #[inline]
    pub fn encode(&self, linear: Vec3A) -> Vec3A {
        let places = (linear.sqrt() * STEPS as f32).to_array();
        Vec3A::from(places.map(|place| {
            let step = (place as u32).min(STEPS as u32);
            let [value, slope] = self.0[step as usize];
            value + slope * (place - step as f32)
        }))
    }
}

/// What to add to a level before rounding down. The thresholds follow the R2 sequence, which spreads them evenly over
/// any small patch. They keep clear of 0 and 1, so that a whole level, such as black or white, is never moved.
#[inline]
pub fn dither_threshold(x: usize, y: usize) -> f32 {
    let phase = (x as u32).wrapping_mul(0xC13F_A9A9).wrapping_add((y as u32).wrapping_mul(0x91E1_0DA5));
    0.02 + (phase >> 8) as f32 * (0.96 / (1 << 24) as f32)
}

/// A channel's stored value.
pub trait Level: bytemuck::Pod + Into<f32> + Send + Sync {
    const WHITE: f32;
    /// Rounds down.
    fn of(level: f32) -> Self;
}

impl Level for u8 {
    const WHITE: f32 = 255.0;
    #[inline]
    fn of(level: f32) -> Self {
        level as Self
    }
}

impl Level for u16 {
    const WHITE: f32 = 65535.0;
    #[inline]
    fn of(level: f32) -> Self {
        level as Self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tone_map_keeps_hue_and_order_and_ends_in_white() {
        let orange = Vec3A::new(1.0, 0.4, 0.1);
        let hue = |colour: Vec3A| (colour.y - colour.z) / (colour.x - colour.z);
        let shown: Vec<Vec3A> =
            (-40..24).map(|half_stops| tone_map(orange * 2f32.powf(half_stops as f32 / 2.0))).collect();
        assert!(shown.windows(2).all(|pair| pair[0].cmplt(pair[1]).all() && pair[1].max_element() < 1.0));
        assert!(shown[..54].iter().all(|&colour| (hue(colour) - hue(orange)).abs() < 1e-3));
        assert!(shown[63].min_element() > 0.999);
        assert_eq!(tone_map(Vec3A::ZERO), Vec3A::ZERO);
    }

    #[test]
    fn the_srgb_table_inverts_the_standards_decoding() {
        for level in (0..=65535).map(|level| f64::from(level) / 65535.0) {
            let linear = if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) };
            assert!((f64::from(SRGB.encode(Vec3A::splat(linear as f32)).x) - level).abs() < 0.3 / 65535.0, "{level}");
        }
    }
}
