//! Dual numbers: a value with its exact partial derivatives. Nest them for second derivatives.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Real, array};

#[derive(Clone, Copy, Debug)]
pub struct Dual<T, const N: usize> {
    pub value: T,
    pub partials: [T; N],
}

impl<T: Real, const N: usize> Dual<T, N> {
    /// The `N` independent variables, at the point `at`.
    pub fn variables(at: [T; N]) -> [Self; N] {
        array(|i| Self { value: at[i], partials: array(|j| T::from(if i == j { 1.0 } else { 0.0 })) })
    }

    fn chain(self, value: T, slope: T) -> Self {
        Self { value, partials: array(|i| self.partials[i] * slope) }
    }
}

impl<T: Real, const N: usize> From<f64> for Dual<T, N> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self { value: value.into(), partials: [0.0.into(); N] }
    }
}

impl<T: Real, const N: usize> Add for Dual<T, N> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, partials: array(|i| self.partials[i] + other.partials[i]) }
    }
}

impl<T: Real, const N: usize> Sub for Dual<T, N> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { value: self.value - other.value, partials: array(|i| self.partials[i] - other.partials[i]) }
    }
}

impl<T: Real, const N: usize> Mul for Dual<T, N> {
    type Output = Self;
    #[inline(always)]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    fn mul(self, other: Self) -> Self {
        let partials = array(|i| self.partials[i] * other.value + self.value * other.partials[i]);
        Self { value: self.value * other.value, partials }
    }
}

impl<T: Real, const N: usize> Mul<f64> for Dual<T, N> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self { value: self.value * factor, partials: array(|i| self.partials[i] * factor) }
    }
}

impl<T: Real, const N: usize> Neg for Dual<T, N> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<T: Real, const N: usize> Real for Dual<T, N> {
    const DERIVATIVES: usize = T::DERIVATIVES + 1;

    fn value(self) -> f64 {
        self.value.value()
    }
    fn recip(self) -> Self {
        let inverse = self.value.recip();
        self.chain(inverse, -inverse * inverse)
    }
    fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.chain(root, root.recip() * 0.5)
    }
    fn ln(self) -> Self {
        self.chain(self.value.ln(), self.value.recip())
    }
    fn dilog(self, nth: usize) -> Self {
        self.chain(self.value.dilog(nth), self.value.dilog(nth + 1))
    }
}
