//! Christoffel symbols and curvature of any metric, from exact derivatives.

use crate::math::vector::{Matrix, inverse};
use crate::math::{Dual, Real, array, sum};

/// Γᵃ_bc, as `[a][b][c]`.
pub type Christoffel<T, const N: usize> = [Matrix<T, N>; N];

/// A number that carries its first and second partial derivatives.
pub type Twice<const N: usize> = Dual<Dual<f64, N>, N>;

/// The coordinates of a point, ready to be differentiated twice.
pub fn twice_differentiable<const N: usize>(point: [f64; N]) -> [Twice<N>; N] {
    Dual::variables(Dual::variables(point))
}

/// A metric's values, without its derivatives.
pub fn values<T: Real, const N: usize>(metric: &Matrix<Dual<T, N>, N>) -> Matrix<T, N> {
    metric.map(|row| row.map(|entry| entry.value))
}

/// Γᵃ_bc = ½ gᵃᵈ (∂_b g_dc + ∂_c g_db − ∂_d g_bc)
pub fn christoffel<T: Real, const N: usize>(g: &Matrix<Dual<T, N>, N>) -> Christoffel<T, N> {
    let raise = inverse(values(g));
    let lowered = |d: usize, b: usize, c: usize| g[d][c].partials[b] + g[d][b].partials[c] - g[b][c].partials[d];
    array(|a| array(|b| array(|c| sum(N, |d| raise[a][d] * lowered(d, b, c)) * 0.5)))
}

/// Rᵃ_bcd, as `[a][b][c][d]`.
pub type Riemann = [[Matrix<f64, 4>; 4]; 4];

/// Rᵃ_bcd = ∂_c Γᵃ_db − ∂_d Γᵃ_cb + Γᵃ_ce Γᵉ_db − Γᵃ_de Γᵉ_cb
pub fn riemann(gamma: &Christoffel<Dual<f64, 4>, 4>) -> Riemann {
    let half = |a: usize, b: usize, c: usize, d: usize| {
        gamma[a][d][b].partials[c] + sum(4, |e| gamma[a][c][e].value * gamma[e][d][b].value)
    };
    array(|a| array(|b| array(|c| array(|d| half(a, b, c, d) - half(a, b, d, c)))))
}

/// R_bd = ∂_a Γᵃ_bd − ∂_d Γᵃ_ba + Γᵃ_ae Γᵉ_bd − Γᵃ_de Γᵉ_ba
pub fn ricci<const N: usize>(g: &Matrix<Twice<N>, N>) -> Matrix<f64, N> {
    let gamma = christoffel(g);
    let term = |a: usize, b: usize, d: usize| {
        gamma[a][b][d].partials[a] - gamma[a][b][a].partials[d]
            + sum(N, |e| gamma[a][a][e].value * gamma[e][b][d].value - gamma[a][d][e].value * gamma[e][b][a].value)
    };
    array(|b| array(|d| sum(N, |a| term(a, b, d))))
}
