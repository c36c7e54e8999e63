//! `camera.frame`: what a pair's camera moves with: a hole, the centre of mass, or a blend.

use std::fmt;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::spacetime::Chart;

/// 0 is the hole, ½ the centre of mass and 1 the companion. A number between two of them blends their coordinates, so
/// that a camera can fly from one to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Anchor(pub f64);

impl Anchor {
    /// The anchor at a fraction `share` of the way from a hole to the centre of mass.
    #[cfg(feature = "viewer")]
    pub fn between(hole: usize, share: f64) -> Self {
        Self(if hole == 0 { share / 2.0 } else { 1.0 - share / 2.0 })
    }

    /// The inverse of [`Self::between`].
    pub fn hole_and_share(self) -> (usize, f64) {
        if self.0 <= 0.5 { (0, 2.0 * self.0) } else { (1, 2.0 - 2.0 * self.0) }
    }

    pub fn named(word: &str) -> Option<Self> {
        Chart::ALL.into_iter().find(|chart| chart.name() == word.replace("center", "centre")).map(Self::from)
    }

    /// Its chart, unless it lies between two.
    pub fn chart(self) -> Option<Chart> {
        Chart::ALL.into_iter().find(|&chart| Self::from(chart) == self)
    }
}

impl From<Chart> for Anchor {
    fn from(chart: Chart) -> Self {
        Self(chart.hole().map_or(0.5, |hole| hole as f64))
    }
}

impl Serialize for Anchor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.chart() {
            Some(chart) => serializer.serialize_str(chart.name()),
            None => serializer.serialize_f64(self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Anchor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnchorVisitor)
    }
}

struct AnchorVisitor;

impl Visitor<'_> for AnchorVisitor {
    type Value = Anchor;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("\"hole\", \"centre\", \"companion\" or a number from 0 to 1")
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<Anchor, E> {
        Anchor::named(word).ok_or_else(|| E::unknown_variant(word, &["hole", "centre", "companion"]))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Anchor, E> {
        Ok(Anchor(number))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Anchor, E> {
        Ok(Anchor(number as f64))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Anchor, E> {
        Ok(Anchor(number as f64))
    }
}
