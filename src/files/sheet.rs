//! A table whose header has been found, and its columns by name.

use super::cells;
use super::header::{Header, Heading, MOST_LINES_SEARCHED, Recognition};
use super::spelling::closest;
use crate::error::{Error, Result};

/// A column to read: its name, and after it any other names that people give it.
/// Letter case, spaces, dots, dashes, underscores and brackets do not count.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub names: &'a [&'a str],
    /// An optional column may be missing and may have empty cells, which read as NaN. No other cell does.
    pub optional: bool,
}

#[derive(Clone, Debug)]
pub struct Sheet<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    /// The lines of the file that come before `text`.
    pub(super) lines_above: usize,
    pub(super) header: Header,
}

impl<'a> Sheet<'a> {
    /// The header is the line above the numbers that names the most of `columns`.
    pub fn new(name: &'a str, text: &'a str, columns: &[Column<'_>]) -> Result<Self> {
        let known: Vec<String> = columns.iter().flat_map(|column| column.names).map(|name| plain(name)).collect();
        let needed = || columns.iter().filter(|column| !column.optional);
        let missing =
            |names: &[String]| needed().find(|column| !column.names.iter().any(|name| names.contains(&plain(name))));
        let plain_names = |names: &[&str]| names.iter().map(|name| plain(name)).collect::<Vec<_>>();
        let recognise = |names: &[&str]| {
            let names = plain_names(names);
            let known_names = names.iter().filter(|name| known.contains(name)).count();
            Recognition { is_complete: missing(&names).is_none(), known_names }
        };
        let all_needed = needed().map(|column| column.names[0]).collect::<Vec<_>>().join(", ");
        let sheet = Self::find(name, text, 0, &all_needed, &recognise)?;
        let mut names = sheet.header.names();
        let Some(missing) = missing(&plain_names(&names)).map(|column| column.names[0]) else { return Ok(sheet) };
        names.retain(|name| !known.contains(&plain(name)));
        let hint = match closest(missing, &names) {
            Some(heading) => format!("if `{heading}` is that column, rename it"),
            None => format!("it needs {all_needed}"),
        };
        Err(sheet.header_error(format!("the header has no column `{missing}`; {hint}")))
    }

    /// The header is the line that `recognise` ranks highest, complete or not. `needed` is for the message.
    pub fn find(
        name: &'a str,
        text: &'a str,
        lines_above: usize,
        needed: &str,
        recognise: &dyn Fn(&[&str]) -> Recognition,
    ) -> Result<Self> {
        let start = text.trim_start();
        let fault = if start.starts_with("<?xml") || start.starts_with("<VOTABLE") {
            "is XML, such as a VOTable; export the table as CSV, TSV or ECSV".to_owned()
        } else if let Some(header) = Header::find(text, recognise) {
            return Ok(Self { name, text, lines_above, header });
        } else {
            format!("{}; a line above the numbers must name the columns: {needed}", why_no_header(text))
        };
        Err(Error::input(fault).at(name))
    }

    pub fn headings(&self) -> &[Heading] {
        &self.header.headings
    }

    /// Where the column is, under the first of its names that the header has.
    pub fn position(&self, column: &Column<'_>) -> Result<Option<usize>> {
        let positions = |name: &str| {
            let name = plain(name);
            (0..self.headings().len()).filter(|&at| plain(&self.headings()[at].name) == name).collect::<Vec<_>>()
        };
        match column.names.iter().map(|name| positions(name)).find(|found| !found.is_empty()).as_deref() {
            Some(&[first, second, ..]) => Err(self.ambiguity_error([first, second], column.names[0])),
            found => Ok(found.map(|found| found[0])),
        }
    }

    /// Refuses two columns that could each be the one called `meaning`.
    pub fn ambiguity_error(&self, positions: [usize; 2], meaning: &str) -> Error {
        let [first, second] = positions.map(|position| &self.headings()[position].name);
        let fault = if first == second {
            format!("two columns are named `{first}`")
        } else {
            format!("two columns, `{first}` and `{second}`, could each be `{meaning}`")
        };
        self.header_error(format!("{fault}; rename or remove one"))
    }

    /// Whether any cell of the column at `position` is a number, as none is in a column of remarks.
    pub fn holds_numbers(&self, position: usize) -> bool {
        let rows = self.text.lines().skip(self.header.last_line).filter(|line| cells::has_content(line));
        let mut rows = rows.filter_map(|line| self.header.layout.split(line).ok());
        rows.any(|row| row.get(position).is_some_and(|cell| cells::number(cell).is_ok()))
    }

    pub fn header_error(&self, message: String) -> Error {
        self.error(self.lines_above + self.header.line, message)
    }

    /// `line` counts from the file's start.
    pub fn error(&self, line: usize, message: String) -> Error {
        Error::input(message).at(format_args!("{}, line {line}", self.name))
    }
}

fn why_no_header(text: &str) -> String {
    let mut lines = text.lines().filter(|line| cells::has_content(line));
    match lines.next() {
        None if text.trim().is_empty() => "is empty".into(),
        None => "holds only comments".into(),
        Some(first) if cells::starts_like_number(first) => "has no header".into(),
        Some(first) if lines.take(MOST_LINES_SEARCHED).any(cells::starts_like_number) => {
            format!("has no column with a known name, in `{:.60}` or below it", first.trim())
        }
        Some(_) if text.lines().filter(|line| cells::has_content(line)).nth(MOST_LINES_SEARCHED).is_some() => format!(
            "names no known column in its first {MOST_LINES_SEARCHED} lines, which is the limit for lines that are \
             not marked as comments with #"
        ),
        Some(_) => "has no column with a known name".into(),
    }
}

/// A unit is kept, as in `time (ms)`: dropping it could misread the column.
fn plain(name: &str) -> String {
    let counts = |letter: &char| !letter.is_whitespace() && !"._-()[]".contains(*letter);
    name.chars().filter(counts).flat_map(char::to_lowercase).collect()
}
