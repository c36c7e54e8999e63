//! Smooth resizing by any ratio, a row at a time. It keeps a flat field flat, and a point's energy and centre.

use glam::Vec4;
use rayon::prelude::*;

/// A small picture of four channels.
pub struct Plane {
    pub size: [usize; 2],
    pub cells: Vec<Vec4>,
}

/// Whatever can be resized.
pub trait Rows: Sync {
    fn size(&self) -> [usize; 2];
    /// Adds `weight` times row `y` to `sum`.
    fn add_row(&self, y: usize, weight: f32, sum: &mut [Vec4]);
}

impl Rows for Plane {
    fn size(&self) -> [usize; 2] {
        self.size
    }

    fn add_row(&self, y: usize, weight: f32, sum: &mut [Vec4]) {
        for (sum, &cell) in sum.iter_mut().zip(&self.cells[y * self.size[0]..]) {
            *sum += cell * weight;
        }
    }
}

/// Cubic B-spline weights along one axis: for each output, `width` pairs of an input's index and its weight.
struct Taps {
    width: usize,
    taps: Vec<(u32, f32)>,
}

impl Taps {
    fn new(from: usize, to: usize, wraps: bool) -> Self {
        let ratio = from as f64 / to as f64;
        let stretch = ratio.max(1.0);
        let width = (4.0 * stretch).ceil() as usize;
        // A mirror at the edge returns the light that would leave the picture.
        let inside = |index: i64| {
            let turn = index.rem_euclid(2 * from as i64) as usize;
            if wraps { turn % from } else { turn.min(2 * from - 1 - turn) }
        };
        let mut taps = Vec::with_capacity(to * width);
        for centre in (0..to).map(|i| (i as f64 + 0.5) * ratio - 0.5) {
            let indices = ((centre - 2.0 * stretch).floor() as i64 + 1..).take(width);
            let weight = |index: i64| b_spline((index as f64 - centre) / stretch);
            let total: f64 = indices.clone().map(weight).sum();
            taps.extend(indices.map(|index| (inside(index) as u32, (weight(index) / total) as f32)));
        }
        Self { width, taps }
    }
}

fn b_spline(x: f64) -> f64 {
    ((2.0 - x.abs()).max(0.0).powi(3) - 4.0 * (1.0 - x.abs()).max(0.0).powi(3)) / 6.0
}

/// A source seen at another size.
pub struct Resized<R> {
    source: R,
    size: [usize; 2],
    across: Taps,
    down: Taps,
}

impl<R: Rows> Resized<R> {
    /// With `wraps`, the left and right edges are one line.
    pub fn new(source: R, size: [usize; 2], wraps: bool) -> Self {
        let [width, height] = source.size();
        Self { source, size, across: Taps::new(width, size[0], wraps), down: Taps::new(height, size[1], false) }
    }

    pub fn into_source(self) -> R {
        self.source
    }

    /// Adds row `y` to `out`. `scratch` only saves an allocation.
    pub fn add_row(&self, y: usize, scratch: &mut Vec<Vec4>, out: &mut [Vec4]) {
        scratch.clear();
        scratch.resize(self.source.size()[0], Vec4::ZERO);
        for &(row, weight) in &self.down.taps[y * self.down.width..][..self.down.width] {
            self.source.add_row(row as usize, weight, scratch);
        }
        let sum = |taps: &[(u32, f32)]| taps.iter().map(|&(x, weight)| scratch[x as usize] * weight).sum::<Vec4>();
        // Enlarging always takes four taps, and a loop of known length is much quicker.
        if self.across.width == 4 {
            out.iter_mut().zip(self.across.taps.as_chunks::<4>().0).for_each(|(out, taps)| *out += sum(taps));
        } else {
            out.iter_mut().zip(self.across.taps.chunks(self.across.width)).for_each(|(out, taps)| *out += sum(taps));
        }
    }

    pub fn add_to(&self, plane: &mut Plane) {
        let rows = plane.cells.par_chunks_mut(self.size[0]).enumerate().with_min_len(16);
        rows.for_each_init(Vec::new, |scratch, (y, out)| self.add_row(y, scratch, out));
    }

    pub fn to_plane(&self) -> Plane {
        let mut plane = Plane { size: self.size, cells: vec![Vec4::ZERO; self.size[0] * self.size[1]] };
        self.add_to(&mut plane);
        plane
    }
}
