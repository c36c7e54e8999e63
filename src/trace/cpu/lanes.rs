//! Arithmetic on SIMD lanes, one ray in each.
//!
//! Everything that touches lanes must be inlined into a function that has the processor's features enabled. That is
//! why these modules spell out their loops and use no closures.

use fearless_simd::prelude::*;

pub type Real<S> = <S as Simd>::f32s;
pub type Mask<S> = <S as Simd>::mask32s;
pub type Vector<S> = [Real<S>; 3];

/// Runs `$body` with `$simd` as the widest lanes that this processor has. Each width is another copy of every kernel,
/// so those between AVX2 and the baseline are left out. On x86, `$most` lanes may be asked for.
macro_rules! with_widest_lanes {
    ($simd:ident => $body:expr) => {
        with_widest_lanes!(usize::MAX, $simd => $body)
    };
    ($most:expr, $simd:ident => $body:expr) => {{
        let level = fearless_simd::Level::new();
        #[cfg(target_arch = "x86_64")]
        match (level.as_avx512().filter(|_| $most >= 16), level.as_avx2().filter(|_| $most >= 8), level.as_sse2()) {
            (Some($simd), _, _) => $body,
            (_, Some($simd), _) => $body,
            (_, _, Some($simd)) => $body,
            _ => unreachable!("every x86-64 processor has SSE2"),
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, $simd => $body)
    }};
}
pub(super) use with_widest_lanes;

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f32) -> Real<S> {
    Real::<S>::splat(simd, value)
}

/// A number of each item. Spare lanes repeat the last.
#[inline(always)]
pub fn gather<S: Simd, T>(simd: S, items: &[T], number: impl Fn(&T) -> f32) -> Real<S> {
    let mut lanes = splat(simd, 0.0);
    for (lane, slot) in lanes.as_mut_slice().iter_mut().enumerate() {
        *slot = number(&items[lane.min(items.len() - 1)]);
    }
    lanes
}

#[inline(always)]
pub fn dot<S: Simd>(a: Vector<S>, b: Vector<S>) -> Real<S> {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

#[inline(always)]
pub fn cross<S: Simd>(a: Vector<S>, b: Vector<S>) -> Vector<S> {
    [a[1].mul_sub(b[2], a[2] * b[1]), a[2].mul_sub(b[0], a[0] * b[2]), a[0].mul_sub(b[1], a[1] * b[0])]
}

#[inline(always)]
pub fn scaled<S: Simd>(a: Vector<S>, scale: Real<S>) -> Vector<S> {
    [a[0] * scale, a[1] * scale, a[2] * scale]
}

/// a + scale · b
#[inline(always)]
pub fn add_scaled<S: Simd>(a: Vector<S>, scale: Real<S>, b: Vector<S>) -> Vector<S> {
    [scale.mul_add(b[0], a[0]), scale.mul_add(b[1], a[1]), scale.mul_add(b[2], a[2])]
}

#[inline(always)]
pub fn normalised<S: Simd>(a: Vector<S>) -> Vector<S> {
    scaled::<S>(a, dot::<S>(a, a).max(1e-30).sqrt().recip())
}

#[inline(always)]
pub fn choose<S: Simd>(mask: Mask<S>, a: Vector<S>, b: Vector<S>) -> Vector<S> {
    [mask.select(a[0], b[0]), mask.select(a[1], b[1]), mask.select(a[2], b[2])]
}

/// Horner's rule, with the constant term first.
#[inline(always)]
pub fn polynomial<S: Simd, const N: usize>(simd: S, x: Real<S>, coefficients: [f32; N]) -> Real<S> {
    let mut total = splat(simd, coefficients[N - 1]);
    for i in (0..N - 1).rev() {
        total = total.mul_add(x, coefficients[i]);
    }
    total
}

/// The natural logarithm of a positive number.
#[inline(always)]
pub fn log<S: Simd>(mut x: Real<S>) -> Real<S> {
    for lane in x.as_mut_slice() {
        *lane = super::one_lane::log(*lane);
    }
    x
}
