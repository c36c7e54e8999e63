//! From a line of a table to its cells, and from a cell to its number.

/// Stands for any run of blanks.
pub const BLANKS: char = ' ';
pub const MINUS_SIGNS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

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

pub fn unquote(cell: &str) -> &str {
    ['"', '\''].into_iter().find_map(|quote| cell.strip_prefix(quote)?.strip_suffix(quote)).map_or(cell, str::trim)
}

/// What follows the mark, if the line is a comment. An empty cell's mark, such as `#N/A` or `\N`, is not one.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let failed_cell = ["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let marked = line.strip_prefix('"').unwrap_or(line);
    let is_comment = ["#", "%", "!", "//", "\\"].iter().any(|mark| marked.starts_with(mark))
        && marked.strip_prefix("\\N").is_none_or(|rest| rest.starts_with(char::is_alphanumeric))
        && !failed_cell.iter().any(|cell| marked.starts_with(cell));
    is_comment.then(|| line.trim_start_matches(['#', '%', '!', '/', '\\']))
}

/// Whether a line is neither a comment, nor blank, nor a rule.
pub fn has_content(line: &str) -> bool {
    comment(line).is_none() && line.chars().any(char::is_alphanumeric)
}

pub fn starts_like_number(text: &str) -> bool {
    let is_lead = |letter: char| letter.is_whitespace() || "\"+.,".contains(letter) || MINUS_SIGNS.contains(&letter);
    text.trim_start_matches(is_lead).starts_with(|letter: char| letter.is_ascii_digit())
}

/// Whether a cell is empty, or holds a mark by which an archive, a database or a spreadsheet says so.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 11] = ["null", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "none", "masked", "indef", "\\n"];
    cell.chars().all(|letter| "-\u{2013}\u{2014}.\u{2026}~?*".contains(letter))
        || WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// The sentence for a cell that cannot be read.
pub fn fault(cell: &str, column: &str, why: &str) -> String {
    format!("`{cell:.40}` in the column `{column}` {why}")
}

/// A finite number, with a decimal point or comma, and perhaps Fortran's exponent or a typeset minus.
pub fn number(cell: &str) -> Result<f64, &'static str> {
    let respelt = || cell.replace(['d', 'D'], "e").replace(',', ".").replace(MINUS_SIGNS, "-").parse();
    match cell.parse::<f64>().or_else(|_| respelt()) {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err("is not a finite number"),
        Err(_) if is_grouped(cell) => Err("is not a number; write one number in a cell, without thousands separators"),
        Err(_) => Err("is not a number"),
    }
}

/// Whether a cell is digits in groups of three, perhaps with a fraction.
fn is_grouped(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches('+').trim_start_matches(MINUS_SIGNS);
    let groups: Vec<&str> = unsigned.split([',', '.', '\'', ' ', '\u{A0}', '\u{202F}']).collect();
    let [first, second, rest @ ..] = groups.as_slice() else { return false };
    groups.iter().all(|group| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit()))
        && first.len() <= 3
        && rest.iter().rev().skip(1).chain([second]).all(|group| group.len() == 3)
}

/// Tracks a table's decimal marks, since 1,234 and 1.234 each have two readings.
#[derive(Default)]
pub struct DecimalMarks {
    point: MarkUsage,
    comma: MarkUsage,
}

#[derive(Default)]
struct MarkUsage {
    /// The line and the cell.
    first: Option<(usize, String)>,
    /// Some cell has the mark where it cannot separate thousands.
    certain: bool,
}

impl DecimalMarks {
    pub fn see(&mut self, cell: &str, line: usize) {
        for (mark, usage) in [('.', &mut self.point), (',', &mut self.comma)] {
            if !usage.certain
                && let Some((whole, fraction)) = cell.split_once(mark)
                && number(cell).is_ok()
            {
                let whole = whole.trim_start_matches(|letter: char| !letter.is_ascii_digit());
                let leads_group = (1..=3).contains(&whole.len()) && !whole.starts_with('0');
                let is_group = fraction.len() == 3 && fraction.bytes().all(|byte| byte.is_ascii_digit());
                usage.certain = !(leads_group && is_group);
                usage.first.get_or_insert_with(|| (line, cell.to_owned()));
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
