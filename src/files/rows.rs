//! Tables of numbers with a header, however people save them.

use std::borrow::Cow;
use std::path::Path;

use super::cells::{self, BLANKS, DecimalMarks};
use super::{Column, Sheet, Text};
use crate::error::{Error, Result};

const MOST_MEGABYTES: u64 = 512;
const MOST_ROWS: usize = 5_000_000;
/// A quoted cell may hold line breaks, but a quote that stays open for longer than this was never meant.
const MOST_LINES_IN_A_ROW: usize = 20;

/// The finite numbers of a table's wanted columns. There is at least one row.
#[derive(Clone, Debug)]
pub struct Rows {
    name: String,
    lines: Vec<usize>,
    numbers: Vec<f64>,
}

impl Rows {
    /// Reads these columns, in this order, and passes over any others.
    pub fn read(path: &Path, columns: &[Column<'_>]) -> Result<Self> {
        Self::parse(&path.display().to_string(), &Text::read(path, MOST_MEGABYTES)?.content, columns)
    }

    /// As [`Self::read`], from the text of the file called `name`.
    pub fn parse(name: &str, text: &str, columns: &[Column<'_>]) -> Result<Self> {
        Self::from_sheet(&Sheet::new(name, text, columns)?, columns, MOST_ROWS)
    }

    /// Reads these columns of a table whose header is known.
    pub fn from_sheet(sheet: &Sheet<'_>, columns: &[Column<'_>], most_rows: usize) -> Result<Self> {
        let wanted = columns.iter().map(|column| Ok((sheet.position(column)?, column.optional)));
        let mut reader = Reader { sheet, wanted: wanted.collect::<Result<_>>()?, marks: DecimalMarks::default() };
        let mut rows = Self { name: sheet.name.to_owned(), lines: Vec::new(), numbers: Vec::new() };
        let mut lines = (1..).zip(sheet.text.lines()).filter(|&(line, _)| line != sheet.header_line);
        while let Some((line, text)) = lines.next() {
            if cells::comment(text).is_some() || !text.chars().any(char::is_alphanumeric) {
                continue;
            }
            if line < sheet.header_line {
                if reader.row(text, line).is_ok_and(|row| row.is_some()) {
                    let message =
                        format!("these numbers stand above the header, which is on line {}", sheet.header_line);
                    return Err(sheet.error(line, message));
                }
                reader.marks = DecimalMarks::default();
                continue;
            }
            let mut record = Cow::Borrowed(text);
            for _ in 1..MOST_LINES_IN_A_ROW {
                let is_open = record.contains('"') && cells::split(&record, sheet.delimiter).is_none();
                let Some((_, more)) = is_open.then(|| lines.next()).flatten() else { break };
                record = format!("{record}\n{more}").into();
            }
            let Some(row) = reader.row(&record, line).map_err(|why| sheet.error(line, why))? else { continue };
            if rows.lines.len() == most_rows {
                return Err(sheet.error(line, format!("the table has more than {most_rows} rows, which is the limit")));
            }
            rows.lines.push(line);
            rows.numbers.extend(row);
        }
        if let Some((line, why)) = reader.marks.doubt(sheet.delimiter) {
            return Err(sheet.error(line, why));
        }
        if rows.lines.is_empty() {
            return Err(Error::input("has a header, but no rows below it").at(sheet.name));
        }
        Ok(rows)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.numbers.chunks_exact(self.numbers.len() / self.lines.len())
    }

    /// The file and line of a row, for [`Error::at`].
    pub fn place(&self, row: usize) -> String {
        format!("{}, line {}", self.name, self.lines[row])
    }
}

struct Reader<'a> {
    sheet: &'a Sheet<'a>,
    /// Each column's position, and whether it is optional.
    wanted: Vec<(Option<usize>, bool)>,
    marks: DecimalMarks,
}

