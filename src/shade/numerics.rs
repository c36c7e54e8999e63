//! Elementary functions that are cheap enough for every pixel, where a call to the system's library is not.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Vec2, Vec3A, Vec4};

/// Like `f32::clamp`, but NaN becomes `low`, so that nothing downstream meets one.
#[inline]
pub fn clamp(x: f32, low: f32, high: f32) -> f32 {
    let x = if x > low { x } else { low };
    if x < high { x } else { high }
}

#[inline]
pub fn floor(x: f32) -> i32 {
    let whole = x as i32;
    whole.wrapping_sub(i32::from(x < whole as f32))
}

/// A whole part and a rest from 0 to 1 inclusive, to interpolate with. It is far quicker than a cast, which saturates.
#[inline]
pub fn split(x: f32) -> (usize, f32) {
    // Adding this leaves the nearest integer in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let rounded = (x - 0.5) + ROUNDER;
    ((rounded.to_bits() & 0x3f_ffff) as usize, x - (rounded - ROUNDER))
}

/// Smoothstep: rises smoothly from 0 to 1 as `x` does.
#[inline]
pub fn ease(x: f32) -> f32 {
    let x = clamp(x, 0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// For positive `x`, within 1e-5.
#[inline]
pub fn log2(x: f32) -> f32 {
    const ROOT_HALF: i32 = 0x3f35_04f3;
    let exponent = (x.to_bits() as i32).wrapping_sub(ROOT_HALF) >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32));
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    exponent as f32 + t * (2.885_39 + t * t * (0.961_6 + t * t * 0.597))
}

/// Exact at the powers of two, and straight between them. It chooses levels of detail.
#[inline]
pub fn rough_log2(x: f32) -> f32 {
    (x.to_bits() as i32).wrapping_sub(127 << 23) as f32 / 8_388_608.0
}

/// Within 1e-5 of its value. The power is held to ±100.
#[inline]
pub fn exp2(x: f32) -> f32 {
    let x = clamp(x, -100.0, 100.0);
    let (biased, _) = split(x + 127.5);
    let t = x - (biased as i32 - 127) as f32;
    let series =
        1.0 + t * (std::f32::consts::LN_2 + t * (0.240_223_5 + t * (0.055_504_1 + t * (0.009_666 + t * 0.001_339))));
    f32::from_bits((biased as u32) << 23) * series
}

/// arctan x/x as a series in x², up to 1.
pub const ARCTANGENT: [f32; 5] = [0.999_866, -0.330_299_5, 0.180_141, -0.085_133, 0.020_835_1];

/// The angle of the point (x, y), within 2e-5.
#[inline]
pub fn angle_of(x: f32, y: f32) -> f32 {
    let (short, long) = if y.abs() > x.abs() { (x, y) } else { (y, x) };
    let t = short.abs() / (long.abs() + 1e-30);
    let s = t * t;
    let angle = t * ARCTANGENT.iter().rev().fold(0.0, |tail, coefficient| tail * s + coefficient);
    let angle = if y.abs() > x.abs() { FRAC_PI_2 - angle } else { angle };
    let angle = if x < 0.0 { PI - angle } else { angle };
    if y < 0.0 { -angle } else { angle }
}

#[inline]
pub fn longitude_and_latitude(n: Vec3A) -> Vec2 {
    Vec2::new(angle_of(n.x, n.y), angle_of(n.truncate().length(), n.z))
}

/// An index is held this far below a table's length, so that there is a next entry to interpolate with.
pub const INDEX_MARGIN: f32 = 1.001;

/// Interpolates a table at a fractional index, which is held within it.
#[inline]
pub fn lookup(table: &[Vec4], index: f32) -> Vec4 {
    let index = clamp(index, 0.0, (table.len() as i32) as f32 - INDEX_MARGIN);
    let (whole, rest) = split(index);
    table[whole].lerp(table[whole + 1], rest)
}

/// Mixes every bit of `x` into every bit of the result.
#[inline]
pub fn hash(x: u32) -> u32 {
    let x = (x ^ x >> 16).wrapping_mul(0x85eb_ca6b);
    let x = (x ^ x >> 13).wrapping_mul(0xc2b2_ae35);
    x ^ x >> 16
}

pub fn decode_srgb(code: f32) -> f32 {
    if code <= 0.04045 { code / 12.92 } else { ((code + 0.055) / 1.055).powf(2.4) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_approximations_keep_their_stated_errors() {
        for step in -4000..4000 {
            let x = step as f32 / 199.0;
            assert!((log2(x.exp2()) - x).abs() < 1e-5, "log2 at {x}");
            assert!((exp2(x) / x.exp2() - 1.0).abs() < 1e-5, "exp2 at {x}");
            assert!((angle_of(x.cos(), x.sin()) - x.sin().atan2(x.cos())).abs() < 2e-5, "angle_of at {x}");
            assert_eq!(floor(x), x.floor() as i32);
            let (whole, rest) = split(x.abs());
            assert!(whole as f32 + rest == x.abs() && (0.0..=1.0).contains(&rest));
        }
    }
}
