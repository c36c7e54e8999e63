//! Each term's radial weight: its coefficient, its power of r, its radial function, and the fade.

use std::collections::BTreeMap;

use crate::graph::{Expr, Function, Input, section};
use crate::terms::Term;

/// dilog x + L + L²/4 is odd in L = log x. These are its coefficients of L³, L⁵, …: −B₂ₙ/(2n + 1)!. The series converges
/// for r < 1070, and its error at large r is suppressed by the x⁻² that dilog always comes with.
const DILOG: [f64; 7] = [
    -1. / 36.,
    1. / 3600.,
    -1. / 211_680.,
    1. / 10_886_400.,
    -1. / 526_901_760.,
    691. / 16_999_766_784_000.,
    -1. / 1_120_863_744_000.,
];

/// Every weight is a sum over one shared basis: the fade, times a power of r, times 1, log x or dilog x.
pub struct Weights {
    /// For the powers −2 to 4.
    basis: [[Expr; 3]; 7],
}

impl Weights {
    pub fn new(r: Expr) -> Self {
        section("The fade w, and the basis of the radial functions: w rᵏ, alone and times log x and dilog x.");
        let depth = (Expr::from(Input::Parameter("fade_outer")) - r) * Input::Parameter("fade_scale");
        let depth = depth.at_least(0.0).at_most(1.0);
        let fade = (depth * depth * (depth * depth.polynomial(&[10.0, -15.0, 6.0]))).named("fade");
        let log = (r * 0.5).call(Function::Log).named("log_x");
        let squared = log * log;
        let dilog = (log * (squared * squared.polynomial(&DILOG) - log * 0.25 - 1.0)).named("dilog_x");
        let mut powers = [fade; 7];
        (3..7).for_each(|k| powers[k] = powers[k - 1] * r);
        (0..2).rev().for_each(|k| powers[k] = powers[k + 1] * r.recip());
        Self { basis: powers.map(|power| [power, power * log, power * dilog]) }
    }

    pub fn of(&self, &(coefficient, function, tensor): &Term) -> Expr {
        let (power_of_f, terms) = function.definition();
        let expanded_f: &[f64] = [&[1.0][..], &[1.0, -1.0], &[1.0, -2.0, 1.0]][power_of_f];
        let mut shares: BTreeMap<(usize, usize), f64> = BTreeMap::new();
        for term in terms {
            for (extra, binomial) in expanded_f.iter().enumerate() {
                let k = term.power + extra;
                for (kind, &numerator) in term.numerator.iter().enumerate() {
                    let share = binomial * f64::from(numerator) / f64::from(term.denominator) * 2f64.powi(k as i32);
                    *shares.entry((tensor.order() + 2 - k, kind)).or_default() += share;
                }
            }
        }
        let scale = coefficient * tensor.normalisation();
        let nonzero = shares.into_iter().filter(|(_, share)| share.abs() > 1e-12);
        let weight: Expr = nonzero.map(|((power, kind), share)| self.basis[power][kind] * (share * scale)).sum();
        weight.named(format!("{function:?}").to_lowercase())
    }
}
