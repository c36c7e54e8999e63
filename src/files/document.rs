//! TOML documents, with errors that name the line and the key, in a user's words.

use std::fmt::Display;

use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::spelling::{closest, suggestion};
use crate::error::{Error, Result};

/// A float below this may stand for a whole number, which double precision still holds exactly.
const LARGEST_WHOLE: f64 = 1e15;

/// A TOML file that has been parsed, but not yet deserialized.
#[derive(Clone, Debug)]
pub struct Document {
    pub table: Table,
    pub places: Places,
}

/// Where each key was given. Keys are paths, such as `camera.fov` and `animation.keyframe[2].at`.
#[derive(Clone, Debug, Default)]
pub struct Places {
    file: Option<String>,
    /// A later entry overrides an earlier one.
    keys: Vec<(String, String)>,
}

impl Document {
    /// Parses the text of the file called `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let starts: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        let line = |offset: usize| starts.partition_point(|&start| start <= offset);
        let place = |offset: usize| format!("{name}, line {}", line(offset) + 1);
        let syntax = |error: toml::de::Error| {
            let offset = error.span().map_or(0, |span| span.start);
            let written = text.lines().nth(line(offset)).unwrap_or_default().trim();
            Error::input(format!("cannot read `{written:.60}`: {}", syntax_advice(written, error.message())))
                .at(place(offset))
        };
        let mut places = Places { file: Some(name.to_owned()), keys: Vec::new() };
        places.add_within("", &DeValue::Table(DeTable::parse(text).map_err(syntax)?.into_inner()), &place);
        Ok(Self { table: text.parse().map_err(syntax)?, places })
    }

    /// Refuses a document that does not have `version = newest`, or an earlier one. Do this before all else.
    pub fn require_version(&self, newest: u32) -> Result<()> {
        let version = self.table.get("version").map(|value| deserialize::<u32>(value.clone()));
        let message = match version {
            Some(Ok(version)) if (1..=newest).contains(&version) => return Ok(()),
            Some(Ok(version)) if version > newest => {
                format!(
                    "the file is of version {version}, and this tidelens reads up to {newest}; get a newer tidelens"
                )
            }
            Some(_) => format!("must be the number {newest}"),
            None => format!("is missing; the file must begin with `version = {newest}`, above any [table]"),
        };
        Err(self.places.locate(Error::in_key("version", message)))
    }
}

fn syntax_advice<'a>(line: &str, message: &'a str) -> &'a str {
    let has_decimal_comma = |value: &str| value.contains(',') && value.trim().replace(',', ".").parse::<f64>().is_ok();
    if line.contains('\\') && message.contains("escape") || line.contains(":\\") {
        "within double quotes a backslash is an escape; write a path with / or in 'single quotes'"
    } else if line.contains(['“', '”', '‘', '’', '−', '\u{A0}']) && !line.contains('#') {
        "a word processor has changed its quotes, minus signs or spaces; use the plain ones"
    } else if line.split(['=', '#']).nth(1).is_some_and(has_decimal_comma) {
        "a number needs a decimal point, not a comma"
    } else {
        message.trim()
    }
}

impl Places {
    fn add_within(&mut self, key: &str, value: &DeValue<'_>, place: &impl Fn(usize) -> String) {
        let mut add = |key: String, offset, value| {
            self.keys.push((key.clone(), place(offset)));
            self.add_within(&key, value, place);
        };
        match value {
            DeValue::Table(table) => {
                table
                    .iter()
                    .for_each(|(name, value)| add(join(key, name.get_ref()), name.span().start, value.get_ref()));
            }
            DeValue::Array(items) => {
                (0..)
                    .zip(items.iter())
                    .for_each(|(i, item)| add(format!("{key}[{i}]"), item.span().start, item.get_ref()));
            }
            _ => {}
        }
    }

    /// Records that `key` has been given anew.
    pub fn set(&mut self, key: &str, place: impl Display) {
        self.forget(key);
        self.keys.push((key.to_owned(), place.to_string()));
    }

    pub fn forget(&mut self, key: &str) {
        self.keys.retain(|(known, _)| !is_within(known, key));
    }

    /// Where `key` or a part of it was last given.
    pub fn of(&self, key: &str) -> Option<&str> {
        let mut within = self.keys.iter().filter(|(known, _)| is_within(known, key));
        let is_in_file = |place: &str| self.file.as_ref().is_some_and(|file| place.starts_with(file));
        let entry = within.clone().rfind(|(_, place)| !is_in_file(place)).or_else(|| within.next());
        entry.map(|(_, place)| place.as_str())
    }

    /// Adds its place to an error that names a key. A key left at its default has only the file.
    pub fn locate(&self, error: Error) -> Error {
        let Some(key) = error.key() else { return error };
        let holder = || self.keys.iter().rfind(|(known, _)| known.contains('.') && is_within(key, known));
        match self.of(key).or_else(|| Some(&holder()?.1)).or(self.file.as_deref()) {
            Some(place) => error.at(place),
            None => error,
        }
    }
}

fn join(table: &str, name: &str) -> String {
    if table.is_empty() { name.to_owned() } else { format!("{table}.{name}") }
}

/// Whether `key` is `outer`, or a part of it.
pub fn is_within(key: &str, outer: &str) -> bool {
    key.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}

