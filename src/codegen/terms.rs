//! The terms of the paper's Eq. (3.5), as a table.
//!
//! Each is a coefficient, times a radial function, times r to the tensor's order, times the tensor's potential.

use crate::radial_table::Radial::{self, *};
use crate::tensors::Tensor::{self, *};

pub type Term = (f64, Radial, Tensor);

/// g_vv, from scalar potentials.
#[rustfmt::skip]
pub const VV: &[Term] = &[
    (-1., Eq1, Eq), (1. / 3., Eq2, EqDot), (-2. / 21., Eq3, EqDdot),
    (-1. / 3., Eo1, Eo), (1. / 6., Eo2, EoDot),
    (-1. / 12., Eh1, Eh),
    (1. / 15., Pm1, Pm), (1. / 15., Qm1, Qm), (2. / 15., Gd1, Gd), (2. / 7., Pq1, Pq), (2. / 7., Qq1, Qq),
    (2. / 3., Go1, Go), (-1. / 3., Ph1, Ph), (-1. / 3., Qh1, Qh),
];

/// g_va, from vector potentials.
#[rustfmt::skip]
pub const VA: &[Term] = &[
    (-2. / 3., Eq4, Eq), (1. / 3., Eq5, EqDot), (-8. / 63., Eq6, EqDdot),
    (2. / 3., Bq4, Bq), (-1. / 3., Bq5, BqDot), (8. / 63., Bq6, BqDdot),
    (-1. / 4., Eo4, Eo), (1. / 6., Eo5, EoDot), (1. / 4., Bo4, Bo), (-1. / 6., Bo5, BoDot),
    (-1. / 15., Eh4, Eh), (1. / 15., Bh4, Bh),
    (-8. / 75., Gd2, Gd), (8. / 21., Hq2, Hq), (4. / 105., Pq2, Pq), (44. / 105., Qq2, Qq),
    (2. / 5., Go2, Go), (1., Hh2, Hh), (-2. / 15., Ph2, Ph), (-2. / 15., Qh2, Qh),
];

/// The trace-free part of g_ab, from tensor potentials.
#[rustfmt::skip]
pub const AB: &[Term] = &[
    (-1. / 3., Eq7, Eq), (5. / 18., Eq8, EqDot), (-1. / 7., Eq9, EqDdot),
    (1. / 3., Bq7, Bq), (-5. / 18., Bq8, BqDot), (1. / 7., Bq9, BqDdot),
    (-1. / 6., Eo7, Eo), (3. / 20., Eo8, EoDot), (1. / 6., Bo7, Bo), (-3. / 20., Bo8, BoDot),
    (-1. / 20., Eh7, Eh), (1. / 20., Bh7, Bh),
    (-3. / 14., Pq4, Pq), (3. / 14., Qq4, Qq), (3. / 7., Hq3, Hq),
    (1., Go4, Go), (1., Ph4, Ph), (1., Qh4, Qh), (1., Hh3, Hh),
];

/// The part of g_ab that is proportional to γ_ab, from scalar potentials.
#[rustfmt::skip]
pub const TRACE: &[Term] = &[
    (8. / 225., Pm3, Pm), (8. / 225., Qm3, Qm), (32. / 225., Gd3, Gd), (-16. / 105., Pq3, Pq), (-16. / 105., Qq3, Qq),
    (-8. / 45., Go3, Go), (2. / 45., Ph3, Ph), (2. / 45., Qh3, Qh),
];
