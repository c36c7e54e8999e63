//! Finding a table's header and its layout, below any title and comments.

mod cds;
mod ecsv;
mod ipac;
mod numbered;

use std::cmp::Reverse;

use super::cells::{self, BLANKS};
use super::layout::Layout;

/// On a tie the first wins, so that a lone column may have decimal commas.
const DELIMITERS: [char; 5] = ['\t', ',', ';', '|', BLANKS];
/// Comments and blank lines do not count.
pub const MOST_LINES_SEARCHED: usize = 1000;
const LONGEST_HEADER: usize = 1 << 16;

/// What a header says of one column. What it does not say is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    pub name: String,
    pub unit: String,
    /// The column's own mark for a missing value.
    pub null: String,
}

impl From<&str> for Heading {
    fn from(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }
}

#[derive(Clone, Debug)]
pub struct Header {
    /// The line that names the columns, counted from 1.
    pub line: usize,
    /// The rows lie below this line.
    pub last_line: usize,
    pub layout: Layout,
    pub headings: Vec<Heading>,
}

/// How much a reader recognises among a line's names. More is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Recognition {
    /// Every column that the reader needs is there.
    pub is_complete: bool,
    pub known_names: usize,
}

struct Candidate {
    header: Header,
    recognition: Recognition,
    is_comment: bool,
}

impl Header {
    /// The header that `recognise` ranks highest, if it knows any name. NumPy writes a header as a comment.
    pub fn find(text: &str, recognise: &dyn Fn(&[&str]) -> Recognition) -> Option<Self> {
        if let Some(header) = cds::header(text) {
            return Some(header);
        }
        let best = best_line(text, recognise);
        let numbered = numbered::header(text).filter(|header| {
            let own = recognise(&header.names());
            let beats =
                |other: &Candidate| (other.is_comment || !other.recognition.is_complete) && own >= other.recognition;
            own.known_names > 0 && best.as_ref().is_none_or(beats)
        });
        numbered.or_else(|| {
            let header = best?.header;
            let mut header = ipac::header(text, header.line).unwrap_or_else(|| header.lined_up(text));
            ecsv::add_units(text, &mut header.headings);
            Some(header)
        })
    }

    fn on_line(line: usize, layout: Layout, names: &[&str]) -> Self {
        Self { line, last_line: line, layout, headings: names.iter().map(|&name| name.into()).collect() }
    }

    pub fn names(&self) -> Vec<&str> {
        self.headings.iter().map(|heading| heading.name.as_str()).collect()
    }

    /// The number of columns, up to the last that has a name.
    pub fn width(&self) -> usize {
        self.headings.iter().rposition(|heading| !heading.name.is_empty()).map_or(0, |last| last + 1)
    }

    /// Blanks cannot divide cells that hold blanks or nothing, but a rule under the header can.
    fn lined_up(self, text: &str) -> Self {
        let lines = text.lines().skip(self.line - 1);
        let rule = lines.clone().take(4).find_map(Layout::of_rule).filter(|_| self.layout.delimiter() == Some(BLANKS));
        let Some(layout) = rule else { return self };
        let Some(Ok(names)) = lines.clone().next().map(|line| layout.split(line)) else { return self };
        let rows = lines.skip(1).filter(|line| cells::has_content(line));
        let is_uneven = |row| cells::split(row, BLANKS).is_none_or(|cells| cells.len() != self.width());
        if rows.clone().any(is_uneven) && rows.clone().all(|row| layout.split(row).is_ok()) {
            Self::on_line(self.line, layout, &names)
        } else {
            self
        }
    }

    fn has_number_in(&self, line: &str) -> bool {
        let is_row = |row: Vec<&str>| row.len() >= self.width() && row.iter().any(|cell| cells::number(cell).is_ok());
        self.layout.split(line).is_ok_and(is_row)
    }
}

impl Candidate {
    /// `self` lies on the line of `earlier`, or below it.
    fn beats(&self, earlier: &Self) -> bool {
        let merit = |candidate: &Self| {
            let leading_gap = candidate.header.headings.iter().take_while(|heading| heading.name.is_empty()).count();
            let width = candidate.header.width().saturating_sub(leading_gap);
            (candidate.recognition, !candidate.is_comment, Reverse(width))
        };
        // A comment may quote a query that names more columns than the header below it.
        (earlier.is_comment && !self.is_comment && self.recognition.is_complete) || merit(self) > merit(earlier)
    }
}

fn best_line(text: &str, recognise: &dyn Fn(&[&str]) -> Recognition) -> Option<Candidate> {
    let (mut best, mut searched): (Option<Candidate>, _) = (None, 0);
    for (number, line) in (1..).zip(text.lines()) {
        let comment = cells::comment(line);
        if cells::has_content(line) {
            searched += 1;
            let is_first_row = |best: &Candidate| best.recognition.is_complete && best.header.has_number_in(line);
            if searched > MOST_LINES_SEARCHED || best.as_ref().is_some_and(is_first_row) {
                break;
            }
        }
        for delimiter in DELIMITERS.into_iter().filter(|_| line.len() <= LONGEST_HEADER) {
            let Some(names) = split_names(comment.unwrap_or(line), delimiter) else { continue };
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            let recognition = recognise(&names);
            if recognition.known_names > 0 {
                let header = Header::on_line(number, Layout::Delimited(delimiter), &names);
                let candidate = Candidate { header, recognition, is_comment: comment.is_some() };
                best = best.filter(|best| !candidate.beats(best)).or(Some(candidate));
            }
        }
    }
    best
}

/// Between blanks, a word in brackets belongs to the name before it, as in `RA (deg)`.
fn split_names(line: &str, delimiter: char) -> Option<Vec<String>> {
    let is_unit = |word: &str| {
        let inside = word.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        delimiter == BLANKS && inside.is_some_and(|inside| !inside.contains('-'))
    };
    let mut names: Vec<String> = Vec::new();
    for word in cells::split(line, delimiter)? {
        match names.last_mut().filter(|name| is_unit(word) && !is_unit(name)) {
            Some(name) => *name += &format!(" {word}"),
            None => names.push(word.to_owned()),
        }
    }
    Some(names)
}
