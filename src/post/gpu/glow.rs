//! The bloom's pyramid on the device. The twin of `Bloom::new`.

use std::collections::HashMap;
use std::ops::Range;

use glam::{UVec2, Vec2, Vec4};
use wgpu::{Buffer, BufferUsages};

use super::image::Light;
use super::shaders::{self, Axis, Resample};
use crate::camera::Viewport;
use crate::error::Result;
use crate::gpu::{Binding, Engine, Gpu, Pooled, Recording};
use crate::post::bloom::{Octave, polar_blur};
use crate::post::resample::Taps;
use crate::progress::Progress;

/// The cache of tap tables is emptied beyond this. One size of picture needs 14.
const MOST_TABLES: usize = 200;

/// The tables of taps that have been uploaded, with their widths, by their two lengths.
#[derive(Default)]
pub struct TapTables(HashMap<(u32, u32), (Buffer, u32)>);

impl TapTables {
    fn get(&mut self, gpu: &Gpu, from: u32, to: u32) -> (Binding, u32) {
        if self.0.len() > MOST_TABLES {
            self.0.clear();
        }
        let (buffer, width) = self.0.entry((from, to)).or_insert_with(|| {
            let Taps { width, taps } = Taps::new(from as usize, to as usize, false);
            let words: Vec<[u32; 2]> = taps.into_iter().map(|(index, weight)| [index, weight.to_bits()]).collect();
            (gpu.upload(&words, BufferUsages::STORAGE), width as u32)
        });
        (Binding::buffer(buffer), *width)
    }
}

/// Some rows of a grid of four channels.
pub struct Plane<B = Pooled> {
    pub cells: B,
    pub size: UVec2,
    pub rows: Range<u32>,
}

impl Plane {
    pub fn new(engine: &Engine, size: UVec2, rows: Range<u32>) -> Self {
        Self { cells: engine.buffer::<Vec4>(size.x as usize * rows.len()), size, rows }
    }
}

/// Records the steps of one eye's bloom.
pub struct Resampler<'a> {
    pub taps: &'a mut TapTables,
    pub viewport: &'a Viewport,
    pub recording: Recording,
}

impl Resampler<'_> {
    /// Sets these rows of `out` to `keep` times themselves, plus `scale` times the resized source.
    pub fn resample<B: std::ops::Deref<Target = Buffer>>(
        &mut self,
        gpu: &Gpu,
        (axis, source): (Axis, &Plane<B>),
        (out, rows): (&Plane, Range<u32>),
        [keep, scale]: [f32; 2],
    ) {
        let taps = (axis == Axis::Down).then(|| self.taps.get(gpu, source.size.y, out.size.y));
        let job = Resample {
            rows: UVec2::new(rows.start, rows.end),
            source_rows: UVec2::new(source.rows.start, source.rows.end),
            circle: if self.viewport.projection.is_dome() { source.size } else { UVec2::ZERO },
            width: out.size.x,
            source_width: source.size.x,
            first_held_row: out.rows.start,
            tap_count: taps.as_ref().map_or(0, |taps| taps.1),
            keep,
            scale,
            wraps: self.viewport.wraps().into(),
            padding: 0,
        };
        let mut bindings = vec![Binding::uniform(job), Binding::buffer(&source.cells), Binding::buffer(&out.cells)];
        bindings.extend(taps.map(|taps| taps.0));
        let columns = if axis == Axis::Down { out.size.x } else { out.size.x.div_ceil(4) };
        self.recording.dispatch(&gpu.pipeline(&shaders::resample(axis)), bindings, [columns, rows.len() as u32]);
    }

    fn resize(&mut self, engine: &Engine, source: &Plane, out: &Plane, [keep, scale]: [f32; 2]) {
        let between = Plane::new(engine, UVec2::new(source.size.x, out.size.y), 0..out.size.y);
        self.resample(engine.gpu(), (Axis::Down, source), (&between, 0..out.size.y), [0.0, scale]);
        self.resample(engine.gpu(), (Axis::Across, &between), (out, 0..out.size.y), [keep, 1.0]);
    }

    fn widened(&mut self, engine: &Engine, plane: Plane) -> Plane {
        if !self.viewport.wraps() {
            return plane;
        }
        let (out, [width, height]) = (Plane::new(engine, plane.size, plane.rows.clone()), plane.size.to_array());
        let blur = |row| polar_blur([width as usize, height as usize], row);
        let blurs: Vec<Vec2> =
            (0..height as usize).map(blur).map(|(spread, reach)| Vec2::new(spread, reach as f32)).collect();
        let bindings = vec![
            Binding::uniform(width),
            Binding::table(&blurs),
            Binding::buffer(&plane.cells),
            Binding::buffer(&out.cells),
        ];
        self.recording.dispatch(&engine.gpu().pipeline(&shaders::widen()), bindings, [width, height]);
        out
    }

    /// The glow on the finest octave's grid, and the factor that it has yet to be multiplied by.
    pub async fn glow(
        &mut self,
        engine: &mut Engine,
        bands: &[(Range<u32>, Light)],
        octaves: &[Octave],
        progress: Progress<'_>,
    ) -> Result<(Plane, f32)> {
        let size = UVec2::new(self.viewport.width, self.viewport.height);
        let grids = octaves.iter().map(|octave| UVec2::from(octave.grid.map(|cells| cells as u32)));
        let mut planes: Vec<Plane> = grids.map(|grid| Plane::new(engine, grid, 0..grid.y)).collect();
        let finest = &planes[0];
        self.recording.clear(&finest.cells, size_of::<Vec4>() * finest.size.element_product() as usize);
        for (index, (rows, light)) in bands.iter().enumerate() {
            let narrowed = Plane::new(engine, UVec2::new(finest.size.x, size.y), rows.clone());
            let light = Plane { cells: &light.buffer(engine).await?, size, rows: rows.clone() };
            self.resample(engine.gpu(), (Axis::AcrossLight, &light), (&narrowed, rows.clone()), [0.0, 1.0]);
            // Taps reach two cells either way. They are added from the top down, so the sum does not show the bands.
            let [first, last] = [rows.start, rows.end].map(|row| row * finest.size.y / size.y);
            let reached = first.saturating_sub(3)..(last + 4).min(finest.size.y);
            self.resample(engine.gpu(), (Axis::Down, &narrowed), (finest, reached), [1.0, 1.0]);
            engine.run(std::mem::take(&mut self.recording), progress.share(index, bands.len() + 1)).await?;
        }
        for pair in planes.windows(2) {
            self.resize(engine, &pair[0], &pair[1], [0.0, 1.0]);
        }
        let mut glow = None;
        while let Some(plane) = planes.pop() {
            let (plane, share) = (self.widened(engine, plane), octaves[planes.len()].share);
            glow = Some(match glow {
                Some((coarser, scale)) => {
                    self.resize(engine, &coarser, &plane, [share, scale]);
                    (plane, 1.0)
                }
                None => (plane, share),
            });
        }
        engine.run(std::mem::take(&mut self.recording), progress.share(bands.len(), bands.len() + 1)).await?;
        Ok(glow.expect("a bloom has an octave"))
    }
}
