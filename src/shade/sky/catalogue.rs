//! Star catalogues: right ascension, declination, magnitude and colour.

use std::ops::RangeInclusive;
use std::path::Path;

use glam::{DMat3, DVec2, DVec3};

use crate::error::{Error, Result, require_within};
use crate::files::{Column, Rows};
use crate::shade::black_body::LOG2_WHITE;
use crate::shade::settings::TEMPERATURES;
use crate::shade::star_field::Star;

/// With their aprons and levels, this many stars fit the smallest storage buffer that a GPU may offer.
const MOST_STARS: usize = 4_000_000;
/// The flux of magnitude 0: light times solid angle.
const ZERO_POINT: f64 = 2.4e-4;

/// Its columns are the equatorial axes of J2000 on galactic axes.
const TO_GALACTIC: DMat3 = DMat3::from_cols(
    DVec3::new(-0.054_875_560, 0.494_109_428, -0.867_666_149),
    DVec3::new(-0.873_437_090, -0.444_829_630, -0.198_076_373),
    DVec3::new(-0.483_835_016, 0.746_982_244, 0.455_983_776),
);

const COLUMNS: [Column<'static>; 8] = [
    Column { names: &["ra", "raj2000", "ra_icrs", "right_ascension"], optional: true },
    Column { names: &["ra_hours"], optional: true },
    Column {
        names: &["dec", "dec_deg", "dedeg", "de", "dej2000", "decj2000", "de_icrs", "declination"],
        optional: false,
    },
    Column { names: &["mag", "vmag", "magnitude", "v", "phot_g_mean_mag", "gmag"], optional: false },
    Column { names: &["temperature", "teff", "teff_gspphot"], optional: true },
    Column { names: &["b-v", "ci", "colour_index", "color_index"], optional: true },
    Column { names: &["ra_rad"], optional: true },
    Column { names: &["ra_deg", "ra_degrees"], optional: true },
];

pub fn flux_of(magnitude: f64) -> f32 {
    (ZERO_POINT * 10_f64.powf(-0.4 * magnitude)) as f32
}

/// `ra` and `dec` are in degrees.
pub fn star(ra: f64, dec: f64, magnitude: f64, log2_temperature: f32, galactic: bool) -> Star {
    let [ra, dec] = [ra, dec].map(|angle| DVec2::from_angle(angle.to_radians()));
    let direction = (ra * dec.x).extend(dec.y);
    let direction = if galactic { TO_GALACTIC * direction } else { direction };
    Star { direction: direction.as_vec3().into(), flux: flux_of(magnitude), log2_temperature }
}

/// The black body that has this B − V (Ballesteros, 2012). The formula has a pole just beyond the bluest stars.
fn temperature_of(colour_index: f64) -> f64 {
    let index = 0.92 * colour_index.max(-0.4);
    4600.0 * (1.0 / (index + 1.7) + 1.0 / (index + 0.62))
}

/// None for an empty cell.
fn checked(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<Option<f64>> {
    if value.is_nan() { Ok(None) } else { require_within(name, value, range).map(|()| Some(value)) }
}

fn star_of(row: &[f64], galactic: bool) -> Result<Star> {
    let degrees = checked("ra_rad", row[6], -7.0..=7.0)?.map(f64::to_degrees);
    let degrees = degrees.or(checked("ra_hours", row[1], 0.0..=24.0)?.map(|hours| 15.0 * hours));
    let ra = degrees.or(checked("ra_deg", row[7], -360.0..=360.0)?).or(checked("ra", row[0], -360.0..=360.0)?);
    let ra = ra.ok_or_else(|| Error::input("no right ascension: give a column `ra` in degrees, or `ra_hours`"))?;
    require_within("dec", row[2], -90.0..=90.0)?;
    require_within("mag", row[3], -30.0..=40.0)?;
    let from_index = checked("b-v", row[5], -1.0..=6.0)?.map(temperature_of);
    let temperature = checked("temperature", row[4], TEMPERATURES)?.or(from_index);
    Ok(star(ra, row[2], row[3], temperature.map_or(LOG2_WHITE, |kelvin| kelvin.log2() as f32), galactic))
}

pub fn read(path: &Path, galactic: bool) -> Result<Vec<Star>> {
    let rows = Rows::read(path, &COLUMNS)?;
    let refuse = |message: String| Err(Error::input(message).at(path.display()));
    let count = rows.iter().len();
    if !(1..=MOST_STARS).contains(&count) {
        return refuse(format!("a catalogue holds from 1 to {MOST_STARS} stars, not {count}"));
    }
    // Hours read as degrees would squeeze the whole sky into one strip, from pole to pole.
    let all_small =
        rows.iter().all(|row| (0.0..=24.0).contains(&row[0]) && [1, 6, 7].iter().all(|&unit| row[unit].is_nan()));
    let has_declination = |side: f64| rows.iter().any(|row| row[2] * side > 30.0);
    if all_small && count >= 10 && has_declination(1.0) && has_declination(-1.0) {
        let remedy = "name the column `ra_hours` or `ra_deg`";
        return refuse(format!("every right ascension is between 0 and 24, which looks like hours; {remedy}"));
    }
    rows.iter()
        .enumerate()
        .map(|(index, row)| star_of(row, galactic).map_err(|error| error.at(rows.place(index))))
        .collect()
}
