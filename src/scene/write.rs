//! Writing a scene as TOML that a person would be glad to edit.

use std::path::{Component, Path};

use toml::{Table, Value};

use super::Scene;
use super::paths::absolute;
use crate::error::Result;
use crate::platform::{AtomicFile, folder_of};

impl Scene {
    /// The text of a file that opens as this scene, from any folder. It states defaults too, in case they change.
    pub fn to_toml(&self) -> String {
        let (mut root, defaults) = (self.to_value(), Self::default().to_value());
        if let Some(Value::Table(tide)) = root.get_mut("tide") {
            let unused = self.tide.kind.unused_keys();
            tide.retain(|key, value| !unused.contains(&key) || defaults["tide"].get(key) != Some(value));
        }
        if let Some(Value::Table(camera)) = root.get_mut("camera").filter(|_| self.tide.pair_mass().is_none()) {
            camera.retain(|key, value| key != "frame" || defaults["camera"].get(key) != Some(value));
        }
        let mut text = String::new();
        if let Value::Table(root) = &root {
            write_table(&mut text, "", root);
        }
        text
    }

    /// Writes a scene file, whose paths are relative to it. Any older file stays whole until the new one is.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (mut scene, path) = (self.clone(), path.as_ref());
        scene.relate_paths(folder_of(path));
        AtomicFile::write(path, scene.to_toml())
    }

    /// Makes paths relative to `folder`, unless all that they share with it is the root.
    fn relate_paths(&mut self, folder: &Path) {
        let Ok(folder) = folder.canonicalize() else { return };
        for path in self.paths_mut() {
            let whole = absolute(path);
            let shared: Vec<_> = folder.components().zip(whole.components()).take_while(|(a, b)| a == b).collect();
            if shared.iter().any(|(part, _)| matches!(part, Component::Normal(_))) {
                let up = folder.components().skip(shared.len()).map(|_| Component::ParentDir);
                let parts = up.chain(whole.components().skip(shared.len()));
                // Every system understands a forward slash.
                *path = parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/").into();
            }
        }
    }

    pub(super) fn to_value(&self) -> Value {
        // Only a path that is not Unicode has no TOML form, and validation refuses it with its key.
        Value::try_from(self).unwrap_or_else(|_| {
            let mut scene = self.clone();
            scene.paths_mut().for_each(|path| *path = path.to_string_lossy().into_owned().into());
            Value::try_from(scene).expect("every other value has a TOML form")
        })
    }
}

/// Tables at the top get a header, as do lists of tables within them. All else is inline.
fn write_table(text: &mut String, name: &str, table: &Table) {
    let is_section = |value: &Value| match value {
        Value::Table(_) => name.is_empty(),
        Value::Array(items) => !items.is_empty() && items.iter().all(Value::is_table) && !name.contains('.'),
        _ => false,
    };
    for (key, value) in table.iter().filter(|(_, value)| !is_section(value)) {
        match value {
            // A keyframe's keys read best as they would in `--set`.
            Value::Table(inner) if name.contains('.') && !inner.is_empty() => {
                inner
                    .iter()
                    .for_each(|(part, value)| *text += &format!("{}.{}\n", quoted(key), assignment(part, value)));
            }
            _ => *text += &format!("{}\n", assignment(key, value)),
        }
    }
    for (key, value) in table.iter().filter(|(_, value)| is_section(value)) {
        let name = if name.is_empty() { key.clone() } else { format!("{name}.{key}") };
        let (header, sections) = match value {
            Value::Array(items) => (format!("[[{name}]]"), items.as_slice()),
            _ => (format!("[{name}]"), std::slice::from_ref(value)),
        };
        for section in sections.iter().filter_map(Value::as_table) {
            *text += &format!("\n{header}\n");
            write_table(text, &name, section);
        }
    }
}

fn assignment(key: &str, value: &Value) -> String {
    format!("{} = {}", quoted(key), inline(value))
}

fn quoted(key: &str) -> String {
    let is_bare = !key.is_empty() && key.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
    if is_bare { key.to_owned() } else { format!("{key:?}") }
}

fn inline(value: &Value) -> String {
    match value {
        Value::Float(number) if *number != 0.0 && number.abs() < 1e-2 => format!("{number:e}"),
        Value::Float(number) if number.is_finite() => format!("{number:?}"),
        Value::Array(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Value::Table(table) if !table.is_empty() => {
            format!("{{ {} }}", table.iter().map(|(key, value)| assignment(key, value)).collect::<Vec<_>>().join(", "))
        }
        _ => value.to_string(),
    }
}
