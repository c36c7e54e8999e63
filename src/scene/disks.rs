//! A scene's disks. In a pair, each ends within its hole's buffer.

use super::Scene;
use crate::error::{Error, Result};
use crate::shade::{DISK_KEYS, DiskSettings};

/// A ray leaves a hole's chart at the buffer's edge, so a disk ends at this share of that.
const REACH: f64 = 0.98;

impl Scene {
    /// Each hole's disk as it was given, with the radius that it must end by.
    fn given_disks(&self) -> [Option<(DiskSettings, f64)>; 2] {
        let reach = |hole| self.tide.buffer_radius(hole).map(|outer| (100.0 * REACH * outer).floor() / 100.0);
        [self.disk.zip(reach(0).or(Some(f64::INFINITY))), self.companion_disk.zip(reach(1))]
    }

    /// The disks that are drawn. Their radii are in units of their own holes' masses.
    pub(crate) fn disks(&self) -> [Option<DiskSettings>; 2] {
        self.given_disks().map(|given| given.map(|(disk, reach)| DiskSettings { outer: disk.outer.min(reach), ..disk }))
    }

    pub(crate) fn disk_radii(&self) -> [Option<[f64; 2]>; 2] {
        self.disks().map(|disk| disk.map(|disk| [disk.inner, disk.outer]))
    }

    pub(super) fn validate_disks(&self) -> Result<()> {
        for (table, disk) in DISK_KEYS.into_iter().zip([self.disk, self.companion_disk]) {
            disk.map_or(Ok(()), |disk| disk.validate(table))?;
        }
        for (table, given) in DISK_KEYS.into_iter().zip(self.given_disks()) {
            if let Some((disk, reach)) = given.filter(|(disk, reach)| disk.inner + 0.1 > *reach) {
                let fault = format!("is {}, but this hole's chart ends at {reach} times its mass", disk.inner);
                return Err(Error::in_key(
                    format!("{table}.inner"),
                    format!("{fault}; lower it, or raise tide.separation"),
                ));
            }
        }
        Ok(())
    }

    /// For each disk that is cut short.
    pub(super) fn disk_warnings(&self) -> impl Iterator<Item = Error> {
        DISK_KEYS.into_iter().zip(self.given_disks()).filter_map(|(table, given)| {
            let (disk, reach) = given.filter(|(disk, reach)| disk.outer > *reach)?;
            let message = format!("is cut from {} to {reach}, where this hole's chart ends", disk.outer);
            Some(Error::in_key(format!("{table}.outer"), message))
        })
    }
}
