//! The celestial systems of axes, and a catalogue's place on a panorama.

use glam::{DMat3, DVec3};

use crate::shade::settings::{PanoramaAxes, SkySettings};

/// Its columns are the equatorial axes of J2000 on galactic axes.
pub const TO_GALACTIC: DMat3 = DMat3::from_cols(
    DVec3::new(-0.054_875_560, 0.494_109_428, -0.867_666_149),
    DVec3::new(-0.873_437_090, -0.444_829_630, -0.198_076_373),
    DVec3::new(-0.483_835_016, 0.746_982_244, 0.455_983_776),
);

/// The ecliptic's tilt to the equator of J2000, in degrees.
const OBLIQUITY: f64 = 23.439_279;

/// The rotation from a catalogue's equatorial axes to those of the diffuse light behind it.
pub fn of_catalogue(settings: &SkySettings) -> DMat3 {
    if settings.panorama.is_none() {
        return TO_GALACTIC;
    }
    let to_map = match settings.panorama_axes {
        PanoramaAxes::Equatorial => DMat3::IDENTITY,
        PanoramaAxes::Galactic => TO_GALACTIC,
        PanoramaAxes::Ecliptic => DMat3::from_rotation_x(-OBLIQUITY.to_radians()),
    };
    DMat3::from_rotation_z(-settings.panorama_centre.to_radians()) * to_map
}
