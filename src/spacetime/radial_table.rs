//! The 61 radial functions of the paper's Tables XIV and XV.
//!
//! The reference and the fast kernel both read this table. With x = r/2M and f = 1 − 1/x, each function is a
//! power of f times a sum of terms (a + b log x + c dilog x)/(d xᵏ). `Eq2` is the paper's e^q_2, `Hh3` its h^h_3.

/// (`numerator` · [1, log x, dilog x]) / (`denominator` x^`power`)
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub numerator: [i32; 3],
    pub denominator: i32,
    pub power: usize,
}

macro_rules! numerator {
    ($sign:tt $a:literal) => { [0 $sign $a, 0, 0] };
    ($sign:tt ($a:literal + $b:literal log)) => { [0 $sign $a, 0 $sign $b, 0] };
    ($sign:tt ($a:literal + $b:literal log - $c:literal dilog)) => { [0 $sign $a, 0 $sign $b, -(0 $sign $c)] };
}

macro_rules! term {
    ($numerator:expr, x) => { term!($numerator, (1 x^1)) };
    ($numerator:expr, (x^$power:literal)) => { term!($numerator, (1 x^$power)) };
    ($numerator:expr, ($denominator:literal x)) => { term!($numerator, ($denominator x^1)) };
    ($numerator:expr, ($denominator:literal x^$power:literal)) => {
        Term { numerator: $numerator, denominator: $denominator, power: $power }
    };
}

macro_rules! radial_functions {
    ($($name:ident = f ^ $power_of_f:literal * [$first:literal $($sign:tt $above:tt / $below:tt)*];)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Radial { $($name),* }

        impl Radial {
            pub const ALL: [Self; 61] = [$(Self::$name),*];

            /// The power of f, and the terms that it multiplies.
            pub fn definition(self) -> (usize, &'static [Term]) {
                match self {
                    $(Self::$name => (
                        $power_of_f,
                        &[term!([$first, 0, 0], (1 x^0)), $(term!(numerator!($sign $above), $below)),*],
                    )),*
                }
            }
        }
    };
}

