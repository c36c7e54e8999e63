//! The `[tide]` table of a scene.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Moment;
use crate::error::{Error, Result, require_within};
use crate::math::Symmetric;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TideKind {
    None,
    #[default]
    Moments,
    Binary,
    Orbit,
    Table,
}

/// A tensor's components by the names of their indices, such as `xz`.
pub type NamedComponents = BTreeMap<String, f64>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TideSettings {
    pub kind: TideKind,
    /// Terms are kept through this power of 1/R.
    pub order: u32,
    /// Multiplies every moment.
    pub gain: f64,
    /// Where the tide starts to fade and where it is gone; chosen automatically if absent.
    pub fade: Option<[f64; 2]>,
    pub omega: f64,
    #[serde(rename = "E2")]
    pub e2: NamedComponents,
    #[serde(rename = "B2")]
    pub b2: NamedComponents,
    #[serde(rename = "E3")]
    pub e3: NamedComponents,
    #[serde(rename = "B3")]
    pub b3: NamedComponents,
    #[serde(rename = "E4")]
    pub e4: NamedComponents,
    #[serde(rename = "B4")]
    pub b4: NamedComponents,
    /// The companion's mass, for `binary` and `orbit`.
    pub mass: f64,
    /// A `binary`'s closest approach.
    pub separation: f64,
    pub eccentricity: f64,
    /// An `orbit`'s Schwarzschild radial coordinate.
    pub radius: f64,
    pub file: Option<PathBuf>,
}

impl Default for TideSettings {
    fn default() -> Self {
        Self {
            kind: TideKind::default(),
            order: 4,
            gain: 1.0,
            fade: None,
            omega: 0.0,
            e2: NamedComponents::new(),
            b2: NamedComponents::new(),
            e3: NamedComponents::new(),
            b3: NamedComponents::new(),
            e4: NamedComponents::new(),
            b4: NamedComponents::new(),
            mass: 10.0,
            separation: 60.0,
            eccentricity: 0.0,
            radius: 100.0,
            file: None,
        }
    }
}

impl TideSettings {
    pub fn components(&self, moment: Moment) -> &NamedComponents {
        [&self.e2, &self.b2, &self.e3, &self.b3, &self.e4, &self.b4][moment as usize]
    }

    /// The tensor that the scene gives for this moment, before the gain.
    pub fn tensor(&self, moment: Moment) -> Result<Symmetric> {
        let named = self.components(moment);
        Ok(Symmetric::from_independent(moment.rank(), |c| named.get(&c.name(moment.rank())).copied().unwrap_or(0.0)))
    }

    /// Checks each value that the kind uses, alone. The spacetime checks their joint strength.
    pub fn validate(&self) -> Result<()> {
        if !(2..=4).contains(&self.order) {
            return Err(Error::in_key("tide.order", format!("must be 2, 3 or 4, not {}", self.order)));
        }
        require_within("tide.gain", self.gain, -1e12..=1e12)?;
        if let Some([inner, outer]) = self.fade
            && !(inner >= 2.5 && outer >= 1.05 * inner && outer <= 1000.0)
        {
            let rule = "inner must be at least 2.5, and outer between 1.05 × inner and 1000";
            return Err(Error::in_key("tide.fade", format!("[{inner}, {outer}] is no [inner, outer]: {rule}")));
        }
        match self.kind {
            TideKind::None => Ok(()),
            TideKind::Moments => {
                require_within("tide.omega", self.omega, -1.0..=1.0)?;
                Moment::ALL.into_iter().try_for_each(|moment| self.tensor(moment).map(drop))
            }
            TideKind::Binary => self.validate_binary(),
            TideKind::Orbit => self.validate_orbit(),
            TideKind::Table if self.file.is_none() => {
                Err(Error::in_key("tide.file", "a tide of the kind \"table\" needs the name of a CSV file"))
            }
            TideKind::Table => Ok(()),
        }
    }

    fn validate_binary(&self) -> Result<()> {
        require_within("tide.mass", self.mass, 0.0..=1e12)?;
        require_within("tide.separation", self.separation, 0.0..=1e15)?;
        require_within("tide.eccentricity", self.eccentricity, 0.0..=1000.0)?;
        // Closer than this the horizons touch, or the companion passes periapsis faster than light.
        let closest = (1.0 + self.mass) * (1.0 + self.eccentricity).max(2.0);
        if self.separation <= closest {
            let reason = "or the two bodies would touch or outrun light";
            let message = format!("must be more than {closest} for this mass and eccentricity, {reason}");
            return Err(Error::in_key("tide.separation", message));
        }
        Ok(())
    }

    fn validate_orbit(&self) -> Result<()> {
        require_within("tide.mass", self.mass, 1.0..=1e12)?;
        require_within("tide.radius", self.radius, 0.0..=1e15)?;
        if self.radius <= 3.0 * self.mass {
            let ring = 3.0 * self.mass;
            let message = format!("must be more than {ring}: no orbit exists at or inside the light ring, 3 × mass");
            return Err(Error::in_key("tide.radius", message));
        }
        Ok(())
    }
}
