//! Compiled compute shaders. Each is compiled once for a device, when it is first needed.

use std::sync::{Arc, OnceLock};

use super::cost::Cost;
use super::wgsl::{constants, files};
use crate::platform;

/// A compute shader with one entry point. Its workgroup's memory is not zeroed.
pub struct Shader<F> {
    /// Shaders of one name have one source.
    pub name: String,
    /// The stage of a frame that its time counts toward.
    pub stage: &'static str,
    pub workgroup: [u32; 2],
    /// Roughly the operations for a unit of its work, until that has been timed.
    pub operations: usize,
    pub source: F,
}

impl<F: Fn() -> String> Shader<F> {
    pub fn wgsl(&self) -> String {
        let [width, height] = self.workgroup;
        constants!(WORKGROUP_WIDTH = width, WORKGROUP_HEIGHT = height) + files!("slice") + &(self.source)()
    }

    #[cfg(test)]
    pub fn named_wgsl(&self) -> (String, String) {
        (self.name.clone(), self.wgsl())
    }
}

#[derive(Clone)]
pub struct Pipeline(pub(super) Arc<Shared>);

pub(super) struct Shared {
    name: String,
    wgsl: String,
    pub compiled: OnceLock<Compiled>,
    pub stage: &'static str,
    pub workgroup: [u32; 2],
    pub cost: Cost,
}

pub(super) struct Compiled {
    pub pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
}

impl Pipeline {
    pub(super) fn new(shader: &Shader<impl Fn() -> String>) -> Self {
        let Shader { ref name, stage, workgroup, operations, .. } = *shader;
        let (name, wgsl, cost) = (name.clone(), shader.wgsl(), Cost::guess(operations));
        Self(Arc::new(Shared { name, wgsl, compiled: OnceLock::new(), stage, workgroup, cost }))
    }

    /// Compiling may take seconds, and holds no lock, so a window on the same device goes on drawing.
    pub(super) async fn compile(&self, device: &wgpu::Device, cache: Option<&wgpu::PipelineCache>) -> Compiled {
        let Shared { name, wgsl, .. } = &*self.0;
        platform::compile_ahead(device, name, wgsl).await;
        let (label, source) = (Some(name.as_str()), wgpu::ShaderSource::Wgsl(wgsl.into()));
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        // Microsoft's FXC takes minutes over the code with which wgpu would zero a pair's stages.
        let options =
            wgpu::PipelineCompilationOptions { zero_initialize_workgroup_memory: false, ..Default::default() };
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: None,
            module: &module,
            entry_point: None,
            compilation_options: options,
            cache,
        });
        Compiled { layout: pipeline.get_bind_group_layout(0), pipeline }
    }
}
