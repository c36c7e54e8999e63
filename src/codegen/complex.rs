//! Complex arithmetic on the graph. A transverse vector, or a tensor's two polarisations, is one complex number.

use std::ops::{Add, Mul, Sub};

use crate::graph::Expr;

#[derive(Clone, Copy, Debug)]
pub struct Complex {
    pub re: Expr,
    pub im: Expr,
}

impl Complex {
    pub fn new(re: impl Into<Expr>, im: impl Into<Expr>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    pub fn zero() -> Self {
        Self::new(0.0, 0.0)
    }

    pub fn is_zero(self) -> bool {
        self.re.constant() == Some(0.0) && self.im.constant() == Some(0.0)
    }

    pub fn conjugate(self) -> Self {
        Self { im: -self.im, ..self }
    }

    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    pub fn scaled(self, factor: impl Into<Expr>) -> Self {
        let factor = factor.into();
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// The dot product, as of two vectors.
    pub fn dot(self, other: Self) -> Expr {
        self.re * other.re + self.im * other.im
    }
}

impl Add for Complex {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}
