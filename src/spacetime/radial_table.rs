//! The 61 radial functions of the paper's `tab:linear_functions` and `tab:nonlinear_functions`.
//!
//! This table is all that the reference and the fast kernel share. With x = r/2M and f = 1 − 1/x, each function is a
//! power of f times a sum of terms (a + b log x + c dilog x)/(d xᵏ). `Eq2` is the paper's e^q_2, `Hh3` its h^h_3.

/// (`numerator` · [1, log x, dilog x]) / (`denominator` x^`power`)
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub numerator: [i32; 3],
    pub denominator: i32,
    pub power: usize,
}

const fn plain(numerator: i32, denominator: i32, power: usize) -> Term {
    with_logs([numerator, 0, 0], denominator, power)
}

const fn with_logs(numerator: [i32; 3], denominator: i32, power: usize) -> Term {
    Term { numerator, denominator, power }
}

macro_rules! radial_functions {
    ($($name:ident = f ^ $power_of_f:literal * $terms:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Radial { $($name),* }

        impl Radial {
            pub const ALL: [Self; 61] = [$(Self::$name),*];

            /// The power of f, and the terms that it multiplies.
            pub fn definition(self) -> (usize, &'static [Term]) {
                match self { $(Self::$name => ($power_of_f, const { &$terms })),* }
            }
        }
    };
}

radial_functions! {
    Eq1 = f^2 * [plain(1, 1, 0)];
    Eq2 = f^1 * [plain(1, 1, 0), with_logs([5, 12, 0], 4, 1), with_logs([-27, -12, 0], 4, 2), plain(7, 4, 3),
                 plain(3, 4, 4)];
    Eq3 = f^0 * [plain(1, 1, 0), with_logs([89, 84, 0], 24, 1), with_logs([431, 996, -1680], 160, 2),
                 with_logs([-315, -282, 210], 10, 3), with_logs([4183, 2322, -1260], 120, 4), plain(-363, 40, 5),
                 plain(-809, 480, 6)];
    Eq4 = f^1 * [plain(1, 1, 0)];
    Eq5 = f^1 * [plain(1, 1, 0), with_logs([13, 12, 0], 6, 1), plain(-5, 2, 2), plain(-3, 2, 3), plain(-1, 2, 4)];
    Eq6 = f^0 * [plain(1, 1, 0), with_logs([117, 84, 0], 32, 1), with_logs([929, 1836, -1680], 320, 2),
                 with_logs([-597, -387, 210], 40, 3), plain(387, 80, 4), plain(809, 480, 5), plain(809, 960, 6)];
    Eq7 = f^0 * [plain(1, 1, 0), plain(-1, 2, 2)];
    Eq8 = f^0 * [plain(1, 1, 0), with_logs([8, 6, 0], 5, 1), plain(-9, 5, 2), with_logs([-7, -3, 0], 5, 3),
                 plain(3, 5, 4)];
    Eq9 = f^0 * [plain(1, 1, 0), with_logs([739, 420, 0], 216, 1), with_logs([262, 387, -210], 90, 2),
                 with_logs([-317, -70, 0], 60, 3), with_logs([-1511, -1161, 630], 540, 4), plain(809, 1080, 5)];
    Eo1 = f^2 * [plain(1, 1, 0), plain(-1, 2, 1)];
    Eo2 = f^1 * [plain(1, 1, 0), with_logs([73, 60, 0], 30, 1), with_logs([-479, -180, 0], 60, 2),
                 with_logs([87, 20, 0], 20, 3), plain(-3, 20, 4), plain(1, 60, 5)];
    Eo4 = f^1 * [plain(1, 1, 0), plain(-2, 3, 1)];
    Eo5 = f^1 * [plain(1, 1, 0), with_logs([103, 60, 0], 40, 1), with_logs([-233, -60, 0], 60, 2), plain(1, 5, 3),
                 plain(-1, 20, 4), plain(-1, 120, 5)];
    Eo7 = f^0 * [plain(1, 1, 0), plain(-1, 1, 1), plain(1, 10, 3)];
    Eo8 = f^0 * [plain(1, 1, 0), with_logs([85, 60, 0], 54, 1), with_logs([-100, -30, 0], 27, 2), plain(2, 3, 3),
                 with_logs([4, 1, 0], 9, 4), plain(1, 54, 5)];
    Eh1 = f^2 * [plain(1, 1, 0), plain(-1, 1, 1), plain(3, 14, 2)];
    Eh4 = f^1 * [plain(1, 1, 0), plain(-5, 4, 1), plain(5, 14, 2)];
    Eh7 = f^0 * [plain(1, 1, 0), plain(-5, 3, 1), plain(5, 7, 2), plain(-1, 42, 4)];
    Bq4 = f^1 * [plain(1, 1, 0)];
    Bq5 = f^1 * [plain(1, 1, 0), with_logs([7, 12, 0], 6, 1), plain(-3, 2, 2), plain(-1, 2, 3), plain(-1, 6, 4)];
    Bq6 = f^0 * [plain(1, 1, 0), with_logs([75, 84, 0], 32, 1), with_logs([649, 996, -1680], 320, 2),
                 with_logs([-879, -564, 420], 80, 3), plain(141, 40, 4), plain(223, 160, 5), plain(223, 320, 6)];
    Bq7 = f^0 * [plain(1, 1, 0), plain(-3, 2, 2)];
    Bq8 = f^0 * [plain(1, 1, 0), with_logs([5, 6, 0], 5, 1), plain(-9, 5, 2), with_logs([-2, -3, 0], 5, 3),
                 plain(1, 5, 4)];
    Bq9 = f^0 * [plain(1, 1, 0), with_logs([529, 420, 0], 216, 1), with_logs([593, 1128, -840], 360, 2),
                 with_logs([-106, -35, 0], 30, 3), with_logs([-2357, -1692, 1260], 1080, 4), plain(223, 360, 5)];
    Bo4 = f^1 * [plain(1, 1, 0), plain(-2, 3, 1)];
    Bo5 = f^1 * [plain(1, 1, 0), with_logs([97, 60, 0], 40, 1), with_logs([-227, -60, 0], 60, 2), plain(3, 10, 3),
                 plain(1, 20, 4), plain(1, 120, 5)];
    Bo7 = f^0 * [plain(1, 1, 0), plain(-1, 1, 1), plain(-1, 10, 3)];
    Bo8 = f^0 * [plain(1, 1, 0), with_logs([79, 60, 0], 54, 1), with_logs([-97, -30, 0], 27, 2), plain(2, 3, 3),
                 with_logs([13, 3, 0], 27, 4), plain(-1, 54, 5)];
    Bh4 = f^1 * [plain(1, 1, 0), plain(-5, 4, 1), plain(5, 14, 2)];
    Bh7 = f^0 * [plain(1, 1, 0), plain(-5, 3, 1), plain(5, 7, 2), plain(-1, 14, 4)];
    Pm1 = f^1 * [plain(1, 1, 0), plain(-19, 15, 1), plain(1, 15, 2), plain(1, 15, 3), plain(1, 5, 4)];
    Qm1 = f^1 * [plain(1, 1, 0), plain(-19, 15, 1), plain(1, 15, 2), plain(1, 15, 3), plain(1, 5, 4)];
    Pm3 = f^0 * [plain(1, 1, 0), plain(-5, 4, 2), plain(9, 16, 4)];
    Qm3 = f^0 * [plain(1, 1, 0), plain(-15, 4, 2), plain(49, 16, 4)];
    Pq1 = f^2 * [plain(-26, 15, 1), plain(19, 20, 2), plain(2, 15, 3), plain(1, 15, 4)];
    Qq1 = f^2 * [plain(1, 1, 0), plain(4, 15, 1), plain(-41, 20, 2), plain(2, 15, 3), plain(1, 15, 4)];
    Pq2 = f^1 * [plain(1, 1, 0), plain(-9, 1, 1), plain(19, 4, 2), plain(1, 1, 3), plain(1, 1, 4)];
    Qq2 = f^1 * [plain(1, 1, 0), plain(1, 11, 1), plain(-101, 44, 2), plain(1, 11, 3), plain(1, 11, 4)];
    Pq3 = f^0 * [plain(1, 1, 0), plain(-5, 4, 2), plain(5, 16, 4), plain(1, 4, 5)];
    Qq3 = f^0 * [plain(1, 1, 0), plain(-15, 4, 2), plain(45, 16, 4), plain(1, 4, 5)];
    Pq4 = f^1 * [plain(1, 1, 0), plain(1, 1, 1)];
    Qq4 = f^1 * [plain(1, 1, 0), plain(1, 1, 1), plain(-2, 1, 2), plain(-2, 1, 3)];
    Ph1 = f^2 * [plain(1, 1, 0), plain(-121, 60, 1), plain(39, 280, 2), plain(1, 30, 3), plain(1, 60, 4)];
    Qh1 = f^2 * [plain(1, 1, 0), plain(29, 60, 1), plain(-11, 280, 2), plain(1, 30, 3), plain(1, 60, 4)];
    Ph2 = f^1 * [plain(1, 1, 0), plain(-61, 24, 1), plain(13, 28, 2), plain(1, 6, 3), plain(1, 6, 4)];
    Qh2 = f^1 * [plain(1, 1, 0), plain(29, 24, 1), plain(-221, 84, 2), plain(1, 6, 3), plain(1, 6, 4)];
    Ph3 = f^0 * [plain(1, 1, 0), plain(-5, 4, 2), plain(5, 16, 4), plain(1, 4, 5)];
    Qh3 = f^0 * [plain(1, 1, 0), plain(-15, 4, 2), plain(45, 16, 4), plain(1, 4, 5)];
    Ph4 = f^0 * [plain(5, 36, 1), plain(-29, 252, 2), plain(-1, 84, 4)];
    Qh4 = f^0 * [plain(-5, 36, 1), plain(19, 84, 2), plain(-8, 63, 4)];
    Gd1 = f^2 * [plain(1, 1, 0), plain(2, 15, 1), plain(-7, 5, 2), plain(1, 15, 3), plain(1, 30, 4)];
    Gd2 = f^1 * [plain(1, 1, 0), plain(-2, 3, 1), plain(1, 6, 2), plain(-1, 24, 3), plain(-1, 24, 4)];
    Hq2 = f^2 * [plain(1, 1, 0), plain(2, 1, 1)];
    Gd3 = f^0 * [plain(1, 1, 0), plain(-5, 2, 2), plain(5, 4, 4), plain(-1, 16, 5)];
    Hq3 = f^2 * [plain(1, 1, 0), plain(2, 1, 1), plain(1, 1, 2)];
    Go1 = f^2 * [plain(1, 1, 0), plain(79, 30, 1), plain(-53, 20, 2), plain(1, 15, 3), plain(1, 30, 4)];
    Go2 = f^1 * [plain(1, 1, 0), plain(89, 24, 1), plain(-29, 6, 2), plain(1, 6, 3), plain(1, 6, 4)];
    Hh2 = f^0 * [plain(-1, 2, 1), plain(29, 42, 2), plain(-4, 21, 3)];
    Go3 = f^0 * [plain(1, 1, 0), plain(-5, 2, 2), plain(15, 16, 4), plain(1, 4, 5)];
    Hh3 = f^0 * [plain(-5, 18, 1), plain(43, 126, 2), plain(-1, 84, 4)];
    Go4 = f^1 * [plain(7, 6, 1), plain(-1, 3, 2), plain(-1, 3, 3)];
}
