//! A finished frame, with what is known of it.

use super::kept_map::Tracing;
use super::stages::Image;
use crate::error::{Error, Result};
use crate::post::{Depth, Format, Output, Overlays, Pixels};
use crate::spacetime::Spacetime;
use crate::spacetime::validity::Validity;

pub struct Rendered {
    /// One for each target.
    pub images: Vec<Image>,
    /// They have been drawn on all the images but those for a window, and those of linear light.
    pub overlays: Overlays,
    pub tracing: Tracing,
    /// How long all that follows the tracing took.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code, reason = "only the viewer's pacing asks"))]
    pub shading_time: std::time::Duration,
    /// Those of the first instant.
    pub spacetime: Spacetime,
    pub camera_event: [f64; 4],
    /// What was left out of the sky's files, or assumed of them.
    pub sky_notes: Vec<String>,
    pub(super) is_black: bool,
    /// Why the GPU had to be opened again, if it did.
    pub(super) reset: Option<Error>,
}

impl Rendered {
    /// The depth must have been a target.
    pub fn pixels(&self, depth: Depth) -> &Pixels {
        let pixels = self.images.iter().find_map(|image| match image {
            Image::Pixels(pixels) if pixels.depth() == depth => Some(pixels),
            _ => None,
        });
        pixels.expect("a frame is only asked for the pixels that it was made for")
    }

    /// Writes a whole file. A PNG carries `scene`.
    pub fn encode(&self, format: Format, scene: &str, out: &mut dyn Output) -> Result<()> {
        format.encode(self.pixels(format.depth()), &self.overlays, scene, out)
    }

    /// Where the approximation stands for this picture. This takes a few milliseconds.
    pub fn validity(&self) -> Validity {
        Validity::new(&self.spacetime, self.camera_event)
    }

    /// What a user should know before trusting the picture.
    pub fn warnings(&self) -> Vec<String> {
        let (failed, rays) = (self.tracing.tally.failed_rays, self.tracing.tally.rays);
        let failures =
            format!("{failed} of {rays} rays could not be followed to their end, and are marked in the picture");
        let black = "the picture is wholly black: the camera sees only the shadow, or nothing gives light";
        let reset = |error| format!("{error}. It was opened again, and now gets its work in smaller slices");
        let own =
            [(failed > 0).then_some(failures), self.is_black.then(|| black.into()), self.reset.as_ref().map(reset)];
        [self.sky_notes.clone(), self.validity().warnings(), own.into_iter().flatten().collect()].concat()
    }
}