impl Reader<'_> {
    /// A record's numbers; none if it repeats the header, as it does where files were joined.
    fn row(&mut self, record: &str, line: usize) -> Result<Option<Vec<f64>>, String> {
        let delimiter = self.sheet.delimiter;
        self.numbers(record, delimiter, line).or_else(|fault| {
            let uncommented =
                record.split_once(" #").or_else(|| record.split_once("\t#")).map_or(record, |parts| parts.0);
            // Columns that were lined up by hand mix tabs with spaces.
            let delimiter = if delimiter == '\t' && self.sheet.width() > 1 { BLANKS } else { delimiter };
            self.numbers(uncommented, delimiter, line).map_err(|_| fault)
        })
    }

    fn numbers(&mut self, record: &str, delimiter: char, line: usize) -> Result<Option<Vec<f64>>, String> {
        let (headings, width) = (&self.sheet.headings, self.sheet.width());
        let cells = cells::split(record, delimiter).ok_or("a quote opens here and is never closed")?;
        if cells == *headings {
            return Ok(None);
        }
        if cells.len() < width || cells[width..].iter().any(|cell| !cell.is_empty()) {
            let commas = delimiter == ',' && cells.len() > width;
            let hint = if commas { "; with decimal commas, separate the columns by semicolons" } else { "" };
            return Err(format!("the header has {width} columns, but this row has {}{hint}", cells.len()));
        }
        let number = |&(position, optional): &(Option<usize>, bool)| match position.map(|at| (cells[at], headings[at]))
        {
            None => Ok(f64::NAN),
            Some(("", _)) if optional => Ok(f64::NAN),
            Some(("", heading)) => Err(format!("the column `{heading}` is empty")),
            Some((cell, heading)) => {
                cells::number(cell).map_err(|why| format!("`{cell:.40}` in the column `{heading}` {why}"))
            }
        };
        let row = self.wanted.iter().map(number).collect::<Result<_, _>>()?;
        self.wanted.iter().filter_map(|wanted| wanted.0).for_each(|position| self.marks.see(cells[position], line));
        Ok(Some(row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<Vec<f64>>> {
        let columns =
            [Column { names: &["v", "time"], optional: false }, Column { names: &["E2.xx"], optional: false }];
        Ok(Rows::parse("t.csv", text, &columns)?.iter().map(<[f64]>::to_vec).collect())
    }

    #[test]
    fn a_table_reads_the_same_however_it_was_saved() {
        for text in [
            "v,E2.xx\n-1.5,1e-4\n2,0.25",
            "sep=;\nv;E2.xx;\n-1,5;1,0E-04;\n;;\n2;0,25;\n",
            "e2_XX\tTime\n0.0001\t-1.5\n\n.25\t+2.\n",
            "v\t\tE2.xx\n-1.5\t\t1e-4\n2   \t0.25\n",
            "v\tE2.xx\n-1.5\t\t1e-4\n2   0.25\n",
            "   v     E2.xx\n −1.5   1.0D-4\n  2.0   2.5d-1  # the peak\n",
            "# v E2.xx\n-1.5 1e-4\n# a \"remark\n2 0.25\n",
            "E2.xx against v for run 7\n2024\n\n# v, E2.xx\nv , E2.xx\n-1.5 , 1e-4\nv , E2.xx\n2 , 0.25\n",
            "\"v\",\"note\",\"E2.xx\"\n\"-1,5\",\"a, \"\"b\"\"\nc\",\"0,0001\"\n2,5\" wide,\"0,25\"\n",
            ",v,E2.xx\n0,-1.5,1e-4\n1,2,0.25\n",
            "\tv\tE2.xx\n0\t-1.5\t1e-4\n1\t2\t0.25\n",
            "| v | E2.xx |\n|---|---|\n| -1.5 | 1e-4 |\n| 2 | 0.25 |\n",
        ] {
            assert_eq!(read(text), Ok(vec![vec![-1.5, 1e-4], vec![2.0, 0.25]]), "{text}");
        }
    }

    #[test]
    fn doubt_and_damage_are_named_with_their_line() {
        for (text, want) in [
            ("", "t.csv: is empty"),
            ("1,2\n3,4", "t.csv: has no header"),
            ("v,E2.xx\n", "no rows"),
            ("v,E2.xz\n1,2", "line 1: the header has no column `E2.xx`; if `E2.xz`"),
            ("v,V,E2.xx\n1,2,3", "line 1: two columns"),
            ("v,E2.xx\n1,5,2,5", "line 2: the header has 2 columns, but this row has 4"),
            ("v,E2.xx\n1,2\n3", "line 3: the header has 2 columns, but this row has 1"),
            ("v,E2.xx\n\n1,", "line 3: the column `E2.xx` is empty"),
            ("v,E2.xx\n1,NaN", "line 2: `NaN` in the column `E2.xx` is not a finite"),
            ("v,E2.xx\n1e999,1", "not a finite"),
            ("v,E2.xx\n1,2\n#N/A,3", "line 3: `#N/A`"),
            ("v,E2.xx\n1,\"2\n3,4", "line 2: a quote"),
            ("v;E2.xx\n1.234,5;1", "thousands"),
            ("v;E2.xx\n1,5;1\n1.234;2", "line 3: `1.234` and `1,5` on line 2"),
            ("v\tE2.xx\n1,234\t1", "line 2: `1,234` may be"),
            ("v;E2.xx\n1.234;1", "line 2: `1.234` may be"),
            ("0,1\nv,E2.xx\n1,2", "line 1: these numbers stand above the header"),
        ] {
            let message = read(text).unwrap_err().to_string();
            assert!(message.contains(want), "{text:?} gave: {message}");
        }
    }

    #[test]
    fn optional_columns_may_be_missing_and_a_lone_column_may_have_decimal_commas() {
        let columns = [Column { names: &["v"], optional: false }, Column { names: &["w"], optional: true }];
        for text in ["v\n1,5", "v,w\n1.5,"] {
            let rows = Rows::parse("t.csv", text, &columns).unwrap();
            assert!(matches!(rows.iter().next(), Some([1.5, absent]) if absent.is_nan()));
            assert_eq!(rows.place(0), "t.csv, line 2");
        }
    }
}
