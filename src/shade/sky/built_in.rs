//! The built-in sky, on galactic axes: Gaia's Milky Way, the real bright stars, and invented faint ones.

use std::io::Cursor;

use glam::{Vec2, Vec3A};
use image::codecs::jpeg::JpegDecoder;
use image::codecs::png::PngDecoder;
use image::{DynamicImage, RgbImage};
use rayon::prelude::*;

use super::axes::TO_GALACTIC;
use super::catalogue::{flux_of, star};
use crate::error::{Error, Result};
use crate::shade::cube::CubeMap;
use crate::shade::cube_faces::{centre_of, direction_at};
use crate::shade::numerics::{exp2, hash, log2};
use crate::shade::star_field::Star;

/// Degrees about x, y and z that slant the Galaxy and put its bulge to the upper right of +y.
pub const POSE: [f64; 3] = [-28.0, -12.0, 72.0];

const FACES: [&[u8]; 6] = [
    include_bytes!("../../../assets/sky/milky-way-centre.jpg"),
    include_bytes!("../../../assets/sky/milky-way-anticentre.jpg"),
    include_bytes!("../../../assets/sky/milky-way-cygnus.jpg"),
    include_bytes!("../../../assets/sky/milky-way-vela.jpg"),
    include_bytes!("../../../assets/sky/milky-way-north.jpg"),
    include_bytes!("../../../assets/sky/milky-way-south.jpg"),
];
/// The light for which a face's brightest code stands. Light goes as the cube of the code.
const PEAK: f32 = 2.3;

const BRIGHT_STARS: &str = include_str!("../../../assets/sky/bright-stars.csv");
const FAINT_STARS: f32 = 200_000.0;
/// The bright stars are nearly complete to this magnitude, and number this many there.
const COMPLETE: (f64, f32) = (6.5, 8400.0);
/// The number of faint stars brighter than a flux falls as this power of it.
const COUNT_SLOPE: f32 = 1.1;
/// How many lie in each cell of a grid on the cube's faces. A table, because a count that was computed would depend on
/// the platform's rounding, and each star's place depends on the number of stars before it.
const FAINT_COUNTS: &[u8] = include_bytes!("../../../assets/sky/faint-star-counts.png");
/// Invented temperatures start at so many kelvin. A linear and a cubic term each add up to so many octaves.
const COOLEST: f32 = 3600.0;
const WARMING: f32 = 1.1;

pub fn milky_way() -> Result<CubeMap> {
    // `image::load_from_memory` would compile every format's decoder a second time.
    let decode = |bytes| JpegDecoder::new(Cursor::new(bytes)).and_then(DynamicImage::from_decoder);
    let faces = FACES.par_iter().map(|&bytes| decode(bytes).map(DynamicImage::into_rgb8).map_err(Error::failure));
    let faces: Vec<RgbImage> = faces.collect::<Result<_>>()?;
    let sides = std::array::from_fn(|face| faces[face].width() as usize);
    let light: [f32; 256] = std::array::from_fn(|code| PEAK * (code as f32 / 255.0).powi(3));
    Ok(CubeMap::new(sides, |face, column, row| {
        let codes = &faces[face].as_raw()[3 * (row * sides[face] + column)..][..3];
        Vec3A::new(light[usize::from(codes[0])], light[usize::from(codes[1])], light[usize::from(codes[2])])
    }))
}

pub fn stars() -> Result<Vec<Star>> {
    let bright = BRIGHT_STARS.lines().skip(1).zip(0..).map(|(line, index)| {
        let mut cells = line.split(',').map(str::parse::<f64>).map(Result::ok);
        let [ra, dec, magnitude, temperature] = std::array::from_fn(|_| cells.next().flatten());
        let [ra, dec, magnitude] = [ra, dec, magnitude].map(Option::unwrap_or_default);
        let log2_temperature =
            temperature.map_or_else(|| invented_log2_temperature(uniform(index, 4)), |kelvin| kelvin.log2() as f32);
        star(ra, dec, magnitude, log2_temperature, &TO_GALACTIC)
    });
    Ok(bright.chain(faint_stars()?).collect())
}

/// A repeatable number between 0 and 1, one of eight for each star.
fn uniform(star: u32, draw: u32) -> f32 {
    ((hash(star * 8 + draw + 1) >> 8) as f32 + 0.5) / 16_777_216.0
}

/// Orange giants and blue-white stars, as the eye finds them, with fewer between.
fn invented_log2_temperature(chance: f32) -> f32 {
    log2(COOLEST) + WARMING * chance + WARMING * chance.powi(3)
}

fn faint_stars() -> Result<Vec<Star>> {
    let counts =
        PngDecoder::new(Cursor::new(FAINT_COUNTS)).and_then(DynamicImage::from_decoder).map_err(Error::failure)?;
    let (side, brightest, mut stars) = (counts.width() as usize, flux_of(COMPLETE.0), Vec::new());
    for (cell, &count) in counts.as_bytes().iter().enumerate() {
        let (face, centre) = (cell / (side * side), centre_of(cell % side, cell / side % side, side));
        for _ in 0..count {
            let draw = |which: u32| uniform(stars.len() as u32, which);
            let direction = direction_at(face, centre + (Vec2::new(draw(0), draw(1)) - 0.5) / side as f32).normalize();
            let flux = brightest * exp2(-log2(1.0 + draw(2) * FAINT_STARS / COMPLETE.1) / COUNT_SLOPE);
            stars.push(Star { direction, flux, log2_temperature: invented_log2_temperature(draw(3)) });
        }
    }
    Ok(stars)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_as_many_faint_stars_as_in_the_first_release_and_they_crowd_the_galactic_plane() {
        let stars = faint_stars().unwrap();
        let in_band = |sine: std::ops::Range<f32>| stars.iter().filter(|star| sine.contains(&star.direction.z)).count();
        assert_eq!(stars.len(), 199_979);
        assert!(in_band(-0.1..0.1) > 2 * in_band(0.8..1.0));
    }
}
