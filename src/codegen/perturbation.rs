//! The faded tidal part of the metric, in an orthonormal frame (n, e₁, e₂) of flat space.

use crate::graph::{Expr, Vector, dot, section};
use crate::tensors::Tensors;
use crate::terms::{AB, TRACE, Term, VA, VV};
use crate::trace_free::TraceFree;
use crate::weights::Weights;

/// h_vv, h_va = `va`, and h_ab = [[trace + plus, cross], [cross, trace − plus]].
pub struct Perturbation {
    pub vv: Expr,
    pub va: [Expr; 2],
    pub trace: Expr,
    pub plus: Expr,
    pub cross: Expr,
}

impl Perturbation {
    pub fn new(tensors: &Tensors, r: Expr, [n, e1, e2]: [Vector; 3]) -> Self {
        let weights = Weights::new(r);
        let sum = |terms, odd, rank| weighted_sum(terms, odd, rank, tensors, &weights, n);

        section("h_vv.");
        let (weight, scalar) = sum(VV, false, 0);
        let vv = (weight * scalar.0[0]).named("h_vv");

        section("h_va: an even vector, and an odd one turned a quarter about n.");
        let across = |(weight, vector): (Expr, TraceFree)| [e1, e2].map(|e| weight * dot(&vector.0, &e));
        let (even, odd) = (across(sum(VA, false, 1)), across(sum(VA, true, 1)));
        let va = [(even[0] - odd[1]).named("h_v1"), (even[1] + odd[0]).named("h_v2")];

        section("h_ab: its trace, and its two polarisations from an even and an odd tensor.");
        let (weight, scalar) = sum(TRACE, false, 0);
        let trace = (weight * scalar.0[0]).named("h_trace");
        let plus = dual_components(|a, b| e1[a] * e1[b] - e2[a] * e2[b]);
        let cross =
            dual_components(|a, b| if a == b { (e1[a] + e1[a]) * e2[a] } else { e1[a] * e2[b] + e2[a] * e1[b] });
        let polarised = |(weight, tensor): (Expr, TraceFree)| [plus, cross].map(|e| weight * dot(&tensor.0, &e));
        let (even, odd) = (polarised(sum(AB, false, 2)), polarised(sum(AB, true, 2)));
        Self { vv, va, trace, plus: (even[0] - odd[1]).named("h_plus"), cross: (even[1] + odd[0]).named("h_cross") }
    }
}

/// What the independent components of a trace-free tensor multiply when it is contracted with the symmetric `q`.
fn dual_components(q: impl Fn(usize, usize) -> Expr) -> [Expr; 5] {
    [q(0, 0) - q(2, 2), q(0, 1) * 2.0, q(0, 2) * 2.0, q(1, 1) - q(2, 2), q(1, 2) * 2.0]
}

/// The terms of one parity, each contracted with n down to `rank`, as a factor and a tensor.
///
/// Terms of one multipole order share their angular structure, so they are summed first, and Horner's rule then
/// contracts each order once. A lone term keeps its weight outside, so that other sums can share its contractions.
fn weighted_sum(
    terms: &[Term],
    odd: bool,
    rank: usize,
    tensors: &Tensors,
    weights: &Weights,
    n: Vector,
) -> (Expr, TraceFree) {
    let is_present = |term: &&Term| term.2.is_odd() == odd && tensors[term.2].0.iter().any(|c| c.constant().is_none());
    let terms: Vec<&Term> = terms.iter().filter(is_present).collect();
    let lone = (terms.len() == 1).then(|| weights.of(terms[0]));
    let of_rank = |rank: usize| {
        let mut total = TraceFree::zero(rank);
        for term in terms.iter().filter(|term| term.2.rank() == rank) {
            let weight = if lone.is_some() { 1.0.into() } else { weights.of(term) };
            total.0.iter_mut().zip(&tensors[term.2].0).for_each(|(total, &part)| *total = *total + weight * part);
        }
        total
    };
    let mut total = of_rank(4);
    while total.rank() > rank {
        total = total.contracted_onto(n, &of_rank(total.rank() - 1));
    }
    (lone.unwrap_or(1.0.into()), total)
}
