//! The paper's spherical-harmonic Tables VIII to XIII against its Cartesian potentials.

use std::array::from_fn;

use glam::DVec3;

use super::geometry::twice_differentiable;
use super::potentials::{Bilinears, Potential, TidalTensors, transverse_projector};
use crate::math::vector::{apply, dot};
use crate::math::{Dual, Real, Symmetric};
use crate::tide::harmonics::{from_harmonic, to_harmonic};
use crate::tide::testing::random_moments;
use crate::tide::{Moment, Tide};

const E: [f64; 5] = [0.31, -0.73, 0.47, 0.89, -0.19];
const B: [f64; 5] = [-0.59, 0.23, 0.97, -0.41, 0.67];

fn bilinears() -> Bilinears<f64> {
    Bilinears::new(&from_harmonic(&E).unwrap(), &from_harmonic(&B).unwrap())
}

#[track_caller]
fn assert_same(got: &[f64], want: &[f64]) {
    assert!(got.len() == want.len() && got.iter().zip(want).all(|(a, b)| (a - b).abs() < 1e-14), "{got:?}\n{want:?}");
}

#[test]
#[rustfmt::skip]
fn the_linear_tables_carry_zhangs_factors() {
    let moments = random_moments(2, 1.0);
    let t = TidalTensors::new(&Tide::turning(moments, 0.0, 4).history(0.0), 0.0, 4);
    // The coefficient that each row prints before its sum of Cartesian components.
    let sums = |moment: Moment| {
        let plain: &[f64] = match moment.rank() {
            2 => &[0.5, 1., 1., 0.5, 1.],
            3 => &[0.5, 0.5, 0.5, 0.5, 1., 0.25, 0.25],
            _ => &[0.25, 0.5, 0.5, 0.5, 1., 0.25, 0.25, 0.125, 0.5],
        };
        to_harmonic(&moments[moment]).into_iter().zip(plain).map(|(component, plain)| component / plain)
    };
    let tables: [(Moment, Symmetric, &[f64]); 6] = [
        (Moment::E2, t.eq, &[0.5, 1., 1., 0.5, 1.]),
        (Moment::E3, t.eo, &[0.5, 0.5, 0.5, 0.5, 1., 0.25, 0.25]),
        (Moment::E4, t.eh, &[0.5, 1., 1., 1., 2., 0.5, 0.5, 0.25, 1.]),
        (Moment::B2, t.bq, &[0.5, 1., 1., 0.5, 1.]),
        (Moment::B3, t.bo, &[2. / 3., 2. / 3., 2. / 3., 2. / 3., 4. / 3., 1. / 3., 1. / 3.]),
        (Moment::B4, t.bh, &[5. / 6., 5. / 3., 5. / 3., 5. / 3., 10. / 3., 5. / 6., 5. / 6., 5. / 12., 5. / 3.]),
    ];
    for (moment, tensor, printed) in tables {
        let want: Vec<f64> = sums(moment).zip(printed).map(|(sum, printed)| sum * printed).collect();
        assert_same(&to_harmonic(&tensor), &want);
    }
}

#[test]
#[rustfmt::skip]
fn the_tables_of_ee_and_bb_hold() {
    let t = bilinears();
    for ([x0, x1c, x1s, x2c, x2s], m, q, h) in [(E, t.pm, t.pq, t.ph), (B, t.qm, t.qq, t.qh)] {
        assert_same(&[m], &[6. * x0 * x0 + 2. * (x1c * x1c + x1s * x1s + x2c * x2c + x2s * x2s)]);
        assert_same(&to_harmonic(&q), &[
            -x0 * x0 - (x1c * x1c + x1s * x1s) / 6. + (x2c * x2c + x2s * x2s) / 3.,
            -x0 * x1c + x1c * x2c + x1s * x2s,
            -x0 * x1s + x1c * x2s - x1s * x2c,
            2. * x0 * x2c + (x1c * x1c - x1s * x1s) / 2.,
            2. * x0 * x2s + x1c * x1s,
        ]);
        assert_same(&to_harmonic(&h), &[
            (18. * x0 * x0 - 4. * x1c * x1c - 4. * x1s * x1s + x2c * x2c + x2s * x2s) / 35.,
            (6. * x0 * x1c + x1c * x2c + x1s * x2s) / 7.,
            (6. * x0 * x1s + x1c * x2s - x1s * x2c) / 7.,
            (6. * x0 * x2c - 2. * x1c * x1c + 2. * x1s * x1s) / 7.,
            (6. * x0 * x2s - 4. * x1c * x1s) / 7.,
            (x1c * x2c - x1s * x2s) / 2.,
            (x1c * x2s + x1s * x2c) / 2.,
            (x2c * x2c - x2s * x2s) / 2.,
            x2c * x2s,
        ]);
    }
}

