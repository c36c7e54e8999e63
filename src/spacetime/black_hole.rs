//! The metric of the tidally deformed black hole: the paper's Eq. (3.5), term for term.

use super::potentials::{Potentials, transverse_projector};
use super::radial::RadialValues;
use super::radial_table::Radial::*;
use crate::math::vector::{Matrix, symmetric};
use crate::math::{Real, array};

/// What the tide adds to the metric. `va` and `ab` are transverse.
#[derive(Clone, Copy, Debug)]
pub struct Perturbation<T> {
    pub vv: T,
    pub va: [T; 3],
    pub ab: Matrix<T, 3>,
}

/// The tidal terms at radius `r`, from the potentials `p` and the radial functions `f`.
#[rustfmt::skip]
pub fn tidal_terms<T: Real>(r: T, p: &Potentials<T>, f: &RadialValues<T>) -> Perturbation<T> {
    let r2 = r * r;
    let (r3, r4) = (r2 * r, r2 * r2);

    let vv =
        - r2 * f[Eq1] * p.eq.scalar
        + r3 * (1. / 3.) * f[Eq2] * p.eq_dot.scalar
        - r3 * (1. / 3.) * f[Eo1] * p.eo.scalar
        - r4 * (2. / 21.) * f[Eq3] * p.eq_ddot.scalar
        + r4 * (1. / 6.) * f[Eo2] * p.eo_dot.scalar
        - r4 * (1. / 12.) * f[Eh1] * p.eh.scalar
        + r4 * (1. / 15.) * (f[Pm1] * p.pm + f[Qm1] * p.qm)
        + r4 * (2. / 15.) * f[Gd1] * p.gd.scalar
        + r4 * (2. / 7.) * (f[Pq1] * p.pq.scalar + f[Qq1] * p.qq.scalar)
        + r4 * (2. / 3.) * f[Go1] * p.go.scalar
        - r4 * (1. / 3.) * (f[Ph1] * p.ph.scalar + f[Qh1] * p.qh.scalar);

    let va = |a: usize|
        - r2 * (2. / 3.) * (f[Eq4] * p.eq.a[a] - f[Bq4] * p.bq.a[a])
        + r3 * (1. / 3.) * (f[Eq5] * p.eq_dot.a[a] - f[Bq5] * p.bq_dot.a[a])
        - r3 * (1. / 4.) * (f[Eo4] * p.eo.a[a] - f[Bo4] * p.bo.a[a])
        - r4 * (8. / 63.) * (f[Eq6] * p.eq_ddot.a[a] - f[Bq6] * p.bq_ddot.a[a])
        + r4 * (1. / 6.) * (f[Eo5] * p.eo_dot.a[a] - f[Bo5] * p.bo_dot.a[a])
        - r4 * (1. / 15.) * (f[Eh4] * p.eh.a[a] - f[Bh4] * p.bh.a[a])
        - r4 * (8. / 75.) * f[Gd2] * p.gd.a[a]
        + r4 * (8. / 21.) * f[Hq2] * p.hq.a[a]
        + r4 * (4. / 105.) * (f[Pq2] * p.pq.a[a] + f[Qq2] * p.qq.a[a] * 11.)
        + r4 * (2. / 5.) * f[Go2] * p.go.a[a]
        + r4 * f[Hh2] * p.hh.a[a]
        - r4 * (2. / 15.) * (f[Ph2] * p.ph.a[a] + f[Qh2] * p.qh.a[a]);

    // The terms of g_ab that are proportional to γ_ab.
    let trace =
          r4 * (8. / 225.) * (f[Pm3] * p.pm + f[Qm3] * p.qm)
        + r4 * (32. / 225.) * f[Gd3] * p.gd.scalar
        - r4 * (16. / 105.) * (f[Pq3] * p.pq.scalar + f[Qq3] * p.qq.scalar)
        - r4 * (8. / 45.) * f[Go3] * p.go.scalar
        + r4 * (2. / 45.) * (f[Ph3] * p.ph.scalar + f[Qh3] * p.qh.scalar);

    let ab = |a: usize, b: usize|
        - r2 * (1. / 3.) * (f[Eq7] * p.eq.ab[a][b] - f[Bq7] * p.bq.ab[a][b])
        + r3 * (5. / 18.) * (f[Eq8] * p.eq_dot.ab[a][b] - f[Bq8] * p.bq_dot.ab[a][b])
        - r3 * (1. / 6.) * (f[Eo7] * p.eo.ab[a][b] - f[Bo7] * p.bo.ab[a][b])
        - r4 * (1. / 7.) * (f[Eq9] * p.eq_ddot.ab[a][b] - f[Bq9] * p.bq_ddot.ab[a][b])
        + r4 * (3. / 20.) * (f[Eo8] * p.eo_dot.ab[a][b] - f[Bo8] * p.bo_dot.ab[a][b])
        - r4 * (1. / 20.) * (f[Eh7] * p.eh.ab[a][b] - f[Bh7] * p.bh.ab[a][b])
        - r4 * (3. / 14.) * (f[Pq4] * p.pq.ab[a][b] - f[Qq4] * p.qq.ab[a][b])
        + r4 * (3. / 7.) * f[Hq3] * p.hq.ab[a][b]
        + r4 * f[Go4] * p.go.ab[a][b]
        + r4 * (f[Ph4] * p.ph.ab[a][b] + f[Qh4] * p.qh.ab[a][b])
        + r4 * f[Hh3] * p.hh.ab[a][b]
        + trace * p.gamma[a][b];

    Perturbation { vv, va: array(va), ab: symmetric(ab) }
}

/// g_vv = −f, g_va = Ω_a and g_ab = γ_ab: Schwarzschild, or flat spacetime for f = 1.
pub fn light_cone_metric<T: Real>(f: T, n: [T; 3]) -> Matrix<T, 4> {
    Perturbation { vv: -f, va: n, ab: transverse_projector(n) }.matrix()
}

impl<T: Real> Perturbation<T> {
    /// The components in the order v, x, y, z.
    fn matrix(&self) -> Matrix<T, 4> {
        array(|row| {
            array(|column| match (row, column) {
                (0, 0) => self.vv,
                (0, a) | (a, 0) => self.va[a - 1],
                (a, b) => self.ab[a - 1][b - 1],
            })
        })
    }

    /// `metric` + `weight` × this.
    pub fn added_to(&self, metric: Matrix<T, 4>, weight: T) -> Matrix<T, 4> {
        let h = self.matrix();
        array(|row| array(|column| metric[row][column] + weight * h[row][column]))
    }
}
