//! Help with a misspelt name.

/// Comparing costs the product of the lengths, and no name is this long.
const LONGEST_WORD: usize = 100;
/// A word is close to a name with about one edit in so many letters, or if one abbreviates the other.
const LETTERS_PER_EDIT: usize = 3;
const SHORTEST_ABBREVIATION: usize = 3;

/// The known name that `word` was most likely meant to be, if any is close.
pub fn closest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let distance = |name: &str| {
        let name = name.to_lowercase();
        let edits = strsim::osa_distance(&word, &name);
        let abbreviates =
            length.min(name.len()) >= SHORTEST_ABBREVIATION && (name.contains(&word) || word.starts_with(&name));
        (edits <= (length + 1) / LETTERS_PER_EDIT || abbreviates).then_some(edits)
    };
    let known = if length > LONGEST_WORD { &[] } else { known };
    known.iter().filter_map(|&name| Some((distance(name)?, name))).min_by_key(|pair| pair.0).map(|pair| pair.1)
}

/// The end of a message about an unknown `word`: the likely name, or else all of them.
pub fn suggestion(word: &str, known: &[&str]) -> String {
    match closest(word, known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("the choices are {}", known.join(", ")),
    }
}
