//! The functions that generated code calls for one lane. None has a branch or calls the C library, so that a loop
//! over the lanes becomes one vector instruction for each operation.

use fearless_simd::prelude::*;

use super::lanes::Real;

/// a · b + c. x86's narrowest lanes have no fused instruction, and emulating it would be slow.
#[inline(always)]
pub fn mul_add<S: Simd>(a: f32, b: f32, c: f32) -> f32 {
    if const { cfg!(target_arch = "aarch64") || Real::<S>::LEN > 4 } { a.mul_add(b, c) } else { a * b + c }
}

#[inline(always)]
pub fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn sqrt(x: f32) -> f32 {
    x.sqrt()
}

#[inline(always)]
pub fn side(x: f32) -> f32 {
    1f32.copysign(x)
}

/// Adding 1.5 × 2²³ leaves no room for a fraction.
#[inline(always)]
pub fn round(x: f32) -> f32 {
    (x + 12_582_912.0) - 12_582_912.0
}

/// The natural logarithm of a positive number.
#[inline(always)]
pub fn log(x: f32) -> f32 {
    // Splits x into 2ᵉ m with m between √½ and √2, where log m = 2 artanh((m − 1)/(m + 1)) converges fast.
    const ROOT_HALF: i32 = 0x3f35_04f3;
    let bits = x.to_bits().cast_signed();
    let exponent = bits.wrapping_sub(ROOT_HALF) >> 23;
    let mantissa = f32::from_bits(bits.wrapping_sub(exponent << 23).cast_unsigned());
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let s = t * t;
    let series = t * (2.0 + s * (2.0 / 3.0 + s * (2.0 / 5.0 + s * (2.0 / 7.0 + s * (2.0 / 9.0)))));
    exponent as f32 * std::f32::consts::LN_2 + series
}
