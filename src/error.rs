//! The one error type, which tells bad input from every other failure.

use std::fmt;

/// The result of anything in tidelens that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A scene, file or argument is wrong. The command line exits with 2.
    Input,
    /// The machine failed us: a driver, a disk, another program. The command line exits with 1.
    Failure,
    /// The work was stopped on request.
    Cancelled,
}

/// A message that names its cause, for a person to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// The file and line, or the flag, where the fault lies.
    place: Option<String>,
    key: Option<String>,
    message: String,
}

impl Error {
    fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, place: None, key: None, message: message.to_string() }
    }

    pub(crate) fn input(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn failure(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Failure, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "stopped before the end")
    }

    /// Bad input in one scene key, such as `camera.fov`. The scene later adds the key's line.
    pub(crate) fn in_key(key: impl Into<String>, message: impl fmt::Display) -> Self {
        Self { key: Some(key.into()), ..Self::input(message) }
    }

    /// Says where the fault lies, unless that is known already.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.place.get_or_insert_with(|| place.to_string());
        self
    }

    pub(crate) fn with_key(self, key: &str) -> Self {
        Self { key: Some(key.into()), ..self }
    }

    /// Adds a circumstance to the message, in brackets.
    pub(crate) fn noting(self, circumstance: impl fmt::Display) -> Self {
        Self { message: format!("{} ({circumstance})", self.message), ..self }
    }

    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The scene key to change, such as `camera.fov`, where one is to blame.
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for prefix in [&self.place, &self.key].into_iter().flatten() {
            write!(out, "{prefix}: ")?;
        }
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Refuses a scene value outside `range`, and so also NaN.
pub(crate) fn require_within(key: &str, value: f64, range: std::ops::RangeInclusive<f64>) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let [low, high, value] = [*range.start(), *range.end(), value].map(short_number);
    Err(Error::in_key(key, format!("must be between {low} and {high}, not {value}")))
}

fn short_number(value: f64) -> String {
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}
