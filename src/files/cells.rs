//! From a line of a table to its cells, and from a cell to its number.

/// Stands for any run of blanks.
pub const BLANKS: char = ' ';

/// Splits a record at `delimiter`, and removes quotes and padding. Gives nothing while a quote is still open.
pub fn split(record: &str, delimiter: char) -> Option<Vec<&str>> {
    let ends_cell = |letter: char| letter == delimiter || (delimiter == BLANKS && letter.is_whitespace());
    let is_padding = |letter: char| letter.is_whitespace() && (letter != delimiter || delimiter == BLANKS);
    let (mut cells, mut rest) = (Vec::new(), record.trim_end_matches(is_padding));
    loop {
        rest = rest.trim_start_matches(is_padding);
        let quoted = if rest.starts_with('"') { closing_quote(rest)? } else { 0 };
        let end = rest[quoted..].find(ends_cell).map_or(rest.len(), |end| quoted + end);
        cells.push(unquote(rest[..end].trim()));
        let mut after = rest[end..].chars();
        if after.next().is_none() {
            return Some(cells);
        }
        rest = after.as_str();
    }
}

/// Within quotes, a doubled quote stands for itself.
fn closing_quote(cell: &str) -> Option<usize> {
    let mut from = 1;
    loop {
        let quote = from + cell[from..].find('"')?;
        if !cell[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

fn unquote(cell: &str) -> &str {
    ['"', '\''].into_iter().find_map(|quote| cell.strip_prefix(quote)?.strip_suffix(quote)).map_or(cell, str::trim)
}

/// What follows the mark, if the line is a comment. A spreadsheet's failed cell, such as `#N/A`, is not one.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let failed_cell = ["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let marked = line.strip_prefix('"').unwrap_or(line);
    let is_comment = ["#", "%", "!", "//"].iter().any(|mark| marked.starts_with(mark))
        && !failed_cell.iter().any(|cell| marked.starts_with(cell));
    is_comment.then(|| line.trim_start_matches(['#', '%', '!', '/']))
}

/// A finite number, with a decimal point or comma, and perhaps Fortran's exponent or a typeset minus.
pub fn number(cell: &str) -> Result<f64, &'static str> {
    let respelt = || cell.replace(['d', 'D'], "e").replace(',', ".").replace(['\u{2212}', '\u{2013}'], "-").parse();
    match cell.parse::<f64>().or_else(|_| respelt()) {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err("is not a finite number"),
        Err(_) if cell.replace([',', '.', '\'', ' ', '\u{A0}', '\u{202F}'], "").parse::<i128>().is_ok() => {
            Err("is not a number; write one number in a cell, without thousands separators")
        }
        Err(_) => Err("is not a number"),
    }
}

/// Watches a table's decimal marks, since 1,234 and 1.234 each have two readings.
#[derive(Default)]
pub struct DecimalMarks {
    point: Sightings,
    comma: Sightings,
}

#[derive(Default)]
struct Sightings {
    /// The line and the cell.
    first: Option<(usize, String)>,
    /// Some cell has the mark where it cannot separate thousands.
    certain: bool,
}

impl DecimalMarks {
    pub fn see(&mut self, cell: &str, line: usize) {
        for (mark, sightings) in [('.', &mut self.point), (',', &mut self.comma)] {
            if !sightings.certain
                && let Some((whole, fraction)) = cell.split_once(mark)
            {
                let whole = whole.trim_start_matches(|letter: char| !letter.is_ascii_digit());
                let leads_group = (1..=3).contains(&whole.len()) && !whole.starts_with('0');
                let is_group = fraction.len() == 3 && fraction.bytes().all(|byte| byte.is_ascii_digit());
                sightings.certain = !(leads_group && is_group);
                sightings.first.get_or_insert_with(|| (line, cell.to_owned()));
            }
        }
    }

    /// The line and the reason, if the marks leave a number in doubt. Semicolons go with decimal commas.
    pub fn doubt(&self, delimiter: char) -> Option<(usize, String)> {
        let (line, cell) = match (&self.point.first, &self.comma.first) {
            (Some(point), Some(comma)) => {
                let ((first_line, first), (line, cell)) = (point.min(comma), point.max(comma));
                let remedy = "use one decimal mark throughout, and no thousands separators";
                return Some((
                    *line,
                    format!("`{cell}` and `{first}` on line {first_line} differ in their marks; {remedy}"),
                ));
            }
            (Some(point), None) if delimiter == ';' && !self.point.certain => point,
            (None, Some(comma)) if delimiter != ';' && !self.comma.certain => comma,
            _ => return None,
        };
        let whole = cell.replace(['.', ','], "");
        Some((*line, format!("`{cell}` may be a decimal fraction or {whole}; write `{cell}0` or `{whole}`")))
    }
}
