//! The link that restores what is on the screen.

use super::App;
use crate::error::Result;
use crate::scene::Link;

impl App {
    /// Only a page has an address to link to.
    pub fn address(&self) -> Result<String> {
        let (shape, ray) = self.layout.figures.cards();
        let (scene, step, presents) = (Some(self.scene().clone()), self.session.linked_step(), self.layout.presents);
        let link = Link { scene, step, shape, ray, presents, is_kiosk: self.kiosk.is_some() };
        link.address(self.layout.page.as_ref().map_or("", |page| &page.address))
    }
}
