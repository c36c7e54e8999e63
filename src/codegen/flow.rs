//! Hamilton's equations for a photon, backward in time.
//!
//! With g_va = n_a + V_a and T the transverse block of the metric, the Hamiltonian is exactly
//! H = p_v p_r − ½ g_vv p_r² + ½ (p⊥ − p_r V)·T⁻¹·(p⊥ − p_r V). The force is the Christoffel symbols contracted with
//! the ray, Γ_αβμ kᵅ kᵝ, whose tidal part is the gradient of the one scalar S = ½ h_αβ kᵅ kᵝ at fixed k.

use crate::complex::Complex;
use crate::graph::{Expr, Function, Input, dot, normalised};
use crate::moments::{Angles, Moments};
use crate::perturbation::{Part, Perturbation};
use crate::routine::Routine;
use crate::state::{Flow, State};
use crate::variant::{Motion, Variant};
use crate::weights::Weights;

pub fn flow(variant: Variant) -> Routine {
    let State { n: stored_n, height, l, p_r, v, p_v } = State::argument("y");

    // A trial step may stray anywhere, so the radius is kept positive and the direction normalised.
    let r = (height + 2.0).at_least(0.05).named("r");
    let u = r.recip().named("u");
    let (n, length) = normalised(stored_n);
    let angles = angles_of(n);
    let Angles { azimuth, cos_polar, sin_polar } = angles;
    let e1 = [cos_polar * azimuth.re, cos_polar * azimuth.im, -sin_polar];
    let e2 = [-azimuth.im, azimuth.re, 0.0.into()];

    // Beyond the fade the tide has zero weight, but its powers of r could overflow, so r is clamped.
    let tidal_r = r.at_most(Input::Parameter("tide_end"));
    let weights = Weights::new(tidal_r);
    let Perturbation(parts) = Perturbation::new(variant, Moments::new(variant, v, tidal_r, angles), &weights);

    // The fade w, and the faded h.
    let fade_scale = Expr::from(Input::Parameter("tide_scale"));
    let depth = ((Expr::from(Input::Parameter("tide_end")) - tidal_r) * fade_scale).at_most(1.0);
    let fade = (depth * depth * (depth * depth.polynomial(&[10.0, -15.0, 6.0]))).named("fade");
    let bump = depth - depth * depth;
    let fade_slope = bump * bump * (fade_scale * -30.0);
    let [vv, va, trace, ab] = parts.each_ref().map(|part| part.value.scaled(fade));
    let (h_vv, trace) = (vv.re.named("h_vv"), trace.re.named("h_trace"));

    // The transverse velocity k = T⁻¹ (p⊥ − p_r V).
    let p = Complex::new(u * dot(&l, &e2), -u * dot(&l, &e1));
    let q = p - va.scaled(p_r);
    let (t11, t22) = (trace + 1.0 + ab.re, trace + 1.0 - ab.re);
    let inverse_determinant = (t11 * t22 - ab.im * ab.im).at_least(1e-4).recip();
    let k = Complex::new(t22 * q.re - ab.im * q.im, t11 * q.im - ab.im * q.re).scaled(inverse_determinant);

    // S is the sum over the parts of h, each times its seed: its factor of ½ kᵅ kᵝ. Its gradient follows from theirs.
    let seeds =
        [Complex::new(p_r * p_r * 0.5, 0.0), k.scaled(p_r), Complex::new(k.dot(k) * 0.5, 0.0), (k * k).scaled(0.5)];
    let sum =
        |of: &dyn Fn(&Part, Complex) -> Expr| parts.iter().zip(seeds).map(|(part, seed)| of(part, seed)).sum::<Expr>();
    let fade_over_r = fade * u;
    let radial_force =
        sum(&|part, seed| seed.dot(part.radial)) * fade_over_r + sum(&|part, seed| seed.dot(part.value)) * fade_slope;

    // The torque is the change of S as the frame turns. A rigid tide conserves p_v + ω L_z.
    let about = [
        -sum(&|part, seed| part.angular_gradient(seed).im),
        sum(&|part, seed| part.angular_gradient(seed).re),
        sum(&|part, seed| (seed.conjugate() * part.value).im * part.spin as f64),
    ];
    let about = about.map(|torque| torque * fade);
    let torque = [0, 1, 2].map(|axis| dot(&about, &[e1[axis], e2[axis], n[axis]]));
    let power = match variant.motion {
        Motion::Steady => 0.0.into(),
        Motion::Turning => -torque[2] * Input::Parameter("omega"),
        Motion::Varying => sum(&|part, seed| seed.dot(part.rate)) * fade_over_r,
    };

    // The rates, in a parameter σ in which r − 2 changes by a factor of about e in unit time, near or far.
    let pull = p_r * u;
    let pace = (r * (p_v * p_v + 1e-20 + pull * pull * 0.5).sqrt().recip()).named("pace");
    let radial = (height * u - h_vv) * p_r;
    let r_rate = p_v + radial - va.dot(k);
    let p_r_rate = u * k.dot(p) - pull * pull + radial_force;
    let n_rate = k.scaled(pace * u * length);
    let [nx, ny, nz] = [0, 1, 2].map(|axis| n_rate.dot(Complex::new(e1[axis], e2[axis])));
    let [lx, ly, lz] = torque.map(|part| part * pace);
    let forward = [nx, ny, nz, r_rate * pace, lx, ly, lz, p_r_rate * pace, p_r * pace, power * pace];
    let hamiltonian = p_v * p_r + (radial * p_r + q.dot(k)) * 0.5;

    // z × n is sin θ e₂.
    let disk = [h_vv, va.im * sin_polar, (trace - ab.re) * (sin_polar * sin_polar)];
    let flow = Flow { slope: State::from_parts(forward.map(|rate| -rate)), hamiltonian, pace, disk };
    let about = format!("Hamilton's equations for the variant `{}`", name_of(variant));
    Routine::new("tidal_flow", &about, "Flow", flow.outputs()).named(name_of(variant))
}

fn angles_of([x, y, z]: [Expr; 3]) -> Angles {
    // This gives the poles an azimuth, and changes nothing else in single precision.
    let x = x + x.call(Function::Side) * 1e-15;
    let sin_polar = (x * x + y * y).sqrt();
    Angles { azimuth: Complex::new(x, y).scaled(sin_polar.recip()), cos_polar: z, sin_polar }
}

fn name_of(variant: Variant) -> String {
    if variant.order == 0 {
        return "schwarzschild".into();
    }
    let motion = ["_steady", "", "_varying"][variant.motion as usize];
    format!("order{}{}{motion}", variant.order, if variant.planar { "_planar" } else { "" })
}
