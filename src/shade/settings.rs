//! The `[sky]`, `[disk]`, `[horizon]` and `[light]` tables of a scene.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::error::Result;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SkyKind {
    #[default]
    Stars,
    Grid,
    Black,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SkySettings {
    pub kind: SkyKind,
    pub panorama: Option<PathBuf>,
    pub catalogue: Option<PathBuf>,
    pub rotation: [f64; 3],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DiskSettings {
    pub inner: f64,
    pub outer: f64,
}

impl Default for DiskSettings {
    fn default() -> Self {
        Self { inner: 6.0, outer: 14.0 }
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct HorizonSettings {
    pub paint: Paint,
    pub range: Option<[f64; 2]>,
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LightSettings {
    pub view: View,
}

/// Everything in a scene that colours a lens map.
#[derive(Clone, Copy, Debug)]
pub struct Look<'a> {
    pub sky: &'a SkySettings,
    pub disk: Option<&'a DiskSettings>,
    pub horizon: &'a HorizonSettings,
    pub light: &'a LightSettings,
}

impl Look<'_> {
    pub fn validate(&self) -> Result<()> {
        Ok(())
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
