//! Changing one key of a scene by its name.

use std::path::Path;
use std::sync::Arc;

use toml::{Table, Value};

use super::Scene;
use crate::error::{Error, Result};
use crate::files::value_at;
use crate::math::tensor::Component;

/// A message leaves out a longer value, such as a table.
const LONGEST_QUOTED: usize = 80;

impl Scene {
    /// Changes one key, as `--set` does. On an error the scene stays as it was.
    ///
    /// `value` is a TOML value or a bare word: `set("camera.position", "[0, -15, 2]")`, `set("tide.E2.xx", "-1e-3")`,
    /// `set("tide.kind", "binary")`, `set("disk", "on")`. An empty value returns the key to its default, and `off`
    /// removes a key that is optional. A path is relative to the working folder.
    pub fn set(&mut self, key: &str, value: impl ToString) -> Result<()> {
        self.set_all([(key, value)])
    }

    /// As [`set`](Self::set) for each key in turn, but the scene need only be valid after the last.
    pub fn set_all(&mut self, changes: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>) -> Result<()> {
        let mut changed = self.clone();
        for (key, value) in changes {
            let (key, value) = (key.as_ref(), value.to_string());
            let place = if value.len() > LONGEST_QUOTED { key.to_owned() } else { format!("{key}={value}") };
            changed.assign_text(key, &value, &place)?;
        }
        *self = changed.validated()?;
        Ok(())
    }

    /// Takes the first reading of `text` that suits the key. The scene is not validated.
    pub(crate) fn assign_text(&mut self, key: &str, text: &str, place: &str) -> Result<()> {
        let (key, text) = (key.trim(), text.trim());
        let is_optional = || self.changed(key, None).is_ok_and(|scene| scene.get(key).is_none());
        let mut readings = Vec::new();
        if text.is_empty() || (["off", "none", "auto", "false"].contains(&text) && is_optional()) {
            readings.push(None);
        } else {
            let parsed = text.parse().ok().or_else(|| text.parse().ok().map(Value::Float));
            let list = || format!("[{text}]").parse().ok().filter(|_| text.contains(','));
            readings.extend(parsed.or_else(list).into_iter().chain([text.into()]).map(Some));
            let table = || self.get(key).filter(Value::is_table).unwrap_or(Table::new().into());
            match text {
                "on" | "true" => readings.extend([Some(true.into()), Some(table())]),
                "off" => readings.push(Some(false.into())),
                _ => {}
            }
        }
        let mut first_error = None;
        for value in readings {
            match self.assign(key, value, place) {
                Ok(()) => return Ok(()),
                Err(error) => drop(first_error.get_or_insert(error)),
            }
        }
        first_error.map_or(Ok(()), Err)
    }

    /// Gives `key` a value, or with none its default. `place` is for messages. The scene is not validated.
    pub(crate) fn assign(&mut self, key: &str, value: Option<Value>, place: &str) -> Result<()> {
        let mut changed = self.changed(key, value).map_err(|error| error.at(place))?;
        changed.origin = self.origin.clone();
        changed.attribute(key, place);
        // A new kind of tide leaves the old kind's keys behind, and that is no mistake to warn of.
        for old in
            self.tide.kind.keys().iter().filter(|old| !changed.tide.kind.keys().contains(old)).collect::<Vec<_>>()
        {
            let (old, mut origin) = (format!("tide.{old}"), changed.origin.clone());
            Arc::make_mut(&mut origin.places).forget(&old);
            changed = Self { origin, ..changed.changed(&old, None)? };
        }
        changed.resolve_paths(Path::new("."));
        *self = changed;
        Ok(())
    }

    /// The value of a key such as `camera.fov`; none if it is unset or unknown.
    pub(crate) fn get(&self, key: &str) -> Option<Value> {
        value_at(&mut self.to_value(), key).cloned()
    }

    /// The first key, such as `camera.fov`, whose value is not the same in the other scene.
    pub(crate) fn first_difference(&self, other: &Self) -> Option<String> {
        let (own, other) = (self.to_value(), other.to_value());
        let (mut pair, mut key) = ([Some(&own), Some(&other)], Vec::new());
        while let [Some(Value::Table(own)), Some(Value::Table(other))] = pair {
            let name = own.keys().chain(other.keys()).find(|&name| own.get(name) != other.get(name))?;
            key.push(name.as_str());
            pair = [own.get(name), other.get(name)];
        }
        Some(key.join("."))
    }

    /// A copy with one key changed, which does not remember where its keys were given.
    pub(crate) fn changed(&self, key: &str, value: Option<Value>) -> Result<Self> {
        let parts: Vec<&str> = key.split(['.', '[']).map(|part| part.trim_end_matches(']')).collect();
        if parts.contains(&"") || parts.len() > 8 {
            return Err(Error::input(format!("`{key}` is no key; a key looks like camera.fov")));
        }
        let mut root = self.to_value();
        if value.is_none() && value_at(&mut root, key).is_none() {
            // There is nothing to remove, but a misspelt key must not pass.
            let probe = self.changed(key, Some(Table::new().into())).err();
            return probe.filter(|error| error.to_string().contains("no such key")).map_or(Ok(self.clone()), Err);
        }
        put(&mut root, &parts, value).map_err(|why| Error::in_key(key, why))?;
        Self::from_value(root)
    }
}

fn put(holder: &mut Value, parts: &[&str], value: Option<Value>) -> Result<(), String> {
    let [name, rest @ ..] = parts else {
        *holder = value.ok_or("an item of a list cannot be removed alone")?;
        return Ok(());
    };
    match holder {
        Value::Table(table) => {
            // `zx` replaces `xz`.
            let component = |indices: &str| Component::parse(indices, name.len());
            let name = table
                .keys()
                .find(|old| component(old).is_some() && component(old) == component(name))
                .map_or(*name, String::as_str)
                .to_owned();
            if rest.is_empty() && value.is_none() {
                table.remove(&name);
                return Ok(());
            }
            put(table.entry(name).or_insert_with(|| Table::new().into()), rest, value)
        }
        Value::Array(items) => {
            let unknown = format!("there is no such key; this list has {} items, counted from [0]", items.len());
            put(name.parse().ok().and_then(|index: usize| items.get_mut(index)).ok_or(unknown)?, rest, value)
        }
        _ => Err(format!("there is no such key: what stands before `{name}` is one value, with no parts")),
    }
}
