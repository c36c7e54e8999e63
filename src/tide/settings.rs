//! The `[tide]` table of a scene.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::components::{ROUNDING, assemble, largest_magnitude};
use super::pair::{Masses, buffer_radii};
use super::{Moment, Smoothing};
use crate::error::{Error, Result, require_within};
use crate::math::Symmetric;
use crate::math::tensor::Component;

/// A pair's matching is fair from about 14 times its total mass, and is refused within this many.
const CLOSEST_PAIR: f64 = 10.0;
/// Beyond this many times the lighter mass, single precision no longer finds that hole from the other.
const WIDEST_PAIR: f64 = 1e5;
/// A pair's relative speed, beyond which its post-Newtonian orbit means little.
const FASTEST_PAIR: f64 = 0.6;
/// A scene that holds its table must still fit in a scene file.
const MOST_ROW_MEGABYTES: usize = 14;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TideKind {
    None,
    #[default]
    Moments,
    Binary,
    Pair,
    Orbit,
    Table,
}

impl TideKind {
    pub const ALL: [Self; 6] = [Self::None, Self::Moments, Self::Binary, Self::Pair, Self::Orbit, Self::Table];

    /// The keys of `[tide]` that this kind reads, besides those that all kinds share.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::None => &[],
            Self::Moments => &["omega", "E2", "B2", "E3", "B3", "E4", "B4"],
            Self::Binary | Self::Pair => &["mass", "separation", "eccentricity"],
            Self::Orbit => &["mass", "radius"],
            Self::Table => &["file", "rows", "smoothing"],
        }
    }

    /// The keys of `[tide]` that only other kinds read.
    pub fn unused_keys(self) -> Vec<&'static str> {
        let mut keys: Vec<_> = Self::ALL.iter().flat_map(|kind| kind.keys()).copied().collect();
        keys.retain(|key| !self.keys().contains(key));
        keys.sort_unstable();
        keys.dedup();
        keys
    }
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
    #[serde(rename = "E2", skip_serializing_if = "BTreeMap::is_empty")]
    pub e2: NamedComponents,
    #[serde(rename = "B2", skip_serializing_if = "BTreeMap::is_empty")]
    pub b2: NamedComponents,
    #[serde(rename = "E3", skip_serializing_if = "BTreeMap::is_empty")]
    pub e3: NamedComponents,
    #[serde(rename = "B3", skip_serializing_if = "BTreeMap::is_empty")]
    pub b3: NamedComponents,
    #[serde(rename = "E4", skip_serializing_if = "BTreeMap::is_empty")]
    pub e4: NamedComponents,
    #[serde(rename = "B4", skip_serializing_if = "BTreeMap::is_empty")]
    pub b4: NamedComponents,
    /// The companion's mass, for `binary`, `pair` and `orbit`.
    pub mass: f64,
    /// The closest approach of a `binary` or a `pair`.
    pub separation: f64,
    pub eccentricity: f64,
    /// An `orbit`'s Schwarzschild radial coordinate.
    pub radius: f64,
    pub file: Option<PathBuf>,
    /// A table's text, in place of its file.
    pub rows: Option<String>,
    pub smoothing: Smoothing,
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
            rows: None,
            smoothing: Smoothing::default(),
        }
    }
}

impl TideSettings {
    pub fn components(&self, moment: Moment) -> &NamedComponents {
        [&self.e2, &self.b2, &self.e3, &self.b3, &self.e4, &self.b4][moment as usize]
    }

    pub fn components_mut(&mut self, moment: Moment) -> &mut NamedComponents {
        let all = [&mut self.e2, &mut self.b2, &mut self.e3, &mut self.b3, &mut self.e4, &mut self.b4];
        all.into_iter().nth(moment as usize).expect("there are six moments")
    }

    /// The tensor that the scene gives for this moment, before the gain.
    pub fn tensor(&self, moment: Moment) -> Result<Symmetric> {
        let (named, rank) = (self.components(moment), moment.rank());
        let key = |indices: &str| format!("tide.{}.{indices}", moment.name());
        let mut given = Vec::new();
        for (indices, &value) in named {
            let Some(component) = Component::parse(indices, rank) else {
                let example = Component { y: 1, z: 0 }.name(rank);
                let message = format!("there is no such component; it needs {rank} of x, y and z, such as {example}");
                return Err(Error::in_key(key(indices), message));
            };
            require_within(&key(indices), value, -1e6..=1e6)?;
            given.push((component, value));
        }
        let scale = largest_magnitude(named.values());
        let key_at = |index| key(named.keys().nth(index).map_or("", String::as_str));
        assemble(rank, &given, ROUNDING * scale).map_err(|(index, why)| Error::in_key(key_at(index), why))
    }

