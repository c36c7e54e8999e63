//! The specialised forms of the fast kernel. The build script generates each, and the tracers choose one.

/// The degrees of the polynomials in v that stand for a varying quadrupole, octupole and hexadecapole.
pub const WINDOW_DEGREES: [usize; 3] = [7, 5, 5];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    /// Terms beyond this power of 1/R are left out. Order 0 is Schwarzschild.
    pub order: usize,
    /// The tide is its own mirror image in z = 0, as every orbit's is, which leaves half of the components.
    pub planar: bool,
    pub motion: Motion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Motion {
    Steady,
    /// Rigidly, about z.
    Turning,
    Varying,
}

/// One real number of a moment: a part of the tensor contracted `m` times with x̂ + i ŷ, and otherwise with ẑ.
#[derive(Clone, Copy, Debug)]
pub struct Amplitude {
    pub m: usize,
    pub is_imaginary: bool,
}

impl Amplitude {
    /// The contraction is divided by this, which leaves it as large as the Cartesian components.
    pub fn scale(m: usize) -> f64 {
        2f64.powi(m.saturating_sub(1) as i32)
    }
}

impl Variant {
    /// From the cheapest to the costliest of each order.
    pub const ALL: [Self; 11] = [
        Self { order: 0, planar: true, motion: Motion::Steady },
        Self { order: 2, planar: true, motion: Motion::Turning },
        Self { order: 2, planar: false, motion: Motion::Turning },
        Self { order: 2, planar: false, motion: Motion::Varying },
        Self { order: 3, planar: false, motion: Motion::Turning },
        Self { order: 3, planar: false, motion: Motion::Varying },
        Self { order: 4, planar: true, motion: Motion::Steady },
        Self { order: 4, planar: true, motion: Motion::Turning },
        Self { order: 4, planar: false, motion: Motion::Turning },
        Self { order: 4, planar: true, motion: Motion::Varying },
        Self { order: 4, planar: false, motion: Motion::Varying },
    ];

    /// The one that a pair's holes have.
    pub const MATCHED: Self = Self::ALL[9];

    /// The amplitudes of a moment that can be nonzero, in the order in which the kernel reads them.
    pub fn amplitudes(self, rank: usize, is_magnetic: bool) -> impl Iterator<Item = Amplitude> {
        let kept =
            (0..=rank).filter(move |m| rank <= self.order && (!self.planar || ((rank - m) % 2 == 1) == is_magnetic));
        kept.flat_map(|m| {
            [false, true].into_iter().take(1 + m.min(1)).map(move |is_imaginary| Amplitude { m, is_imaginary })
        })
    }
}
