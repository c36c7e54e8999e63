//! Shading on the device. Neither the lens map nor the light is downloaded.

use std::sync::{Arc, Weak};

use glam::{UVec2, Vec4};
use wgpu::{Buffer, Extent3d, TextureFormat, TextureUsages, TextureView};

use super::black_body::BLACK_BODIES;
use super::cube::{CubeMap, LEVELS};
use super::disk::RINGS;
use super::footprint::RowShape;
use super::legend::PALETTE_SIZE;
use super::sky::Sky;
use super::star_field::StarField;
use super::uniforms::Band;
use super::{Blend, Radiance, Shading, wgsl};
use crate::error::Result;
use crate::gpu::{Binding, Engine, Gpu, Recording};
use crate::lens::{DeviceBand, SAMPLES};

/// Only traced rays are counted in a band's range of v. Interpolated ones may lie a little outside it.
const TIME_MARGIN: f32 = 1.0;

/// Device copies, each kept for as long as its original is.
type Copies<T, Copy> = Vec<(Weak<T>, Copy)>;

pub struct DeviceShader {
    panoramas: Copies<CubeMap, TextureView>,
    star_fields: Copies<StarField, [TextureView; 3]>,
    sampler: wgpu::Sampler,
}

impl DeviceShader {
    pub fn new(gpu: &Gpu) -> Self {
        let linear = wgpu::FilterMode::Linear;
        let descriptor = wgpu::SamplerDescriptor { mag_filter: linear, min_filter: linear, ..Default::default() };
        Self { panoramas: Vec::new(), star_fields: Vec::new(), sampler: gpu.device.create_sampler(&descriptor) }
    }

    fn sky_bindings(&mut self, gpu: &Gpu, sky: &Sky) -> Result<[Binding; 5]> {
        let panorama = copy_of(&mut self.panoramas, &sky.panorama, |cube| upload_cube(gpu, cube))?;
        let [haze, cells, stars] = copy_of(&mut self.star_fields, &sky.stars, |field| {
            let cells = upload_list(gpu, &field.cells, TextureFormat::R32Uint);
            let stars = upload_list(gpu, &field.stars, TextureFormat::Rgba32Uint);
            Ok([upload_cube(gpu, &field.haze)?, cells, stars])
        })?;
        let [panorama, haze, cells, stars] = [panorama, haze, cells, stars].map(Binding::Texture);
        Ok([panorama, haze, Binding::Sampler(self.sampler.clone()), cells, stars])
    }

