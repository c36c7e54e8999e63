//! Whether angles that state no unit are really the degrees that they are read as.

use std::f64::consts::TAU;

use super::angle::{Angle, Unit};

/// Fewer stars than this can lie anywhere by chance.
const FEWEST_TO_JUDGE: usize = 10;
/// A whole turn and a quarter, rounded outward.
pub const RADIAN_LIMITS: [f64; 2] = [6.284, 1.571];
/// Right ascensions fill a turn if they reach below the first of these shares of it, and above the second.
const FULL_TURN: [f64; 2] = [0.2, 0.8];
/// A field is a strip if it passes so many degrees both north and south, or has a height over width in this range.
const WIDE_DECLINATION: f64 = 30.0;
const STRIP_ASPECTS: [f64; 2] = [4.0, 45.0];

pub enum Verdict {
    Degrees,
    /// The numbers would also do in another unit.
    Doubtful(String),
    /// The stars lie as only another unit would put them.
    OtherUnit(String),
}

#[derive(Clone, Copy, Default)]
struct Extent {
    count: usize,
    low: f64,
    high: f64,
}

impl Extent {
    fn add(&mut self, value: f64) {
        let (low, high) = if self.count == 0 { (value, value) } else { (self.low.min(value), self.high.max(value)) };
        *self = Self { count: self.count + 1, low, high };
    }

    fn width(self) -> f64 {
        self.high - self.low
    }

    /// Zero is the same in every unit.
    fn could_be(self, limit: f64) -> bool {
        let largest = self.low.abs().max(self.high.abs());
        largest > 0.0 && largest <= limit
    }
}

/// Each pair is for the right ascension, then the declination.
#[derive(Default)]
pub struct UnitCheck {
    unitless: [Extent; 2],
    /// The last unit that was stated.
    stated: [Option<Unit>; 2],
    declinations: Extent,
}

impl UnitCheck {
    pub fn see(&mut self, position: [Angle; 2]) {
        for (axis, angle) in position.into_iter().enumerate() {
            match angle.unit {
                None => self.unitless[axis].add(angle.value),
                unit => self.stated[axis] = unit,
            }
        }
        self.declinations.add(position[1].degrees());
    }

    /// The names are those of the columns with no unit.
    pub fn verdict(&self, [ra_name, dec_name]: [&str; 2]) -> Verdict {
        let [ra, dec] = self.unitless;
        let is_ra_degrees = self.stated[0] == Some(Unit::Degrees) || ra.low.abs().max(ra.high) > RADIAN_LIMITS[0];
        let ra_fits = ra.could_be(RADIAN_LIMITS[0]) && dec.low.abs().max(dec.high) <= RADIAN_LIMITS[1];
        let dec_fits = dec.could_be(RADIAN_LIMITS[1]) && !is_ra_degrees;
        let is_many = self.declinations.count >= FEWEST_TO_JUDGE;
        let fills_turn = (0.0..FULL_TURN[0] * TAU).contains(&ra.low) && ra.high > FULL_TURN[1] * TAU;
        let has_radians = self.stated.contains(&Some(Unit::Radians));

        let rename_ra = format!("rename `{ra_name}` to `ra_hours`, `ra_rad` or `ra_deg`");
        let rename_dec = format!("rename `{dec_name}` to `dec_rad` or `dec_deg`");
        let (fact, remedy) = match (ra.could_be(24.0), dec_fits) {
            (false, false) => return Verdict::Degrees,
            (true, false) if ra_fits => ("every right ascension is within 2π", rename_ra),
            (true, false) => ("every right ascension is within 24", rename_ra),
            (false, true) => ("every declination is within π/2", rename_dec),
            (true, true) => ("every position is within 2π and π/2", format!("{rename_ra}, and {rename_dec}")),
        };
        let refuse = |unit: &str| Verdict::OtherUnit(format!("{fact}, which looks like {unit}; {remedy}"));
        if is_many && (ra_fits || dec_fits) && (has_radians || fills_turn && dec_fits) {
            refuse("radians")
        } else if is_many && !dec_fits && ra.low >= 0.0 && self.is_strip() {
            refuse("hours")
        } else {
            let units = if ra.could_be(24.0) { if ra_fits { "hours or radians" } else { "hours" } } else { "radians" };
            Verdict::Doubtful(format!(
                "{fact}, and no unit is stated: read as degrees, but they may be {units}; {remedy}"
            ))
        }
    }

    /// Hours read as degrees squeeze any field of the sky into a strip, a fifteenth of its width.
    fn is_strip(&self) -> bool {
        let Extent { low, high, .. } = self.declinations;
        let width = self.unitless[0].width() * low.midpoint(high).to_radians().cos();
        (low < -WIDE_DECLINATION && high > WIDE_DECLINATION)
            || (STRIP_ASPECTS[0] * width..STRIP_ASPECTS[1] * width).contains(&(high - low))
    }
}
