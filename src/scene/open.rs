//! Reading a scene from a file, a picture or a preset.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use toml::Value;

use super::{Link, Preset, Scene, VERSION};
use crate::error::{Error, Result};
use crate::files::{Document, Text, deserialize, known_keys, suggestion};
use crate::platform::{self, folder_of};
use crate::post;

const MOST_MEGABYTES: u64 = 16;

impl Scene {
    /// Reads a scene file, or the scene inside a PNG that tidelens made. Paths in it are relative to the file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_file(path.as_ref())?.validated()
    }

    /// A built-in scene, by a name that `tidelens presets` lists, such as `default` or `flyby`.
    pub fn preset(name: &str) -> Result<Self> {
        Self::read_preset(Preset::find(name)?)?.validated()
    }

    /// Opens whatever a command takes for a scene: a file, a PNG from tidelens, a link, or a preset's name.
    pub fn find(name: impl AsRef<Path>) -> Result<Self> {
        Self::open(Some(name.as_ref()), &[])
    }

    /// The names of the built-in scenes.
    pub fn presets() -> Vec<&'static str> {
        Preset::names()
    }

    /// Reads a scene from the text of a file. Paths in it are relative to the working folder.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::read("the scene", &text.into(), Path::new("."))?.validated()
    }

    /// Opens a scene file, a PNG of ours, a link or a preset, or with none the default preset, and applies `key=value`s.
    /// A file hides the preset of the same name, but a folder does not.
    pub(crate) fn open(name: Option<&Path>, overrides: &[String]) -> Result<Self> {
        let Some(path) = name else { return Self::read_preset(Preset::find("default")?)?.with_overrides(overrides) };
        let scene = match (Link::address_in(path), Preset::named(&path.to_string_lossy())) {
            (Some(address), _) => Link::parse(address)?.into_scene()?,
            (_, Some(preset)) if !platform::is_file(path) => Self::read_preset(preset)?,
            _ if platform::is_missing(path) => return Err(not_found(path)),
            _ => Self::read_file(path)?,
        };
        scene.with_overrides(overrides)
    }

    /// Applies each `key=value` in turn, and then checks the scene.
    pub(crate) fn with_overrides(mut self, overrides: &[String]) -> Result<Self> {
        for assignment in overrides {
            let place = format!("--set {assignment}");
            let malformed = || Error::input("needs the form KEY=VALUE, such as camera.fov=60").at(&place);
            let (key, value) = assignment.split_once('=').ok_or_else(malformed)?;
            self.assign_text(key, value, &place)?;
        }
        self.validated()
    }

    pub(super) fn validated(mut self) -> Result<Self> {
        self.tide.tidy_components();
        self.validate().map(|()| self)
    }

    fn read_preset(preset: Preset) -> Result<Self> {
        Self::read(&format!("the preset {}", preset.name), &preset.text.into(), Path::new("."))
    }

    fn read_file(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let Some(format) = picture_format(path) else {
            return Self::read(&name, &Text::read(path, MOST_MEGABYTES)?, folder_of(path));
        };
        let text = if format == image::ImageFormat::Png { post::embedded_scene(path)? } else { None };
        let no_scene = "this picture holds no scene: only a PNG from tidelens does, until an editor drops it";
        let text = text.ok_or_else(|| Error::input(no_scene).at(&name))?;
        let mut scene = Self::read(&format!("the scene in {name}"), &text.as_str().into(), folder_of(path))?;
        scene.find_moved_files(folder_of(path));
        Ok(scene)
    }

    fn read(name: &str, text: &Text, folder: &Path) -> Result<Self> {
        let document = Document::parse(name, &text.content)?;
        let has_accents = text.guessed_code_page && !document.table.to_string().is_ascii();
        let mut scene = Self::from_document(document)?;
        if has_accents {
            let advice = "so its accented letters were read as Western European; save it as UTF-8 to be sure of them";
            scene.origin.guesses.push(format!("{name} is not Unicode, {advice}"));
        }
        scene.tide.tidy_components();
        scene.resolve_paths(folder);
        Ok(scene)
    }

    pub(super) fn from_document(document: Document) -> Result<Self> {
        document.require_version(VERSION)?;
        let Document { table, places } = document;
        let mut scene = Self::from_value(Value::Table(table)).map_err(|error| places.locate(error))?;
        scene.origin.places = Arc::new(places);
        Ok(scene)
    }

    /// Understands the keys, and does not yet judge their values.
    pub(super) fn from_value(value: Value) -> Result<Self> {
        // Serde would take a list's items for a table's keys, in order.
        let is_list = |table: &String| table != "version" && value.get(table).is_some_and(Value::is_array);
        if let Some(table) = known_keys::<Self>("").into_iter().find(is_list) {
            return Err(Error::in_key(&table, format!("must be one table of keys, under [{table}], and not a list")));
        }
        deserialize(value)
    }
}

fn picture_format(path: &Path) -> Option<image::ImageFormat> {
    let mut start = [0; 16];
    // A pipe can be read only once.
    platform::is_file(path).then(|| platform::open(path).ok()?.read_exact(&mut start).ok())??;
    let is_binary = start.iter().any(|byte| !byte.is_ascii() || *byte < 9);
    image::guess_format(&start).ok().filter(|_| is_binary)
}

fn not_found(path: &Path) -> Error {
    let with_extension = path.with_extension("toml");
    let message = if with_extension.is_file() {
        format!("there is no such file; did you mean `{}`?", with_extension.display())
    } else if path.components().count() > 1 {
        "there is no such file".to_owned()
    } else {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        format!("there is no such file or preset; {}", suggestion(&stem, &Preset::names()))
    };
    Error::input(message).at(path.display())
}
