//! One shot's lens map, band by band: as it was kept, or newly traced.

use std::borrow::Cow;

use super::shot::{MapKey, Shot};
use crate::error::Result;
use crate::trace::{LensBand, Ready, Tally, Tracer, Watch};

pub struct KeptMap {
    key: MapKey,
    /// Every eye's, in turn, as far as they have been traced.
    bands: Vec<(LensBand, Tally)>,
}

pub struct MapSource<'a> {
    shot: &'a Shot,
    ready: Ready<'a>,
    kept: Option<&'a mut KeptMap>,
    /// The rays behind the bands so far, kept or new.
    pub tally: Tally,
    pub has_traced: bool,
}

impl<'a> MapSource<'a> {
    /// Reuses the map in `slot` if it is this shot's. If `keeps`, the slot holds this shot's map afterwards.
    pub fn new(tracer: &'a Tracer, shot: &'a Shot, slot: &'a mut Option<KeptMap>, keeps: bool) -> Result<Self> {
        let known = slot.take().filter(|kept| kept.key == shot.key);
        *slot = keeps.then(|| known.unwrap_or_else(|| KeptMap { key: shot.key.clone(), bands: Vec::new() }));
        let ready = tracer.prepare(&shot.course)?;
        Ok(Self { shot, ready, kept: slot.as_mut(), tally: Tally::default(), has_traced: false })
    }

    /// Bands must be asked for in order.
    pub fn band(&mut self, index: usize, watch: Watch<'_>) -> Result<Cow<'_, LensBand>> {
        let mut trace = || -> Result<_> {
            let rows = self.shot.bands();
            let mut lens = self.shot.lens(&self.ready, index / rows.len());
            let band = lens.band(rows[index % rows.len()].clone(), watch)?;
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
        self.shot.require_tide_known(Some(tally))?;
        Ok(band)
    }
}
