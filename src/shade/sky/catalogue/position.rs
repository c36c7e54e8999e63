//! One coordinate of a star, from whichever of a catalogue's columns hold it.

use super::angle::{Angle, Unit, sexagesimal, split_sign};
use super::names::{AngleName, Axis, Part, plain};
use super::unit_check::RADIAN_LIMITS;
use super::value::{is_placeholder, present};
use crate::error::{Result, require_within};
use crate::files::{Heading, Sheet, cells};

/// A column that holds an angle, or the start of one.
#[derive(Clone, Debug)]
struct AngleColumn {
    position: usize,
    heading: Heading,
    unit: Option<Unit>,
    /// The positions of the minutes and then the seconds, where they have columns of their own.
    finer_parts: Vec<usize>,
    sign: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Coordinate {
    axis: Axis,
    /// The best first.
    columns: Vec<AngleColumn>,
}

impl Coordinate {
    pub fn new(axis: Axis, sheet: &Sheet<'_>) -> Result<Self> {
        let headings = sheet.headings();
        let names: Vec<_> = headings.iter().map(|heading| axis.parse(&heading.name)).collect();
        let mut columns = Vec::new();
        for (position, (heading, name)) in headings.iter().zip(&names).enumerate() {
            let Some(AngleName { part: Part::Whole(unit), .. }) = *name else { continue };
            if let Some(twin) = headings[..position].iter().position(|other| other.name == heading.name) {
                return Err(sheet.ambiguity_error([twin, position], axis.name()));
            }
            columns.push(AngleColumn { position, heading: heading.clone(), unit, finer_parts: Vec::new(), sign: None });
        }
        if columns.is_empty() {
            return Err(sheet.header_error(why_missing(axis, headings)));
        }
        columns.sort_by_key(|column| names[column.position].map(|name| name.rank));
        let mut coordinate = Self { axis, columns };
        coordinate.attach_parts(headings, &names);
        for column in &mut coordinate.columns {
            column.state_unit(&column.heading.unit.clone()).map_err(|why| sheet.header_error(why))?;
        }
        Ok(coordinate)
    }

    /// Finds the minutes, the seconds and the sign of an angle that is split, as in `DE-`, `DEd`, `DEm`, `DEs`.
    fn attach_parts(&mut self, headings: &[Heading], names: &[Option<AngleName>]) {
        let find = |part: Part| names.iter().position(|name| name.is_some_and(|name| name.part == part));
        let finer_parts: Vec<usize> = [Part::Minutes, Part::Seconds].into_iter().map_while(find).collect();
        let usual = self.axis.usual_unit();
        // `DEd` goes with them before `DEdeg` does. A lone `ra_min` beside a plain `ra` may be a minimum.
        let may_lead = |column: &&mut AngleColumn| match column.unit {
            None => finer_parts.len() != 1,
            Some(unit) => matches!(unit, Unit::Hours | Unit::Degrees),
        };
        let merit = |column: &&mut AngleColumn| (column.unit != Some(usual), plain(&column.heading.name).len());
        let Some(leader) = self.columns.iter_mut().filter(may_lead).min_by_key(merit) else { return };
        // A spreadsheet's heading that spans three columns leaves two without a name.
        let following = [leader.position + 1, leader.position + 2];
        let last_named = headings.iter().rposition(|heading| !heading.name.is_empty()).unwrap_or(0);
        let is_spanned = following.iter().all(|&at| at < last_named && headings[at].name.is_empty());
        leader.finer_parts = if is_spanned && finer_parts.is_empty() { following.into() } else { finer_parts };
        leader.sign = find(Part::Sign);
    }

    /// Takes the units from a row below the header. A row of types says nothing of them.
    pub fn state_units(&mut self, cells: &[&str]) -> Result<(), String> {
        let mut columns = self.columns.iter_mut().filter(|column| !is_type(cells[column.position]));
        columns.try_for_each(|column| column.state_unit(cells[column.position]))
    }

    /// The positions of the columns that hold an angle or its start.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().map(|column| column.position)
    }

    /// The name of the best column that states no unit.
    pub fn unitless_name(&self) -> &str {
        self.columns.iter().find(|column| column.unit.is_none()).map_or(self.axis.name(), |column| &column.heading.name)
    }

    /// The angle in the best column that has one, where an angle with a unit is better than any without.
    pub fn read(&self, cells: &[&str]) -> Result<Option<Angle>, String> {
        let (stated, unstated) = (self.columns.iter().filter(|column| column.unit.is_some()), self.columns.iter());
        let mut unitless = None;
        for column in stated.chain(unstated.filter(|column| column.unit.is_none())) {
            match column.read(self.axis, cells) {
                Ok(Some(angle)) if angle.unit.is_some() => return Ok(Some(angle)),
                Ok(angle) => unitless = unitless.or(angle),
                Err(why) if unitless.is_none() => return Err(why),
                Err(_) => {}
            }
        }
        Ok(unitless)
    }
}

