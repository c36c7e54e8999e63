//! The horizon's geometry at one instant.

use std::array::from_fn;

use glam::{DMat2, DMat3, DVec3};

use super::deformation::{Deformation, Multipoles};
use super::{ROUND_CURVATURE, ROUND_SURFACE_GRAVITY};
use crate::math::vector::{Matrix, apply, dot};
use crate::math::{Dual, Real, Symmetric, quadrature};
use crate::spacetime::geometry::twice_differentiable;
use crate::spacetime::potentials::TidalTensors;
use crate::spacetime::{HORIZON, Spacetime};

/// The horizon at one v. Build it once for many directions, which must be unit vectors.
#[derive(Clone, Debug)]
pub struct Slice {
    deformation: Deformation<f64>,
    /// The deformation's derivative with respect to v.
    rate: Deformation<f64>,
    /// κ/κ₀ − 1: the paper's Eq. (4.5).
    surface_gravity: Multipoles<f64, 4>,
    shape: Multipoles<f64, 3>,
}

impl Slice {
    pub fn new(spacetime: &Spacetime, v: f64) -> Self {
        let (history, order) = (spacetime.tide().history(v), spacetime.tide().order());
        let [moving_v] = Dual::variables([v]);
        let moving = Deformation::new(&TidalTensors::new(&history, moving_v, order));
        let t = TidalTensors::new(&history, v, order);
        Self {
            deformation: moving.map(|number| number.value),
            rate: moving.map(|number| number.partials[0]),
            surface_gravity: Multipoles([
                Symmetric::from_fn(0, |_| t.bilinear.pm + t.bilinear.qm) * (-16. / 225.),
                Symmetric::zero(1),
                t.eq_dot * (16. / 3.) + t.eq_ddot * (32. / 9.),
                t.eo_dot * (8. / 9.),
            ]),
            // A multipole l of the radius changes the curvature by (l − 1)(l + 2) times as much.
            shape: Multipoles([t.eq * -1.0, t.eo * (-2. / 15.), t.eh * (-1. / 63.)]),
        }
    }

    /// The induced metric over that of the round horizon, less the identity, along two orthonormal tangents.
    fn strain(&self, n: DVec3) -> DMat2 {
        DMat2::from_cols_array_2d(&in_chart(&self.deformation, n, [0.0; 2]))
    }

    /// The area, less the round horizon's.
    pub fn area_change(&self) -> f64 {
        over_sphere(|n| self.area_element_change(n)) * HORIZON * HORIZON
    }

    /// The integral of `density` over the horizon's own area.
    pub fn integral(&self, density: impl Fn(DVec3) -> f64) -> f64 {
        over_sphere(|n| density(n) * (1.0 + self.area_element_change(n))) * HORIZON * HORIZON
    }

    fn area_element_change(&self, n: DVec3) -> f64 {
        let change = determinant_change(self.strain(n));
        change / (1.0 + (1.0 + change).sqrt())
    }

    /// The Gaussian curvature less the round horizon's, by Brioschi's formula.
    pub fn curvature_change(&self, n: DVec3) -> f64 {
        let h = in_chart(&self.deformation, n, twice_differentiable([0.0; 2]));
        let strain = DMat2::from_cols_array_2d(&h.map(|row| row.map(Real::value)));
        let (e, f, g) = (1.0 + strain.x_axis.x, strain.x_axis.y, 1.0 + strain.y_axis.y);
        let [[e_a, e_b], [f_a, f_b], [g_a, g_b]] = [h[0][0], h[0][1], h[1][1]].map(|entry| entry.value.partials);
        let bordered = |top: [f64; 2], side: [f64; 2]| {
            DMat3::from_cols_array_2d(&[[0.0, top[0], top[1]], [side[0], e, f], [side[1], f, g]]).determinant()
        };
        let slopes = bordered([e_a / 2.0, f_a - e_b / 2.0], [f_b - g_a / 2.0, g_b / 2.0])
            - bordered([e_b / 2.0, g_a / 2.0], [e_b / 2.0, g_a / 2.0]);
        // The round metric adds exactly 1 to this, which cancels by hand against the round curvature.
        let bends =
            h[0][1].partials[0].partials[1] - (h[0][0].partials[1].partials[1] + h[1][1].partials[0].partials[0]) / 2.0;
        let change = determinant_change(strain);
        ROUND_CURVATURE * (bends - change + slopes / (1.0 + change)) / (1.0 + change)
    }

    /// κ − κ₀
    pub fn surface_gravity_change(&self, n: DVec3) -> f64 {
        ROUND_SURFACE_GRAVITY * self.surface_gravity.scalar(n.to_array())
    }

    /// Θ and σ_AB σ^AB, from ∂_v γ_AB = Θ γ_AB + 2 σ_AB: the paper's Eq. (4.6).
    pub fn expansion_and_shear_squared(&self, n: DVec3) -> (f64, f64) {
        let rate = DMat2::from_cols_array_2d(&in_chart(&self.rate, n, [0.0; 2]));
        let mixed = (DMat2::IDENTITY + self.strain(n)).inverse() * rate;
        let expansion = trace(mixed) / 2.0;
        let shear = (mixed - DMat2::IDENTITY * expansion) * 0.5;
        (expansion, trace(shear * shear).max(0.0))
    }

    /// The fractional change of radius of the surface in flat space that has this curvature, to first order.
    pub fn shape(&self, n: DVec3) -> f64 {
        self.shape.scalar(n.to_array())
    }
}

/// h_AB in the orthographic chart about `centre`. At its origin the round metric is δ_AB and has no slope,
/// and no direction is a pole.
fn in_chart<T: Real>(deformation: &Deformation<f64>, centre: DVec3, [a, b]: [T; 2]) -> Matrix<T, 2> {
    let (first, second) = centre.any_orthonormal_pair();
    let height = (T::from(1.0) - a * a - b * b).sqrt();
    let h = deformation.at(from_fn(|i| a * first[i] + b * second[i] + height * centre[i]));
    let tangents = [(first, a), (second, b)]
        .map(|(axis, along)| from_fn(|i| T::from(axis[i]) - along * height.recip() * centre[i]));
    tangents.map(|tangent| apply(&h, tangent)).map(|lowered| tangents.map(|tangent| dot(lowered, tangent)))
}

fn trace(matrix: DMat2) -> f64 {
    matrix.x_axis.x + matrix.y_axis.y
}

/// det(1 + h) − 1
fn determinant_change(h: DMat2) -> f64 {
    trace(h) + h.determinant()
}

fn over_sphere(density: impl Fn(DVec3) -> f64) -> f64 {
    quadrature::sphere(24).into_iter().map(|(n, weight)| density(n) * weight).sum()
}