    /// Keeps only the independent components of each valid tensor, under their usual names, so each can change alone.
    pub fn tidy_components(&mut self) {
        for moment in Moment::ALL {
            let Ok(tensor) = self.tensor(moment) else { continue };
            let (named, rank) = (self.components_mut(moment), moment.rank());
            let given = named.keys().filter_map(|indices| Component::parse(indices, rank));
            *named = given.filter(|component| component.z < 2).map(|c| (c.name(rank), tensor[c])).collect();
        }
    }

    /// Checks each value that the kind uses, by itself. The spacetime checks their joint strength.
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
            TideKind::Pair => self.validate_pair(),
            TideKind::Orbit => self.validate_orbit(),
            TideKind::Table if self.rows.is_some() && self.file.is_some() => {
                Err(Error::in_key("tide.rows", "holds a table, and tide.file names another; keep one of them"))
            }
            TideKind::Table if self.rows.as_ref().is_some_and(|rows| rows.len() > MOST_ROW_MEGABYTES << 20) => {
                Err(Error::in_key(
                    "tide.rows",
                    format!("may hold {MOST_ROW_MEGABYTES} MB; thin the rows, or give them in tide.file"),
                ))
            }
            TideKind::Table if self.file.is_none() && self.rows.is_none() => {
                Err(Error::in_key("tide.file", "a tide of the kind \"table\" needs the name of a CSV file"))
            }
            TideKind::Table => self.smoothing.validate(),
        }
    }

    /// Closer than this a binary's horizons touch, or the companion passes periapsis faster than light. A pair is no
    /// longer matched well, or is too fast.
    pub fn least_separation(&self) -> f64 {
        let (least, speed) = if self.kind == TideKind::Pair { (CLOSEST_PAIR, FASTEST_PAIR) } else { (2.0, 1.0) };
        (1.0 + self.mass) * ((1.0 + self.eccentricity) / (speed * speed)).max(least)
    }

    pub fn greatest_separation(&self) -> f64 {
        if self.kind == TideKind::Pair { WIDEST_PAIR * self.mass.min(1.0) } else { 1e15 }
    }

    /// The mass of the second hole, if the kind is `pair`.
    pub fn pair_mass(&self) -> Option<f64> {
        (self.kind == TideKind::Pair).then_some(self.mass)
    }

    /// The outer radius of the buffer round one hole of a pair, in units of its own mass.
    pub fn buffer_radius(&self, hole: usize) -> Option<f64> {
        Some(buffer_radii(Masses([1.0, self.pair_mass()?]), self.separation, hole)[1])
    }

    fn validate_pair(&self) -> Result<()> {
        require_within("tide.mass", self.mass, 1e-3..=1e3)?;
        require_within("tide.eccentricity", self.eccentricity, 0.0..=20.0)?;
        if self.gain != 1.0 {
            let reason = "a pair's tide is what its holes raise; to exaggerate one, use kind = \"binary\"";
            return Err(Error::in_key("tide.gain", format!("must be 1, not {}: {reason}", self.gain)));
        }
        if self.order != 4 {
            let reason = "a pair is matched to the paper's whole metric";
            return Err(Error::in_key("tide.order", format!("must be 4, not {}: {reason}", self.order)));
        }
        let (least, greatest, given) = (self.least_separation(), self.greatest_separation(), self.separation);
        let fault = if given > greatest {
            format!("at most {greatest} for this mass, not {given}: single precision would lose the lighter hole")
        } else if given >= least * (1.0 - 1e-12) {
            return Ok(());
        } else {
            let least = (least * 1e3 - 1e-6).ceil() / 1e3;
            let reason = "closer holes are too fast and too deformed to be matched";
            format!("at least {least} for this mass and eccentricity, not {given}: {reason}")
        };
        Err(Error::in_key("tide.separation", format!("must be {fault}")))
    }

    fn validate_binary(&self) -> Result<()> {
        require_within("tide.mass", self.mass, 0.0..=1e12)?;
        require_within("tide.separation", self.separation, 0.0..=1e15)?;
        require_within("tide.eccentricity", self.eccentricity, 0.0..=1000.0)?;
        let closest = self.least_separation();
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
