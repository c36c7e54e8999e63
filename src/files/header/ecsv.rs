//! The units in an ECSV file's comments. astropy gives each column in braces, and the Gaia archive a line to each key.

use super::Heading;

pub fn add_units(text: &str, headings: &mut [Heading]) {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let comments = lines.map_while(|line| line.trim_start().strip_prefix('#'));
    let list = comments.skip_while(|line| line.trim() != "datatype:").skip(1);
    let (mut entries, mut list_indent): (Vec<String>, _) = (Vec::new(), None);
    for line in list.filter(|line| !line.trim().is_empty()) {
        let (indent, content) = (line.len() - line.trim_start().len(), line.trim());
        match (indent > *list_indent.get_or_insert(indent), content.strip_prefix('-'), entries.last_mut()) {
            (true, _, Some(entry)) => *entry += &format!("\n{content}"),
            (false, Some(entry), _) => entries.push(entry.to_owned()),
            _ => break,
        }
    }
    for fields in entries.iter().map(|entry| fields(entry)) {
        let value = |key: &str| fields.iter().find_map(|field| field.strip_prefix(key));
        let [name, unit] = ["name:", "unit:"].map(|key| value(key).map(|text| text.trim().trim_matches(['\'', '"'])));
        if let Some((heading, unit)) = headings.iter_mut().find(|heading| Some(&*heading.name) == name).zip(unit) {
            heading.unit = unit.to_owned();
        }
    }
}

/// An entry's `key: value` parts. A quoted value, such as a description, may hold anything.
fn fields(entry: &str) -> Vec<&str> {
    let entry = entry.trim();
    let (entry, separator) =
        entry.strip_prefix('{').map_or((entry, '\n'), |inside| (inside.trim_end_matches('}'), ','));
    let (mut fields, mut start, mut quote) = (Vec::new(), 0, None);
    for (at, letter) in entry.char_indices() {
        match quote {
            Some(open) => quote = (letter != open).then_some(open),
            // A doubled quote stands for itself, and so opens the text again.
            None if "'\"".contains(letter) && entry[..at].trim_end().ends_with([':', letter]) => quote = Some(letter),
            None if letter == separator => fields.push(entry[std::mem::replace(&mut start, at + 1)..at].trim()),
            None => {}
        }
    }
    fields.push(entry[start..].trim());
    fields
}
