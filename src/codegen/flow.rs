//! Hamilton's equations for a photon, backward in time.
//!
//! With g_va = n_a + V_a and T the transverse block of the metric, the Hamiltonian is exactly
//! H = p_v p_r − ½ g_vv p_r² + ½ (p⊥ − p_r V)·T⁻¹·(p⊥ − p_r V). The force is the Christoffel symbols contracted with
//! the ray, Γ_αβμ kᵅ kᵝ, whose tidal part is the gradient of the one scalar S = ½ h_αβ kᵅ kᵝ at fixed k.

use std::f64::consts::{PI, TAU};

use crate::derivative::gradient;
use crate::graph::{Expr, Function, Input, Vector, cross, dot, section};
use crate::perturbation::Perturbation;
use crate::tensors::Tensors;
use crate::variant::Variant;

/// The values of a `Flow`, in the order of its fields.
pub struct Flow {
    /// The rates of v, height, n, p_v, p_r and L.
    pub slope: [Expr; 10],
    /// H, the pace dλ/dσ, then h_vv, h_vφ and h_φφ per unit radius, for the disk.
    pub extras: [Expr; 5],
}

pub fn flow(variant: Variant) -> Flow {
    let state = |name| Expr::from(Input::State(name));
    let [v, height, p_v, p_r] = ["v", "height", "p_v", "p_r"].map(state);
    let (stored_n, l) = (["n.x", "n.y", "n.z"].map(state), ["l.x", "l.y", "l.z"].map(state));

    section("A trial step may stray anywhere, so the radius is kept positive and the direction normalised.");
    let r = (height + 2.0).at_least(0.05).named("r");
    let u = r.recip().named("u");
    let length = dot(&stored_n, &stored_n).call(Function::Sqrt);
    let n = stored_n.map(|part| part * length.recip());
    let [e1, e2] = transverse_axes(n);

    let omega = Expr::from(Input::Parameter("omega"));
    let (tensors, turn) = if variant.varying {
        (Tensors::varying(variant, v), [1.0.into(), 0.0.into()])
    } else {
        section("A rigid tide is constant in the frame that turns with it.");
        (Tensors::rigid(variant), cos_sin(omega * v))
    };
    let frame = [n, e1, e2].map(|axis| turned(axis, [turn[0], -turn[1]]).map(Expr::distinct));
    // Beyond the fade the weights are zero, but the powers of r could overflow.
    let tidal_r = r.at_most(Input::Parameter("fade_outer"));
    let h = Perturbation::new(&tensors, tidal_r, frame);

    section("The transverse velocity k = T⁻¹ (p⊥ − p_r V).");
    let p = [u * dot(&l, &e2), -u * dot(&l, &e1)];
    let q = [p[0] - p_r * h.va[0], p[1] - p_r * h.va[1]];
    let (t11, t22) = (h.trace + 1.0 + h.plus, h.trace + 1.0 - h.plus);
    let inverse_determinant = (t11 * t22 - h.cross * h.cross).at_least(1e-4).recip();
    let k1 = ((t22 * q[0] - h.cross * q[1]) * inverse_determinant).named("k1");
    let k2 = ((t11 * q[1] - h.cross * q[0]) * inverse_determinant).named("k2");

    section("The gradient of S, in reverse mode: with respect to r, to the frame's axes, and to the moments.");
    let seeded = [
        (p_r * p_r * 0.5, h.vv),
        (p_r * k1, h.va[0]),
        (p_r * k2, h.va[1]),
        ((k1 * k1 + k2 * k2) * 0.5, h.trace),
        ((k1 * k1 - k2 * k2) * 0.5, h.plus),
        (k1 * k2, h.cross),
    ];
    let (changing, rates): (Vec<Expr>, Vec<Expr>) = tensors.changing.iter().copied().unzip();
    let partials = gradient(&seeded, &[&[tidal_r], frame.as_flattened(), &changing].concat());

    section("The torque is the change of S as the frame turns. A rigid tide conserves p_v + ω L_z.");
    let twists = [0, 1, 2].map(|axis| cross(frame[axis], [1, 2, 3].map(|part| partials[3 * axis + part])));
    let torque = turned([0, 1, 2].map(|part| twists.iter().map(|twist| twist[part]).sum()), turn);
    let power = if variant.varying { dot(&partials[10..], &rates) } else { -omega * torque[2] };

    section("The rates, in a parameter σ in which r − 2 changes by a factor of about e in unit time, near or far.");
    let pull = p_r * u;
    let pace = (r * (p_v * p_v + 1e-20 + pull * pull * 0.5).call(Function::Sqrt).recip()).named("pace");
    let radial = (height * u - h.vv) * p_r;
    let r_rate = p_v + radial - dot(&h.va, &[k1, k2]);
    let p_r_rate = u * dot(&[k1, k2], &p) - pull * pull + partials[0];
    let swing = [k1, k2].map(|k| k * (pace * u * length));
    let [nx, ny, nz] = [0, 1, 2].map(|axis| dot(&swing, &[e1[axis], e2[axis]]));
    let [lx, ly, lz] = torque.map(|part| part * pace);
    let slope = [p_r * pace, r_rate * pace, nx, ny, nz, power * pace, p_r_rate * pace, lx, ly, lz].map(|rate| -rate);
    let hamiltonian = p_v * p_r + (radial * p_r + dot(&q, &[k1, k2])) * 0.5;

    // z × n has the components (e₂·z, −e₁·z).
    let (a, b) = (e2[2], -e1[2]);
    let h_phi_phi = (h.trace + h.plus) * a * a + (h.trace - h.plus) * b * b + h.cross * (a + a) * b;
    Flow { slope, extras: [hamiltonian, pace, h.vv, dot(&h.va, &[a, b]), h_phi_phi] }
}

/// Two axes that make a right-handed orthonormal frame with n, with no pole (Duff et al., JCGT 6(1), 2017).
fn transverse_axes([x, y, z]: Vector) -> [Vector; 2] {
    let side = z.call(Function::Side);
    let scale = -(side + z).recip();
    let (mixed, signed_x) = (x * y * scale, side * x);
    [[signed_x * x * scale + 1.0, side * mixed, -signed_x], [mixed, side + y * y * scale, -y]]
}

/// Our own cosine and sine, because WGSL allows the built-in ones an error of 5e-4.
fn cos_sin(angle: Expr) -> [Expr; 2] {
    let turns = angle * (1.0 / TAU);
    let half = (turns - turns.call(Function::Round)) * PI;
    let squared = half * half;
    let sin = half * squared.polynomial(&[1.0, -1. / 6., 1. / 120., -1. / 5040., 1. / 362_880., -1. / 39_916_800.]);
    let cos = squared.polynomial(&[1.0, -1. / 2., 1. / 24., -1. / 720., 1. / 40_320., -1. / 3_674_500.]);
    [cos * cos - sin * sin, (sin + sin) * cos]
}

fn turned([x, y, z]: Vector, [cos, sin]: [Expr; 2]) -> Vector {
    [cos * x - sin * y, sin * x + cos * y, z]
}
