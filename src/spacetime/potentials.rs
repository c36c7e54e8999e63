//! The irreducible tidal potentials: the paper's tables `tab:E_cart` to `tab:EBodd_cart`.

use std::array::from_fn;

use crate::math::vector::{Matrix, apply, cross, dot};
use crate::math::{Real, Ring, Symmetric, sum};
use crate::tide::{History, Moment};

/// The trace-free tensors behind the potentials, named as the paper names those: the family, then m, d, q, o or h
/// for the multipole order 0 to 4, then a `_dot` for each derivative. Those beyond the chosen order are zero.
#[derive(Clone, Debug)]
pub struct TidalTensors<T> {
    pub eq: Symmetric<T>,
    pub eq_dot: Symmetric<T>,
    pub eq_ddot: Symmetric<T>,
    pub eo: Symmetric<T>,
    pub eo_dot: Symmetric<T>,
    pub eh: Symmetric<T>,
    pub bq: Symmetric<T>,
    pub bq_dot: Symmetric<T>,
    pub bq_ddot: Symmetric<T>,
    pub bo: Symmetric<T>,
    pub bo_dot: Symmetric<T>,
    pub bh: Symmetric<T>,
    pub bilinear: Bilinears<T>,
}

/// The products of the two quadrupole moments: P is EE, Q is BB, and G and H are the even and odd parts of EB.
#[derive(Clone, Debug)]
pub struct Bilinears<T> {
    pub pm: T,
    pub pq: Symmetric<T>,
    pub ph: Symmetric<T>,
    pub qm: T,
    pub qq: Symmetric<T>,
    pub qh: Symmetric<T>,
    pub gd: Symmetric<T>,
    pub go: Symmetric<T>,
    pub hq: Symmetric<T>,
    pub hh: Symmetric<T>,
}

impl<T: Ring> Bilinears<T> {
    pub fn new(e: &Symmetric<T>, b: &Symmetric<T>) -> Self {
        let [e_rows, b_rows] = [e, b].map(|tensor| [0, 1, 2].map(|p| tensor.row(p)));
        // X_p⟨c Y^p_d⟩
        let quadrupole =
            |x: &[Symmetric<T>; 3], y: &[Symmetric<T>; 3]| Symmetric::sum_over_axes(|p| x[p].times(&y[p])).trace_free();
        // ε_cpq E^p_(d B^q_e), for each c
        let twisted = [0, 1, 2].map(|c| {
            let (p, q) = ((c + 1) % 3, (c + 2) % 3);
            e_rows[p].times(&b_rows[q]) - e_rows[q].times(&b_rows[p])
        });
        let axes = crate::math::vector::identity::<T, 3>().map(Symmetric::vector);
        Self {
            pm: e.dot(e),
            pq: quadrupole(&e_rows, &e_rows),
            ph: e.times(e).trace_free(),
            qm: b.dot(b),
            qq: quadrupole(&b_rows, &b_rows),
            qh: b.times(b).trace_free(),
            gd: Symmetric::vector(from_fn(|c| twisted[c].trace().at([]))),
            go: Symmetric::sum_over_axes(|c| axes[c].times(&twisted[c])).trace_free(),
            hq: quadrupole(&e_rows, &b_rows),
            hh: e.times(b).trace_free(),
        }
    }
}

impl<T: Real> TidalTensors<T> {
    /// The tensors at `v`, from their `history` at `v.value()`, so that they carry the derivatives that `v` does.
    pub fn new(history: &History, v: T, order: u32) -> Self {
        let elapsed = v - T::from(v.value());
        let tensor = |moment: Moment, dots: usize| {
            if moment.rank() + dots > order as usize {
                return Symmetric::zero(moment.rank());
            }
            Symmetric::from_fn(moment.rank(), |c| {
                let derivative = |nth: usize| T::from(history[dots + nth][moment][c]);
                (0..T::DERIVATIVES).rev().fold(derivative(T::DERIVATIVES), |tail, nth| {
                    derivative(nth) + tail * elapsed * (1.0 / (nth + 1) as f64)
                })
            })
        };
        let (eq, bq) = (tensor(Moment::E2, 0), tensor(Moment::B2, 0));
        let zero = Symmetric::zero(2);
        Self {
            eq,
            eq_dot: tensor(Moment::E2, 1),
            eq_ddot: tensor(Moment::E2, 2),
            eo: tensor(Moment::E3, 0),
            eo_dot: tensor(Moment::E3, 1),
            // The factors 2, 4/3 and 10/3 are Zhang's normalisation, which the paper keeps in its potentials.
            eh: tensor(Moment::E4, 0) * 2.0,
            bq,
            bq_dot: tensor(Moment::B2, 1),
            bq_ddot: tensor(Moment::B2, 2),
            bo: tensor(Moment::B3, 0) * (4.0 / 3.0),
            bo_dot: tensor(Moment::B3, 1) * (4.0 / 3.0),
            bh: tensor(Moment::B4, 0) * (10.0 / 3.0),
            bilinear: if order >= 4 { Bilinears::new(&eq, &bq) } else { Bilinears::new(&zero, &zero) },
        }
    }
}

