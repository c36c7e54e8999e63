//! What a catalogue's column holds, going by its name.

use super::angle::Unit;
use crate::files::Recognition;

/// The best first. Those after [`VISUAL_BANDS`] are far enough from the eye's band to deserve a note.
const MAGNITUDES: &[&str] = &[
    "mag",
    "Vmag",
    "magnitude",
    "V",
    "phot_g_mean_mag",
    "Gmag",
    "mag_V",
    "V_magnitude",
    "FLUX_V",
    "app_mag",
    "apparent_magnitude",
    "visual_magnitude",
    "VTmag",
    "vt_mag",
    "Hpmag",
    "hp_mag",
    "rmag",
    "phot_bp_mean_mag",
    "BPmag",
    "Bmag",
    "BTmag",
    "phot_rp_mean_mag",
    "RPmag",
    "Tmag",
    "imag",
    "Jmag",
    "j_m",
    "Hmag",
    "h_m",
    "Kmag",
    "Ksmag",
    "k_m",
    "W1mag",
    "w1mpro",
];
const VISUAL_BANDS: usize = 16;

/// The equinoxes and frames that agree with J2000 to well under a pixel, the best first.
const FRAMES: [&str; 10] = ["", "j2000", "icrs", "2000", "j20000", "20000", "fk5", "icrsj2000", "j2016", "icrs2016"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Magnitude,
    Temperature,
    BMinusV,
    BpMinusRp,
}

impl Quantity {
    pub const ALL: [Self; 4] = [Self::Magnitude, Self::Temperature, Self::BMinusV, Self::BpMinusRp];

    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Magnitude => MAGNITUDES,
            Self::Temperature => &["temperature", "Teff", "teff_gspphot", "teff_val"],
            Self::BMinusV => &["b-v", "ci", "colour_index", "color_index"],
            Self::BpMinusRp => &["bp_rp"],
        }
    }

    /// The place of `name` among this quantity's names. It may end in its unit, as `Teff (K)` does.
    pub fn rank(self, name: &str) -> Option<usize> {
        let unit = if self == Self::Temperature { "k" } else { "mag" };
        let place = |name: &str| self.names().iter().position(|known| letters(known).eq(name.chars()));
        let name = plain(name);
        place(&name).or_else(|| place(name.strip_suffix(unit)?))
    }
}

pub fn is_visual_band(name: &str) -> bool {
    Quantity::Magnitude.rank(name).is_some_and(|rank| rank < VISUAL_BANDS)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    RightAscension,
    Declination,
}

/// A column's share of an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The whole angle, or its hours or degrees, with the unit that the name states.
    Whole(Option<Unit>),
    Minutes,
    Seconds,
    Sign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AngleName {
    pub part: Part,
    /// Lower is better.
    pub rank: usize,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::RightAscension, Self::Declination];

    pub fn name(self) -> &'static str {
        self.stems()[0]
    }

    /// The unit of a sexagesimal angle that states none.
    pub fn usual_unit(self) -> Unit {
        if self == Self::RightAscension { Unit::Hours } else { Unit::Degrees }
    }

    fn stems(self) -> &'static [&'static str] {
        match self {
            Self::RightAscension => &["ra", "rightascension", "alpha"],
            Self::Declination => &["dec", "de", "decl", "declination", "delta"],
        }
    }

    /// A name is a stem, then a frame and a unit in either order. astropy puts a coordinate's own name first: `c.ra`.
    pub fn parse(self, name: &str) -> Option<AngleName> {
        let plain_name = plain(name);
        let is_signed_stem = name.ends_with(['-', '+', '±']) && self.stems().contains(&&*plain_name);
        if self == Self::Declination && (is_signed_stem || plain_name == "sign") {
            return Some(AngleName { part: Part::Sign, rank: 0 });
        }
        // `Rad` is a radius, and `RAd` degrees of right ascension.
        if name.eq_ignore_ascii_case("rad") && name != "RAd" {
            return None;
        }
        let qualified = || {
            let own = self.parse_plain(&plain(name.rsplit_once('.')?.1))?;
            Some(AngleName { rank: own.rank + FRAMES.len(), ..own })
        };
        self.parse_plain(&plain_name).or_else(qualified)
    }

    fn parse_plain(self, name: &str) -> Option<AngleName> {
        let after_stems = self.stems().iter().filter_map(|stem| Some((*stem, name.strip_prefix(stem)?)));
        let mut readings = after_stems.flat_map(|(stem, rest)| {
            // Alone, these two name many other things.
            let first_frame = usize::from(matches!(stem, "alpha" | "delta"));
            FRAMES.iter().enumerate().skip(first_frame).filter_map(move |(rank, frame)| {
                let part = match rest.strip_prefix(frame).or_else(|| rest.strip_suffix(frame))? {
                    "" | "sex" | "sexagesimal" | "str" => Part::Whole(None),
                    "m" | "min" | "minutes" | "arcmin" => Part::Minutes,
                    "s" | "sec" | "seconds" | "arcsec" => Part::Seconds,
                    "sign" | "sgn" => Part::Sign,
                    // Tycho-2's mean position.
                    "mdeg" => Part::Whole(Some(Unit::Degrees)),
                    unit => Part::Whole(Some(Unit::named(unit)?)),
                };
                Some(AngleName { part, rank })
            })
        });
        readings.next()
    }

    /// Whether `name` is this axis for the equinox of 1950, 1900 or the like.
    pub fn is_of_old_equinox(self, name: &str) -> bool {
        let name = plain(name);
        self.stems().iter().any(|stem| name.starts_with(stem))
            && ["1950", "1900", "1875", "1855"].iter().any(|year| name.contains(year))
    }
}

pub fn recognise(names: &[&str]) -> Recognition {
    let is_whole = |axis: Axis, name: &str| axis.parse(name).is_some_and(|own| matches!(own.part, Part::Whole(_)));
    let [ra, dec] = Axis::BOTH.map(|axis| names.iter().filter(|name| is_whole(axis, name)).count());
    let [magnitudes, colours @ ..] =
        Quantity::ALL.map(|quantity| names.iter().filter_map(|name| quantity.rank(name)).count());
    let known_names = ra + dec + magnitudes + colours.iter().sum::<usize>();
    Recognition { is_complete: ra.min(dec).min(magnitudes) > 0, known_names }
}

/// Letter case, spaces and punctuation do not count in a name or a unit.
pub fn plain(name: &str) -> String {
    letters(name).collect()
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&letter| letter.is_alphanumeric() || letter == '°').map(|letter| letter.to_ascii_lowercase())
}