impl AngleColumn {
    fn state_unit(&mut self, text: &str) -> Result<(), String> {
        let (name, word) = (&self.heading.name, plain(text));
        if word.is_empty() || cells::is_missing(text) || word == "sexagesimal" {
            return Ok(());
        }
        let unknown = || cells::fault(text, name, "is neither an angle nor a known unit, such as deg, h or rad");
        let unit = Unit::named(&word).ok_or_else(unknown)?;
        if *self.unit.get_or_insert(unit) == unit {
            return Ok(());
        }
        Err(format!("the column `{name}` is said to be in `{text}`, and also in another unit; correct one of them"))
    }

    fn read(&self, axis: Axis, cells: &[&str]) -> Result<Option<Angle>, String> {
        let Some(cell) = present(cells[self.position], &self.heading) else { return Ok(None) };
        let name = &self.heading.name;
        let mut angle =
            Angle::parse(cell, self.unit, axis.usual_unit()).map_err(|why| cells::fault(cell, name, why))?;
        let finer = self.finer_parts.iter().map(|&at| cells[at]).take_while(|cell| !cells::is_missing(cell));
        let parts: Vec<&str> = finer.collect();
        if !parts.is_empty() && angle.value.fract() == 0.0 {
            let parts = [&[cell], &parts[..]].concat();
            let value = join(&parts).map_err(|why| cells::fault(&parts.join(" "), name, why))?;
            angle = Angle { value, unit: angle.unit.or(Some(axis.usual_unit())) };
        }
        if self.sign.is_some_and(|at| split_sign(cells[at]).0 || cells[at].eq_ignore_ascii_case("s")) {
            angle.value = -angle.value.abs();
        }
        // A limit in radians has been rounded, perhaps outward.
        let (limit, remark) = match (axis, angle.unit) {
            (Axis::RightAscension, Some(Unit::Radians)) => (7.0, " (in radians)"),
            (Axis::Declination, Some(Unit::Radians)) => (RADIAN_LIMITS[1], " (in radians)"),
            (Axis::RightAscension, Some(Unit::Hours)) => (24.0, " (in hours; a column of degrees is named `ra_deg`)"),
            (Axis::RightAscension, unit) => (360.0 / unit.unwrap_or(Unit::Degrees).to_degrees(1.0), ""),
            (Axis::Declination, unit) => (90.0 / unit.unwrap_or(Unit::Degrees).to_degrees(1.0), ""),
        };
        if angle.value.abs() <= limit {
            return Ok(Some(angle));
        } else if is_placeholder(angle.value) {
            return Ok(None);
        }
        require_within(name, angle.value, -limit..=limit).map(|()| None).map_err(|error| format!("{error}{remark}"))
    }
}

/// A spreadsheet cannot keep −0, so its users put the minus on the first part that is not zero.
fn join(parts: &[&str]) -> Result<f64, &'static str> {
    let sizes = parts.iter().map(|part| cells::number(split_sign(part).1)).collect::<Result<Vec<_>, _>>();
    sexagesimal(parts.iter().any(|part| split_sign(part).0), &sizes.map_err(|_| "is no angle")?)
}

/// A column's type or format, such as `double`, `float64`, `str13`, `F8.4`, or RDB's `N` and `10S`.
pub fn is_type(cell: &str) -> bool {
    const TYPES: [&str; 20] = [
        "double", "float", "real", "int", "integer", "long", "short", "number", "numeric", "char", "varchar", "str",
        "string", "text", "bytes", "object", "f", "a", "i", "e",
    ];
    let word: String = plain(cell).chars().filter(|letter| !letter.is_ascii_digit()).collect();
    matches!(cell.trim_start_matches(|letter: char| letter.is_ascii_digit()), "N" | "S")
        || cell.starts_with('%')
        || !cells::starts_like_number(cell) && TYPES.contains(&word.as_str())
}

fn why_missing(axis: Axis, headings: &[Heading]) -> String {
    let (quantity, remedy) = match axis {
        Axis::RightAscension => ("right ascension", "`ra_deg`, `ra_hours` or `ra_rad`"),
        Axis::Declination => ("declination", "`dec_deg` or `dec_rad`"),
    };
    match headings.iter().find(|heading| axis.is_of_old_equinox(&heading.name)) {
        Some(old) => format!("`{}` is a {quantity} for an older equinox; export positions for J2000 or ICRS", old.name),
        None => format!("the header has no {quantity}; name its column by its unit: {remedy}"),
    }
}
