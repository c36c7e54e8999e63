//! The specialised forms of the fast kernel. The build script generates each, and the tracers choose one.

/// How many numbers describe a rigid tide: every independent component of the metric's 22 tensors.
pub const RIGID_LENGTH: usize = 130;

/// The degrees of the polynomials in v that stand for a varying quadrupole, octupole and hexadecapole.
pub const WINDOW_DEGREES: [usize; 3] = [7, 5, 5];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    /// Terms beyond this power of 1/R are left out. Order 0 is Schwarzschild.
    pub order: usize,
    /// The tide is its own mirror image in z = 0, as every orbit's is, which leaves half of the components.
    pub planar: bool,
    /// The tide does more than turn rigidly.
    pub varying: bool,
}

impl Variant {
    /// From the cheapest to the costliest.
    pub const ALL: [Self; 10] = [
        Self { order: 0, planar: true, varying: false },
        Self { order: 2, planar: true, varying: false },
        Self { order: 2, planar: false, varying: false },
        Self { order: 2, planar: false, varying: true },
        Self { order: 3, planar: false, varying: false },
        Self { order: 3, planar: false, varying: true },
        Self { order: 4, planar: true, varying: false },
        Self { order: 4, planar: false, varying: false },
        Self { order: 4, planar: true, varying: true },
        Self { order: 4, planar: false, varying: true },
    ];

    pub fn name(self) -> String {
        if self.order == 0 {
            return "schwarzschild".into();
        }
        let (planar, varying) = (if self.planar { "_planar" } else { "" }, if self.varying { "_varying" } else { "" });
        format!("order{}{planar}{varying}", self.order)
    }

    /// How many numbers the kernel reads about the tide: its constants, or one window.
    pub const fn tide_length(self) -> usize {
        if !self.varying {
            return RIGID_LENGTH;
        }
        let (mut length, mut rank) = (1, 2);
        while rank <= self.order {
            length += (2 * rank + 1) * if self.planar { 1 } else { 2 } * (WINDOW_DEGREES[rank - 2] + 1);
            rank += 1;
        }
        length
    }
}
