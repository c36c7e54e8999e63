//! Trace-free tensors as spherical-harmonic components, A_L Ω^L = Σ_m A_m Y^{lm}: the paper's Table VII.
//!
//! Components are in the paper's order, 0, 1c, 1s, 2c, 2s and so on, and its harmonics are real and not normalised.
//! Its potentials E^h, B^o and B^h are those of 2 E4, (4/3) B3 and (10/3) B4, and so are their components.

use crate::math::Symmetric;

/// For l from 1 to 4, and each m, the coefficient of the highest power of cos θ in Y^{lm}.
const LEADING_COEFFICIENTS: [&[f64]; 4] =
    [&[1.0, 1.0], &[-3.0, 2.0, 1.0], &[-5.0, -7.5, 3.0, 1.0], &[17.5, -14.0, -7.0, 4.0, 1.0]];

/// The 2l + 1 components of the trace-free part of a tensor of rank l.
pub fn to_harmonic(tensor: &Symmetric) -> Vec<f64> {
    basis(tensor.rank()).iter().map(|harmonic| tensor.dot(harmonic) / harmonic.dot(harmonic)).collect()
}

/// The trace-free tensor with these components; none unless there are 1, 3, 5, 7 or 9 of them.
pub fn from_harmonic(components: &[f64]) -> Option<Symmetric> {
    let rank = components.len() / 2;
    let terms = |basis: Vec<Symmetric>| basis.into_iter().zip(components).map(|(harmonic, &size)| harmonic * size);
    (components.len() % 2 == 1 && rank <= 4).then(|| terms(basis(rank)).fold(Symmetric::zero(rank), |a, b| a + b))
}

/// The tensor of each Y^{lm}: a multiple of the trace-free part of the real or imaginary part of (x + iy)^m z^(l−m).
fn basis(rank: usize) -> Vec<Symmetric> {
    let [x, y, z] = crate::math::vector::identity::<f64, 3>().map(Symmetric::vector);
    let (mut cosine, mut sine) = (Symmetric::from_fn(0, |_| 1.0), Symmetric::zero(0));
    let coefficients = rank.checked_sub(1).map_or(&[1.0][..], |row| LEADING_COEFFICIENTS[row]);
    let mut basis = Vec::new();
    for (m, &coefficient) in coefficients.iter().enumerate() {
        let harmonic = |part: Symmetric| (m..rank).fold(part, |part, _| part.times(&z)).trace_free() * coefficient;
        if m > 0 {
            (cosine, sine) = (cosine.times(&x) - sine.times(&y), sine.times(&x) + cosine.times(&y));
        }
        basis.push(harmonic(cosine));
        basis.extend((m > 0).then(|| harmonic(sine)));
    }
    basis
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::tensor::Component;

    fn random(rank: usize) -> Symmetric {
        let mut rng = fastrand::Rng::with_seed(rank as u64);
        Symmetric::from_independent(rank, |_| rng.f64() - 0.5)
    }

    #[test]
    fn each_basis_tensor_is_the_papers_harmonic() {
        for (theta, phi) in [(0.4f64, 0.9f64), (1.3, 2.9), (2.2, -1.1)] {
            let (s, c) = theta.sin_cos();
            let (s2, c2) = (s * s, c * c);
            let polar: [&[f64]; 4] = [
                &[c, s],
                &[1. - 3. * c2, 2. * s * c, s2],
                &[c * (3. - 5. * c2), 1.5 * s * (1. - 5. * c2), 3. * s2 * c, s2 * s],
                &[
                    0.5 * (3. - 30. * c2 + 35. * c2 * c2),
                    2. * s * c * (3. - 7. * c2),
                    s2 * (1. - 7. * c2),
                    4. * s2 * s * c,
                    s2 * s2,
                ],
            ];
            for (rank, polar) in (1..).zip(polar) {
                for (i, harmonic) in basis(rank).into_iter().enumerate() {
                    let m = i.div_ceil(2);
                    let wave = if i > 0 && i % 2 == 0 { (m as f64 * phi).sin() } else { (m as f64 * phi).cos() };
                    let got = harmonic.contract_to(0, [s * phi.cos(), s * phi.sin(), c]).at([]);
                    assert!((got - polar[m] * wave).abs() < 1e-14, "l = {rank}, component {i}");
                }
            }
        }
    }

    #[test]
    #[rustfmt::skip]
    fn the_components_are_the_papers() {
        let a = |indices: &str| random(indices.len())[Component::parse(indices, indices.len()).unwrap()];
        let table: [&[f64]; 4] = [
            &[a("z"), a("x"), a("y")],
            &[(a("xx") + a("yy")) / 2., a("xz"), a("yz"), (a("xx") - a("yy")) / 2., a("xy")],
            &[
                (a("xxz") + a("yyz")) / 2.,
                (a("xxx") + a("xyy")) / 2., (a("xxy") + a("yyy")) / 2.,
                (a("xxz") - a("yyz")) / 2., a("xyz"),
                (a("xxx") - 3. * a("xyy")) / 4., (3. * a("xxy") - a("yyy")) / 4.,
            ],
            &[
                (a("xxxx") + 2. * a("xxyy") + a("yyyy")) / 4.,
                (a("xxxz") + a("xyyz")) / 2., (a("xxyz") + a("yyyz")) / 2.,
                (a("xxxx") - a("yyyy")) / 2., a("xxxy") + a("xyyy"),
                (a("xxxz") - 3. * a("xyyz")) / 4., (3. * a("xxyz") - a("yyyz")) / 4.,
                (a("xxxx") - 6. * a("xxyy") + a("yyyy")) / 8., (a("xxxy") - a("xyyy")) / 2.,
            ],
        ];
        for (rank, want) in (1..).zip(table) {
            let got = to_harmonic(&random(rank));
            assert!(got.len() == want.len() && got.iter().zip(want).all(|(a, b)| (a - b).abs() < 1e-14), "{got:?} {want:?}");
            assert!((from_harmonic(want).unwrap() - random(rank)).norm() < 1e-14);
        }
    }

    #[test]
    fn only_a_whole_multipole_makes_a_tensor() {
        let accepted: Vec<usize> = (0..14).filter(|&count| from_harmonic(&vec![1.0; count]).is_some()).collect();
        assert_eq!(accepted, [1, 3, 5, 7, 9]);
    }
}
