//! The map from a hole's chart to the exterior, in isotropic coordinates (τ, y), where y = R n.

use std::array::from_fn;

use super::jacobian::Jacobian;
use super::polynomial::{Powers, Reader, coefficients};
use crate::derivative::rates;
use crate::graph::{Expr, Input, cross, dot};
use crate::layout::ANCHOR;
use crate::layout::matched::{BODY, BODY_TIME, EVENT, FRAME, FRAME_ZZ, OTHER, OTHER_MASS, TERMS};
use crate::state::State;

/// What the change from (v, r) to (τ, R) needs at one r.
pub struct Isotropic {
    pub r: Expr,
    pub radius: Expr,
    /// τ − v
    pub lag: Expr,
    /// The derivatives of R and of the lag with respect to r.
    pub slopes: [Expr; 2],
}

impl Isotropic {
    pub fn new(r: Expr) -> Self {
        let r = r.held();
        let root = (r * (r - 2.0)).sqrt();
        let radius = (r - 1.0 + root) * 0.5;
        // R − r, in a form that keeps its digits far away.
        let lag = -(radius.recip() * 0.25 + 1.0) - (r * 0.5 - 1.0).log() * 2.0;
        Self { r, radius, lag, slopes: rates([radius, lag], &[(r, 1.0.into())]) }
    }

    /// For a ray's state. A trial step may stray from where the map holds, so r is kept there.
    pub fn of(y: &State) -> Self {
        let (inner, end) = (Input::Parameter("fade_inner"), Input::Parameter("tide_end"));
        Self::new((y.height + 2.0).at_least(inner).at_most(end))
    }

    /// (τ, y), as variables. τ counts from the window's anchor.
    pub fn event(&self, v: Expr, n: [Expr; 3]) -> [Expr; 4] {
        let [x, y, z] = n.map(|part| part * self.radius);
        [v - Input::Window(ANCHOR) + self.lag, x, y, z].map(Expr::held)
    }

    /// p_R
    pub fn radial_momentum(&self, y: &State) -> Expr {
        (y.p_r - self.slopes[1] * y.p_v) * self.slopes[0].recip()
    }

    pub fn momentum(&self, y: &State, n: [Expr; 3]) -> [Expr; 4] {
        let (radial, across) = (self.radial_momentum(y), cross(y.l, n));
        let [p_x, p_y, p_z] = from_fn(|i| radial * n[i] + across[i] * self.radius.recip());
        [y.p_v, p_x, p_y, p_z]
    }
}

/// The body's polynomials at one τ.
pub struct Body {
    read: Reader,
    powers: Powers,
}

impl Body {
    pub fn new(read: Reader, tau: Expr, derivatives: usize) -> Self {
        Self { read, powers: Powers::new(tau, (read, BODY_TIME), TERMS, derivatives) }
    }

    fn coefficients(&self, number: usize) -> Vec<Expr> {
        coefficients(self.read, BODY + number * TERMS, TERMS)
    }

    pub fn number(&self, number: usize) -> Expr {
        self.powers.sum(&self.coefficients(number))
    }

    /// The past light ray out to y, delayed and bent by the other hole, in components on the body's frame.
    fn bent_ray(&self, [x, y, z]: [Expr; 3]) -> [Expr; 4] {
        let [k_t, k_x, k_y, d_t, d_x, d_y, distance] = from_fn(|i| self.number(OTHER + i));
        let (other, radius) = (Expr::from((self.read)(OTHER_MASS)), dot(&[x, y, z], &[x, y, z]).sqrt());
        let (s, mu) = (dot(&[radius, x, y], &[k_t, k_x, k_y]), distance.recip());
        let (c, xi, nu) = (dot(&[radius, x, y], &[d_t, d_x, d_y]) * s.recip(), s * mu, mu * other);
        let (cc, xx, xc) = (c * c, xi * xi, xi * c);
        let g = (xx - xc * 2.0 + 1.0).at_least(1e-4).sqrt() + 1.0;
        let t = xx * (g - xc).at_least(1e-3).recip() * 2.0;
        let a0 = (xi - ((g + xi) * (g - xi).at_least(1e-3).recip()).log()) * 2.0
            + xx * (mu * (c - cc * 3.0 + 1.0) + nu * xi * (cc * 0.5 - 5.0 / 6.0));
        let a1 = xx * (mu * cc + nu * (c * 0.5 + xi * (cc * 2.5 - 0.75))) - c * t;
        let a2 = t + xx * (mu * (cc - c - 3.0) - nu * (xc * 1.5 + 0.25));
        let shares = [a1 * other * s.recip() + 1.0, (a0 + a1) * other, a2 * other];
        let [time, x, y] = [[-radius, k_t, d_t], [x, k_x, d_x], [y, k_y, d_y]].map(|parts| dot(&shares, &parts));
        [time, x, y, z * shares[0]]
    }

    /// The exterior's event, counted from the window's origin.
    pub fn event(&self, y: [Expr; 3]) -> [Expr; 4] {
        let ray = self.bent_ray(y);
        let row =
            |mu: usize| (0..3).fold(self.number(EVENT + mu), |sum, a| sum + self.number(FRAME + 3 * mu + a) * ray[a]);
        [row(0), row(1), row(2), self.number(FRAME_ZZ) * ray[3]]
    }

    /// That event's product with a fixed covector. The covector goes into the coefficients, which leaves few polynomials.
    pub fn event_along(&self, y: [Expr; 3], covector: [Expr; 4]) -> Expr {
        let ray = self.bent_ray(y);
        let contracted = |first: usize, stride: usize| {
            let rows = [0, 1, 2].map(|mu| self.coefficients(first + stride * mu));
            let sums: Vec<Expr> = (0..TERMS).map(|j| dot(&covector, &rows.each_ref().map(|row| row[j]))).collect();
            self.powers.sum(&sums)
        };
        (0..3).map(|a| contracted(FRAME + a, 3) * ray[a]).sum::<Expr>()
            + contracted(EVENT, 1)
            + self.number(FRAME_ZZ) * (ray[3] * covector[3])
    }
}

/// The exterior's event for these variables, and its Jacobian.
pub fn mapped(variables @ [tau, y @ ..]: [Expr; 4]) -> ([Expr; 4], Jacobian) {
    let event = Body::new(Input::Window, tau, 1).event(y);
    (event, Jacobian::new(variables.map(|variable| rates(event, &[(variable, 1.0.into())]))))
}
