//! Star catalogues: right ascension, declination, magnitude and colour.

mod angle;
mod columns;
mod names;
mod position;
#[cfg(test)]
mod tests;
mod unit_check;
mod value;

use std::path::Path;

use glam::{DMat3, DVec2};

use crate::error::{Error, Result};
use crate::files::{Sheet, Text};
use crate::shade::black_body::LOG2_WHITE;
use crate::shade::star_field::Star;
use columns::{Columns, Row};
use unit_check::{UnitCheck, Verdict};

const MOST_MEGABYTES: u64 = 512;
/// With their aprons and levels, this many stars fit the smallest storage buffer that a GPU may offer.
const MOST_STARS: usize = 4_000_000;
/// The flux of magnitude 0: light times solid angle.
const ZERO_POINT: f64 = 2.4e-4;
/// How VizieR begins each table of a file.
const TABLE_START: &str = "\n#Table\t";

pub fn flux_of(magnitude: f64) -> f32 {
    (ZERO_POINT * 10_f64.powf(-0.4 * magnitude)) as f32
}

/// `ra` and `dec` are in degrees, and `axes` turns their direction onto the sky's axes.
pub fn star(ra: f64, dec: f64, magnitude: f64, log2_temperature: f32, axes: &DMat3) -> Star {
    let [ra, dec] = [ra, dec].map(|angle| DVec2::from_angle(angle.to_radians()));
    let direction = *axes * (ra * dec.x).extend(dec.y);
    Star { direction: direction.as_vec3().into(), flux: flux_of(magnitude), log2_temperature }
}

#[derive(Default)]
pub struct Catalogue {
    pub stars: Vec<Star>,
    /// What was left out or assumed.
    pub notes: Vec<String>,
}

impl Catalogue {
    pub fn read(path: &Path, axes: &DMat3) -> Result<Self> {
        Self::parse(&path.display().to_string(), &Text::read(path, MOST_MEGABYTES)?.content, axes)
    }

    /// Of several tables in a file, those that are not of stars, such as a table of remarks, are passed over.
    fn parse(name: &str, text: &str, axes: &DMat3) -> Result<Self> {
        let ends = text.match_indices(TABLE_START).skip(1).map(|found| found.0 + 1).chain([text.len()]);
        let (mut catalogue, mut start, mut lines_above, mut faults) = (Self::default(), 0, 0, Vec::new());
        for end in ends {
            let table = &text[std::mem::replace(&mut start, end)..end];
            let sheet = Sheet::find(name, table, lines_above, "ra, dec, mag", &names::recognise);
            match sheet.and_then(|mut sheet| Ok((Columns::new(&mut sheet)?, sheet))) {
                Ok((columns, sheet)) => catalogue.add(name, &sheet, &columns, axes)?,
                Err(fault) => faults.push(fault),
            }
            lines_above += table.lines().count();
        }
        if catalogue.stars.is_empty() {
            return Err(faults.swap_remove(0));
        }
        catalogue.notes.extend(faults.iter().map(|fault| format!("one table of several is passed over: {fault}")));
        Ok(catalogue)
    }

    /// Adds at least one star.
    fn add(&mut self, name: &str, sheet: &Sheet<'_>, columns: &Columns, axes: &DMat3) -> Result<()> {
        let (mut check, mut skipped, mut first_skipped, mut sun) = (UnitCheck::default(), 0, None, None);
        let stars_before = self.stars.len();
        sheet.for_each_row(columns, |line, row| {
            match row {
                Row::Star { .. } if self.stars.len() == MOST_STARS => {
                    return Err(
                        sheet.error(line, format!("there are more than {MOST_STARS} stars, which is the limit"))
                    );
                }
                Row::Star { position: [ra, dec], magnitude, temperature } => {
                    check.see([ra, dec]);
                    let log2_temperature = temperature.map_or(LOG2_WHITE, |kelvin| kelvin.log2() as f32);
                    self.stars.push(star(ra.degrees(), dec.degrees(), magnitude, log2_temperature, axes));
                }
                Row::Sun => sun = Some(line),
                Row::Incomplete(lack) => (skipped, first_skipped) = (skipped + 1, first_skipped.or(Some((line, lack)))),
            }
            Ok(())
        })?;
        if self.stars.len() == stars_before {
            return Err(match first_skipped {
                Some((line, lack)) => {
                    sheet.error(line, format!("{lack} is missing, and no row has both a position and a magnitude"))
                }
                None => Error::input("holds only the Sun, which is left out").at(name),
            });
        }
        let mut note = |sentence: String| self.notes.push(format!("{name}: {sentence}"));
        match check.verdict(columns.coordinates.each_ref().map(|coordinate| coordinate.unitless_name())) {
            Verdict::Degrees => {}
            Verdict::Doubtful(why) => note(why),
            Verdict::OtherUnit(why) => return Err(Error::input(why).at(name)),
        }
        match (skipped, first_skipped) {
            (_, None) => {}
            (1, Some((line, _))) => {
                note(format!("1 row, on line {line}, has no position or magnitude, and is skipped"))
            }
            (_, Some((line, _))) => {
                note(format!(
                    "{skipped} rows have no position or magnitude, and are skipped; the first is on line {line}"
                ));
            }
        }
        sun.into_iter().for_each(|line| note(format!("the Sun, on line {line}, is left out")));
        let band = &columns.magnitude.heading.name;
        if !names::is_visual_band(band) {
            note(format!("there is no visual magnitude, so `{band}` stands in for it"));
        }
        Ok(())
    }
}
