//! Number traits, so that one formula gives values and exact derivatives alike.

use std::ops::{Add, Mul, Neg, Sub};

/// Numbers that add and multiply.
pub trait Ring:
    Copy
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
{
}

impl<T> Ring for T where
    T: Copy + From<f64> + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Neg<Output = T> + Mul<f64, Output = T>
{
}

/// Numbers that also have the functions that the metric needs.
pub trait Real: Ring {
    /// How many times a result can be differentiated.
    const DERIVATIVES: usize;

    /// The plain number, without derivatives.
    fn value(self) -> f64;
    fn recip(self) -> Self;
    fn sqrt(self) -> Self;
    fn ln(self) -> Self;
    /// The paper's dilog x = Li₂(1 − x), or its `nth` derivative.
    fn dilog(self, nth: usize) -> Self;
}

impl Real for f64 {
    const DERIVATIVES: usize = 0;

    fn value(self) -> f64 {
        self
    }
    fn recip(self) -> f64 {
        1.0 / self
    }
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
    fn ln(self) -> f64 {
        f64::ln(self)
    }
    fn dilog(self, nth: usize) -> f64 {
        super::dilog::dilog(self, nth)
    }
}

/// A function of `x`, from its derivatives at x's value.
pub fn taylor<T: Real>(x: T, derivative: impl Fn(usize) -> f64) -> T {
    let small = x - T::from(x.value());
    let terms = (0..=T::DERIVATIVES).rev();
    terms.fold(T::from(0.0), |tail, nth| tail * small * (nth as f64 + 1.0).recip() + T::from(derivative(nth)))
}

pub fn sin_cos<T: Real>(angle: T) -> (T, T) {
    let (sin, cos) = angle.value().sin_cos();
    let cycle = [sin, cos, -sin, -cos];
    (taylor(angle, |nth| cycle[nth % 4]), taylor(angle, |nth| cycle[(nth + 1) % 4]))
}

/// The sum of `term(i)` for `i` below `count`, which is at least 1.
#[inline(always)]
pub fn sum<T: Ring>(count: usize, term: impl Fn(usize) -> T) -> T {
    let mut total = term(0);
    for i in 1..count {
        total = total + term(i);
    }
    total
}

/// As `std::array::from_fn`, which the compiler optimises poorly when it is nested as deeply as tensors need.
#[inline(always)]
pub fn array<T: Copy, const N: usize>(entry: impl Fn(usize) -> T) -> [T; N] {
    let mut entries = [entry(0); N];
    for (i, slot) in entries.iter_mut().enumerate().skip(1) {
        *slot = entry(i);
    }
    entries
}