    /// The twin of [`Shading::shade`]. `light` holds the band's own rows.
    pub fn shade(
        &mut self,
        engine: &Engine,
        shading: &Shading,
        (map, undeformed): (&DeviceBand, Option<&DeviceBand>),
        blend: &Blend,
        light: &Buffer,
    ) -> Result<Recording> {
        let (gpu, rows, uniforms) = (engine.gpu(), &map.rows, shading.uniforms);
        let widened = |[first, last]: [f32; 2]| [first - TIME_MARGIN, last + TIME_MARGIN];
        let slices = shading.slices(map.horizon_times.map(|span| span.map(widened)));
        let band = Band {
            columns: UVec2::new(blend.columns.start, blend.columns.end),
            own_rows: UVec2::new(rows.own.start, rows.own.end) - rows.stored.start,
            first_stored_row: rows.stored.start,
            stored_rows: rows.stored.len() as u32,
            span_count: map.span_count,
            whole_spans: map.whole_spans,
            weight: blend.weight,
            adds: blend.adds.into(),
            slices: slices.each_ref().map(|slices| slices.range),
            padding: [0; 2],
        };
        let shaped_rows = if shading.viewport.wraps() { uniforms.height } else { 1 };
        let shapes: Vec<RowShape> = (0..shaped_rows).map(|row| RowShape::of(&shading.viewport, row)).collect();
        let padded = |mut table: Vec<Vec4>, length: usize| {
            table.resize(length, Vec4::ZERO);
            Binding::table(&table)
        };
        let ring = |index: usize| shading.rings.each_ref().map(|rings| rings.get(index).copied().unwrap_or_default());
        let rings: Vec<_> = (0..RINGS).map(ring).collect();
        let mut tables = vec![
            Binding::buffer(&undeformed.unwrap_or(map).hits),
            Binding::table(&shapes),
            Binding::table(&BLACK_BODIES),
            padded(shading.palette.clone(), PALETTE_SIZE),
            Binding::table(&rings),
            Binding::table(&slices.map(|slices| slices.values).concat()),
        ];
        tables.extend(self.sky_bindings(gpu, &shading.sky)?);
        let bindings = |out: &Buffer| {
            let own = [
                Binding::uniform(uniforms),
                Binding::uniform(band),
                Binding::buffer(&map.hits),
                Binding::buffer(&map.spans),
            ];
            [&own[..], &[Binding::buffer(out)], &tables].concat()
        };

        let (mut recording, pipeline) = (Recording::default(), gpu.pipeline(&wgsl::shade(shading.stages, false)));
        recording.dispatch(&pipeline, bindings(light), [blend.columns.len() as u32, rows.own.len() as u32]);
        if map.span_count > 0 && shading.filters_edges() {
            // It returns to the pool at once, but whatever takes it next is recorded after this.
            let samples = engine.buffer::<Radiance>(SAMPLES * map.span_count as usize);
            recording.dispatch_list(
                &gpu.pipeline(&wgsl::shade(shading.stages, true)),
                bindings(&samples),
                SAMPLES as u32 * map.span_count,
            );
            // A pixel may have a span on each side, so each side has its own dispatch.
            for side in [0u32, 1] {
                let [spans, samples, light] = [&*map.spans, &*samples, light].map(Binding::buffer);
                let bindings = vec![
                    Binding::uniform(uniforms),
                    Binding::uniform(band),
                    spans,
                    samples,
                    light,
                    Binding::uniform(side),
                ];
                recording.dispatch_list(&gpu.pipeline(&wgsl::resolve()), bindings, map.whole_spans);
            }
        }
        Ok(recording)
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

/// One entry in each texel, as `entry_of` in `bindings.wgsl` reads them.
fn upload_list<T: bytemuck::Pod>(gpu: &Gpu, list: &[T], format: TextureFormat) -> TextureView {
    let (width, height) = (wgsl::LIST_WIDTH, (list.len() as u32).div_ceil(wgsl::LIST_WIDTH));
    let texture =
        gpu.texture("sky", Extent3d { width, height, depth_or_array_layers: 1 }, format, TextureUsages::empty());
    let padded = [list, &vec![T::zeroed(); (width * height) as usize - list.len()]].concat();
    let bytes_per_row = Some(width * size_of::<T>() as u32);
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
    gpu.queue.write_texture(texture.as_image_copy(), bytemuck::cast_slice(&padded), layout, texture.size());
    texture.create_view(&Default::default())
}

/// The layout is that of `bilinear` in `cube.wgsl`. No layer is square: GL would take six of those for a cube map.
fn upload_cube(gpu: &Gpu, cube: &CubeMap) -> Result<TextureView> {
    let side = cube.side as u32;
    let size = Extent3d { width: side + 2 * LEVELS as u32, height: side + side / 2 + 4, depth_or_array_layers: 6 };
    let texture = gpu.texture("sky", size, TextureFormat::Rgb9e5Ufloat, TextureUsages::empty());
    for face in 0..6 {
        gpu.check()?;
        for level in cube.stored_levels(face) {
            let (x, y) =
                level.checked_sub(1).map_or((0, 0), |before| (side - (side >> before) + 2 * before as u32, side + 2));
            let (origin, width) = (wgpu::Origin3d { x, y, z: face as u32 }, (side >> level) + 2);
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
                bytemuck::cast_slice(cube.texels(face, level)),
                wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * width), rows_per_image: None },
                Extent3d { width, height: width, depth_or_array_layers: 1 },
            );
        }
        // Submitting after each face frees its staging copy.
        gpu.submit([]);
    }
    let dimension = Some(wgpu::TextureViewDimension::D2Array);
    let view = texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
    gpu.check().map(|()| view)
}
