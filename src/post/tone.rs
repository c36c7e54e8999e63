//! From exposed light to stored levels: the tone map, the sRGB curve and the dither.

use glam::Vec3A;

/// Brings light of any brightness below 1. The curve acts on the brightest channel and the others keep their ratios,
/// so hue is kept; far above 1 the colour then fades toward white, as it does on film.
#[inline]
pub fn tone_map(light: Vec3A) -> Vec3A {
    /// Light this bright is halfway to white.
    const WHITENS_AT: f32 = 6.0;
    let peak = light.max_element();
    // A slight toe, middle grey nearly unchanged, and a shoulder some three stops long.
    let gain = (peak + 0.02) / ((peak + 0.03) * (peak * peak + 0.8).sqrt());
    let whiteness = peak * peak / (peak * peak + WHITENS_AT * WHITENS_AT);
    (light + (peak - light) * whiteness) * gain
}

/// The sRGB curve from 0 to 1, to within a third of a 16-bit level. Its power law is a Chebyshev fit in the fourth
/// root, which takes all three channels at once where `powf` would take one.
#[inline]
pub fn encode_srgb(linear: Vec3A) -> Vec3A {
    let root = linear.sqrt().sqrt();
    let square = root * root;
    let high = (root * -0.29424763 + 0.62100226) + square * 0.061734308;
    let low = (root * 0.14195827 - 0.059739012) + square * (root * -0.82528 + 1.3545727);
    Vec3A::select(linear.cmple(Vec3A::splat(0.0031308)), linear * 12.92, low + high * linear).min(Vec3A::ONE)
}

/// What to add to a level before rounding. The offsets follow the R2 sequence, which spreads them evenly over any
/// small patch. They stay short of ±½, so that a whole level, such as black or white, is never moved.
#[inline]
pub fn dither(x: usize, y: usize) -> f32 {
    let phase = (x as u32).wrapping_mul(0xC13F_A9A9).wrapping_add((y as u32).wrapping_mul(0x91E1_0DA5));
    phase.cast_signed() as f32 * (0.48 / (1u32 << 31) as f32)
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
