//! The `[sky]`, `[disk]`, `[horizon]` and `[light]` tables of a scene.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::ColourMap;
use crate::error::{Error, Result, require_within};
use crate::spacetime::horizon::Field;

/// The table of each hole's disk.
pub const DISK_KEYS: [&str; 2] = ["disk", "companion_disk"];
/// The radii that a disk may span. Circular orbits end at r = 3.
pub const DISK_RADII: RangeInclusive<f64> = 3.5..=1000.0;
/// The temperatures that a star or a disk may have, in kelvin.
pub const TEMPERATURES: RangeInclusive<f64> = 1e3..=1e7;
const BRIGHTNESS: RangeInclusive<f64> = 0.0..=1e6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SkyKind {
    /// The built-in sky, or the user's panorama and catalogue.
    #[default]
    Stars,
    Grid,
    Black,
}

/// The coordinates whose longitude and latitude a panorama maps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PanoramaAxes {
    #[default]
    #[serde(alias = "celestial")]
    Equatorial,
    Galactic,
    Ecliptic,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SkySettings {
    pub kind: SkyKind,
    /// Replaces the Milky Way and, since a photograph holds its own, the built-in stars.
    pub panorama: Option<PathBuf>,
    /// With the next, this places a catalogue on the panorama, which stays where it is.
    pub panorama_axes: PanoramaAxes,
    /// The longitude in the panorama's middle, in degrees.
    pub panorama_centre: f64,
    /// Whether the panorama's longitude grows to the right, as on a globe.
    pub panorama_mirrored: bool,
    /// Replaces the built-in stars.
    pub catalogue: Option<PathBuf>,
    /// Degrees about x, then y, then z.
    pub rotation: [f64; 3],
    /// Multiplies the Milky Way or the panorama.
    pub brightness: f64,
    pub star_brightness: f64,
    /// Multiplies the width of a star's image, and leaves its flux alone.
    pub star_size: f64,
}

impl Default for SkySettings {
    fn default() -> Self {
        Self {
            kind: SkyKind::default(),
            panorama: None,
            panorama_axes: PanoramaAxes::default(),
            panorama_centre: 0.0,
            panorama_mirrored: false,
            catalogue: None,
            rotation: [0.0; 3],
            brightness: 1.0,
            star_brightness: 1.0,
            star_size: 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DiskSettings {
    pub inner: f64,
    pub outer: f64,
    /// Of the hottest ring, in kelvin.
    pub temperature: f64,
    pub brightness: f64,
    /// The strength of the moving pattern. Zero gives a smooth disk.
    pub turbulence: f64,
}

impl Default for DiskSettings {
    fn default() -> Self {
        Self { inner: 6.0, outer: 14.0, temperature: 3300.0, brightness: 1.0, turbulence: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Paint {
    #[default]
    Black,
    Grid,
    Curvature,
    SurfaceGravity,
    Heating,
}

impl Paint {
    pub fn field(self) -> Option<Field> {
        match self {
            Self::Black | Self::Grid => None,
            Self::Curvature => Some(Field::Curvature),
            Self::SurfaceGravity => Some(Field::SurfaceGravity),
            Self::Heating => Some(Field::Heating),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct HorizonSettings {
    pub paint: Paint,
    /// The field's values at the ends of the colour map.
    pub range: Option<[f64; 2]>,
    pub colours: Option<ColourMap>,
    /// Draws the generators' grid faintly over a painted field.
    pub lines: bool,
}

impl Default for HorizonSettings {
    fn default() -> Self {
        Self { paint: Paint::default(), range: None, colours: None, lines: true }
    }
}

/// What the picture shows: light, or one quantity of the lens map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Picture,
    /// How far the tide moves each pixel's source.
    Displacement,
    Shift,
    Winding,
    Cost,
    Constraint,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LightSettings {
    pub view: View,
    /// The view's values at the ends of the colour map.
    pub range: Option<[f64; 2]>,
    /// Whether the frequency shift changes colours.
    pub colour_shift: bool,
    /// Whether the frequency shift changes brightness, which includes the disk's beaming.
    pub brightness_shift: bool,
    /// Whether lensing changes the brightness of stars.
    pub magnification: bool,
    /// Whether the disk and the horizon are seen as they were when the light left them.
    pub travel_time: bool,
}

impl Default for LightSettings {
    fn default() -> Self {
        Self {
            view: View::default(),
            range: None,
            colour_shift: true,
            brightness_shift: true,
            magnification: true,
            travel_time: true,
        }
    }
}

/// Everything in a scene that colours a lens map.
#[derive(Clone, Copy, Debug)]
pub struct Look<'a> {
    pub sky: &'a SkySettings,
    pub disks: [Option<DiskSettings>; 2],
    pub horizon: &'a HorizonSettings,
    pub light: &'a LightSettings,
}

impl Look<'_> {
    pub fn validate(&self) -> Result<()> {
        for angle in self.sky.rotation {
            require_within("sky.rotation", angle, -1e6..=1e6)?;
        }
        require_within("sky.panorama_centre", self.sky.panorama_centre, -360.0..=360.0)?;
        require_within("sky.brightness", self.sky.brightness, BRIGHTNESS)?;
        require_within("sky.star_brightness", self.sky.star_brightness, BRIGHTNESS)?;
        require_within("sky.star_size", self.sky.star_size, 1.0..=8.0)?;
        DISK_KEYS
            .into_iter()
            .zip(self.disks)
            .try_for_each(|(table, disk)| disk.map_or(Ok(()), |disk| disk.validate(table)))?;
        require_rising("horizon.range", self.horizon.range)?;
        require_rising("light.range", self.light.range)
    }

    /// Whether it matters where a ray meets the horizon, and not only that it does.
    pub fn needs_horizon_points(&self) -> bool {
        self.horizon.paint != Paint::Black || self.light.view != View::Picture
    }

    /// Whether shading needs the undeformed hole's lens map too.
    pub fn needs_undeformed(&self) -> bool {
        self.light.view == View::Displacement
    }
}

impl DiskSettings {
    pub fn validate(&self, table: &str) -> Result<()> {
        let (key, Self { inner, outer, .. }) = (|name: &str| format!("{table}.{name}"), *self);
        require_within(&key("inner"), inner, DISK_RADII)?;
        require_within(&key("outer"), outer, DISK_RADII)?;
        if outer < inner + 0.01 {
            return Err(Error::in_key(
                key("outer"),
                format!("must be at least 0.01 above {table}.inner, {inner}, not {outer}"),
            ));
        }
        require_within(&key("temperature"), self.temperature, TEMPERATURES)?;
        require_within(&key("brightness"), self.brightness, BRIGHTNESS)?;
        require_within(&key("turbulence"), self.turbulence, 0.0..=2.0)
    }
}

fn require_rising(key: &str, range: Option<[f64; 2]>) -> Result<()> {
    let Some([low, high]) = range else { return Ok(()) };
    require_within(key, low, -1e9..=1e9)?;
    require_within(key, high, -1e9..=1e9)?;
    if low < high {
        return Ok(());
    }
    Err(Error::in_key(key, format!("must be [low, high] with low below high, not [{low}, {high}]")))
}
