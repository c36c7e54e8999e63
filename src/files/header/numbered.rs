//! Headers that number their columns, as simulation codes write them: `# [1] = time`, or `# 1:it 2:time`.

use std::collections::BTreeMap;

use super::{DELIMITERS, Header};
use crate::files::cells::{self, BLANKS};
use crate::files::layout::Layout;

const MOST_COLUMNS: usize = 10_000;
const MOST_TITLE_LINES: usize = 20;

/// A later name for a number replaces an earlier one, as Cactus's `data columns` replace its `13:data`.
pub fn header(text: &str) -> Option<Header> {
    let (mut names, mut lines, mut first_row) = (BTreeMap::new(), None, "");
    let mut title_lines = 0;
    for (number, line) in (1..).zip(text.lines()) {
        let found = entries(cells::comment(line).unwrap_or(line));
        if !found.is_empty() {
            lines = Some((lines.map_or(number, |(first, _)| first), number));
            names.extend(found);
        } else if cells::has_content(line) {
            title_lines += 1;
            if lines.is_some() || cells::starts_like_number(line) || title_lines > MOST_TITLE_LINES {
                first_row = line;
                break;
            }
        }
    }
    let ((line, last_line), (&first, _)) = (lines?, names.first_key_value()?);
    let (last, origin) = (*names.last_key_value()?.0, first.min(1));
    let columns: Vec<&str> = (origin..=last).map(|number| names.get(&number).copied().unwrap_or_default()).collect();
    // Cactus mixes tabs with spaces, so the delimiter is the first that gives every column a cell.
    let count = |delimiter| cells::split(first_row, delimiter).map_or(0, |cells| cells.len());
    let delimiter = DELIMITERS.into_iter().find(|&delimiter| count(delimiter) == columns.len());
    let delimiter = delimiter.or_else(|| DELIMITERS.into_iter().max_by_key(|&delimiter| count(delimiter)));
    Some(Header { last_line, ..Header::on_line(line, Layout::Delimited(delimiter.unwrap_or(BLANKS)), &columns) })
}

/// Each number in the line, with the name that follows it.
fn entries(line: &str) -> Vec<(usize, &str)> {
    let is_gap = |letter: char| letter.is_whitespace() || ",;".contains(letter);
    let after_gaps = line.match_indices(is_gap).map(|(at, gap)| at + gap.len());
    let mut labels: Vec<(usize, usize, &str)> = Vec::new();
    for start in [0].into_iter().chain(after_gaps) {
        let is_in_label = labels.last().is_some_and(|label| start < line.len() - label.2.len());
        labels.extend(label(&line[start..]).filter(|_| !is_in_label).map(|(number, rest)| (start, number, rest)));
    }
    let ends = labels.iter().skip(1).map(|label| label.0).chain([line.len()]);
    let entry = |(&(_, number, rest), end): (&(usize, usize, &str), usize)| {
        let name = &line[line.len() - rest.len()..end];
        // A description may follow, and Cactus indexes even a lone value.
        let name =
            ["  ", "\t", " - ", ": ", ",", ";"].iter().fold(name, |name, gap| name.split(gap).next().unwrap_or(name));
        (number, name.trim().trim_end_matches("[0]"))
    };
    labels.iter().zip(ends).map(entry).collect()
}

/// The number of a leading `[1]`, `[1] =`, `1:`, `1 =` or `column 1:`, and the text from the name on.
fn label(text: &str) -> Option<(usize, &str)> {
    let after_word = ["column", "Column", "col", "Col"].iter().find_map(|word| text.strip_prefix(word));
    let text = after_word.map_or(text, str::trim_start);
    let (digits, rest) = match text.strip_prefix('[') {
        Some(inside) => {
            let (digits, rest) = inside.split_at(inside.find(|letter: char| !letter.is_ascii_digit())?);
            (digits, rest.strip_prefix(']')?.trim_start().trim_start_matches(['=', ':']))
        }
        None => {
            let (digits, rest) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).filter(|&n| n > 0)?);
            (digits, rest.trim_start().strip_prefix(['=', ':'])?)
        }
    };
    let (number, rest) = (digits.parse().ok().filter(|&number| number <= MOST_COLUMNS)?, rest.trim_start());
    rest.starts_with(|letter: char| letter.is_alphabetic() || letter == '_').then_some((number, rest))
}
