//! Which of a table's columns holds the time, and which the moments.

use crate::error::Result;
use crate::files::{Column, Rows, Sheet, suggestion};
use crate::math::tensor::Component;
use crate::tide::Moment;

const MOST_ROWS: usize = 200_000;
const TIME: Column<'static> = Column {
    names: &["v", "v/M", "v (M)", "time", "time/M", "time (M)", "t", "t/M", "t (M)", "cctk_time"],
    optional: false,
};
/// What simulation codes write beside their data. None of these can be a misspelt moment.
#[rustfmt::skip]
const BOOKKEEPING: [&str; 17] = [
    "it", "iter", "iteration", "cctk_iteration", "step", "cycle", "dt",
    "tl", "rl", "c", "ml", "ix", "iy", "iz", "x", "y", "z",
];

/// A column of moments.
pub struct MomentColumn {
    pub name: String,
    pub moment: Moment,
    pub component: Component,
}

/// The columns of moments, and rows that hold the time and then those columns.
pub fn read(name: &str, text: &str) -> Result<(Vec<MomentColumn>, Rows)> {
    let usual = usual_names();
    let usual: Vec<&str> = usual.iter().map(String::as_str).collect();
    let sheet = Sheet::new(name, text, &with_time(&usual, true))?;
    let columns = moment_columns(&sheet, &usual)?;
    let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    let rows = Rows::from_sheet(&sheet, &with_time(&names, false), MOST_ROWS)?;
    Ok((columns, rows))
}

pub fn usual_names() -> Vec<String> {
    let names = |m: Moment| Component::all(m.rank()).map(move |c| format!("{}.{}", m.name(), c.name(m.rank())));
    Moment::ALL.into_iter().flat_map(names).collect()
}

fn with_time<'a>(names: &'a [&'a str], optional: bool) -> Vec<Column<'a>> {
    std::iter::once(TIME).chain(names.chunks(1).map(|names| Column { names, optional })).collect()
}

pub fn component_named(name: &str) -> Option<(Moment, Component)> {
    let letters: String = name.to_uppercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
    let of_moment =
        |moment: Moment| Some((moment, Component::parse(letters.strip_prefix(moment.name())?, moment.rank())?));
    Moment::ALL.into_iter().find_map(of_moment)
}

/// Any unknown column that holds numbers is refused, since a misspelt moment would silently be zero.
fn moment_columns(sheet: &Sheet<'_>, usual: &[&str]) -> Result<Vec<MomentColumn>> {
    let time = sheet.position(&TIME)?;
    let mut columns = Vec::new();
    for (position, name) in sheet.headings().iter().map(|heading| &heading.name).enumerate() {
        let is_known = BOOKKEEPING.iter().chain(TIME.names).any(|known| name.eq_ignore_ascii_case(known));
        if Some(position) == time || is_known || name.is_empty() || name.starts_with('_') {
            continue;
        }
        let column =
            component_named(name).map(|(moment, component)| MomentColumn { name: name.clone(), moment, component });
        if column.is_none() && !sheet.holds_numbers(position) {
            continue;
        }
        columns.push(column.ok_or_else(|| {
            let hint = Some(suggestion(name, usual)).filter(|hint| hint.ends_with('?'));
            let hint = hint.unwrap_or("those are named like `E2.xx` and `B3.xyz`.".into());
            sheet.header_error(format!("`{name}` is no moment's component; {hint} To pass over it, name it `_{name}`"))
        })?);
    }
    if columns.is_empty() {
        return Err(sheet.header_error("the header names no moment, such as `E2.xx`".into()));
    }
    Ok(columns)
}