/// One family's scalar, vector and tensor potentials in one direction, such as E^q, E^q_a and E^q_ab.
#[derive(Clone, Copy, Debug)]
pub struct Potential<T> {
    pub scalar: T,
    pub a: [T; 3],
    pub ab: Matrix<T, 3>,
}

/// γ_ab = δ_ab − Ω_a Ω_b, which projects transversely to the direction Ω = `n`.
pub fn transverse_projector<T: Ring>(n: [T; 3]) -> Matrix<T, 3> {
    from_fn(|a| from_fn(|b| T::from(if a == b { 1.0 } else { 0.0 }) - n[a] * n[b]))
}

impl<T: Ring> Potential<T> {
    /// Even parity: X = X_L Ω^L, X_a = γ_a^c X_cL Ω^L, and X_ab = 2 γ_a^c γ_b^d X_cdL Ω^L + γ_ab X.
    pub fn even(tensor: &Symmetric<T>, n: [T; 3], gamma: &Matrix<T, 3>) -> Self {
        let (vector, projected) = contractions(tensor, n, gamma);
        let scalar = dot(vector, n);
        let ab = from_fn(|a| from_fn(|b| dot(gamma[a], projected[b]) * 2.0 + gamma[a][b] * scalar));
        Self { scalar, a: apply(gamma, vector), ab }
    }

    /// Odd parity: X_a = ε_apq Ω^p X^q_L Ω^L, and X_ab = ε_apq Ω^p X^q_dL γ^d_b Ω^L + (a ↔ b). There is no scalar.
    pub fn odd(tensor: &Symmetric<T>, n: [T; 3], gamma: &Matrix<T, 3>) -> Self {
        let (vector, projected) = contractions(tensor, n, gamma);
        let turned = projected.map(|column| cross(n, column));
        Self { scalar: T::from(0.0), a: cross(n, vector), ab: from_fn(|a| from_fn(|b| turned[b][a] + turned[a][b])) }
    }
}

/// X_cL Ω^L, and X_cdL Ω^L γ^d_b as a vector in c for each b. A dipole has only the first.
fn contractions<T: Ring>(tensor: &Symmetric<T>, n: [T; 3], gamma: &Matrix<T, 3>) -> ([T; 3], Matrix<T, 3>) {
    if tensor.rank() == 1 {
        return (from_fn(|c| tensor.at([c])), [[T::from(0.0); 3]; 3]);
    }
    let contracted = tensor.contract_to(2, n);
    let matrix: Matrix<T, 3> = from_fn(|c| from_fn(|d| contracted.at([c, d])));
    (apply(&matrix, n), from_fn(|b| from_fn(|c| sum(3, |d| matrix[c][d] * gamma[d][b]))))
}

/// Every potential in one direction. The names are those of [`TidalTensors`].
#[derive(Clone, Debug)]
pub struct Potentials<T> {
    pub gamma: Matrix<T, 3>,
    pub eq: Potential<T>,
    pub eq_dot: Potential<T>,
    pub eq_ddot: Potential<T>,
    pub eo: Potential<T>,
    pub eo_dot: Potential<T>,
    pub eh: Potential<T>,
    pub bq: Potential<T>,
    pub bq_dot: Potential<T>,
    pub bq_ddot: Potential<T>,
    pub bo: Potential<T>,
    pub bo_dot: Potential<T>,
    pub bh: Potential<T>,
    pub pm: T,
    pub pq: Potential<T>,
    pub ph: Potential<T>,
    pub qm: T,
    pub qq: Potential<T>,
    pub qh: Potential<T>,
    pub gd: Potential<T>,
    pub go: Potential<T>,
    pub hq: Potential<T>,
    pub hh: Potential<T>,
}

impl<T: Ring> Potentials<T> {
    pub fn new(tensors: &TidalTensors<T>, n: [T; 3]) -> Self {
        let gamma = transverse_projector(n);
        let even = |tensor| Potential::even(tensor, n, &gamma);
        let odd = |tensor| Potential::odd(tensor, n, &gamma);
        let bilinear = &tensors.bilinear;
        Self {
            gamma,
            eq: even(&tensors.eq),
            eq_dot: even(&tensors.eq_dot),
            eq_ddot: even(&tensors.eq_ddot),
            eo: even(&tensors.eo),
            eo_dot: even(&tensors.eo_dot),
            eh: even(&tensors.eh),
            bq: odd(&tensors.bq),
            bq_dot: odd(&tensors.bq_dot),
            bq_ddot: odd(&tensors.bq_ddot),
            bo: odd(&tensors.bo),
            bo_dot: odd(&tensors.bo_dot),
            bh: odd(&tensors.bh),
            pm: bilinear.pm,
            pq: even(&bilinear.pq),
            ph: even(&bilinear.ph),
            qm: bilinear.qm,
            qq: even(&bilinear.qq),
            qh: even(&bilinear.qh),
            gd: even(&bilinear.gd),
            go: even(&bilinear.go),
            hq: odd(&bilinear.hq),
            hh: odd(&bilinear.hh),
        }
    }
}
