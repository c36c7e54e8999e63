//! Links: a web address that holds what the viewer shows. Nothing is ever fetched, and a link can name no file.

use std::io::Read;
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};

use super::{PRESETS, Scene};
use crate::error::{Error, Result};
use crate::files::Document;

/// The newest version of the link format.
const VERSION: u32 = 1;
const MOST_LETTERS: usize = 32_000;
const MOST_SCENE_BYTES: u64 = 1 << 20;
const PLACE: &str = "the link";

/// The parameters of an address, from its query and its fragment alike. Others, as mail programs add, are passed over.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub scene: Option<Scene>,
    pub step: Option<LinkedStep>,
    /// How far the card of the horizon's shape has been turned, if it is open.
    pub shape: Option<[f64; 2]>,
    /// The place of the ray that is followed, then how far its card has been turned.
    pub ray: Option<[f64; 4]>,
    pub presents: bool,
    pub is_kiosk: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LinkedStep {
    /// A built-in lesson's name, and a step's number from 1.
    BuiltIn(String, usize),
    /// A step of someone's own lesson.
    Own { title: String, caption: String },
}

impl Link {
    /// What was given in place of a file's name, if it is a web address and no file.
    pub fn address_in(name: &Path) -> Option<&str> {
        let begins =
            |text: &str, start: &str| text.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
        let text = name.to_str()?.trim();
        let is_address = ["http://", "https://", "?", "#"].iter().any(|start| begins(text, start));
        (is_address && !crate::platform::is_file(name)).then_some(text)
    }

    pub fn parse(address: &str) -> Result<Self> {
        if address.len() > MOST_LETTERS {
            let message =
                format!("it is too long: it has {} characters, and {MOST_LETTERS} are allowed", address.len());
            return Err(Error::input(message).at(PLACE));
        }
        let parts = address.split(['?', '#']).skip(1);
        let parameters: Vec<_> = parts.flat_map(|part| form_urlencoded::parse(part.as_bytes())).collect();
        let get = |name: &str| parameters.iter().rev().find(|(key, _)| key == name).map(|(_, value)| value.trim());
        Self::from_parameters(&get).map_err(|error| error.at(PLACE))
    }

    fn from_parameters<'a>(get: &impl Fn(&str) -> Option<&'a str>) -> Result<Self> {
        match get("link").map(str::parse) {
            None | Some(Ok(1..=VERSION)) => {}
            Some(Ok(version @ VERSION..)) => {
                let message = format!("it is of version {version}, and this tidelens reads up to {VERSION}");
                return Err(Error::input(format!("{message}; open it with a newer tidelens")));
            }
            Some(_) => return Err(damaged("its version is no number")),
        }
        let scene = match (get("data"), get("scene")) {
            (Some(data), _) => Some(unpack(data)?),
            // The scene comes last in a copied link, so one that was cut anywhere is noticed.
            (None, None) if get("link").is_some() => return Err(damaged("its scene is missing")),
            (None, name) => name.map(Scene::preset).transpose()?,
        };
        let step = match (get("lesson"), get("caption")) {
            (Some(name), _) => {
                let number = get("step").unwrap_or("1").parse().ok().filter(|&number| number > 0);
                Some(LinkedStep::BuiltIn(name.into(), number.ok_or_else(|| damaged("its step is no number from 1"))?))
            }
            (None, Some(caption)) => {
                Some(LinkedStep::Own { title: get("title").unwrap_or("tidelens").into(), caption: caption.into() })
            }
            (None, None) => None,
        };
        let is_on = |name| get(name).is_some_and(|value| !["0", "false", "off", "no"].contains(&value));
        let (shape, ray) = (get("shape").map(numbers).transpose()?, get("ray").map(numbers).transpose()?);
        Ok(Self { scene, step, shape, ray, presents: is_on("present"), is_kiosk: is_on("kiosk") })
    }

    /// The link's scene, for a command that takes nothing else from it.
    pub(super) fn into_scene(self) -> Result<Scene> {
        let fault = match &self.step {
            Some(LinkedStep::BuiltIn(name, _)) => {
                format!("it opens the lesson `{name}`, which `view` and `animate --lesson` take")
            }
            _ => "it holds no scene. tidelens downloads nothing: it takes what the web viewer's Copy link gives".into(),
        };
        self.scene.ok_or_else(|| Error::input(fault).at(PLACE))
    }

    /// The name of the preset that the scene is, if it is one.
    pub fn preset(&self) -> Option<&'static str> {
        let scene = self.scene.as_ref()?;
        PRESETS.iter().map(|preset| preset.name).find(|name| Scene::preset(name).is_ok_and(|preset| preset == *scene))
    }

    /// The address on this page. A whole scene goes in the fragment, which no web host sees or limits.
    pub fn address(&self, page: &str) -> Result<String> {
        let list = |numbers: &[f64]| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(",");
        let mut parameters = form_urlencoded::Serializer::new(String::new());
        let data = match (&self.scene, self.preset()) {
            (_, Some(name)) if self.step.is_none() => {
                parameters.append_pair("scene", name);
                None
            }
            (Some(scene), _) => Some(pack(scene)?),
            (None, _) => None,
        };
        parameters.extend_pairs(data.iter().map(|_| ("link", VERSION.to_string())));
        match &self.step {
            Some(LinkedStep::BuiltIn(name, step)) => {
                parameters.append_pair("lesson", name).append_pair("step", &step.to_string());
            }
            Some(LinkedStep::Own { title, caption }) => {
                parameters.append_pair("title", title).append_pair("caption", caption);
            }
            None => {}
        }
        parameters.extend_pairs(self.shape.map(|turn| ("shape", list(&turn))));
        parameters.extend_pairs(self.ray.map(|ray| ("ray", list(&ray))));
        parameters.extend_keys_only::<_, &str>(
            [self.presents.then_some("present"), self.is_kiosk.then_some("kiosk")].iter().flatten(),
        );
        parameters.extend_pairs(data.iter().map(|data| ("data", data)));
        let page = page.split(['?', '#']).next().unwrap_or_default();
        let address = format!("{page}{}{}", if data.is_some() { '#' } else { '?' }, parameters.finish());
        if address.len() > MOST_LETTERS {
            return Err(Error::input("this scene is too large for a link; save it, and share the file"));
        }
        Ok(address)
    }
}

