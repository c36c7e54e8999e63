//! What the tide adds to the horizon's metric: the paper's Eq. (4.3), with like terms gathered.

use std::array::from_fn;

use crate::math::vector::Matrix;
use crate::math::{Ring, Symmetric};
use crate::spacetime::potentials::{Potential, TidalTensors, transverse_projector};

/// A sum of tensors of successive ranks, lowest first: a polynomial in the direction.
#[derive(Clone, Debug)]
pub struct Multipoles<T, const N: usize>(pub [Symmetric<T>; N]);

impl<T: Ring, const N: usize> Multipoles<T, N> {
    fn map<U: Ring>(&self, part: impl Fn(T) -> U) -> Multipoles<U, N> {
        Multipoles(from_fn(|i| self.0[i].map(&part)))
    }
}

impl<const N: usize> Multipoles<f64, N> {
    /// The sum, with each tensor contracted with `n` down to the lowest rank, by Horner's rule.
    fn along<T: Ring>(&self, n: [T; 3]) -> Symmetric<T> {
        let highest = self.0[N - 1].map(T::from);
        self.0[..N - 1].iter().rev().fold(highest, |higher, tensor| higher.contract(n) + tensor.map(T::from))
    }

    /// The sum of the scalar potentials.
    pub fn scalar<T: Ring>(&self, n: [T; 3]) -> T {
        self.along(n).contract_to(0, n).at([])
    }
}

/// γ_AB − 4M² Ω_AB, as the tensors behind its potentials.
#[derive(Clone, Debug)]
pub struct Deformation<T> {
    even: Multipoles<T, 3>,
    odd: Multipoles<T, 3>,
    /// The terms that are proportional to Ω_AB.
    trace: Multipoles<T, 5>,
}

impl<T: Ring> Deformation<T> {
    #[rustfmt::skip]
    pub fn new(t: &TidalTensors<T>) -> Self {
        let b = &t.bilinear;
        Self {
            even: Multipoles([
                t.eq * (-8. / 3.),
                t.eo * (-8. / 15.),
                t.eh * (-8. / 105.) + b.ph * (16. / 21.) - b.qh * (160. / 63.),
            ]),
            odd: Multipoles([
                t.bq * (-8. / 3.),
                t.bo * (-8. / 15.),
                t.bh * (-8. / 105.) + b.hh * (208. / 63.),
            ]),
            trace: Multipoles([
                Symmetric::from_fn(0, |_| b.pm + b.qm) * (32. / 45.),
                b.gd * (-128. / 45.),
                (b.pq + b.qq) * (-64. / 21.),
                b.go * (32. / 9.),
                (b.ph + b.qh) * (8. / 9.),
            ]),
        }
    }

    /// One part of each number, such as its value or its rate of change.
    pub fn map(&self, part: impl Fn(T) -> f64) -> Deformation<f64> {
        Deformation { even: self.even.map(&part), odd: self.odd.map(&part), trace: self.trace.map(&part) }
    }
}

impl Deformation<f64> {
    /// h_ab in the direction `n`, where the horizon's metric is 4M² (γ_ab + h_ab) dn^a dn^b.
    pub fn at<T: Ring>(&self, n: [T; 3]) -> Matrix<T, 3> {
        let gamma = transverse_projector(n);
        let even = Potential::even(&self.even.along(n), n, &gamma).ab;
        let odd = Potential::odd(&self.odd.along(n), n).ab;
        let trace = self.trace.scalar(n);
        from_fn(|a| from_fn(|b| (even[a][b] + odd[a][b] + trace * gamma[a][b]) * 0.25))
    }
}
