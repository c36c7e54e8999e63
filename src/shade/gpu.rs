//! Shading on the GPU: what stays on the device, and the tiles that pass through it.

use std::sync::{Arc, Weak};

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use wgpu::{BindingResource, Buffer, BufferUsages, ComputePipeline, TextureView};

use super::black_body::BLACK_BODIES;
use super::cube::{CubeMap, LEVELS};
use super::footprint::RowShape;
use super::horizon_table::HorizonSlices;
use super::legend::PALETTE_SIZE;
use super::star_field::StarField;
use super::uniforms::Stages;
use super::{Job, PER_EDGE, Radiance, Shading, wgsl};
use crate::error::Result;
use crate::gpu::{Gpu, Pending};
use crate::trace::{EdgePixel, Hit};

/// Narrow, so that the lanes which run together are close in both directions and take the same branches.
pub const WORKGROUP_WIDTH: u32 = 4;
pub const WORKGROUP_HEIGHT: u32 = 16;
/// About the most rays in one dispatch. Every loop of a ray is bounded too.
const TILE_RAYS: usize = 1 << 17;

/// See `bindings.wgsl` for this and [`Run`].
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct Tile {
    pub run_length: u32,
    pub run_count: u32,
    pub lead: u32,
    pub stored: u32,
    pub are_samples: u32,
    pub slices_now: f32,
    pub slices_rate: f32,
    pub slices_offset: i32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Run {
    pub shape: RowShape,
    pub pixel: Vec2,
}

/// Device copies, each kept for as long as its original is.
type Copies<T, Copy> = Vec<(Weak<T>, Copy)>;

pub struct GpuShader {
    gpu: Gpu,
    pipelines: Vec<(Stages, ComputePipeline)>,
    panoramas: Copies<CubeMap, TextureView>,
    star_fields: Copies<StarField, (TextureView, [Buffer; 2])>,
}

pub struct GpuShading {
    gpu: Gpu,
    pipeline: ComputePipeline,
    tables: [Buffer; 4],
    cubes: [TextureView; 2],
    sampler: wgpu::Sampler,
    stars: [Buffer; 2],
}

impl GpuShader {
    pub fn new(gpu: Gpu) -> Self {
        Self { gpu, pipelines: Vec::new(), panoramas: Vec::new(), star_fields: Vec::new() }
    }

    pub fn prepare(&mut self, shading: &Shading) -> Result<GpuShading> {
        let (gpu, stages) = (&self.gpu, shading.stages);
        let pipeline = match self.pipelines.iter().find(|entry| entry.0 == stages) {
            Some((_, pipeline)) => pipeline.clone(),
            None => self.pipelines.push_mut((stages, gpu.pipeline("shade", &wgsl::source(stages))?)).1.clone(),
        };
        let panorama = copy_of(&mut self.panoramas, &shading.sky.panorama, |cube| upload_cube(gpu, cube))?;
        let (haze, stars) = copy_of(&mut self.star_fields, &shading.sky.stars, |field| {
            Ok((upload_cube(gpu, &field.haze)?, [storage(gpu, &field.cells)?, storage(gpu, &field.stars)?]))
        })?;
        let mut palette = shading.palette.clone();
        palette.resize(PALETTE_SIZE, Zeroable::zeroed());
        let tables = [
            uniform(gpu, &[shading.uniforms])?,
            uniform(gpu, &BLACK_BODIES)?,
            uniform(gpu, &palette)?,
            storage(gpu, &shading.rings)?,
        ];
        let linear = wgpu::FilterMode::Linear;
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        });
        Ok(GpuShading { gpu: gpu.clone(), pipeline, tables, cubes: [panorama, haze], sampler, stars })
    }
}

fn copy_of<T, C: Clone>(
    copies: &mut Copies<T, C>,
    original: &Arc<T>,
    upload: impl FnOnce(&T) -> Result<C>,
) -> Result<C> {
    copies.retain(|entry| entry.0.strong_count() > 0);
    if let Some((_, copy)) = copies.iter().find(|entry| entry.0.as_ptr() == Arc::as_ptr(original)) {
        return Ok(copy.clone());
    }
    Ok(copies.push_mut((Arc::downgrade(original), upload(original)?)).1.clone())
}

fn uniform<T: Pod>(gpu: &Gpu, contents: &[T]) -> Result<Buffer> {
    gpu.upload(contents, BufferUsages::UNIFORM)
}

/// A binding may not be empty, even if it is never read.
fn storage<T: Pod>(gpu: &Gpu, contents: &[T]) -> Result<Buffer> {
    let filler = [T::zeroed()];
    gpu.upload(if contents.is_empty() { &filler } else { contents }, BufferUsages::STORAGE)
}

