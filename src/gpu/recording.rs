//! Commands for the device, recorded for the engine to submit.

use std::ops::Range;

use wgpu::Buffer;

use super::pipeline::Pipeline;

#[derive(Clone)]
pub enum Binding {
    Buffer(Buffer),
    /// A uniform, or a small table to read.
    Constant(Vec<u8>),
    Texture(wgpu::TextureView),
    Sampler(wgpu::Sampler),
}

impl Binding {
    pub fn buffer(buffer: &Buffer) -> Self {
        Self::Buffer(buffer.clone())
    }

    /// A binding may not be empty, even if it is never read, and OpenGL rounds a uniform's size up to 16 bytes.
    pub fn table<T: bytemuck::Pod>(values: &[T]) -> Self {
        let mut bytes = bytemuck::cast_slice(values).to_vec();
        bytes.resize(bytes.len().max(size_of::<T>()).next_multiple_of(16), 0);
        Self::Constant(bytes)
    }

    pub fn uniform<T: bytemuck::Pod>(value: T) -> Self {
        Self::table(&[value])
    }
}

pub(super) enum Command {
    Grid { pipeline: Pipeline, bindings: Vec<Binding>, size: [u32; 2] },
    Indirect { pipeline: Pipeline, bindings: Vec<Binding>, workgroups: Buffer, expected_work: f64 },
    Clear { buffer: Buffer, bytes: u64 },
    Copy { from: Buffer, range: Range<u64>, to: Buffer },
    ToTexture { from: Buffer, bytes_per_row: u32, to: wgpu::Texture, rows: Range<u32> },
}

/// The engine takes a shader's binding 0, and those given here are 1, 2, …
#[derive(Default)]
pub struct Recording(pub(super) Vec<Command>);

impl Recording {
    /// One invocation for each point of a grid, and some beyond it. The engine may cut this into slices of rows, so
    /// the shader must find its point with `grid_point`.
    pub fn dispatch(&mut self, pipeline: &Pipeline, bindings: Vec<Binding>, size: [u32; 2]) {
        self.0.push(Command::Grid { pipeline: pipeline.clone(), bindings, size });
    }

    /// One invocation for each of `count` things. The shader finds its own with `list_index`.
    pub fn dispatch_list(&mut self, pipeline: &Pipeline, bindings: Vec<Binding>, count: u32) {
        let width = pipeline.0.workgroup[0];
        self.dispatch(pipeline, bindings, [width, count.div_ceil(width)]);
    }

    /// As many workgroups as the device has written to `workgroups`. It cannot be cut, so the caller bounds it by
    /// [`Engine::affordable`](super::Engine::affordable). The shader adds the work that it did to the meter at binding 0.
    pub fn dispatch_indirect(
        &mut self,
        pipeline: &Pipeline,
        bindings: Vec<Binding>,
        workgroups: &Buffer,
        expected_work: f64,
    ) {
        self.0.push(Command::Indirect {
            pipeline: pipeline.clone(),
            bindings,
            workgroups: workgroups.clone(),
            expected_work,
        });
    }

    /// Zeroes the start of a buffer.
    pub fn clear(&mut self, buffer: &Buffer, bytes: usize) {
        self.0.push(Command::Clear { buffer: buffer.clone(), bytes: bytes as u64 });
    }

    /// Copies to the start of `to`.
    pub fn copy(&mut self, from: &Buffer, range: Range<u64>, to: &Buffer) {
        self.0.push(Command::Copy { from: from.clone(), range, to: to.clone() });
    }

    pub fn copy_to_texture(&mut self, from: &Buffer, bytes_per_row: u32, to: &wgpu::Texture, rows: Range<u32>) {
        self.0.push(Command::ToTexture { from: from.clone(), bytes_per_row, to: to.clone(), rows });
    }
}
