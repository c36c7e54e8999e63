//! Reading a lesson. Each step changes the scene of the step before it.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::{Table, Value};

use super::{BUILT_IN, Figure, Lesson, Play, Step};
use crate::error::{Error, Result, require_within};
use crate::files::{Document, Places, Text, deserialize, known_keys, suggestion};
use crate::platform::{self, folder_of};
use crate::scene::{Preset, Scene};

/// The newest version of the lesson format.
const VERSION: u32 = 1;
const MOST_MEGABYTES: u64 = 1;
const MOST_STEPS: usize = 200;
const LONGEST_TITLE: usize = 100;
const LONGEST_CAPTION: usize = 500;
/// The pace of a slow reader who also looks at the picture.
const LETTERS_A_SECOND: f64 = 15.0;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    title: String,
    #[serde(default)]
    step: Vec<Table>,
}

/// The keys of a step, besides the tables of a scene.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StepKeys {
    caption: String,
    scene: Option<PathBuf>,
    play: Option<Play>,
    seconds: Option<f64>,
    shape: bool,
    photon: Option<[f64; 2]>,
}

impl Lesson {
    /// Opens a lesson file, or the built-in lesson of this name. A file hides a lesson of the same name.
    pub fn open(name: &Path) -> Result<Self> {
        if platform::is_file(name) || name.exists() && !name.is_dir() {
            return Self::read(&name.display().to_string(), &Text::read(name, MOST_MEGABYTES)?, folder_of(name));
        }
        let (name, text) = Self::built_in(&name.to_string_lossy())?;
        Self::of_built_in(name, text)
    }

    /// Reads an entry of [`BUILT_IN`].
    pub fn of_built_in(name: &str, text: &str) -> Result<Self> {
        Self::read(&format!("the lesson {name}"), &text.into(), Path::new("."))
    }

    /// The name and the file of a built-in lesson.
    pub fn built_in(name: &str) -> Result<(&'static str, &'static str)> {
        BUILT_IN.iter().copied().find(|lesson| lesson.0.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = BUILT_IN.iter().map(|lesson| lesson.0).collect();
            Error::input(format!("there is no such file or lesson; {}", suggestion(name, &names))).at(name)
        })
    }

    /// A lesson of one still step, with its words held to the limits of a file's.
    #[cfg(feature = "viewer")]
    pub fn of_one_step(title: &str, caption: &str, scene: Scene) -> Result<Self> {
        let step = step(StepKeys { caption: caption.into(), ..Default::default() }, scene, None)?;
        Ok(Self { title: words("title", title, LONGEST_TITLE)?, steps: vec![step], warnings: Vec::new() })
    }

    /// Whether this file is meant as a lesson and not as a scene, even if it has faults.
    pub fn is_in(path: &Path) -> bool {
        let starts_step = |line: &str| line.replace([' ', '\t'], "").starts_with("[[step");
        // A pipe can be read only once.
        platform::is_file(path)
            && Text::read(path, MOST_MEGABYTES).is_ok_and(|text| text.content.lines().any(starts_step))
    }

    pub(super) fn read(name: &str, text: &Text, folder: &Path) -> Result<Self> {
        let document = Document::parse(name, &text.content)?;
        document.require_version(VERSION)?;
        let Document { table, places } = document;
        let mut warnings = Vec::new();
        if text.guessed_code_page && !table.to_string().is_ascii() {
            let advice = "save it as UTF-8 to be sure of them";
            warnings.push(format!("{name} is not Unicode, so its accents were read as Western European; {advice}"));
        }
        let (title, tables) = title_and_steps(table).map_err(|error| places.locate(error))?;
        let mut steps: Vec<Step> = Vec::new();
        for (index, table) in tables.into_iter().enumerate() {
            let step = StepReader { places: &places, index, folder }.read(table, steps.last())?;
            let new: Vec<_> = step.scene.warnings().into_iter().filter(|new| !warnings.contains(new)).collect();
            warnings.extend(new);
            steps.push(step);
        }
        Ok(Self { title, steps, warnings })
    }
}

fn title_and_steps(table: Table) -> Result<(String, Vec<Table>)> {
    if table.get("step").is_some_and(Value::is_table) {
        return Err(Error::in_key("step", "needs double brackets: each step begins with [[step]]"));
    }
    let scene_tables = known_keys::<Scene>("");
    if let Some(key) = table.keys().find(|key| *key != "version" && scene_tables.contains(key)) {
        let advice = format!("write {key}.KEY = VALUE under a [[step]], or head the table [step.{key}]");
        return Err(Error::in_key(key, format!("belongs to a scene, and this is read as a lesson; {advice}")));
    }
    let file: LessonFile = deserialize(table.into())?;
    let count = file.step.len();
    if !(1..=MOST_STEPS).contains(&count) {
        return Err(Error::in_key("step", format!("a lesson needs from 1 to {MOST_STEPS} [[step]]s, not {count}")));
    }
    Ok((words("title", &file.title, LONGEST_TITLE)?, file.step))
}

