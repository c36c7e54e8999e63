//! Where a window keeps its numbers. The build script reads them by these places, and the host writes them.

/// Every window begins with the time from which its polynomials count, and the factor on that difference.
pub const ANCHOR: usize = 0;
pub const SCALE: usize = 1;
/// For a pair, the time before which the next window serves.
pub const UNTIL: usize = 2;
pub const HEAD: usize = 3;

/// The numbers of each of a pair's holes that the exterior needs: its place, its four-velocity's spatial part, and its
/// ruler's xx, xy, yy and zz.
pub const HOLE_NUMBERS: usize = 8;

/// A window of a pair's exterior.
pub mod exterior {
    /// The two masses. Then for each hole its v at the anchor, and the rate of that.
    pub const MASSES: usize = super::HEAD;
    pub const CLOCKS: usize = MASSES + 2;
    /// Both holes' numbers, each as a polynomial of so many terms.
    pub const HOLES: usize = CLOCKS + 4;
    pub const TERMS: usize = 8;
    pub const STRIDE: usize = (HOLES + 2 * super::HOLE_NUMBERS * TERMS).next_multiple_of(4);
}

/// A window of the chart of one of a pair's holes, in units of its mass. The tide's polynomials come first.
pub mod matched {
    /// The hole's own mass in the exterior's unit, and the other's in this one's.
    pub const UNIT: usize = 144;
    pub const OTHER_MASS: usize = UNIT + 1;
    /// The event (t, x, y) of the exterior from which this window counts.
    pub const ORIGIN: usize = OTHER_MASS + 1;
    /// An anchor and a scale for the body's polynomials in τ, and then for the holes' in t.
    pub const BODY_TIME: usize = ORIGIN + 3;
    pub const HOLES_TIME: usize = BODY_TIME + 2;
    pub const TERMS: usize = 6;

    /// The body's numbers: Z, the frame row by row, its zz, K, d and ℓ.
    pub const BODY: usize = HOLES_TIME + 2;
    pub const EVENT: usize = 0;
    pub const FRAME: usize = EVENT + 3;
    pub const FRAME_ZZ: usize = FRAME + 9;
    pub const OTHER: usize = FRAME_ZZ + 1;
    pub const BODY_NUMBERS: usize = OTHER + 7;

    /// The hole's own numbers, then the other's.
    pub const HOLES: usize = BODY + BODY_NUMBERS * TERMS;
    pub const STRIDE: usize = (HOLES + 2 * super::HOLE_NUMBERS * TERMS).next_multiple_of(4);
}