radial_functions! {
    Eq1 = f^2 * [1];
    Eq2 = f^1 * [1 + (5 + 12 log)/(4 x) - (27 + 12 log)/(4 x^2) + 7/(4 x^3) + 3/(4 x^4)];
    Eq3 = f^0 * [1 + (89 + 84 log)/(24 x) + (431 + 996 log - 1680 dilog)/(160 x^2)
                 - (315 + 282 log - 210 dilog)/(10 x^3) + (4183 + 2322 log - 1260 dilog)/(120 x^4) - 363/(40 x^5)
                 - 809/(480 x^6)];
    Eq4 = f^1 * [1];
    Eq5 = f^1 * [1 + (13 + 12 log)/(6 x) - 5/(2 x^2) - 3/(2 x^3) - 1/(2 x^4)];
    Eq6 = f^0 * [1 + (117 + 84 log)/(32 x) + (929 + 1836 log - 1680 dilog)/(320 x^2)
                 - (597 + 387 log - 210 dilog)/(40 x^3) + 387/(80 x^4) + 809/(480 x^5) + 809/(960 x^6)];
    Eq7 = f^0 * [1 - 1/(2 x^2)];
    Eq8 = f^0 * [1 + (8 + 6 log)/(5 x) - 9/(5 x^2) - (7 + 3 log)/(5 x^3) + 3/(5 x^4)];
    Eq9 = f^0 * [1 + (739 + 420 log)/(216 x) + (262 + 387 log - 210 dilog)/(90 x^2) - (317 + 70 log)/(60 x^3)
                 - (1511 + 1161 log - 630 dilog)/(540 x^4) + 809/(1080 x^5)];
    Eo1 = f^2 * [1 - 1/(2 x)];
    Eo2 = f^1 * [1 + (73 + 60 log)/(30 x) - (479 + 180 log)/(60 x^2) + (87 + 20 log)/(20 x^3) - 3/(20 x^4)
                 + 1/(60 x^5)];
    Eo4 = f^1 * [1 - 2/(3 x)];
    Eo5 = f^1 * [1 + (103 + 60 log)/(40 x) - (233 + 60 log)/(60 x^2) + 1/(5 x^3) - 1/(20 x^4) - 1/(120 x^5)];
    Eo7 = f^0 * [1 - 1/x + 1/(10 x^3)];
    Eo8 = f^0 * [1 + (85 + 60 log)/(54 x) - (100 + 30 log)/(27 x^2) + 2/(3 x^3) + (4 + 1 log)/(9 x^4) + 1/(54 x^5)];
    Eh1 = f^2 * [1 - 1/x + 3/(14 x^2)];
    Eh4 = f^1 * [1 - 5/(4 x) + 5/(14 x^2)];
    Eh7 = f^0 * [1 - 5/(3 x) + 5/(7 x^2) - 1/(42 x^4)];
    Bq4 = f^1 * [1];
    Bq5 = f^1 * [1 + (7 + 12 log)/(6 x) - 3/(2 x^2) - 1/(2 x^3) - 1/(6 x^4)];
    Bq6 = f^0 * [1 + (75 + 84 log)/(32 x) + (649 + 996 log - 1680 dilog)/(320 x^2)
                 - (879 + 564 log - 420 dilog)/(80 x^3) + 141/(40 x^4) + 223/(160 x^5) + 223/(320 x^6)];
    Bq7 = f^0 * [1 - 3/(2 x^2)];
    Bq8 = f^0 * [1 + (5 + 6 log)/(5 x) - 9/(5 x^2) - (2 + 3 log)/(5 x^3) + 1/(5 x^4)];
    Bq9 = f^0 * [1 + (529 + 420 log)/(216 x) + (593 + 1128 log - 840 dilog)/(360 x^2) - (106 + 35 log)/(30 x^3)
                 - (2357 + 1692 log - 1260 dilog)/(1080 x^4) + 223/(360 x^5)];
    Bo4 = f^1 * [1 - 2/(3 x)];
    Bo5 = f^1 * [1 + (97 + 60 log)/(40 x) - (227 + 60 log)/(60 x^2) + 3/(10 x^3) + 1/(20 x^4) + 1/(120 x^5)];
    Bo7 = f^0 * [1 - 1/x - 1/(10 x^3)];
    Bo8 = f^0 * [1 + (79 + 60 log)/(54 x) - (97 + 30 log)/(27 x^2) + 2/(3 x^3) + (13 + 3 log)/(27 x^4) - 1/(54 x^5)];
    Bh4 = f^1 * [1 - 5/(4 x) + 5/(14 x^2)];
    Bh7 = f^0 * [1 - 5/(3 x) + 5/(7 x^2) - 1/(14 x^4)];
    Pm1 = f^1 * [1 - 19/(15 x) + 1/(15 x^2) + 1/(15 x^3) + 1/(5 x^4)];
    Qm1 = f^1 * [1 - 19/(15 x) + 1/(15 x^2) + 1/(15 x^3) + 1/(5 x^4)];
    Pm3 = f^0 * [1 - 5/(4 x^2) + 9/(16 x^4)];
    Qm3 = f^0 * [1 - 15/(4 x^2) + 49/(16 x^4)];
    Pq1 = f^2 * [0 - 26/(15 x) + 19/(20 x^2) + 2/(15 x^3) + 1/(15 x^4)];
    Qq1 = f^2 * [1 + 4/(15 x) - 41/(20 x^2) + 2/(15 x^3) + 1/(15 x^4)];
    Pq2 = f^1 * [1 - 9/x + 19/(4 x^2) + 1/(x^3) + 1/(x^4)];
    Qq2 = f^1 * [1 + 1/(11 x) - 101/(44 x^2) + 1/(11 x^3) + 1/(11 x^4)];
    Pq3 = f^0 * [1 - 5/(4 x^2) + 5/(16 x^4) + 1/(4 x^5)];
    Qq3 = f^0 * [1 - 15/(4 x^2) + 45/(16 x^4) + 1/(4 x^5)];
    Pq4 = f^1 * [1 + 1/x];
    Qq4 = f^1 * [1 + 1/x - 2/(x^2) - 2/(x^3)];
    Ph1 = f^2 * [1 - 121/(60 x) + 39/(280 x^2) + 1/(30 x^3) + 1/(60 x^4)];
    Qh1 = f^2 * [1 + 29/(60 x) - 11/(280 x^2) + 1/(30 x^3) + 1/(60 x^4)];
    Ph2 = f^1 * [1 - 61/(24 x) + 13/(28 x^2) + 1/(6 x^3) + 1/(6 x^4)];
    Qh2 = f^1 * [1 + 29/(24 x) - 221/(84 x^2) + 1/(6 x^3) + 1/(6 x^4)];
    Ph3 = f^0 * [1 - 5/(4 x^2) + 5/(16 x^4) + 1/(4 x^5)];
    Qh3 = f^0 * [1 - 15/(4 x^2) + 45/(16 x^4) + 1/(4 x^5)];
    Ph4 = f^0 * [0 + 5/(36 x) - 29/(252 x^2) - 1/(84 x^4)];
    Qh4 = f^0 * [0 - 5/(36 x) + 19/(84 x^2) - 8/(63 x^4)];
    Gd1 = f^2 * [1 + 2/(15 x) - 7/(5 x^2) + 1/(15 x^3) + 1/(30 x^4)];
    Gd2 = f^1 * [1 - 2/(3 x) + 1/(6 x^2) - 1/(24 x^3) - 1/(24 x^4)];
    Hq2 = f^2 * [1 + 2/x];
    Gd3 = f^0 * [1 - 5/(2 x^2) + 5/(4 x^4) - 1/(16 x^5)];
    Hq3 = f^2 * [1 + 2/x + 1/(x^2)];
    Go1 = f^2 * [1 + 79/(30 x) - 53/(20 x^2) + 1/(15 x^3) + 1/(30 x^4)];
    Go2 = f^1 * [1 + 89/(24 x) - 29/(6 x^2) + 1/(6 x^3) + 1/(6 x^4)];
    Hh2 = f^0 * [0 - 1/(2 x) + 29/(42 x^2) - 4/(21 x^3)];
    Go3 = f^0 * [1 - 5/(2 x^2) + 15/(16 x^4) + 1/(4 x^5)];
    Hh3 = f^0 * [0 - 5/(18 x) + 43/(126 x^2) - 1/(84 x^4)];
    Go4 = f^1 * [0 + 7/(6 x) - 1/(3 x^2) - 1/(3 x^3)];
}
