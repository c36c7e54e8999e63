//! Each term's radial weight: its coefficient times its radial function, and the slope of that.

use std::collections::BTreeMap;

use crate::graph::Expr;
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

/// Every weight is a sum over one shared basis: a power of 1/r, times one of these.
pub struct Weights {
    u: Expr,
    /// 1, log x, dilog x, and the derivative of dilog x with respect to log x.
    factors: [Expr; 4],
}

/// The share of each power of 1/r and each factor.
type Shares = BTreeMap<(usize, usize), f64>;

impl Weights {
    pub fn new(r: Expr) -> Self {
        let log = (r * 0.5).log().named("log_x");
        let squared = log * log;
        let dilog = (log * (squared * squared.polynomial(&DILOG) - log * 0.25 - 1.0)).named("dilog_x");
        let differentiated: Vec<f64> = DILOG.iter().zip(1..).map(|(share, n)| share * f64::from(2 * n + 1)).collect();
        let slope = (squared * squared.polynomial(&differentiated) - log * 0.5 - 1.0).named("dilog_slope");
        Self { u: r.recip(), factors: [1.0.into(), log, dilog, slope] }
    }

    /// The weight of a tensor that has been multiplied by r to its order, and the weight that gives r ∂/∂r of the term.
    pub fn of(&self, &(coefficient, function, tensor): &Term) -> [Expr; 2] {
        let (power_of_f, terms) = function.definition();
        let expanded_f: &[f64] = [&[1.0][..], &[1.0, -1.0], &[1.0, -2.0, 1.0]][power_of_f];
        let (mut value, mut slope) = (Shares::new(), Shares::new());
        for term in terms {
            for (extra, binomial) in expanded_f.iter().enumerate() {
                let k = term.power + extra;
                let scale = coefficient * tensor.normalisation() * binomial * 2f64.powi(k as i32);
                for (factor, &numerator) in term.numerator.iter().enumerate() {
                    let share = scale * f64::from(numerator) / f64::from(term.denominator);
                    *value.entry((k, factor)).or_default() += share;
                    *slope.entry((k, factor)).or_default() += share * (tensor.order() as f64 - k as f64);
                    if let Some(derivative) = [None, Some(0), Some(3)][factor] {
                        *slope.entry((k, derivative)).or_default() += share;
                    }
                }
            }
        }
        let name = format!("{function:?}").to_lowercase();
        [self.sum(value).named(&name), self.sum(slope).named(name + "_slope")]
    }

    fn sum(&self, shares: Shares) -> Expr {
        let power = |k: usize| (0..k).fold(Expr::from(1.0), |power, _| power * self.u);
        let nonzero = shares.into_iter().filter(|(_, share)| share.abs() > 1e-12);
        nonzero.map(|((k, factor), share)| power(k) * self.factors[factor] * share).sum()
    }
}
