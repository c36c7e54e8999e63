//! From exposed light to stored levels: the tone map, the sRGB curve and the dither.

use glam::Vec3A;

use crate::gpu::wgsl::{constants, files};

/// These give a slight toe, middle grey nearly unchanged, and a shoulder some three stops long.
const TOE: [f32; 2] = [0.02, 0.03];
const SHOULDER: f32 = 0.8;
/// Light this bright is halfway to white.
const WHITENS_AT: f32 = 6.0;
/// Where the sRGB curve's straight foot ends, and its slope. Above it, the coefficients of the powers of the fourth root.
const SRGB_FOOT: [f32; 2] = [0.0031308, 12.92];
const SRGB_FIT: [f32; 7] = [-0.059739012, 0.14195827, 1.3545727, -0.82528, 0.62100226, -0.29424763, 0.061734308];
const DITHER_STRIDES: [u32; 2] = [0xC13F_A9A9, 0x91E1_0DA5];
const DITHER_SCALE: f32 = 0.48 / (1u32 << 31) as f32;

pub fn wgsl() -> String {
    constants!(TOE, SHOULDER, WHITENS_AT, SRGB_FOOT, SRGB_FIT, DITHER_STRIDES, DITHER_SCALE) + files!("post/tone")
}

/// Brings light of any brightness below 1. The curve acts on the brightest channel and the others keep their ratios,
/// so hue is kept; far above 1 the colour then fades toward white, as it does on film.
#[inline]
pub fn tone_map(light: Vec3A) -> Vec3A {
    let peak = light.max_element();
    let gain = (peak + TOE[0]) / ((peak + TOE[1]) * (peak * peak + SHOULDER).sqrt());
    let whiteness = peak * peak / (peak * peak + WHITENS_AT * WHITENS_AT);
    (light + (peak - light) * whiteness) * gain
}

/// The sRGB curve from 0 to 1, to within a third of a 16-bit level. Its power law is a Chebyshev fit in the fourth
/// root, which takes all three channels at once where `powf` would take one.
#[inline]
pub fn encode_srgb(linear: Vec3A) -> Vec3A {
    let root = linear.sqrt().sqrt();
    let square = root * root;
    let high = (root * SRGB_FIT[5] + SRGB_FIT[4]) + square * SRGB_FIT[6];
    let low = (root * SRGB_FIT[1] + SRGB_FIT[0]) + square * (root * SRGB_FIT[3] + SRGB_FIT[2]);
    Vec3A::select(linear.cmple(Vec3A::splat(SRGB_FOOT[0])), linear * SRGB_FOOT[1], low + high * linear).min(Vec3A::ONE)
}

/// What to add to a level before rounding. The offsets follow the R2 sequence, which spreads them evenly over any
/// small patch. They stay short of ±½, so that a whole level, such as black or white, is never moved.
#[inline]
pub fn dither(x: usize, y: usize) -> f32 {
    let phase = (x as u32).wrapping_mul(DITHER_STRIDES[0]).wrapping_add((y as u32).wrapping_mul(DITHER_STRIDES[1]));
    phase.cast_signed() as f32 * DITHER_SCALE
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
    fn the_srgb_curve_inverts_the_standards_decoding() {
        for level in (0..=65535).map(|level| f64::from(level) / 65535.0) {
            let linear = if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) };
            assert!((f64::from(encode_srgb(Vec3A::splat(linear as f32)).x) - level).abs() < 0.3 / 65535.0, "{level}");
        }
        assert_eq!(encode_srgb(Vec3A::Y), Vec3A::Y);
    }
}
