//! IPAC tables, as IRSA writes them: up to four lines between bars (names, types, units and null marks), then rows
//! that line up with the bars.

use super::{Header, Heading};
use crate::files::cells;
use crate::files::layout::Layout;

/// The header whose names are on `line`, if the table is of this kind. One whose rows have bars too is not.
pub fn header(text: &str, line: usize) -> Option<Header> {
    let lines = text.lines().skip(line - 1);
    let barred: Vec<&str> = lines.clone().take(5).take_while(|line| line.starts_with('|')).collect();
    let first_row = lines.skip(barred.len()).find(|line| cells::has_content(line))?;
    if barred.is_empty() || first_row.contains('|') {
        return None;
    }
    let holds_number = |line: &&str| line.split('|').any(|cell| cells::number(cell.trim()).is_ok());
    if barred.len() > 4 || barred.iter().take(2).any(holds_number) {
        return None;
    }
    let bars: Vec<usize> = (0..).zip(barred[0].chars()).filter(|place| place.1 == '|').map(|place| place.0).collect();
    let mut spans: Vec<_> = bars.windows(2).map(|pair| pair[0] + 1..pair[1]).collect();
    spans.last_mut()?.end = usize::MAX;
    let cell = |row: usize, column: usize| {
        barred.get(row).and_then(|line| line.split('|').nth(column + 1)).unwrap_or_default().trim()
    };
    let heading = |column| Heading {
        name: cell(0, column).trim_matches('-').to_owned(),
        unit: cell(2, column).trim_matches('-').to_owned(),
        null: cell(3, column).to_owned(),
    };
    let headings = (0..spans.len()).map(heading).collect();
    Some(Header { line, last_line: line + barred.len() - 1, layout: Layout::Fixed(spans), headings })
}
