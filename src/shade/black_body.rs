//! The colour and brightness of a black body, and how a frequency shift changes them.
//!
//! A black body at T, seen with the shift g, is exactly a black body at gT. Temperatures are carried as their base 2
//! logarithms, so that a shift is a sum and no extreme overflows.

use std::sync::LazyLock;

use glam::{DMat3, DVec3, Vec3A, Vec4};

use super::numerics::{clamp, exp2, log2, lookup};
use super::uniforms::Uniforms;

/// The table runs from 256 K, which is black to the eye, to 2⁴⁰ K.
pub const LOG2_COLDEST: f32 = 8.0;
pub const STEPS_PER_OCTAVE: f32 = 16.0;
pub const BLACK_BODY_STEPS: usize = 513;
/// 6500 K is white.
pub const LOG2_WHITE: f32 = 12.666_224;

/// Linear sRGB of unit luminance, then log₂ of the luminance. Both are relative to white.
pub static BLACK_BODIES: LazyLock<Vec<Vec4>> = LazyLock::new(|| {
    let observer: Vec<_> = (380..=780).step_by(5).map(f64::from).map(|nm| (nm, colour_matching(nm))).collect();
    let colour_and_luminance = |log2_temperature: f32| {
        // hc/k, in nanometre kelvins.
        let scale = 1.438_777e7 / f64::from(log2_temperature).exp2();
        let xyz: DVec3 = observer.iter().map(|&(nm, response)| response / (nm.powi(5) * (scale / nm).exp_m1())).sum();
        ((XYZ_TO_SRGB * xyz / xyz.y).max(DVec3::ZERO), xyz.y)
    };
    let white = colour_and_luminance(LOG2_WHITE);
    let entry = |step| {
        let (colour, luminance) = colour_and_luminance(LOG2_COLDEST + step as f32 / STEPS_PER_OCTAVE);
        let colour = colour / white.0;
        (colour / colour.dot(LUMINANCE)).extend((luminance / white.1).log2()).as_vec4()
    };
    (0..BLACK_BODY_STEPS).map(entry).collect()
});

pub const LUMINANCE: DVec3 = DVec3::new(0.2126, 0.7152, 0.0722);
const XYZ_TO_SRGB: DMat3 =
    DMat3::from_cols_array(&[3.2406, -0.9689, 0.0557, -1.5372, 1.8758, -0.2040, -0.4986, 0.0415, 1.0570]);

/// The CIE 1931 observer, in the multi-lobe fit of Wyman, Sloan and Shirley (2013).
fn colour_matching(nm: f64) -> DVec3 {
    let lobe = |peak: f64, below: f64, above: f64| {
        (-0.5 * ((nm - peak) / if nm < peak { below } else { above }).powi(2)).exp()
    };
    DVec3::new(
        1.056 * lobe(599.8, 37.9, 31.0) + 0.362 * lobe(442.0, 16.0, 26.7) - 0.065 * lobe(501.1, 20.4, 26.2),
        0.821 * lobe(568.8, 46.9, 40.5) + 0.286 * lobe(530.9, 16.3, 31.1),
        1.217 * lobe(437.0, 11.8, 36.0) + 0.681 * lobe(459.0, 26.0, 13.8),
    )
}

#[inline]
pub fn black_body(log2_temperature: f32) -> Vec4 {
    lookup(&BLACK_BODIES, (log2_temperature - LOG2_COLDEST) * STEPS_PER_OCTAVE)
}

/// The octaves by which a ray's shift moves the colour and the brightness. They differ when one is switched off.
#[derive(Clone, Copy)]
pub struct Shift {
    colour: f32,
    brightness: f32,
}

#[inline]
pub fn octaves_of(shift: f32) -> f32 {
    log2(clamp(shift, 1e-9, 1e9))
}

#[inline]
pub fn shift_of(uniforms: &Uniforms, shift: f32) -> Shift {
    let octaves = octaves_of(shift);
    Shift { colour: octaves * uniforms.colour_shift, brightness: octaves * uniforms.brightness_shift }
}

/// The light of a shifted black body, in units of the luminance whose log₂ is `reference`.
#[inline(always)]
pub fn shifted_light(log2_temperature: f32, shift: Shift, reference: f32) -> Vec3A {
    let seen = black_body(log2_temperature + shift.colour);
    let luminance =
        if shift.brightness == shift.colour { seen.w } else { black_body(log2_temperature + shift.brightness).w };
    Vec3A::from_vec4(seen) * exp2(clamp(luminance - reference, -100.0, 40.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn black_bodies_have_their_known_colours_and_limits() {
        assert!(black_body(LOG2_WHITE).abs_diff_eq(Vec4::new(1.0, 1.0, 1.0, 0.0), 3e-3));
        // The CIE's illuminant A, at 2856 K, is (1.845, 0.826, 0.233) in linear sRGB. Our white is 4% greener than D65.
        let lamp = black_body(2856_f32.log2()).truncate();
        assert!((lamp / glam::Vec3::new(1.845, 0.826, 0.233) - 1.0).abs().max_element() < 0.06, "{lamp}");
        // Rayleigh and Jeans: the visible light of a hot body grows as its temperature.
        assert!((black_body(31.0).w - black_body(30.0).w - 1.0).abs() < 1e-3);
    }
}
