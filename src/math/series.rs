//! Truncated Taylor series in one variable, for high derivatives along an orbit.

use std::ops::{Add, Mul, Neg, Sub};

use super::real::taylor;
use super::{Real, Ring, array};

/// The coefficients of 1, t, …, t^(N−1).
#[derive(Clone, Copy, Debug)]
pub struct Series<const N: usize>(pub [f64; N]);

impl<const N: usize> Series<N> {
    /// The variable itself, about the point `at`.
    pub fn variable(at: f64) -> Self {
        Self::from(1.0).integral(at)
    }

    /// The polynomial's value at `t`.
    pub fn at<T: Ring>(self, t: T) -> T {
        self.0[..N - 1].iter().rev().fold(T::from(self.0[N - 1]), |tail, &coefficient| tail * t + T::from(coefficient))
    }

    /// The `nth` derivative at t = 0.
    pub fn derivative(self, nth: usize) -> f64 {
        self.0[nth] * (1..=nth).product::<usize>() as f64
    }

    /// The antiderivative that equals `start` at t = 0.
    pub fn integral(self, start: f64) -> Self {
        Self(array(|k| if k == 0 { start } else { self.0[k - 1] / k as f64 }))
    }

    /// A real power, by the recurrence that follows from a (aᵖ)′ = p a′ aᵖ.
    pub fn powf(self, power: f64) -> Self {
        let a = self.0;
        let mut result = [a[0].powf(power); N];
        for k in 1..N {
            let total: f64 = (1..=k).map(|j| (power * j as f64 - (k - j) as f64) * a[j] * result[k - j]).sum();
            result[k] = total / (k as f64 * a[0]);
        }
        Self(result)
    }
}

impl<const N: usize> Real for Series<N> {
    const DERIVATIVES: usize = N - 1;

    fn value(self) -> f64 {
        self.0[0]
    }
    fn recip(self) -> Self {
        self.powf(-1.0)
    }
    fn sqrt(self) -> Self {
        self.powf(0.5)
    }
    fn ln(self) -> Self {
        let derivative = Self(array(|k| self.0.get(k + 1).map_or(0.0, |next| next * (k + 1) as f64)));
        (derivative * self.recip()).integral(self.0[0].ln())
    }
    fn dilog(self, nth: usize) -> Self {
        taylor(self, |more| self.0[0].dilog(nth + more))
    }
}

impl<const N: usize> From<f64> for Series<N> {
    fn from(value: f64) -> Self {
        Self(array(|k| if k == 0 { value } else { 0.0 }))
    }
}

impl<const N: usize> Add for Series<N> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(array(|k| self.0[k] + other.0[k]))
    }
}

impl<const N: usize> Sub for Series<N> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Mul for Series<N> {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let mut product = [0.0; N];
        for i in 0..N {
            for j in 0..N - i {
                product[i + j] += self.0[i] * other.0[j];
            }
        }
        Self(product)
    }
}

impl<const N: usize> Mul<f64> for Series<N> {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|coefficient| coefficient * factor))
    }
}

impl<const N: usize> Neg for Series<N> {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}
