//! How a table's rows divide into cells: at a delimiter, or at fixed places.

use std::ops::Range;

use super::cells;

#[derive(Clone, Debug, PartialEq)]
pub enum Layout {
    Delimited(char),
    /// The letters that each cell takes, counted from 0. Between cells a row must be blank.
    Fixed(Vec<Range<usize>>),
}

impl Layout {
    /// The columns that a line such as `---- ------` underlines.
    pub fn of_rule(line: &str) -> Option<Self> {
        if !line.bytes().all(|byte| b"-= ".contains(&byte)) {
            return None;
        }
        let (mut spans, mut start) = (Vec::new(), 0);
        for dashes in line.split(' ') {
            spans.extend((!dashes.is_empty()).then_some(start..start + dashes.len()));
            start += dashes.len() + 1;
        }
        (spans.len() > 1).then_some(Self::Fixed(spans))
    }

    pub fn delimiter(&self) -> Option<char> {
        match self {
            Self::Delimited(delimiter) => Some(*delimiter),
            Self::Fixed(_) => None,
        }
    }

    pub fn split<'a>(&self, record: &'a str) -> Result<Vec<&'a str>, &'static str> {
        match self {
            Self::Delimited(delimiter) => {
                cells::split(record, *delimiter).ok_or("a quote opens here and is never closed")
            }
            Self::Fixed(spans) => slice(record, spans).ok_or("this row does not line up with the header's columns"),
        }
    }
}

/// Gives nothing if a letter lies outside every cell, since it could be a sign or a digit that would be lost.
fn slice<'a>(record: &'a str, spans: &[Range<usize>]) -> Option<Vec<&'a str>> {
    let starts: Vec<usize> = record.char_indices().map(|letter| letter.0).collect();
    let byte = |letter: usize| starts.get(letter).copied().unwrap_or(record.len());
    let (mut cells, mut end) = (Vec::with_capacity(spans.len()), 0);
    for span in spans {
        if end < span.start && !record[byte(end)..byte(span.start)].trim().is_empty() {
            return None;
        }
        cells.push(cells::unquote(record[byte(span.start)..byte(span.end)].trim()));
        end = end.max(span.end);
    }
    record[byte(end)..].trim().is_empty().then_some(cells)
}