/// The layout is that of `bilinear` in `cube.wgsl`. No layer is square: GL would take six of those for a cube map.
fn upload_cube(gpu: &Gpu, cube: &CubeMap) -> Result<TextureView> {
    let side = cube.side as u32;
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("sky"),
        size: wgpu::Extent3d { width: side + 2 * LEVELS as u32, height: side + side / 2 + 4, depth_or_array_layers: 6 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgb9e5Ufloat,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    });
    for face in 0..6 {
        gpu.check()?;
        for level in cube.held(face) {
            let (x, y) =
                level.checked_sub(1).map_or((0, 0), |before| (side - (side >> before) + 2 * before as u32, side + 2));
            let (origin, width) = (wgpu::Origin3d { x, y, z: face as u32 }, (side >> level) + 2);
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
                bytemuck::cast_slice(cube.texels(face, level)),
                wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * width), rows_per_image: None },
                wgpu::Extent3d { width, height: width, depth_or_array_layers: 1 },
            );
        }
        // Sending each face on its way frees its staging copy.
        gpu.queue.submit([]);
    }
    let dimension = Some(wgpu::TextureViewDimension::D2Array);
    let view = texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
    gpu.check().map(|()| view)
}

impl GpuShading {
    /// Shades the pixels' centres into `out`, and the samples of the edge pixels into `samples`.
    pub fn shade(&self, job: &Job<'_>, out: &mut [Radiance], samples: &mut [Radiance]) -> Result<()> {
        let (band, width, slices) = (job.band, job.band.width as usize, storage(&self.gpu, &job.slices.values)?);
        let HorizonSlices { now: slices_now, rate: slices_rate, offset: slices_offset, .. } = job.slices;
        let common = Tile { slices_now, slices_rate, slices_offset, ..Tile::default() };
        let run = |column: u32, row: u32| Run {
            shape: RowShape::of(&job.shading.viewport, row),
            pixel: Vec2::new(column as f32, row as f32),
        };

        let tile_rows = (TILE_RAYS / width).max(1).next_multiple_of(WORKGROUP_HEIGHT as usize);
        let centres =
            out.chunks_mut(tile_rows * width).zip(band.rows.clone().step_by(tile_rows)).map(|(out, first)| {
                let rows = first..first + (out.len() / width) as u32;
                let stored =
                    first.saturating_sub(1).max(band.stored_rows.start)..(rows.end + 1).min(band.stored_rows.end);
                let hits =
                    &band.hits[(stored.start - band.stored_rows.start) as usize * width..][..stored.len() * width];
                let undeformed = job.undeformed.map_or(&[][..], |other| {
                    &other.own_hits()[(first - other.rows.start) as usize * width..][..out.len()]
                });
                let tile = Tile { run_length: band.width, lead: (first - stored.start) * band.width, ..common };
                let runs: Vec<Run> = rows.map(|row| run(0, row)).collect();
                Ok((self.start(tile, &runs, hits, undeformed, &slices)?, out))
            });

        let start_edges = |edges: &[EdgePixel]| {
            let hits: Vec<Hit> = edges.iter().flat_map(|edge| edge.samples).collect();
            let runs: Vec<Run> = edges.iter().map(|edge| run(edge.column, edge.row)).collect();
            self.start(Tile { run_length: PER_EDGE as u32, are_samples: 1, ..common }, &runs, &hits, &[], &slices)
        };
        let tiles = samples.chunks_mut(TILE_RAYS / PER_EDGE * PER_EDGE).zip(job.edges.chunks(TILE_RAYS / PER_EDGE));
        self.finish_in_turn(centres.chain(tiles.map(|(out, edges)| Ok((start_edges(edges)?, out)))))
    }

    fn start(
        &self,
        tile: Tile,
        runs: &[Run],
        hits: &[Hit],
        undeformed: &[Hit],
        slices: &Buffer,
    ) -> Result<Pending<'_>> {
        let (gpu, tile) = (&self.gpu, Tile { run_count: runs.len() as u32, stored: hits.len() as u32, ..tile });
        let own = [uniform(gpu, &[tile])?, storage(gpu, runs)?, storage(gpu, hits)?, storage(gpu, undeformed)?];
        let mut inputs: Vec<_> = self.tables.iter().map(Buffer::as_entire_binding).collect();
        inputs.extend(self.cubes.iter().map(BindingResource::TextureView));
        inputs.push(BindingResource::Sampler(&self.sampler));
        inputs.extend(self.stars.iter().chain([slices]).chain(&own).map(Buffer::as_entire_binding));
        let workgroups = [tile.run_length.div_ceil(WORKGROUP_WIDTH), tile.run_count.div_ceil(WORKGROUP_HEIGHT)];
        Ok(gpu.dispatch(
            &self.pipeline,
            &inputs,
            tile.run_length as usize * runs.len() * size_of::<Radiance>(),
            workgroups,
        ))
    }

    /// Starts each tile before reading the one before it, to keep the device busy.
    fn finish_in_turn<'a>(&self, tiles: impl Iterator<Item = Result<(Pending<'a>, &'a mut [Radiance])>>) -> Result<()> {
        let mut waiting = None;
        for tile in tiles.map(|tile| tile.map(Some)).chain([Ok(None)]) {
            if let Some((pending, out)) = std::mem::replace(&mut waiting, tile?) {
                pending.read_into(out)?;
                if !take_completion_marks(out) {
                    return Err(self.gpu.failure("a tile of shading did not complete"));
                }
            }
        }
        Ok(())
    }
}

/// The shader adds one to each share of paint. Takes it off again, and says whether every ray had it.
pub fn take_completion_marks(rays: &mut [Radiance]) -> bool {
    rays.iter_mut().fold(true, |complete, ray| {
        ray[3] -= 1.0;
        complete & (ray[3] >= 0.0)
    })
}
