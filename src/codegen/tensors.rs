//! The tensors that the metric is linear in.

/// The moments with their derivatives, then the bilinear tensors, under the names of the paper's potentials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Tensor {
    Eq, EqDot, EqDdot, Bq, BqDot, BqDdot, Eo, EoDot, Bo, BoDot, Eh, Bh,
    Pm, Pq, Ph, Qm, Qq, Qh, Gd, Go, Hq, Hh,
}

use Tensor::*;

impl Tensor {
    pub fn rank(self) -> usize {
        match self {
            Pm | Qm => 0,
            Gd => 1,
            Eq | EqDot | EqDdot | Bq | BqDot | BqDdot | Pq | Qq | Hq => 2,
            Eo | EoDot | Bo | BoDot | Go => 3,
            Eh | Bh | Ph | Qh | Hh => 4,
        }
    }

    /// Its power of 1/R, which is also the power of r that it comes with.
    pub fn order(self) -> usize {
        match self {
            Eq | Bq => 2,
            EqDot | BqDot | Eo | Bo => 3,
            _ => 4,
        }
    }

    pub fn is_odd(self) -> bool {
        matches!(self, Bq | BqDot | BqDdot | Bo | BoDot | Bh | Hq | Hh)
    }

    /// The factor that the paper puts in its potentials, to follow Zhang's normalisation.
    pub fn normalisation(self) -> f64 {
        match self {
            Eh => 2.0,
            Bo | BoDot => 4.0 / 3.0,
            Bh => 10.0 / 3.0,
            _ => 1.0,
        }
    }
}

/// Each moment, in the order E2, B2, E3, B3, E4, B4, with those of its derivatives that the metric holds.
pub const MOMENTS: [&[Tensor]; 6] =
    [&[Eq, EqDot, EqDdot], &[Bq, BqDot, BqDdot], &[Eo, EoDot], &[Bo, BoDot], &[Eh], &[Bh]];

/// The products of two quadrupoles, each of which is E2 (0) or B2 (1).
pub const BILINEARS: [([usize; 2], &[Tensor]); 3] =
    [([0, 0], &[Pm, Pq, Ph]), ([1, 1], &[Qm, Qq, Qh]), ([0, 1], &[Gd, Go, Hq, Hh])];