fn damaged(how: &str) -> Error {
    Error::input(format!("it is damaged or cut short: {how}. Copy the whole address again"))
}

/// Numbers between commas. Those left out are zero.
fn numbers<const N: usize>(text: &str) -> Result<[f64; N]> {
    let mut numbers = [0.0; N];
    for (index, part) in text.split(',').filter(|part| !part.is_empty()).enumerate() {
        let number = part.parse().ok().filter(|number: &f64| number.abs() < 1e6 && index < N);
        numbers[index.min(N - 1)] = number.ok_or_else(|| damaged("the numbers of a figure cannot be read"))?;
    }
    Ok(numbers)
}

/// The first file that the scene or one of its keyframes names.
fn named_file(scene: &Scene) -> Option<String> {
    let (still, values) = (scene.still(), scene.animation.keyframes.iter().flat_map(|keyframe| keyframe.values()));
    let words = values.filter(|(_, value)| value.is_str());
    let keyed = words.filter_map(|(key, value)| still.changed(&key, Some(value.clone())).ok());
    let name = |path: &Path| path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
    std::iter::once(still.clone()).chain(keyed).find_map(|mut scene| scene.paths_mut().next().map(|path| name(path)))
}

fn pack(scene: &Scene) -> Result<String> {
    let mut scene = scene.clone();
    if scene.files().all(|(key, _)| key != "tide.file") {
        scene.tide.file.take_if(|file| !crate::tide::is_built_in(file));
    }
    if let Some(name) = named_file(&scene) {
        return Err(Error::input(format!("a link cannot carry your file {name}; save the scene, and share both")));
    }
    let mut packed = Vec::new();
    ZlibEncoder::new(scene.to_toml().as_bytes(), Compression::best())
        .read_to_end(&mut packed)
        .map_err(Error::failure)?;
    Ok(BASE64.encode(packed))
}

fn unpack(data: &str) -> Result<Scene> {
    let unreadable = || damaged("its scene cannot be unpacked");
    let (packed, mut bytes) = (BASE64.decode(data).map_err(|_| unreadable())?, Vec::new());
    ZlibDecoder::new(packed.as_slice()).take(MOST_SCENE_BYTES + 1).read_to_end(&mut bytes).map_err(|_| unreadable())?;
    if bytes.len() as u64 > MOST_SCENE_BYTES {
        return Err(Error::input("it is too large: its scene unpacks to more than 1 MB"));
    }
    let text = String::from_utf8(bytes).ok().filter(|text| !text.is_empty()).ok_or_else(unreadable)?;
    // The files are refused before anything looks for them.
    let scene = Scene::from_document(Document::parse("the link's scene", &text)?)?;
    match named_file(&scene) {
        Some(name) => Err(Error::input(format!("it names the file {name:.60}, and a link may name no file"))),
        None => scene.validated(),
    }
}

#[cfg(test)]
mod tests;
