//! The tensors that the metric is linear in, and where a kernel reads them from.

use crate::graph::{Expr, Input, dot, next_loop, section};
use crate::trace_free::{Full, TraceFree, has_z};
use crate::variant::{Variant, WINDOW_DEGREES};

/// The moments with their derivatives, then the bilinear tensors, under the names of the paper's potentials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Tensor {
    Eq, EqDot, EqDdot, Bq, BqDot, BqDdot, Eo, EoDot, Bo, BoDot, Eh, Bh,
    Pm, Pq, Ph, Qm, Qq, Qh, Gd, Go, Hq, Hh,
}

use Tensor::*;

impl Tensor {
    #[rustfmt::skip]
    const ALL: [Self; 22] =
        [Eq, EqDot, EqDdot, Bq, BqDot, BqDdot, Eo, EoDot, Bo, BoDot, Eh, Bh, Pm, Pq, Ph, Qm, Qq, Qh, Gd, Go, Hq, Hh];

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
const MOMENTS: [&[Tensor]; 6] = [&[Eq, EqDot, EqDdot], &[Bq, BqDot, BqDdot], &[Eo, EoDot], &[Bo, BoDot], &[Eh], &[Bh]];

pub struct Tensors {
    all: Vec<TraceFree>,
    /// For a varying tide, each component that changes, with its derivative with respect to v.
    pub changing: Vec<(Expr, Expr)>,
}

impl std::ops::Index<Tensor> for Tensors {
    type Output = TraceFree;
    fn index(&self, tensor: Tensor) -> &TraceFree {
        &self.all[tensor as usize]
    }
}

impl Tensors {
    /// A rigid tide's tensors are constants, one after the other. Those that the variant lacks fold away.
    pub fn rigid(variant: Variant) -> Self {
        let mut next = 0..;
        let mut read = |tensor: Tensor| {
            let part = |(i, slot)| if keeps(variant, tensor, i) { Input::Rigid(slot).into() } else { 0.0.into() };
            TraceFree((0..=2 * tensor.rank()).zip(&mut next).map(part).collect())
        };
        Self { all: Tensor::ALL.map(&mut read).into(), changing: Vec::new() }
    }

    /// All the constants of a rigid tide, from the leading ones, which are the moments and their derivatives.
    pub fn rigid_constants() -> Vec<Expr> {
        let mut tensors = Self::rigid(Variant { order: 4, planar: false, varying: false });
        tensors.form_bilinears();
        tensors.all.into_iter().flat_map(|tensor| tensor.0).collect()
    }

    /// A varying tide's moments are polynomials in v. The window holds its centre, then their coefficients.
    pub fn varying(variant: Variant, v: Expr) -> Self {
        section("The moments and their derivatives at this v, from the window's polynomials.");
        let scale = Expr::from(Input::Parameter("window_scale"));
        let t = ((v - Input::Window(0)) * scale).named("t");
        // basis[d][j] is the dth derivative of tʲ with respect to v.
        let mut basis = vec![
            (0..WINDOW_DEGREES[0]).fold(vec![Expr::from(1.0)], |powers, j| [&powers[..], &[powers[j] * t]].concat()),
        ];
        for d in 0..3 {
            let lowered = (1..=WINDOW_DEGREES[0]).map(|j| basis[d][j - 1] * (scale * j as f64));
            basis.push([0.0.into()].into_iter().chain(lowered).collect());
        }
        let mut tensors =
            Self { all: Tensor::ALL.map(|tensor| TraceFree::zero(tensor.rank())).into(), changing: Vec::new() };
        let mut next = 1..;
        for family in MOMENTS {
            for i in (0..=2 * family[0].rank()).filter(|&i| keeps(variant, family[0], i)) {
                let count = WINDOW_DEGREES[family[0].rank() - 2] + 1;
                let coefficients: Vec<Expr> =
                    next.by_ref().take(count).map(|slot| Input::Window(slot).into()).collect();
                for (d, &tensor) in family.iter().enumerate().filter(|(_, tensor)| tensor.order() <= variant.order) {
                    let value = dot(&coefficients, &basis[d]);
                    tensors.all[tensor as usize].0[i] = value;
                    tensors.changing.push((value, dot(&coefficients, &basis[d + 1])));
                }
            }
            if family[0].is_odd() {
                next_loop();
            }
        }
        if variant.order == 4 {
            section("The bilinear tensors.");
            tensors.form_bilinears();
        }
        tensors
    }

    fn form_bilinears(&mut self) {
        type Product<'a> = &'a dyn Fn(&Full, &Full, &[usize]) -> f64;
        let over_p = |term: &dyn Fn(usize) -> f64| (0..3).map(term).sum::<f64>();
        let monopole: Product = &|x, y, _| over_p(&|p| over_p(&|q| x.at(&[p, q]) * y.at(&[p, q])));
        let quadrupole: Product = &|x, y, i| over_p(&|p| x.at(&[p, i[0]]) * y.at(&[p, i[1]]));
        let hexadecapole: Product = &|x, y, i| x.at(&i[..2]) * y.at(&i[2..]);
        let octupole: Product = &|x, y, i| {
            let (p, q) = ((i[0] + 1) % 3, (i[0] + 2) % 3);
            x.at(&[p, i[1]]) * y.at(&[q, i[2]]) - x.at(&[q, i[1]]) * y.at(&[p, i[2]])
        };
        let dipole: Product = &|x, y, i| over_p(&|r| octupole(x, y, &[i[0], r, r]));
        for tensor in [Pm, Pq, Ph, Qm, Qq, Qh, Gd, Go, Hq, Hh] {
            let (left, right) = match tensor {
                Pm | Pq | Ph => (Eq, Eq),
                Qm | Qq | Qh => (Bq, Bq),
                _ => (Eq, Bq),
            };
            let product = [monopole, dipole, quadrupole, octupole, hexadecapole][tensor.rank()];
            self.all[tensor as usize] = TraceFree::bilinear(&self[left], &self[right], tensor.rank(), product);
        }
    }
}

/// Whether the `i`th independent component of a tensor can be nonzero in this variant.
fn keeps(variant: Variant, tensor: Tensor, i: usize) -> bool {
    tensor.order() <= variant.order && (!variant.planar || has_z(i) == tensor.is_odd())
}
