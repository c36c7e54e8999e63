//! The file in a folder of frames that says which film they belong to.

use serde::{Deserialize, Serialize};

use super::{Clip, Sequence};
use crate::error::{Error, Result};
use crate::files::{Document, deserialize};
use crate::post::Format;
use crate::scene::{MOST_FRAMES, Scene};

const VERSION: u32 = 1;

/// How frames are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FrameFormat {
    Png,
    Png16,
    Exr,
}

impl FrameFormat {
    pub fn extension(self) -> &'static str {
        if self == Self::Exr { "exr" } else { "png" }
    }

    pub fn picture_format(self) -> Format {
        match self {
            Self::Png => Format::Png8,
            Self::Png16 => Format::Png16,
            Self::Exr => Format::Exr,
        }
    }
}

/// Everything that decides a film's frames. Scenes are compared by their values and not their text, so a comment
/// makes no difference, and nor does a key that a later release adds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    version: u32,
    pub format: FrameFormat,
    /// At least one. A digest of each file that they name stands in for its path.
    #[serde(rename = "clip")]
    clips: Vec<Clip>,
}

impl Manifest {
    pub fn new(sequence: &Sequence, format: FrameFormat) -> Result<Self> {
        let record = |clip: &Clip| {
            let mut scene = clip.scene.with_digests()?;
            scene.picture.size = Some(scene.size());
            Ok(Clip { scene, ..*clip })
        };
        Ok(Self { version: VERSION, format, clips: sequence.clips().map(record).collect::<Result<_>>()? })
    }

    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let document = Document::parse(name, text)?;
        document.require_version(VERSION)?;
        let manifest: Self = deserialize(document.table.into()).map_err(|error| document.places.locate(error))?;
        let is_valid = |Clip { scene, .. }: &Clip| scene.picture.validate().is_ok() && scene.animation.fps > 0.0;
        if !manifest.clips.first().is_some_and(is_valid) || !(1..=MOST_FRAMES).contains(&manifest.frame_count()) {
            return Err(Error::input("is damaged: it describes no film").at(name));
        }
        Ok(manifest)
    }

    pub fn to_toml(&self) -> Result<String> {
        let body = toml::Table::try_from(self).map_err(Error::failure)?;
        Ok(format!("# The film that these frames belong to. tidelens needs this file to resume or encode it.\n{body}"))
    }

    pub fn frame_count(&self) -> u32 {
        self.clips.iter().fold(0, |count, clip| count.saturating_add(clip.frames))
    }

    pub fn clips(&self) -> impl Iterator<Item = &Clip> {
        self.clips.iter()
    }

    /// The scene whose size, frame rate and projection the whole film has.
    pub fn first_scene(&self) -> &Scene {
        &self.clips[0].scene
    }

    /// The first key in which another film differs, for a message.
    pub fn difference(&self, other: &Self) -> String {
        if self.format != other.format {
            return "the frames' format".to_owned();
        }
        let mut pairs = self.clips.iter().zip(&other.clips);
        pairs.find_map(|(own, other)| own.scene.first_difference(&other.scene)).unwrap_or("its steps".to_owned())
    }
}
