//! The bloom's pyramid on the device. The twin of `Bloom::new`.

use std::ops::Range;

use glam::{UVec2, Vec2, Vec4};
use wgpu::Buffer;

use super::image::Light;
use super::shaders::{self, Axis, Resample};
use crate::camera::Viewport;
use crate::error::Result;
use crate::gpu::{Binding, Engine, Gpu, Pooled, Recording};
use crate::post::bloom::{Octave, polar_blur};
use crate::progress::Progress;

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
        let job = Resample {
            size: out.size,
            source_size: source.size,
            rows: UVec2::new(rows.start, rows.end),
            first_held_row: out.rows.start,
            first_source_row: source.rows.start,
            keep,
            scale,
            wraps: self.viewport.wraps().into(),
            is_fisheye: self.viewport.projection.is_dome().into(),
        };
        let bindings = vec![Binding::uniform(job), Binding::buffer(&source.cells), Binding::buffer(&out.cells)];
        let groups = match axis {
            Axis::Down => [out.size.x, rows.end.div_ceil(4) - rows.start / 4],
            _ => [out.size.x.div_ceil(4), rows.len() as u32],
        };
        self.recording.dispatch(&gpu.pipeline(&shaders::resample(axis)), bindings, groups);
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
        let narrowed = Plane::new(engine, UVec2::new(finest.size.x, size.y), 0..size.y);
        for (index, (rows, light)) in bands.iter().enumerate() {
            let light = Plane { cells: &light.buffer(engine).await?, size, rows: rows.clone() };
            self.resample(engine.gpu(), (Axis::AcrossLight, &light), (&narrowed, rows.clone()), [0.0, 1.0]);
            engine.run(std::mem::take(&mut self.recording), progress.share(index, bands.len() + 1)).await?;
        }
        self.resample(engine.gpu(), (Axis::Down, &narrowed), (finest, 0..finest.size.y), [0.0, 1.0]);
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
