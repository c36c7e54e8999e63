//! How far an interpolated lens map is from the exact one, measured in the image.

use glam::Vec3;

use super::band::LensBand;
use crate::trace::Hit;

/// In pixels: what the quality `normal` promises.
const MOST_DISPLACEMENT: f32 = 0.25;

#[derive(Clone, Copy, Debug, Default)]
pub struct Fidelity {
    pub pixels: usize,
    pub wrong_fates: usize,
    /// Pixels whose source belongs more than a quarter of a pixel away.
    pub displaced: usize,
}

impl Fidelity {
    pub fn add(&mut self, band: &LensBand, exact: &LensBand) {
        let hit =
            |column: u32, row: u32| exact.rows.stored.contains(&row).then(|| exact.row(row).get(column as usize))?;
        for (column, row) in band.rows.own.clone().flat_map(|row| (0..band.rows.width).map(move |column| (column, row)))
        {
            let (got, want) = (&band.row(row)[column as usize], &exact.row(row)[column as usize]);
            self.pixels += 1;
            if got.fate() != want.fate() {
                self.wrong_fates += 1;
            } else if got.source() != want.source() {
                let across = slope([hit(column.wrapping_sub(1), row), hit(column + 1, row)], want);
                let down = slope([hit(column, row.wrapping_sub(1)), hit(column, row + 1)], want);
                let distance = image_distance(got.source() - want.source(), across, down);
                self.displaced += usize::from(distance.is_nan() || distance > MOST_DISPLACEMENT);
            }
        }
    }

    /// The share of the pixels that have the exact fate, and a source within a quarter of a pixel of the exact one.
    pub fn faithful_share(&self) -> f64 {
        1.0 - (self.wrong_fates + self.displaced) as f64 / self.pixels as f64
    }
}

/// The change of the source for each pixel, from the neighbours that lie on the same branch.
fn slope(neighbours: [Option<&Hit>; 2], middle: &Hit) -> Vec3 {
    let [before, after] = neighbours.map(|hit| hit.filter(|hit| hit.branch() == middle.branch()));
    let span = u8::from(before.is_some()) + u8::from(after.is_some());
    (after.unwrap_or(middle).source() - before.unwrap_or(middle).source()) / f32::from(span)
}

/// How far one must move in the image to move the source by `offset`, where unit moves give `across` and `down`.
#[inline]
pub fn image_distance(offset: Vec3, across: Vec3, down: Vec3) -> f32 {
    let normal = across.cross(down);
    let scaled = glam::vec2(offset.cross(down).dot(normal), across.cross(offset).dot(normal));
    (scaled / normal.length_squared()).length()
}