/// The value at a path such as `camera.position[2]`.
pub fn value_at<'a>(root: &'a mut Value, key: &str) -> Option<&'a mut Value> {
    key.split(['.', '[', ']']).filter(|part| !part.is_empty()).try_fold(root, |value, part| match value {
        Value::Array(items) => items.get_mut(part.parse::<usize>().ok()?),
        _ => value.get_mut(part),
    })
}

/// Deserializes a value as a `T`. NaN and infinity are refused, and 4.0 is as good as 4.
pub fn deserialize<T: DeserializeOwned>(mut value: Value) -> Result<T> {
    require_finite("", &value)?;
    loop {
        let (key, message) = match attempt(&value) {
            Ok(result) => return Ok(result),
            Err(fault) => fault,
        };
        match value_at(&mut value, &key) {
            Some(found) if message.contains("floating point") && wanted(&message).contains("whole") => {
                let whole = found.as_float().filter(|number| number.fract() == 0.0 && number.abs() < LARGEST_WHOLE);
                *found = Value::Integer(whole.ok_or_else(|| explain::<T>(&key, &message, Some(found)))? as i64);
            }
            // A choice may also be written as `{ word = {} }`.
            Some(found) if message.ends_with("expected unit") && matches!(&*found.to_string(), "{}" | "[]") => {
                let (choice, word) = key.rsplit_once('.').unwrap_or_default();
                *value_at(&mut value, choice).expect("it holds the word") = word.into();
            }
            found => return Err(explain::<T>(&key, &message, found.as_deref())),
        }
    }
}

fn attempt<T: DeserializeOwned>(value: &Value) -> Result<T, (String, String)> {
    serde_path_to_error::deserialize(to_json(value))
        .map_err(|error| (error.path().to_string(), error.inner().to_string()))
}

/// From TOML's own values, each type's deserializer would be compiled several times. A date is as good as its text.
fn to_json(value: &Value) -> serde_json::Value {
    match value {
        Value::String(text) => text.as_str().into(),
        Value::Datetime(date) => date.to_string().into(),
        Value::Integer(whole) => (*whole).into(),
        Value::Float(number) => (*number).into(),
        Value::Boolean(flag) => (*flag).into(),
        Value::Array(items) => items.iter().map(to_json).collect(),
        Value::Table(table) => table.iter().map(|(name, value)| (name, to_json(value))).collect(),
    }
}

fn require_finite(key: &str, value: &Value) -> Result<()> {
    match value {
        Value::Float(number) if !number.is_finite() => Err(Error::in_key(key, format!("must be finite, not {number}"))),
        Value::Array(items) => {
            items.iter().enumerate().try_for_each(|(i, item)| require_finite(&format!("{key}[{i}]"), item))
        }
        Value::Table(table) => table.iter().try_for_each(|(name, value)| require_finite(&join(key, name), value)),
        _ => Ok(()),
    }
}

/// The names that a message of serde's lists as expected.
fn expected_names(message: &str) -> Vec<&str> {
    message.rsplit_once("`, expected").map_or(Vec::new(), |(_, list)| list.split('`').skip(1).step_by(2).collect())
}

/// The keys that `T` takes in one of its tables, or with "" at its top. Serde lists them when it meets another.
pub fn known_keys<T: DeserializeOwned>(table: &str) -> Vec<String> {
    let wrap = |value, name: &str| Value::Table(Table::from_iter([(name.to_owned(), value)]));
    let probe = join(table, "?").rsplit('.').fold(Value::Boolean(true), wrap);
    match attempt::<T>(&probe) {
        Err((_, message)) if message.starts_with("unknown field `?`") => {
            expected_names(&message).into_iter().map(String::from).collect()
        }
        _ => Vec::new(),
    }
}

/// What serde expected, in a user's words.
fn wanted(message: &str) -> String {
    let expected = message.rsplit_once("expected ").map_or(message, |parts| parts.1);
    let words = match expected {
        "f32" | "f64" => "a number",
        "u8" | "u16" | "u32" | "u64" | "usize" => "a whole number that is neither negative nor huge",
        "i32" | "i64" => "a whole number",
        "a boolean" => "true or false",
        "a string" | "path string" | "string or map" | "map with a single key" => "text in quotes",
        "a sequence" => "a list",
        "unit" => "empty",
        "fewer elements in array" => "a shorter list",
        _ if expected == "a map" || expected.starts_with("struct ") => "a table of keys",
        _ => return expected.replace("an array of length", "a list of"),
    };
    words.to_owned()
}

fn explain<T: DeserializeOwned>(key: &str, message: &str, found: Option<&Value>) -> Error {
    let (name, choices) = (key.rsplit('.').next().unwrap_or(key), expected_names(message));
    let explanation = match found {
        _ if message.starts_with("unknown field") => {
            let holds_it = |table: &String| known_keys::<T>(table).iter().any(|known| known == name);
            match known_keys::<T>("").into_iter().find(holds_it).filter(|_| closest(name, &choices).is_none()) {
                Some(table) => format!("there is no such key; did you mean `{table}.{name}`, under [{table}]?"),
                None => format!("there is no such key; {}", suggestion(name, &choices)),
            }
        }
        Some(Value::String(word)) if message.starts_with("unknown variant") => {
            format!("cannot be \"{word}\"; {}", suggestion(word, &choices))
        }
        Some(found) if message.starts_with("invalid") => {
            format!("must be {}, not {:.60}", wanted(message), found.to_string())
        }
        _ => message.replace("missing field", "needs the key"),
    };
    if key == "." { Error::input(explanation) } else { Error::in_key(key, explanation) }
}
