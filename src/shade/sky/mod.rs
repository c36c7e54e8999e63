//! Loading skies. On a sky's own axes, +x is a panorama's centre, +y lies to its left, and +z is its top.

mod built_in;
mod catalogue;
mod labels;
mod panorama;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use glam::{DMat3, Vec3A};

use super::cube::CubeMap;
use super::star_field::StarField;
use super::{SkyKind, SkySettings};
use crate::error::Result;

#[derive(Clone)]
pub struct Sky {
    /// The diffuse light, or the grid's labels.
    pub panorama: Arc<CubeMap>,
    pub stars: Arc<StarField>,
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
    File(PathBuf, Option<(u64, SystemTime)>),
}

impl Source {
    fn file(path: &Path) -> Self {
        Self::File(path.into(), std::fs::metadata(path).and_then(|file| Ok((file.len(), file.modified()?))).ok())
    }
}

/// The last few things that were loaded, so that switching to the grid and back loads nothing.
struct Recent<K, V>(Vec<(K, Arc<V>)>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: PartialEq, V> Recent<K, V> {
    fn get(&mut self, key: K, load: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        if let Some((_, value)) = self.0.iter().find(|entry| entry.0 == key) {
            return Ok(Arc::clone(value));
        }
        let value = Arc::new(load()?);
        self.0.push((key, Arc::clone(&value)));
        Ok(value)
    }
}

#[derive(Default)]
pub struct SkyCache {
    panoramas: Recent<Source, CubeMap>,
    /// A catalogue is filed on galactic axes to match the Milky Way, and otherwise on its own.
    star_fields: Recent<(Source, bool), StarField>,
}

impl SkyCache {
    pub fn load(&mut self, kind: SkyKind, settings: &SkySettings) -> Result<Sky> {
        let [panorama, catalogue] =
            [&settings.panorama, &settings.catalogue].map(|path| path.as_deref().map(Source::file));
        // A user's files can be large, so only those that the scene still names are kept.
        let stale = |source: &Source, named: &Option<Source>| {
            matches!(source, Source::File(..)) && named.as_ref() != Some(source)
        };
        self.panoramas.0.retain(|entry| !stale(&entry.0, &panorama));
        self.star_fields.0.retain(|entry| !stale(&entry.0.0, &catalogue));

        let (diffuse, points) = match (kind, panorama) {
            (SkyKind::Black, _) => (Source::Nothing, Source::Nothing),
            (SkyKind::Grid, _) => (Source::Labels, Source::Nothing),
            (SkyKind::Stars, None) => (Source::BuiltIn, catalogue.unwrap_or(Source::BuiltIn)),
            (SkyKind::Stars, Some(panorama)) => (panorama, catalogue.unwrap_or(Source::Nothing)),
        };
        let panorama = self.panoramas.get(diffuse.clone(), || match &diffuse {
            Source::Nothing => Ok(CubeMap::new([1; 6], |_, _, _| Vec3A::ZERO)),
            Source::BuiltIn => built_in::milky_way(),
            Source::Labels => labels::draw(),
            Source::File(path, _) => panorama::read(path),
        })?;
        let galactic = diffuse == Source::BuiltIn;
        let stars = self.star_fields.get((points.clone(), galactic), || {
            Ok(StarField::new(match &points {
                Source::Nothing | Source::Labels => Vec::new(),
                Source::BuiltIn => built_in::stars(&panorama),
                Source::File(path, _) => catalogue::read(path, galactic)?,
            }))
        })?;
        Ok(Sky { panorama, stars })
    }
}
