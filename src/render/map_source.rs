//! One shot's lens map, band by band: as it was kept, or newly traced.

use std::borrow::Cow;

use super::view_setup::{MapKey, ViewSetup};
use crate::error::Result;
use crate::trace::{LensBand, PreparedTracer, Progress, Tally, Tracer};

pub struct KeptMap {
    key: MapKey,
    /// Every eye's, in turn, as far as they have been traced.
    bands: Vec<(LensBand, Tally)>,
}

pub struct MapSource<'a> {
    view: &'a ViewSetup,
    prepared: PreparedTracer<'a>,
    kept: Option<&'a mut KeptMap>,
    /// The rays behind the bands so far, kept or new.
    pub tally: Tally,
    pub has_traced: bool,
}

impl<'a> MapSource<'a> {
    /// Reuses the map in `slot` if it is this shot's. If `keeps`, the slot holds this shot's map afterwards.
    pub fn new(tracer: &'a Tracer, view: &'a ViewSetup, slot: &'a mut Option<KeptMap>, keeps: bool) -> Result<Self> {
        let known = slot.take().filter(|kept| kept.key == view.key);
        *slot = keeps.then(|| known.unwrap_or_else(|| KeptMap { key: view.key.clone(), bands: Vec::new() }));
        let prepared = tracer.prepare(&view.setup)?;
        Ok(Self { view, prepared, kept: slot.as_mut(), tally: Tally::default(), has_traced: false })
    }

    /// Bands must be asked for in order.
    pub fn band(&mut self, index: usize, progress: Progress<'_>) -> Result<Cow<'_, LensBand>> {
        let mut trace = || -> Result<_> {
            let rows = self.view.bands();
            let mut lens = self.view.lens(&self.prepared, index / rows.len());
            let band = lens.band(rows[index % rows.len()].clone(), progress)?;
            self.has_traced = true;
            Ok((band, lens.tally))
        };
        let (band, tally) = match &mut self.kept {
            None => trace().map(|(band, tally)| (Cow::Owned(band), tally))?,
            Some(kept) => {
                if index == kept.bands.len() {
                    kept.bands.push(trace()?);
                }
                (Cow::Borrowed(&kept.bands[index].0), kept.bands[index].1)
            }
        };
        self.tally = self.tally.joined(tally);
        self.view.require_tide_known(Some(tally))?;
        Ok(band)
    }
}
