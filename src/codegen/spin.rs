//! Symmetric trace-free tensors by their spin-weighted components, and turning them into a ray's own frame.
//!
//! In the frame (e₁, e₂, n), with m = e₁ + i e₂, the component of spin s is the tensor contracted s times with m and
//! otherwise with n. The paper's scalar, vector and tensor potentials are the components of spin 0, 1 and 2.

use std::collections::BTreeMap;

use crate::complex::Complex;
use crate::graph::Expr;
use crate::variant::Amplitude;

/// The components of spin 0 to the rank. The first is real.
#[derive(Clone, Debug)]
pub struct Spin(pub Vec<Complex>);

impl Spin {
    pub fn zero(rank: usize) -> Self {
        Self(vec![Complex::zero(); rank + 1])
    }

    pub fn rank(&self) -> usize {
        self.0.len() - 1
    }

    pub fn map(&self, change: impl Fn(usize, Complex) -> Complex) -> Self {
        Self(self.0.iter().enumerate().map(|(spin, &part)| change(spin, part)).collect())
    }

    /// From amplitudes about z to components in the frame (θ̂, φ̂, n), for the azimuth 0 and this polar angle.
    pub fn tilted(&self, cos: Expr, sin: Expr) -> Self {
        let component = |spin: usize| {
            let [even, odd] = [1.0, -1.0].map(|mirror| {
                let share = |(m, amplitude): (usize, &Complex)| {
                    let part = if mirror > 0.0 { amplitude.re } else { amplitude.im };
                    let is_used = part.constant() != Some(0.0);
                    if is_used { tilt_factor(self.rank(), spin, m, mirror, cos, sin) * part } else { part }
                };
                self.0.iter().enumerate().map(share).sum::<Expr>()
            });
            Complex::new(even, odd)
        };
        Self((0..=self.rank()).map(component).collect())
    }
}

/// The share of the `m`th amplitude in the component of this spin: of its real part if `mirror` is 1, and of its
/// imaginary part if that is −1. These are Wigner's d-functions, in our normalisation.
fn tilt_factor(rank: usize, spin: usize, m: usize, mirror: f64, cos: Expr, sin: Expr) -> Expr {
    // With M = x̂ + i ŷ: m = ½(cos + 1) M + ½(cos − 1) M̄ − sin ẑ, and n = ½ sin (M + M̄) + cos ẑ.
    // A term is its coefficient, then its powers of M, M̄, cos and sin.
    type Terms<'a> = &'a [(f64, [i32; 4])];
    const ALONG_M: Terms =
        &[(0.5, [1, 0, 1, 0]), (0.5, [1, 0, 0, 0]), (0.5, [0, 1, 1, 0]), (-0.5, [0, 1, 0, 0]), (-1.0, [0, 0, 0, 1])];
    const ALONG_N: Terms = &[(0.5, [1, 0, 0, 1]), (0.5, [0, 1, 0, 1]), (1.0, [0, 0, 1, 0])];
    let mut product = vec![(1.0, [0; 4])];
    for factor in (0..rank).map(|index| if index < spin { ALONG_M } else { ALONG_N }) {
        let times =
            |&(a, p): &(f64, [i32; 4])| factor.iter().map(move |(b, q)| (a * b, [0, 1, 2, 3].map(|i| p[i] + q[i])));
        product = product.iter().flat_map(times).collect();
    }

    // The trace vanishes, so a pair of M and M̄ is minus a pair of ẑ. Then sin² is written as 1 − cos².
    let mut shares: BTreeMap<(i32, i32), f64> = BTreeMap::new();
    for (share, [up, down, of_cos, of_sin]) in product {
        if up.abs_diff(down) as usize == m {
            let share = share * (-1f64).powi(up.min(down)) * if down > up { mirror } else { 1.0 };
            for (pairs, binomial) in (0..).zip([&[1.0][..], &[1.0, -1.0], &[1.0, -2.0, 1.0]][of_sin as usize / 2]) {
                *shares.entry((of_sin % 2, of_cos + 2 * pairs)).or_default() += share * binomial;
            }
        }
    }
    let monomial = |(of_sin, of_cos)| (0..of_cos).fold(if of_sin == 1 { sin } else { 1.0.into() }, |all, _| all * cos);
    let nonzero = shares.into_iter().filter(|(_, share)| *share != 0.0);
    nonzero.map(|(powers, share)| monomial(powers) * (share * Amplitude::scale(m))).sum()
}
