//! The credit and licence of other people's work that a picture shows.

use crate::shade::{Look, SkyKind, View};

/// Its texts are ASCII with nothing that XML escapes, so every file format takes them as they are.
#[derive(Debug, PartialEq, Eq)]
pub struct Credit {
    /// One line, short enough to draw on a picture.
    pub line: &'static str,
    pub owner: &'static str,
    pub licence_url: &'static str,
}

pub const MILKY_WAY: Credit = Credit {
    line: "Milky Way: ESA/Gaia/DPAC, CC BY-SA 3.0 IGO, adapted",
    owner: "ESA/Gaia/DPAC",
    licence_url: "https://creativecommons.org/licenses/by-sa/3.0/igo/",
};

impl Credit {
    /// The credit that a picture with this look must carry, if any.
    pub fn of(Look { sky, light, .. }: Look<'_>) -> Option<&'static Self> {
        let is_built_in = sky.kind == SkyKind::Stars && sky.panorama.is_none();
        (is_built_in && sky.brightness > 0.0 && light.view == View::Picture).then_some(&MILKY_WAY)
    }

    /// For a file's copyright field. The licence asks for a link to its text.
    pub fn notice(&self) -> String {
        format!("{} ({})", self.line, self.licence_url)
    }
}
