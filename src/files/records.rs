//! Going through a table's rows, whatever their cells mean.

use std::borrow::Cow;

use super::Sheet;
use super::cells::{self, BLANKS, DecimalMarks};
use super::layout::Layout;
use crate::error::{Error, Result};

/// A quoted cell may hold line breaks, but a quote that stays open for longer than this is a mistake.
const MOST_LINES_IN_A_ROW: usize = 20;
/// Names, units, types and null marks.
const MOST_DESCRIPTIVE_ROWS: usize = 4;

/// How one kind of table parses a row's cells.
pub trait RowFormat {
    type Row;

    /// The positions of the cells that are read.
    fn positions(&self) -> Vec<usize>;

    /// There is a cell for each of the header's columns.
    fn parse(&self, cells: &[&str]) -> Result<Self::Row, String>;

    /// Another division of a row that blanks have cut into more than `width` words.
    fn regroup(&self, _words: &[&str], _width: usize) -> Option<Vec<String>> {
        None
    }
}

/// A row just below the header that describes the columns, such as their units or types.
pub struct DescriptiveRow<'a> {
    pub line: usize,
    pub cells: Vec<&'a str>,
    /// A comment may only look like such a row.
    pub is_comment: bool,
}

impl<'a> Sheet<'a> {
    /// Takes the rows for which `describes` holds from the top of the table, and adds them to its header.
    pub fn take_descriptive_rows(&mut self, describes: impl Fn(&[&str]) -> bool) -> Vec<DescriptiveRow<'a>> {
        let lines = (1..).zip(self.text.lines()).skip(self.header.last_line);
        let mut rows = Vec::new();
        for (line, text) in
            lines.filter(|(_, text)| text.chars().any(char::is_alphanumeric)).take(MOST_DESCRIPTIVE_ROWS)
        {
            let comment = cells::comment(text);
            let mut cells = self.header.layout.split(comment.unwrap_or(text)).unwrap_or_default();
            // Between blanks, a column with no unit has no cell, and the later cells would shift left.
            let is_whole = cells.len() == self.header.width() || self.header.layout.delimiter() != Some(BLANKS);
            cells.resize(self.header.headings.len(), "");
            if is_whole && describes(&cells) {
                self.header.last_line = line;
                rows.push(DescriptiveRow { line: self.lines_above + line, cells, is_comment: comment.is_some() });
            } else if comment.is_none() {
                break;
            }
        }
        rows
    }

    /// Hands each row to `take`, with its line in the file. There is at least one.
    pub fn for_each_row<F: RowFormat>(
        &self,
        format: &F,
        mut take: impl FnMut(usize, F::Row) -> Result<()>,
    ) -> Result<()> {
        let header = &self.header;
        let (names, width, positions) = (header.names(), header.width(), format.positions());
        let mut reader = Reader { layout: &header.layout, format, names, width, positions, marks: Default::default() };
        let mut lines = (self.lines_above + 1..).zip(self.text.lines());
        let mut header_lines = Vec::new();
        for (index, (line, text)) in (1..).zip(lines.by_ref().take(header.last_line)) {
            if !cells::has_content(text) {
                continue;
            } else if index >= header.line {
                header_lines.push(text);
            } else if reader.is_numbers(text) {
                let header_line = self.lines_above + header.line;
                let message = format!("these numbers stand above the header, which is on line {header_line}");
                return Err(self.error(line, message));
            }
        }
        let mut is_empty = true;
        while let Some((line, text)) = lines.next() {
            // Files that were joined repeat their header.
            if !cells::has_content(text) || header_lines.iter().take(MOST_DESCRIPTIVE_ROWS).any(|own| *own == text) {
                continue;
            }
            let mut record = Cow::Borrowed(text);
            for _ in 1..MOST_LINES_IN_A_ROW {
                let is_open = record.contains('"')
                    && header.layout.delimiter().is_some_and(|delimiter| cells::split(&record, delimiter).is_none());
                let Some((_, more)) = is_open.then(|| lines.next()).flatten() else { break };
                record = format!("{record}\n{more}").into();
            }
            if let Some(row) = reader.row(&record, line).map_err(|why| self.error(line, why))? {
                is_empty = false;
                take(line, row)?;
            }
        }
        if let Some((line, why)) = reader.marks.doubt(header.layout.delimiter().unwrap_or(BLANKS)) {
            return Err(self.error(line, why));
        }
        if is_empty { Err(Error::input("has a header, but no rows below it").at(self.name)) } else { Ok(()) }
    }
}

struct Reader<'a, F> {
    layout: &'a Layout,
    format: &'a F,
    names: Vec<&'a str>,
    width: usize,
    positions: Vec<usize>,
    marks: DecimalMarks,
}

impl<F: RowFormat> Reader<'_, F> {
    fn is_numbers(&mut self, record: &str) -> bool {
        let has_number = |cells: Vec<&str>| {
            self.positions.iter().filter_map(|&at| cells.get(at)).any(|cell| cells::number(cell).is_ok())
        };
        let is_numbers = self.layout.split(record).is_ok_and(has_number) && self.row(record, 0).is_ok();
        self.marks = DecimalMarks::default();
        is_numbers
    }

    /// None if the record repeats the header's names.
    fn row(&mut self, record: &str, line: usize) -> Result<Option<F::Row>, String> {
        let first_try = self.layout.split(record).map_err(String::from).and_then(|cells| self.parse(&cells, line));
        first_try.or_else(|fault| self.retry(record, line).ok_or(fault))
    }

    /// Reads a row without its trailing comment. Columns that were lined up by hand mix tabs with spaces.
    fn retry(&mut self, record: &str, line: usize) -> Option<Option<F::Row>> {
        let record = record.split_once(" #").or_else(|| record.split_once("\t#")).map_or(record, |parts| parts.0);
        let delimiter = self.layout.delimiter()?;
        let delimiter = if delimiter == '\t' && self.width > 1 { BLANKS } else { delimiter };
        let words = cells::split(record, delimiter)?;
        self.parse(&words, line).ok().or_else(|| {
            let cells = self.format.regroup(&words, self.width).filter(|_| self.layout.delimiter() == Some(BLANKS))?;
            self.parse(&cells.iter().map(String::as_str).collect::<Vec<_>>(), line).ok()
        })
    }

    fn parse(&mut self, cells: &[&str], line: usize) -> Result<Option<F::Row>, String> {
        let width = self.width;
        if cells == self.names {
            return Ok(None);
        }
        if cells.len() < width || cells[width..].iter().any(|cell| !cell.is_empty()) {
            let commas = self.layout.delimiter() == Some(',') && cells.len() > width;
            let hint = if commas { "; with decimal commas, separate the columns by semicolons" } else { "" };
            return Err(format!("the header has {width} columns, but this row has {}{hint}", cells.len()));
        }
        let row = self.format.parse(cells)?;
        self.positions.iter().for_each(|&position| self.marks.see(cells[position], line));
        Ok(Some(row))
    }
}