#[test]
#[rustfmt::skip]
fn the_table_of_even_eb_holds() {
    let ([e0, e1c, e1s, e2c, e2s], [b0, b1c, b1s, b2c, b2s]) = (E, B);
    assert_same(&to_harmonic(&bilinears().gd), &[
        e1c * b1s - e1s * b1c + 2. * e2c * b2s - 2. * e2s * b2c,
        (3. * e0 - e2c) * b1s - e1c * b2s - e1s * (3. * b0 - b2c) + e2s * b1c,
        -(3. * e0 + e2c) * b1c + e1c * (3. * b0 + b2c) + e1s * b2s - e2s * b1s,
    ]);
    assert_same(&to_harmonic(&bilinears().go), &[
        (-2. * e1c * b1s + 2. * e1s * b1c + e2c * b2s - e2s * b2c) / 5.,
        (-2. * e0 * b1s - e1c * b2s + e1s * (2. * b0 + b2c) - e2c * b1s + e2s * b1c) / 5.,
        (2. * e0 * b1c - e1c * (2. * b0 - b2c) + e1s * b2s - e2c * b1c - e2s * b1s) / 5.,
        e0 * b2s - e2s * b0,
        -e0 * b2c + e2c * b0,
        (-e1c * b2s - e1s * b2c + e2c * b1s + e2s * b1c) / 2.,
        (e1c * b2c - e1s * b2s - e2c * b1c + e2s * b1s) / 2.,
    ]);
}

#[test]
#[rustfmt::skip]
fn the_table_of_odd_eb_holds() {
    let ([e0, e1c, e1s, e2c, e2s], [b0, b1c, b1s, b2c, b2s]) = (E, B);
    assert_same(&to_harmonic(&bilinears().hq), &[
        -e0 * b0 - (e1c * b1c + e1s * b1s) / 6. + (e2c * b2c + e2s * b2s) / 3.,
        (-e0 * b1c - e1c * (b0 - b2c) + e1s * b2s + e2c * b1c + e2s * b1s) / 2.,
        (-e0 * b1s + e1c * b2s - e1s * (b0 + b2c) - e2c * b1s + e2s * b1c) / 2.,
        e0 * b2c + (e1c * b1c - e1s * b1s) / 2. + e2c * b0,
        e0 * b2s + (e1c * b1s + e1s * b1c) / 2. + e2s * b0,
    ]);
    assert_same(&to_harmonic(&bilinears().hh), &[
        (18. * e0 * b0 - 4. * e1c * b1c - 4. * e1s * b1s + e2c * b2c + e2s * b2s) / 35.,
        (6. * e0 * b1c + e1c * (6. * b0 + b2c) + e1s * b2s + e2c * b1c + e2s * b1s) / 14.,
        (6. * e0 * b1s + e1c * b2s + e1s * (6. * b0 - b2c) - e2c * b1s + e2s * b1c) / 14.,
        (3. * e0 * b2c - 2. * e1c * b1c + 2. * e1s * b1s + 3. * e2c * b0) / 7.,
        (3. * e0 * b2s - 2. * e1c * b1s - 2. * e1s * b1c + 3. * e2s * b0) / 7.,
        (e1c * b2c - e1s * b2s + e2c * b1c - e2s * b1s) / 4.,
        (e1c * b2s + e1s * b2c + e2c * b1s + e2s * b1c) / 4.,
        (e2c * b2c - e2s * b2s) / 2.,
        (e2c * b2s + e2s * b2c) / 2.,
    ]);
}

/// The paper's Eqs. (2.20) and (2.21), with the factors that its tables give for each multipole order.
#[test]
fn vector_and_tensor_potentials_are_the_derivatives_of_the_scalar_harmonics() {
    let (t, n) = (bilinears(), DVec3::new(0.3, -0.5, 0.8).normalize());
    let first = n.any_orthonormal_vector();
    let axes = [first, n.cross(first)].map(|axis| axis.to_array());
    let gamma = transverse_projector(n.to_array());
    for (tensor, vector_factor, tensor_factor) in
        [(t.gd, 1.0, 0.0), (t.hq, 1. / 2., 1.0), (t.go, 1. / 3., 1. / 3.), (t.hh, 1. / 4., 1. / 6.)]
    {
        // At the origin of this chart D_A is ∂_A, Ω_AB is δ_AB, and ε_12 is 1.
        let [a, b] = twice_differentiable([0.0; 2]);
        let height = (Dual::from(1.0) - a * a - b * b).sqrt();
        let direction = from_fn(|i| a * axes[0][i] + b * axes[1][i] + height * n[i]);
        let y = tensor.map(Dual::from).contract_to(0, direction).at([]);
        let ([y_1, y_2], [[y_11, y_12], [_, y_22]]) = (y.value.partials, y.partials.map(|slope| slope.partials));
        let shift = (tensor.rank() * (tensor.rank() + 1)) as f64 / 2.0 * y.value();
        for (potential, vector, matrix) in [
            (Potential::even(&tensor, n.to_array(), &gamma), [y_1, y_2], [y_11 + shift, y_12, y_22 + shift]),
            (Potential::odd(&tensor, n.to_array()), [-y_2, y_1], [-y_12, (y_11 - y_22) / 2.0, y_12]),
        ] {
            assert_same(&axes.map(|axis| dot(axis, potential.a)), &vector.map(|part| part * vector_factor));
            if tensor.rank() > 1 {
                let got = [(0, 0), (0, 1), (1, 1)].map(|(a, b)| dot(axes[a], apply(&potential.ab, axes[b])));
                assert_same(&got, &matrix.map(|part| part * tensor_factor));
            }
        }
    }
}
