//! Tables of numbers with a header, however people save them.

use std::path::Path;

use super::{Column, Heading, RowFormat, Sheet, Text, cells};
use crate::error::Result;

const MOST_MEGABYTES: u64 = 512;
const MOST_ROWS: usize = 5_000_000;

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
        let format = Numbers { headings: sheet.headings(), wanted: wanted.collect::<Result<_>>()? };
        let mut rows = Self { name: sheet.name.to_owned(), lines: Vec::new(), numbers: Vec::new() };
        sheet.for_each_row(&format, |line, row| {
            if rows.lines.len() == most_rows {
                return Err(sheet.error(line, format!("the table has more than {most_rows} rows, which is the limit")));
            }
            rows.lines.push(line);
            rows.numbers.extend(row);
            Ok(())
        })?;
        Ok(rows)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.numbers.chunks_exact(self.numbers.len() / self.lines.len())
    }

    pub fn line(&self, row: usize) -> usize {
        self.lines[row]
    }

    /// The file and line of a row, for an error.
    pub fn place(&self, row: usize) -> String {
        format!("{}, line {}", self.name, self.lines[row])
    }
}

struct Numbers<'a> {
    headings: &'a [Heading],
    /// Each column's position, and whether it is optional.
    wanted: Vec<(Option<usize>, bool)>,
}

impl RowFormat for Numbers<'_> {
    type Row = Vec<f64>;

    fn positions(&self) -> Vec<usize> {
        self.wanted.iter().filter_map(|wanted| wanted.0).collect()
    }

    fn parse(&self, cells: &[&str]) -> Result<Vec<f64>, String> {
        let number = |&(position, optional): &(Option<usize>, bool)| {
            let Some(at) = position else { return Ok(f64::NAN) };
            match (cells[at], &self.headings[at].name) {
                ("", _) if optional => Ok(f64::NAN),
                ("", name) => Err(format!("the column `{name}` is empty")),
                (cell, name) => cells::number(cell).map_err(|why| cells::fault(cell, name, why)),
            }
        };
        self.wanted.iter().map(number).collect()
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
            "|v|E2.xx\n0|-1.5|1e-4\n1|2|0.25\n",
            "\\NAXIS = 2\nname,v,E2.xx\n\\N,-1.5,1e-4\nb,2,0.25\n",
            ",v,E2.xx\n0,-1.5,1e-4\n1,2,0.25\n",
            "\tv\tE2.xx\n0\t-1.5\t1e-4\n1\t2\t0.25\n",
            "| v | E2.xx |\n|---|---|\n| -1.5 | 1e-4 |\n| 2 | 0.25 |\n",
            "# Horizon 1: tides\n# [1] = time\n# [2] = E2.xx\n-1.5 1e-4\n# [1] = time\n# [2] = E2.xx\n2 0.25\n",
            "# [1]=E2.xx   [2]=time\n1e-4,-1.5\n0.25,2\n",
            "# 0:time 1:E2.xx\n-1.5 1e-4\n2 0.25\n",
            "1:time\t2:E2.xx\n-1.5\t1e-4\n2\t0.25\n",
            "# column  1 = time\n# column  3 = E2.xx   the quadrupole\n-1.5 7 1e-4\n2 8 0.25\n",
            "# at 04:28:57\n# time level 0\n# column format: 1:it\t2:tl 3:time\t4:data\n# data columns: 4:E2xx[0]\n\
             0\t0 -1.5\t1e-4\n\n# iteration 8   time 2\n8\t0 2\t0.25\n",
            "# SELECT v, time, E2.xx, E2.xx\nv,E2.xx\n-1.5,1e-4\n2,0.25\n",
            " run    v E2.xx\n---- ---- -----\nA  1 -1.5  1e-4\n        2  0.25\n",
            &format!("{}v,E2.xx\n-1.5,1e-4\n2,0.25", "# a remark\n\n".repeat(3000)),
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
            ("v,V,E2.xx\n1,2,3", "line 1: two columns, `v` and `V`, could each be `v`"),
            ("v,v,E2.xx\n1,2,3", "line 1: two columns are named `v`"),
            ("a,b\n1,2", "has no column with a known name, in `a,b`"),
            (&format!("{}v,E2.xx\n1,2", "a title\n".repeat(1500)), "first 1000 lines, which is the limit"),
            ("<?xml version='1.0'?>\n<VOTABLE> v E2.xx", "VOTable"),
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
    fn only_groups_of_three_digits_are_called_thousands() {
        let blames_thousands = |cell| cells::number(cell).unwrap_err().contains("thousands");
        assert!(["1 234", "-1,234,567.5", "12'345"].into_iter().all(blames_thousands));
        assert!(!["02 00 00.0", "+10 30 00", "1.2.3", "10 30"].into_iter().any(blames_thousands));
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
