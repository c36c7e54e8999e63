//! What a back end does for a frame. The work is asynchronous, so that whoever asks for it chooses whether to block.

use std::borrow::Cow;
use std::sync::Arc;

use super::view_setup::ViewSetup;
use crate::camera::Viewport;
use crate::error::Result;
use crate::lens::{BandRows, Sampling, Tally};
use crate::platform::Instant;
use crate::post::{Depth, FilmSettings, Pixels};
use crate::progress::Progress;
use crate::shade::{Blend, Shading};
use crate::trace::Hit;

/// What is made of a frame's light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Pixels(Depth),
    /// A picture for a window, with no overlays: a texture of this format on the window's own device, or else 8-bit pixels.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code, reason = "only the viewer has a window"))]
    Screen(Option<wgpu::TextureFormat>),
}

impl Target {
    pub(super) fn depth(self) -> Depth {
        if let Self::Pixels(depth) = self { depth } else { Depth::Eight }
    }
}

pub enum Image {
    Pixels(Pixels),
    #[cfg_attr(not(feature = "viewer"), expect(dead_code, reason = "only the viewer has a window"))]
    Texture(Arc<wgpu::Texture>),
}

/// Where a band's hits come from.
pub enum Rays<'a, Band> {
    Traced(&'a ViewSetup, &'a crate::camera::Eye),
    /// A whole coarser map, with its viewport and the one to enlarge it to.
    Enlarged(&'a Band, [&'a Viewport; 2]),
}

pub trait Stages {
    /// A band of a lens map.
    type Band;
    /// A band's linear light, and a whole picture's.
    type BandLight;
    type Light;

    /// The clock by which the stages are timed.
    fn clock(&self) -> Instant {
        Instant::now()
    }

    async fn lens_band(
        &mut self,
        rays: Rays<'_, Self::Band>,
        sampling: Sampling,
        rows: BandRows,
        progress: Progress<'_>,
    ) -> Result<(Self::Band, Tally)>;

    async fn own_hits<'a>(&mut self, band: &'a Self::Band) -> Result<Cow<'a, [Hit]>>;

    fn no_light(&mut self, viewport: Viewport, eyes: usize) -> Self::Light;

    fn band_light(&mut self, rows: &BandRows) -> Self::BandLight;

    /// Shades a band, given with the undeformed hole's if that is needed.
    async fn shade(
        &mut self,
        shading: &Shading,
        bands: (&Self::Band, Option<&Self::Band>),
        blend: &Blend,
        light: &mut Self::BandLight,
        progress: Progress<'_>,
    ) -> Result<()>;

    /// Adds an eye's next band.
    async fn push(&mut self, light: &mut Self::Light, eye: usize, rows: &BandRows, band: Self::BandLight)
    -> Result<()>;

    async fn finish(
        &mut self,
        light: &Self::Light,
        film: &FilmSettings,
        target: Target,
        progress: Progress<'_>,
    ) -> Result<Image>;
}
