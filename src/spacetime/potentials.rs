//! The irreducible tidal potentials: the paper's Tables I to VI.

use crate::math::vector::{Matrix, add_scaled, apply, cross, dot, symmetric};
use crate::math::{Real, Ring, Symmetric, array, sum};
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
        let [e, b] = [e, b].map(|tensor| tensor.contract_to_matrix([T::from(0.0); 3]));
        let ((pm, pq, ph), (qm, qq, qh), (_, hq, hh)) = (products(&e, &e), products(&b, &b), products(&e, &b));
        // ε_cpq E^p_d B^q_e, as a vector in c for each d and e
        let twisted: Matrix<[T; 3], 3> = array(|d| array(|f| cross(e[d], b[f])));
        let gd: [T; 3] = array(|c| sum(3, |d| twisted[d][d][c]));
        let go = Symmetric::from_independent(3, |component| {
            let [i, j, k] = component.indices();
            let term = |c: usize, d: usize, f: usize| {
                (twisted[d][f][c] + twisted[f][d][c]) * (1. / 6.) - gd[c] * (delta(d, f) / 15.)
            };
            term(i, j, k) + term(j, k, i) + term(k, i, j)
        });
        Self { pm, pq, ph, qm, qq, qh, gd: Symmetric::vector(gd), go, hq, hh }
    }
}

fn delta(a: usize, b: usize) -> f64 {
    if a == b { 1.0 } else { 0.0 }
}

/// X_pq Y^pq, X_p⟨c Y^p_d⟩ and X_⟨cd Y_ef⟩, for two quadrupoles.
fn products<T: Ring>(x: &Matrix<T, 3>, y: &Matrix<T, 3>) -> (T, Symmetric<T>, Symmetric<T>) {
    let product: Matrix<T, 3> = array(|c| array(|d| dot(x[c], y[d])));
    let mean = |c: usize, d: usize| (product[c][d] + product[d][c]) * 0.5;
    let trace = sum(3, |c| product[c][c]);
    let quadrupole = Symmetric::from_independent(2, |component| {
        let [c, d] = component.indices();
        mean(c, d) - trace * (delta(c, d) / 3.)
    });
    let hexadecapole = Symmetric::from_independent(4, |component| {
        let [i, j, k, l] = component.indices();
        let pairings = [[i, j, k, l], [i, k, j, l], [i, l, j, k], [j, k, i, l], [j, l, i, k], [k, l, i, j]];
        let term = |[c, d, e, f]: [usize; 4]| {
            let product = x[c][d] * y[e][f];
            if c == d { product - (mean(e, f) * (4. / 7.) - trace * (delta(e, f) * 2. / 35.)) } else { product }
        };
        sum(6, |pairing| term(pairings[pairing])) * (1. / 6.)
    });
    (trace, quadrupole, hexadecapole)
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
    array(|a| array(|b| T::from(delta(a, b)) - n[a] * n[b]))
}

impl<T: Ring> Potential<T> {
    /// Even parity: X = X_L Ω^L, X_a = γ_a^c X_cL Ω^L, and X_ab = 2 γ_a^c γ_b^d X_cdL Ω^L + γ_ab X.
    pub fn even(tensor: &Symmetric<T>, n: [T; 3], gamma: &Matrix<T, 3>) -> Self {
        let (vector, projected) = contractions(tensor, n);
        let scalar = dot(vector, n);
        let a = add_scaled(vector, -scalar, n);
        Self { scalar, a, ab: symmetric(|c, d| (projected[d][c] - n[c] * a[d]) * 2.0 + gamma[c][d] * scalar) }
    }

    /// Odd parity: X_a = ε_apq Ω^p X^q_L Ω^L, and X_ab = ε_apq Ω^p X^q_dL γ^d_b Ω^L + (a ↔ b). There is no scalar.
    pub fn odd(tensor: &Symmetric<T>, n: [T; 3]) -> Self {
        let (vector, projected) = contractions(tensor, n);
        let turned: Matrix<T, 3> = array(|b| cross(n, projected[b]));
        Self { scalar: T::from(0.0), a: cross(n, vector), ab: symmetric(|a, b| turned[b][a] + turned[a][b]) }
    }
}

/// X_cL Ω^L, and X_cdL Ω^L γ^d_b as a vector in c for each b. A dipole has only the first, and no tensor potential.
#[inline(always)]
fn contractions<T: Ring>(tensor: &Symmetric<T>, n: [T; 3]) -> ([T; 3], Matrix<T, 3>) {
    if tensor.rank() == 1 {
        return (array(|c| tensor.at([c])), [[T::from(0.0); 3]; 3]);
    }
    let matrix = tensor.contract_to_matrix(n);
    let vector = apply(&matrix, n);
    (vector, array(|b| add_scaled(matrix[b], -n[b], vector)))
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
        let odd = |tensor| Potential::odd(tensor, n);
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
