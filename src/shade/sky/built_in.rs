//! The built-in sky, on galactic axes: Gaia's Milky Way, the real bright stars, and invented faint ones.

use glam::{Vec2, Vec3A};
use image::{ImageFormat, RgbImage};
use rayon::prelude::*;

use super::axes::TO_GALACTIC;
use super::catalogue::{flux_of, star};
use crate::error::{Error, Result};
use crate::shade::black_body::LUMINANCE;
use crate::shade::cube::CubeMap;
use crate::shade::cube_faces::{centre_of, direction_at, solid_angle};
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
/// Their density is this floor plus the square root of the Milky Way's luminance, read at this mip level.
const DENSITY_FLOOR: f32 = 0.06;
const DENSITY_LEVEL: f32 = 4.0;
/// Invented temperatures start at so many kelvin. A linear and a cubic term each add up to so many octaves.
const COOLEST: f32 = 3600.0;
const WARMING: f32 = 1.1;

pub fn milky_way() -> Result<CubeMap> {
    let decode =
        |bytes: &&[u8]| image::load_from_memory_with_format(bytes, ImageFormat::Jpeg).map(|face| face.into_rgb8());
    let faces: Vec<RgbImage> = FACES.par_iter().map(decode).collect::<Result<_, _>>().map_err(Error::failure)?;
    let sides = std::array::from_fn(|face| faces[face].width() as usize);
    let light: [f32; 256] = std::array::from_fn(|code| PEAK * (code as f32 / 255.0).powi(3));
    Ok(CubeMap::new(sides, |face, column, row| {
        let codes = &faces[face].as_raw()[3 * (row * sides[face] + column)..][..3];
        Vec3A::new(light[usize::from(codes[0])], light[usize::from(codes[1])], light[usize::from(codes[2])])
    }))
}

pub fn stars(milky_way: &CubeMap) -> Vec<Star> {
    let bright = BRIGHT_STARS.lines().skip(1).zip(0..).map(|(line, index)| {
        let mut cells = line.split(',').map(str::parse::<f64>).map(Result::ok);
        let [ra, dec, magnitude, temperature] = std::array::from_fn(|_| cells.next().flatten());
        let [ra, dec, magnitude] = [ra, dec, magnitude].map(Option::unwrap_or_default);
        let log2_temperature =
            temperature.map_or_else(|| invented_log2_temperature(uniform(index, 4)), |kelvin| kelvin.log2() as f32);
        star(ra, dec, magnitude, log2_temperature, &TO_GALACTIC)
    });
    bright.chain(faint_stars(milky_way)).collect()
}

/// A repeatable number between 0 and 1, one of eight for each star.
fn uniform(star: u32, draw: u32) -> f32 {
    ((hash(star * 8 + draw + 1) >> 8) as f32 + 0.5) / 16_777_216.0
}

/// Orange giants and blue-white stars, as the eye finds them, with fewer between.
fn invented_log2_temperature(chance: f32) -> f32 {
    log2(COOLEST) + WARMING * chance + WARMING * chance.powi(3)
}

/// Scatters stars more thickly where the Milky Way is bright, so that they keep out of its dust lanes.
fn faint_stars(milky_way: &CubeMap) -> Vec<Star> {
    const SIDE: usize = 96;
    let patch = |index: usize| (index / (SIDE * SIDE), centre_of(index % SIDE, index / SIDE % SIDE, SIDE));
    let share = |(face, place): (usize, Vec2)| {
        let light = milky_way.trilinear(direction_at(face, place), DENSITY_LEVEL).dot(LUMINANCE.as_vec3().into());
        (DENSITY_FLOOR + light.sqrt()) * solid_angle(place, SIDE)
    };
    let shares: Vec<f32> = (0..6 * SIDE * SIDE).map(patch).map(share).collect();
    let scale = FAINT_STARS / shares.iter().sum::<f32>();
    let (mut stars, brightest) = (Vec::new(), flux_of(COMPLETE.0));
    for (index, share) in shares.into_iter().enumerate() {
        let (face, centre) = patch(index);
        // A Poisson process: arrivals with exponential gaps, until their sum passes the patch's expected count.
        let gap = |arrival: u32| -log2(uniform(index as u32 * 256 + arrival, 5)) * std::f32::consts::LN_2;
        let (mut spent, mut arrival) = (gap(0), 0);
        while spent < share * scale {
            let draw = |which: u32| uniform(stars.len() as u32, which);
            let direction = direction_at(face, centre + (Vec2::new(draw(0), draw(1)) - 0.5) / SIDE as f32).normalize();
            let flux = brightest * exp2(-log2(1.0 + draw(2) * FAINT_STARS / COMPLETE.1) / COUNT_SLOPE);
            stars.push(Star { direction, flux, log2_temperature: invented_log2_temperature(draw(3)) });
            arrival += 1;
            spent += gap(arrival);
        }
    }
    stars
}
