//! The columns that a catalogue's table has, and how a row is read from them.

use std::ops::RangeInclusive;

use super::angle::Angle;
use super::names::{Axis, Quantity};
use super::position::{Coordinate, is_type};
use super::value::ValueColumn;
use crate::error::Result;
use crate::files::{RowFormat, Sheet, cells};

/// Around the Sun's visual magnitude, −26.7.
const SUN_MAGNITUDES: RangeInclusive<f64> = -27.5..=-26.0;

pub struct Columns {
    /// Right ascension and declination.
    pub coordinates: [Coordinate; 2],
    pub magnitude: ValueColumn,
    /// The best first.
    colours: Vec<ValueColumn>,
}

pub enum Row {
    Star {
        position: [Angle; 2],
        magnitude: f64,
        temperature: Option<f64>,
    },
    Sun,
    /// It lacks the quantity of this name.
    Incomplete(&'static str),
}

impl Columns {
    /// Also takes any rows of units and types out of the sheet's rows.
    pub fn new(sheet: &mut Sheet<'_>) -> Result<Self> {
        let coordinates = [Coordinate::new(Axis::RightAscension, sheet)?, Coordinate::new(Axis::Declination, sheet)?];
        let [magnitude, colours @ ..] = Quantity::ALL.map(|quantity| ValueColumn::find(quantity, sheet));
        let no_magnitude = || sheet.header_error("the header has no apparent magnitude; name its column `mag`".into());
        let magnitude = magnitude?.ok_or_else(no_magnitude)?;
        let colours = colours.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;
        let mut columns = Self { coordinates, magnitude, colours };

        let needed: Vec<usize> = columns.angle_positions().chain([columns.magnitude.position]).collect();
        let describes = |cells: &[&str]| {
            let mut given = needed.iter().map(|&at| cells[at]).filter(|cell| !cells::is_missing(cell)).peekable();
            given.peek().is_some() && given.all(|cell| !cells::starts_like_number(cell) || is_type(cell))
        };
        for row in sheet.take_descriptive_rows(describes) {
            let mut stated = columns.coordinates.clone();
            match stated.iter_mut().try_for_each(|coordinate| coordinate.state_units(&row.cells)) {
                Ok(()) => columns.coordinates = stated,
                Err(why) if !row.is_comment => return Err(sheet.error(row.line, why)),
                Err(_) => {}
            }
        }
        Ok(columns)
    }

    fn angle_positions(&self) -> impl Iterator<Item = usize> {
        self.coordinates.iter().flat_map(Coordinate::positions)
    }
}

impl RowFormat for Columns {
    type Row = Row;

    fn positions(&self) -> Vec<usize> {
        let values = self.colours.iter().chain([&self.magnitude]).map(|column| column.position);
        self.angle_positions().chain(values).collect()
    }

    fn parse(&self, cells: &[&str]) -> Result<Row, String> {
        let [ra, dec] = [self.coordinates[0].read(cells)?, self.coordinates[1].read(cells)?];
        let magnitude = self.magnitude.read(cells)?;
        let mut temperatures = self.colours.iter().filter_map(|column| column.read(cells).transpose());
        let temperature = temperatures.next().transpose()?;
        Ok(match (ra, dec, magnitude) {
            (None, ..) => Row::Incomplete("ra"),
            (_, None, _) => Row::Incomplete("dec"),
            (.., None) => Row::Incomplete("mag"),
            (Some(ra), Some(dec), Some(magnitude)) if is_sun([ra, dec], magnitude, cells) => Row::Sun,
            (Some(ra), Some(dec), Some(magnitude)) => Row::Star { position: [ra, dec], magnitude, temperature },
        })
    }

    /// Under the header `ra dec mag`, the words `02 00 00.0 +10 30 00 1.2` are three cells.
    fn regroup(&self, words: &[&str], width: usize) -> Option<Vec<String>> {
        let angles: Vec<usize> = self.angle_positions().collect();
        let is_whole = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_digit() || "+-−".contains(c));
        let (mut rest, mut cells) = (words, Vec::new());
        for position in 0..width {
            let is_split =
                angles.contains(&position) && rest.get(..2).is_some_and(|two| two.iter().all(|w| is_whole(w)));
            let (cell, after) = rest.split_at_checked(if is_split { 3 } else { 1 })?;
            cells.push(cell.join(" "));
            rest = after;
        }
        // A name with a blank in it could shift a number into an angle, so both angles must be split.
        (rest.is_empty() && words.len() >= width + 4).then_some(cells)
    }
}

/// A catalogue of nearby stars lists the Sun at no position. Drawn, it would outshine all the others together.
fn is_sun(position: [Angle; 2], magnitude: f64, cells: &[&str]) -> bool {
    let is_named = || cells.iter().any(|cell| cell.eq_ignore_ascii_case("sol") || cell.eq_ignore_ascii_case("sun"));
    SUN_MAGNITUDES.contains(&magnitude) && (position.iter().all(|angle| angle.value == 0.0) || is_named())
}
