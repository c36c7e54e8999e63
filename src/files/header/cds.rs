//! Machine-readable tables of the CDS and the AAS journals, whose header gives the bytes that each column takes.

use std::ops::Range;

use super::{Header, Heading, MOST_LINES_SEARCHED};
use crate::files::layout::Layout;

/// The rows lie below the last rule, which follows the columns and any notes.
pub fn header(text: &str) -> Option<Header> {
    let lines = (1..).zip(text.lines());
    let is_title = |(_, line): &(usize, &str)| line.to_ascii_lowercase().starts_with("byte-by-byte description");
    let (line, _) = lines.clone().take(MOST_LINES_SEARCHED).find(is_title)?;
    let is_rule = |(_, line): &(usize, &str)| line.starts_with("----------") || line.starts_with("==========");
    let below = lines.skip(line);
    let described = below.clone().skip(3).take_while(|line| !is_rule(line));
    let (spans, headings): (Vec<_>, Vec<_>) = described.filter_map(|(_, line)| column(line)).unzip();
    let (last_line, _) = below.filter(is_rule).last().filter(|_| !spans.is_empty())?;
    Some(Header { line, last_line, layout: Layout::Fixed(spans), headings })
}

/// From a line such as ` 9- 14  F6.2  mag  Vmag  ?=99.99 Visual magnitude`, where `?=` gives the null mark.
fn column(line: &str) -> Option<(Range<usize>, Heading)> {
    let (bytes, rest) = line.split_at(line.find(char::is_alphabetic)?);
    let (first, last) = bytes.split_once('-').unwrap_or((bytes, bytes));
    let (first, last): (usize, usize) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
    let mut words = rest.split_whitespace();
    let (format, unit, name) = (words.next()?, words.next()?, words.next()?);
    let is_format = format.strip_prefix(['A', 'I', 'F', 'E']).is_some_and(|width| width.parse::<f64>().is_ok());
    let null = words.next().and_then(|word| word.split_once("?=")).map_or("", |parts| parts.1);
    let heading = Heading { name: name.into(), unit: unit.trim_matches('-').into(), null: null.into() };
    (is_format && (1..=last).contains(&first)).then(|| (first - 1..last, heading))
}
