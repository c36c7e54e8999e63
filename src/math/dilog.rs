//! The dilogarithm in the paper's convention, dilog x = Li₂(1 − x), for x > 0.

use std::f64::consts::PI;

/// dilog x for `nth` = 0, and otherwise its first or second derivative.
pub fn dilog(x: f64, nth: usize) -> f64 {
    if x.is_nan() || x <= 0.0 {
        return f64::NAN;
    }
    // The closed forms of the derivatives are 0/0 on the horizon, x = 1, where the series converges fastest.
    if (x - 1.0).abs() <= 0.5 {
        return series_about_one(1.0 - x, nth);
    }
    match nth {
        0 if x < 1.0 => PI * PI / 6.0 - x.ln() * (1.0 - x).ln() - dilog(1.0 - x, 0),
        0 => -dilog(1.0 / x, 0) - 0.5 * x.ln().powi(2),
        1 => x.ln() / (1.0 - x),
        2 => (1.0 / x + dilog(x, 1)) / (1.0 - x),
        _ => unreachable!("curvature needs two derivatives, and nothing needs more"),
    }
}

/// Li₂(z) = Σ zᵏ/k², differentiated `nth` times with respect to x = 1 − z.
fn series_about_one(z: f64, nth: usize) -> f64 {
    let first = nth.max(1);
    let mut power = z.powi((first - nth) as i32);
    let mut total = 0.0;
    for k in first..60 {
        let falling: f64 = (0..nth).map(|i| -((k - i) as f64)).product();
        total += falling * power / (k * k) as f64;
        power *= z;
        if power.abs() < 1e-17 {
            break;
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_classical_values() {
        let golden = (1.0 + 5f64.sqrt()) / 2.0;
        let known = [
            (1.0, 0.0),
            (2.0, -PI * PI / 12.0),
            (0.5, PI * PI / 12.0 - 2f64.ln().powi(2) / 2.0),
            (1.0 + golden, -PI * PI / 10.0 - golden.ln().powi(2)),
            (2.0 - golden, PI * PI / 10.0 - golden.ln().powi(2)),
        ];
        for (x, want) in known {
            assert!((dilog(x, 0) - want).abs() < 1e-14, "dilog {x}");
        }
        assert!([f64::NAN, 0.0, -1.0, f64::INFINITY].iter().all(|&x| !dilog(x, 0).is_finite()));
    }

    #[test]
    fn derivatives_match_differences_in_every_branch() {
        for x in [0.2, 0.5, 0.9, 1.0, 1.5, 1.7, 12.0] {
            for nth in [1, 2] {
                let slope = (dilog(x + 1e-5, nth - 1) - dilog(x - 1e-5, nth - 1)) / 2e-5;
                assert!((dilog(x, nth) - slope).abs() < 1e-7, "derivative {nth} at {x}");
            }
        }
    }
}
