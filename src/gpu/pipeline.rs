//! Compiled compute shaders. Each is compiled once for a device, when it is first needed.

use std::sync::{Arc, PoisonError};

use super::cost::Cost;
use super::device::Gpu;
use super::wgsl::{constants, files};
use crate::error::Result;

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
pub struct Pipeline(pub(super) Arc<Compiled>);

pub(super) struct Compiled {
    pub pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
    pub stage: &'static str,
    pub workgroup: [u32; 2],
    pub cost: Cost,
}

impl Gpu {
    /// Compiling may take seconds, and holds no lock, so a window on the same device goes on drawing.
    pub fn pipeline(&self, shader: &Shader<impl Fn() -> String>) -> Result<Pipeline> {
        let known = || self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipeline) = known().get(&shader.name) {
            return Ok(pipeline.clone());
        }
        let (label, source) = (Some(shader.name.as_str()), wgpu::ShaderSource::Wgsl(shader.wgsl().into()));
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: None,
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: self.cache.as_ref().map(|cache| &cache.cache),
        });
        self.check()?;
        self.cache.iter().for_each(|cache| cache.save());
        let (layout, cost) = (pipeline.get_bind_group_layout(0), Cost::guess(shader.operations));
        let compiled = Compiled { pipeline, layout, stage: shader.stage, workgroup: shader.workgroup, cost };
        Ok(known().entry(shader.name.clone()).or_insert(Pipeline(Arc::new(compiled))).clone())
    }
}
