//! Angles as catalogues write them: decimal or sexagesimal, with or without a unit.

use crate::files::cells::{self, MINUS_SIGNS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Radians,
    Hours,
    Degrees,
    Arcminutes,
    Arcseconds,
    Milliarcseconds,
}

impl Unit {
    /// From a name in lower case, without punctuation.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.strip_prefix("decimal").unwrap_or(name) {
            "rad" | "rads" | "radian" | "radians" => Self::Radians,
            "h" | "hr" | "hrs" | "hour" | "hours" | "hourangle" | "15deg" | "hm" | "hms" | "hhmm" | "hhmmss"
            | "hhmmsss" | "hhmmssss" | "ʰ" => Self::Hours,
            "d" | "deg" | "degs" | "degree" | "degrees" | "dm" | "dms" | "ddmm" | "ddmmss" | "ddmmsss" | "°" | "º" => {
                Self::Degrees
            }
            "arcmin" => Self::Arcminutes,
            "arcsec" => Self::Arcseconds,
            "mas" => Self::Milliarcseconds,
            _ => return None,
        })
    }

    pub fn to_degrees(self, value: f64) -> f64 {
        match self {
            Self::Radians => value.to_degrees(),
            Self::Hours => 15.0 * value,
            Self::Degrees => value,
            Self::Arcminutes => value / 60.0,
            Self::Arcseconds => value / 3600.0,
            Self::Milliarcseconds => value / 3.6e6,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle {
    pub value: f64,
    /// None where neither the cell nor its column tells.
    pub unit: Option<Unit>,
}

impl Angle {
    /// `unit` is the column's. A sexagesimal angle that has none is in `usual`: hours for a right ascension.
    pub fn parse(cell: &str, unit: Option<Unit>, usual: Unit) -> Result<Self, &'static str> {
        // `10d01` is an angle, and `1.0d01` Fortran's exponent.
        let has_degree_mark = cell.contains('d') && !cell.contains(['.', ',']);
        if let Some(value) = (!has_degree_mark).then(|| cells::number(cell).ok()).flatten() {
            return Ok(Self { value, unit });
        }
        const NO_ANGLE: &str = "is no angle; write one such as 200.25, 13 21 00.0 or -00:30:00";
        let (is_negative, mut rest) = split_sign(cell);
        let (mut parts, mut own_unit) = (Vec::new(), None);
        while !rest.is_empty() {
            let is_numeric = |letter: char| letter.is_ascii_digit() || ".,".contains(letter);
            let (digits, after) = rest.split_at(rest.find(|letter| !is_numeric(letter)).unwrap_or(rest.len()));
            let (mark, after) = after.split_at(after.find(is_numeric).unwrap_or(after.len()));
            let mark = mark.trim().to_lowercase();
            let marks: &[&str] = match parts.len() {
                0 => {
                    own_unit = Unit::named(&mark);
                    &["", ":"]
                }
                1 => &["", ":", "m", "min", "ᵐ", "'", "′", "’"],
                2 => &["", "s", "sec", "ˢ", "\"", "\"\"", "''", "″", "”"],
                _ => return Err(NO_ANGLE),
            };
            if !(marks.contains(&mark.as_str()) || parts.is_empty() && own_unit.is_some()) {
                return Err(NO_ANGLE);
            }
            parts.push(cells::number(digits).map_err(|_| NO_ANGLE)?);
            rest = after;
        }
        let unit = own_unit.or(unit).or((parts.len() > 1).then_some(usual));
        if parts.is_empty() || parts.len() > 1 && !matches!(unit, Some(Unit::Hours | Unit::Degrees)) {
            return Err(NO_ANGLE);
        }
        Ok(Self { value: sexagesimal(is_negative, &parts)?, unit })
    }

    pub fn degrees(self) -> f64 {
        self.unit.unwrap_or(Unit::Degrees).to_degrees(self.value)
    }
}

/// Whether a cell begins with a minus, which −00 keeps only as text, and what follows its sign.
pub fn split_sign(cell: &str) -> (bool, &str) {
    let unsigned = cell.strip_prefix(MINUS_SIGNS);
    (unsigned.is_some(), unsigned.or(cell.strip_prefix('+')).unwrap_or(cell).trim_start())
}

/// Adds up whole units, minutes and seconds, none of them negative. Rounding can leave exactly 60.
pub fn sexagesimal(is_negative: bool, parts: &[f64]) -> Result<f64, &'static str> {
    if parts.iter().skip(1).any(|&part| part > 60.0) {
        return Err("has more than 60 minutes or seconds");
    }
    if parts.iter().rev().skip(1).any(|part| part.fract() != 0.0) {
        return Err("has a fraction before its last part");
    }
    let size = parts.iter().rev().fold(0.0, |finer, part| part + finer / 60.0);
    Ok(if is_negative { -size } else { size })
}
