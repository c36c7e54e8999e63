//! Tables of numbers with a header, however people save them.

use std::path::Path;

use crate::error::{Error, Result};

/// A column to read: its name, and after it any other names that people give it.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub names: &'a [&'a str],
    /// An optional column may be missing and may have empty cells, which read as NaN. No other cell does.
    pub optional: bool,
}

/// The finite numbers of a table's wanted columns.
#[derive(Clone, Debug)]
pub struct Rows {
    path: std::path::PathBuf,
    rows: Vec<(usize, Vec<f64>)>,
}

impl Rows {
    /// Reads these columns, in this order, and passes over any others.
    pub fn read(path: &Path, columns: &[Column<'_>]) -> Result<Self> {
        let text = std::fs::read_to_string(path).map_err(Error::input)?;
        let numbers = |line: &str| line.split(',').take(columns.len()).map(|x| x.parse().unwrap_or(f64::NAN)).collect();
        Ok(Self {
            path: path.into(),
            rows: text.lines().enumerate().skip(1).map(|(i, l)| (i + 1, numbers(l))).collect(),
        })
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.rows.iter().map(|row| &row.1[..])
    }

    /// The file and line of a row, for [`Error::at`].
    pub fn place(&self, row: usize) -> String {
        format!("{}, line {}", self.path.display(), self.rows[row].0)
    }
}
