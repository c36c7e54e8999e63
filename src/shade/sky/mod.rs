//! Loading skies. On a sky's own axes, +x is a panorama's centre, +y lies to its left, and +z is its top.

mod axes;
mod built_in;
mod catalogue;
mod labels;
mod panorama;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{DMat3, Vec3A};

use super::cube::CubeMap;
use super::star_field::StarField;
use super::{SkyKind, SkySettings};
use crate::error::Result;
use crate::platform::{self, Stamp};
use catalogue::Catalogue;

#[derive(Clone)]
pub struct Sky {
    /// The diffuse light, or the grid's labels.
    pub panorama: Arc<CubeMap>,
    pub stars: Arc<StarField>,
    /// What was left out of the user's files, or assumed of them.
    pub notes: Vec<String>,
}

/// The rotation from the sky's axes to the scene's.
pub fn orientation(settings: &SkySettings) -> DMat3 {
    let turn = |[x, y, z]: [f64; 3]| {
        DMat3::from_rotation_z(z.to_radians())
            * DMat3::from_rotation_y(y.to_radians())
            * DMat3::from_rotation_x(x.to_radians())
    };
    let is_milky_way = settings.kind == SkyKind::Stars && settings.panorama.is_none();
    turn(settings.rotation) * turn(if is_milky_way { built_in::POSE } else { [0.0, 0.0, 90.0] })
}

/// Where one part of a sky comes from. A file that has changed is another source.
#[derive(Clone, PartialEq)]
enum Source {
    Nothing,
    BuiltIn,
    Labels,
    File(PathBuf, Option<Stamp>),
}

impl Source {
    fn file(path: &Path) -> Self {
        Self::File(path.into(), platform::stamp(path))
    }
}

/// The last few things that were loaded, so that switching to the grid and back loads nothing. `K` is the setting
/// that a user's file was read with.
struct Recent<K, V>(Vec<Entry<K, V>>);

struct Entry<K, V> {
    source: Source,
    setting: K,
    value: Arc<V>,
    notes: Vec<String>,
}

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: PartialEq, V> Recent<K, V> {
    /// A user's files can be large, so only the one that the scene still names is kept.
    fn keep_only(&mut self, named: Option<&Source>, setting: &K) {
        let is_current = |entry: &Entry<K, V>| Some(&entry.source) == named && entry.setting == *setting;
        self.0.retain(|entry| !matches!(entry.source, Source::File(..)) || is_current(entry));
    }

    fn get(
        &mut self,
        source: &Source,
        setting: K,
        load: impl FnOnce() -> Result<(V, Vec<String>)>,
    ) -> Result<&Entry<K, V>> {
        let index = self.0.iter().position(|entry| entry.source == *source).unwrap_or(self.0.len());
        if index == self.0.len() {
            let (value, notes) = load()?;
            self.0.push(Entry { source: source.clone(), setting, value: Arc::new(value), notes });
        }
        Ok(&self.0[index])
    }
}

#[derive(Default)]
pub struct SkyCache {
    /// With whether the file is mirrored.
    panoramas: Recent<bool, CubeMap>,
    /// With the rotation that takes a catalogue to the axes of the light behind it.
    star_fields: Recent<DMat3, StarField>,
}

impl SkyCache {
    pub fn load(&mut self, kind: SkyKind, settings: &SkySettings) -> Result<Sky> {
        let [panorama, catalogue] =
            [&settings.panorama, &settings.catalogue].map(|path| path.as_deref().map(Source::file));
        let (is_mirrored, axes) = (settings.panorama_mirrored, axes::of_catalogue(settings));
        self.panoramas.keep_only(panorama.as_ref(), &is_mirrored);
        self.star_fields.keep_only(catalogue.as_ref(), &axes);

        let (diffuse, points) = match (kind, panorama) {
            (SkyKind::Black, _) => (Source::Nothing, Source::Nothing),
            (SkyKind::Grid, _) => (Source::Labels, Source::Nothing),
            (SkyKind::Stars, None) => (Source::BuiltIn, catalogue.unwrap_or(Source::BuiltIn)),
            (SkyKind::Stars, Some(panorama)) => (panorama, catalogue.unwrap_or(Source::Nothing)),
        };
        let panorama = self.panoramas.get(&diffuse, is_mirrored, || match &diffuse {
            Source::Nothing => Ok((CubeMap::new([1; 6], |_, _, _| Vec3A::ZERO), Vec::new())),
            Source::BuiltIn => Ok((built_in::milky_way()?, Vec::new())),
            Source::Labels => Ok((labels::draw()?, Vec::new())),
            Source::File(path, _) => panorama::read(path, is_mirrored),
        })?;
        let stars = self.star_fields.get(&points, axes, || {
            let Catalogue { stars, notes } = match &points {
                Source::Nothing | Source::Labels => Catalogue::default(),
                Source::BuiltIn => Catalogue { stars: built_in::stars()?, notes: Vec::new() },
                Source::File(path, _) => Catalogue::read(path, &axes)?,
            };
            Ok((StarField::new(stars), notes))
        })?;
        let notes = [&panorama.notes[..], &stars.notes].concat();
        Ok(Sky { panorama: Arc::clone(&panorama.value), stars: Arc::clone(&stars.value), notes })
    }
}