/// The text on one line, however it was wrapped in the file.
fn words(key: &str, text: &str, longest: usize) -> Result<String> {
    let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    match text.chars().count() {
        0 => Err(Error::in_key(key, format!("is missing; write {key} = \"…\""))),
        length if length > longest => Err(Error::in_key(key, format!("has {length} characters, and {longest} fit"))),
        _ => Ok(text),
    }
}

struct StepReader<'a> {
    places: &'a Places,
    index: usize,
    folder: &'a Path,
}

impl StepReader<'_> {
    /// The line of a key of this step, or else of the nearest table round it.
    fn place(&self, key: &str) -> String {
        let whole = format!("step[{}].{key}", self.index);
        let holders = whole.rmatch_indices(['.', '[']).map(|(end, _)| &whole[..end]);
        let place = std::iter::once(whole.as_str()).chain(holders).find_map(|key| self.places.of(key));
        place.unwrap_or_default().to_owned()
    }

    fn locate(&self, error: Error) -> Error {
        let place = self.place(error.key().unwrap_or_default());
        error.at(place)
    }

    fn read(&self, table: Table, previous: Option<&Step>) -> Result<Step> {
        let (own, changes) = split_keys(table).map_err(|error| self.locate(error))?;
        let mut scene = match (&own.scene, previous) {
            (Some(name), _) => self.open_scene(name)?,
            (None, Some(previous)) => previous.scene.still(),
            (None, None) => Scene::default(),
        };
        let play = own.play.or(changes.contains_key("animation").then_some(Play::Once));
        if play.is_none() {
            scene = scene.still();
        }
        for (name, value) in changes {
            match value {
                Value::Table(keys) if !keys.is_empty() => keys
                    .into_iter()
                    .try_for_each(|(key, value)| self.assign(&mut scene, &format!("{name}.{key}"), value)),
                _ => self.assign(&mut scene, &name, value),
            }?;
        }
        scene.tide.tidy_components();
        scene.validate().map_err(|error| self.locate(error).noting(format_args!("in step {}", self.index + 1)))?;
        step(own, scene, play).map_err(|error| self.locate(error))
    }

    fn open_scene(&self, name: &Path) -> Result<Scene> {
        let beside = self.folder.join(name.to_string_lossy().replace('\\', "/"));
        let scene = match Preset::named(&name.to_string_lossy()) {
            Some(preset) => Scene::preset(preset.name),
            None if name.extension().is_none() && !beside.exists() => Scene::preset(&name.to_string_lossy()),
            None => Scene::load(beside),
        };
        scene.map_err(|error| self.locate(Error::in_key("scene", error)))
    }

    fn assign(&self, scene: &mut Scene, key: &str, value: Value) -> Result<()> {
        let place = self.place(key);
        // TOML has no way to say "nothing", so a key is switched off as on the command line.
        if let Some(switch @ ("on" | "off" | "auto")) = value.as_str() {
            return scene.assign_text(key, switch, &place);
        }
        let mut changed = scene.changed(key, Some(value.clone())).map_err(|error| self.locate(error))?;
        changed.resolve_paths(self.folder);
        scene.assign(key, changed.get(key).or(Some(value.clone())), &place)?;
        for index in 0..value.as_array().filter(|_| key.starts_with("animation")).map_or(0, Vec::len) {
            let keyframe = format!("{key}[{index}]");
            scene.attribute(&keyframe, self.place(&keyframe));
        }
        Ok(())
    }
}

/// A step's own keys, and the tables by which it changes the scene.
fn split_keys(table: Table) -> Result<(StepKeys, Table)> {
    let (own_keys, mut tables) = (known_keys::<StepKeys>(""), known_keys::<Scene>(""));
    tables.retain(|table| table != "version");
    let known: Vec<&str> = own_keys.iter().chain(&tables).map(String::as_str).collect();
    if let Some(key) = table.keys().find(|key| !known.contains(&key.as_str())) {
        let holder = tables.iter().find(|table| known_keys::<Scene>(table).contains(key));
        let advice = holder.map_or_else(|| suggestion(key, &known), |table| format!("did you mean `{table}.{key}`?"));
        return Err(Error::in_key(key, format!("there is no such key in a step; {advice}")));
    }
    let (own, changes): (Table, Table) = table.into_iter().partition(|(key, _)| own_keys.contains(key));
    Ok((deserialize(own.into())?, changes))
}

fn step(own: StepKeys, scene: Scene, play: Option<Play>) -> Result<Step> {
    let caption = words("caption", &own.caption, LONGEST_CAPTION)?;
    let reading = (2.0 + caption.chars().count() as f64 / LETTERS_A_SECOND).ceil();
    let playing = play.map_or(0.0, |_| f64::from(scene.animation.frame_count()) / scene.animation.fps);
    own.seconds.map_or(Ok(()), |seconds| require_within("seconds", seconds, 0.1..=3600.0))?;
    own.photon.into_iter().flatten().try_for_each(|fraction| require_within("photon", fraction, 0.0..=1.0))?;
    if own.shape && own.photon.is_some() {
        return Err(Error::in_key("photon", "a step shows one figure: either `shape` or `photon`"));
    }
    let figure = own.photon.map(Figure::Photon).or(own.shape.then_some(Figure::Horizon));
    Ok(Step { caption, scene, play, seconds: own.seconds.unwrap_or(reading.max(playing)), figure })
}
