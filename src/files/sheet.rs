//! Finding a table's header and its delimiter, below any title and comments.

use std::cmp::Reverse;

use super::cells::{self, BLANKS};
use super::spelling::closest;
use crate::error::{Error, Result};

/// On a tie the first wins, so that a lone column may have decimal commas.
const DELIMITERS: [char; 5] = ['\t', ',', ';', '|', BLANKS];
const MOST_LINES_ABOVE_HEADER: usize = 1000;
const LONGEST_HEADER: usize = 1 << 16;

/// A line is the better header if it has every needed column; then more known ones; is no comment; has fewer cells.
type Merit = (bool, usize, bool, Reverse<usize>);

/// A column to read: its name, and after it any other names that people give it.
/// Letter case, spaces, dots, dashes, underscores and brackets do not count.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub names: &'a [&'a str],
    /// An optional column may be missing and may have empty cells, which read as NaN. No other cell does.
    pub optional: bool,
}

/// The text of a table whose header has been found.
#[derive(Clone, Debug)]
pub struct Sheet<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    /// Counted from 1.
    pub(super) header_line: usize,
    pub(super) delimiter: char,
    pub(super) headings: Vec<&'a str>,
}

impl<'a> Sheet<'a> {
    /// The header is the line above the numbers that names the most of `columns`. NumPy writes it as a comment.
    pub fn new(name: &'a str, text: &'a str, columns: &[Column<'_>]) -> Result<Self> {
        let known: Vec<String> = columns.iter().flat_map(|column| column.names).map(|name| plain(name)).collect();
        let mut best: Option<(Merit, Self)> = None;
        for (header_line, line) in (1..=MOST_LINES_ABOVE_HEADER).zip(text.lines()) {
            let comment = cells::comment(line);
            if line.len() > LONGEST_HEADER {
                continue;
            }
            if comment.is_none()
                && best.as_ref().is_some_and(|((complete, ..), sheet)| *complete && sheet.has_number(line))
            {
                break;
            }
            for delimiter in DELIMITERS {
                let Some(headings) = cells::split(comment.unwrap_or(line), delimiter) else { continue };
                let matches = headings.iter().filter(|heading| known.contains(&plain(heading))).count();
                let sheet = Self { name, text, header_line, delimiter, headings };
                let leading_gap = sheet.headings.iter().take_while(|heading| heading.is_empty()).count();
                let width = sheet.width().saturating_sub(leading_gap);
                let merit =
                    (matches > 0 && sheet.missing(columns).is_none(), matches, comment.is_none(), Reverse(width));
                if matches > 0 && best.as_ref().is_none_or(|best| merit > best.0) {
                    best = Some((merit, sheet));
                }
            }
        }
        let needed: Vec<_> = columns.iter().filter(|column| !column.optional).map(|column| column.names[0]).collect();
        let Some((_, sheet)) = best else {
            let fault = if text.trim().is_empty() { "is empty" } else { "has no header" };
            let message = format!("{fault}; a line above the numbers must name the columns: {}", needed.join(", "));
            return Err(Error::input(message).at(name));
        };
        let Some(missing) = sheet.missing(columns) else { return Ok(sheet) };
        let others: Vec<_> =
            sheet.headings.iter().copied().filter(|heading| !known.contains(&plain(heading))).collect();
        let hint = match closest(missing, &others) {
            Some(heading) => format!("if `{heading}` is that column, rename it"),
            None => format!("it needs {}", needed.join(", ")),
        };
        Err(sheet.header_error(format!("the header has no column `{missing}`; {hint}")))
    }

    pub fn headings(&self) -> &[&'a str] {
        &self.headings
    }

    /// Where the column is, under the first of its names that the header has.
    pub fn position(&self, column: &Column<'_>) -> Result<Option<usize>> {
        match column.names.iter().map(|name| self.positions(name)).find(|found| !found.is_empty()).as_deref() {
            None => Ok(None),
            Some(&[position]) => Ok(Some(position)),
            Some(found) => Err(self.header_error(format!("two columns are named `{}`", self.headings[found[0]]))),
        }
    }

    /// Whether any cell of the column at `position` is a number, as none is in a column of remarks.
    pub fn holds_numbers(&self, position: usize) -> bool {
        let rows = self.text.lines().skip(self.header_line).filter(|line| cells::comment(line).is_none());
        let mut rows = rows.filter_map(|line| cells::split(line, self.delimiter));
        rows.any(|row| row.get(position).is_some_and(|cell| cells::number(cell).is_ok()))
    }

    pub fn header_error(&self, message: String) -> Error {
        self.error(self.header_line, message)
    }

    pub(super) fn error(&self, line: usize, message: String) -> Error {
        Error::input(message).at(format_args!("{}, line {line}", self.name))
    }

    /// The number of columns, up to the last that has a name.
    pub(super) fn width(&self) -> usize {
        self.headings.iter().rposition(|heading| !heading.is_empty()).map_or(0, |last| last + 1)
    }

    fn positions(&self, name: &str) -> Vec<usize> {
        let name = plain(name);
        (0..self.headings.len()).filter(|&index| plain(self.headings[index]) == name).collect()
    }

    fn missing<'c>(&self, columns: &[Column<'c>]) -> Option<&'c str> {
        let is_absent = |column: &&Column<'_>| column.names.iter().all(|name| self.positions(name).is_empty());
        columns.iter().filter(|column| !column.optional).find(is_absent).map(|column| column.names[0])
    }

    fn has_number(&self, line: &str) -> bool {
        cells::split(line, self.delimiter)
            .is_some_and(|row| row.len() >= self.width() && row.iter().any(|cell| cells::number(cell).is_ok()))
    }
}

/// A unit is kept, as in `RA (hours)`: dropping it could misread the column.
fn plain(name: &str) -> String {
    let counts = |letter: &char| !letter.is_whitespace() && !"._-()[]".contains(*letter);
    name.chars().filter(counts).flat_map(char::to_lowercase).collect()
}
