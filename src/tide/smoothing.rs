//! The key `tide.smoothing`: `"auto"`, `"off"` or a number.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use toml::Value;

use crate::error::{Result, require_within};

/// How closely the tide follows a table's rows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Smoothing {
    /// To within the rounding and the noise that the table shows.
    #[default]
    Auto,
    /// Exactly.
    Off,
    /// To within this share of each moment's largest value, or the table's own scatter if that is more.
    Within(f64),
}

impl Smoothing {
    pub fn validate(self) -> Result<()> {
        if let Self::Within(share) = self { require_within("tide.smoothing", share, 0.0..=1.0) } else { Ok(()) }
    }
}

impl Serialize for Smoothing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Auto => serializer.serialize_str("auto"),
            Self::Off => serializer.serialize_str("off"),
            Self::Within(share) => serializer.serialize_f64(share),
        }
    }
}

impl<'de> Deserialize<'de> for Smoothing {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
        match (value.as_str(), value.as_bool(), number) {
            (Some("auto"), ..) | (_, Some(true), _) => Ok(Self::Auto),
            (Some("off"), ..) | (_, Some(false), _) | (.., Some(0.0)) => Ok(Self::Off),
            (.., Some(share)) => Ok(Self::Within(share)),
            _ => Err(D::Error::custom(format!("must be \"auto\", \"off\" or a number, not {value}"))),
        }
    }
}
