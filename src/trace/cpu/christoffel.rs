//! The twin of `shaders/trace/christoffel.wgsl`: the metric and its uncontracted Christoffel symbols, recovered from
//! the very kernel that moves the rays.

use std::array::from_fn;

use fearless_simd::prelude::*;
use glam::{Mat4, Vec4, Vec4Swizzles};

use super::lanes::Mask;
use super::state::{Flow, State};
use super::tide::Tide;
use crate::trace::kernel::{Connection, Form, Ray};

/// dx^μ/dλ and dp_μ/dλ, in Cartesian components, for the covector `p` at `place`.
#[inline(always)]
fn cartesian_flow<S: Simd>(simd: S, tide: &Tide<'_, S>, place: &Ray, p: Vec4) -> (Vec4, Vec4) {
    let (n, r) = (place.n, place.height + 2.0);
    let in_exterior = tide.form() == Form::Exterior;
    let l = if in_exterior { p.yzw() } else { r * n.cross(p.yzw()) };
    let (ray, mut flow) = (Ray { l, p_r: n.dot(p.yzw()), p_v: p.x, ..*place }, Flow::zero(simd));
    tide.flow(simd, &State::load(simd, &[ray]), &mut flow);
    let d = State::zero(simd).advanced(-flow.pace.recip(), &flow.slope).ray(0);
    if in_exterior {
        return (Vec4::from((d.v, d.n)), Vec4::from((d.p_v, d.l)));
    }
    let dx = d.height * n + r * d.n;
    let dp = d.p_r * n + ray.p_r * d.n + (d.l.cross(n) + ray.l.cross(d.n - n * d.height / r)) / r;
    (Vec4::from((d.v, dx)), Vec4::from((d.p_v, dp)))
}

/// The velocity is linear in the covector, and the force is quadratic: −½ ∂_μ g^αβ p_α p_β. So sums of two basis
/// covectors give the inverse metric and all its derivatives exactly.
#[inline(always)]
pub fn connection<S: Simd>(simd: S, tide: &mut Tide<'_, S>, place: &Ray) -> Connection {
    tide.load_window(simd, State::load(simd, &[*place]).v, Mask::<S>::splat(simd, true));
    let mut flows = [[(Vec4::ZERO, Vec4::ZERO); 4]; 4];
    for (a, b) in (0..16).map(|pair| (pair / 4, pair % 4)) {
        flows[a][b] = cartesian_flow(simd, tide, place, Vec4::AXES[a] + Vec4::AXES[b]);
    }
    let raise = Mat4::from_cols_array_2d(&from_fn(|a| (flows[a][a].0 / 2.0).to_array()));
    let metric = raise.inverse();
    let gradient: [Mat4; 4] = from_fn(|mu| {
        let entry = |a: usize, b: usize| (flows[a][b].1 - (flows[a][a].1 + flows[b][b].1) / 4.0)[mu];
        metric * Mat4::from_cols_array_2d(&from_fn(|a| from_fn(|b| entry(a, b)))) * metric
    });
    let symbol = |a: usize, b: usize, c: usize| {
        let across = Vec4::from_array(from_fn(|d| gradient[d].col(b)[c]));
        raise.col(a).dot(gradient[b].col(c) + gradient[c].col(b) - across) / 2.0
    };
    let christoffel = from_fn(|a| Mat4::from_cols_array_2d(&from_fn(|b| from_fn(|c| symbol(a, b, c)))));
    Connection { metric, christoffel }
}
