//! Compiled compute shaders. Each is compiled once for a device, when it is first needed.

use std::sync::{Arc, OnceLock, PoisonError};

use super::cost::Cost;
use super::device::Gpu;
use super::wgsl::{constants, files};
use crate::error::Result;
use crate::platform;

/// A compute shader with one entry point.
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
    compiled: OnceLock<Compiled>,
    pub stage: &'static str,
    pub workgroup: [u32; 2],
    pub cost: Cost,
}

pub(super) struct Compiled {
    pub pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
}

impl Gpu {
    pub fn pipeline(&self, shader: &Shader<impl Fn() -> String>) -> Pipeline {
        let Shader { ref name, stage, workgroup, operations, .. } = *shader;
        let new = || {
            let (name, wgsl, cost) = (name.clone(), shader.wgsl(), Cost::guess(operations));
            Pipeline(Arc::new(Shared { name, wgsl, compiled: OnceLock::new(), stage, workgroup, cost }))
        };
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner).entry(name.clone()).or_insert_with(new).clone()
    }
}

impl Pipeline {
    /// Compiling may take seconds, and holds no lock, so a window on the same device goes on drawing.
    pub(super) async fn compiled(&self, gpu: &Gpu) -> Result<&Compiled> {
        let Shared { name, wgsl, compiled, .. } = &*self.0;
        if let Some(compiled) = compiled.get() {
            return Ok(compiled);
        }
        platform::compile_ahead(&gpu.device, name, wgsl).await;
        let (label, source) = (Some(name.as_str()), wgpu::ShaderSource::Wgsl(wgsl.into()));
        let module = gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: None,
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: gpu.cache.as_ref().map(|cache| &cache.cache),
        });
        gpu.check()?;
        gpu.cache.iter().for_each(|cache| cache.save());
        Ok(compiled.get_or_init(|| Compiled { layout: pipeline.get_bind_group_layout(0), pipeline }))
    }
}
