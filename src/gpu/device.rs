//! An open device, and the few things that compute stages do with it.

use std::sync::{Arc, Mutex, PoisonError, mpsc};

use wgpu::{BindingResource, Buffer, BufferUsages, ComputePipeline};

use super::adapters::{choose_adapter, describe, instance};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub info: wgpu::AdapterInfo,
    /// The first thing that went wrong. wgpu would otherwise panic, or carry on with empty buffers.
    fault: Arc<Mutex<Option<String>>>,
}

impl Gpu {
    /// Opens the adapter that `wanted` names, or the best one, within wgpu's default limits.
    pub fn open(wanted: Option<&str>) -> Result<Self> {
        Self::on(&choose_adapter(&instance(), wanted)?)
    }

    pub fn on(adapter: &wgpu::Adapter) -> Result<Self> {
        let info = adapter.get_info();
        let required_limits = wgpu::Limits::default().or_worse_values_from(&adapter.limits());
        let request = adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() });
        let (device, queue) = pollster::block_on(request)
            .map_err(|error| Error::failure(format!("cannot open {}: {error}", describe(&info))))?;
        let fault = Arc::new(Mutex::new(None));
        let record = |fault: &Arc<Mutex<Option<String>>>| {
            let fault = Arc::clone(fault);
            move |message: String| {
                fault.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(message);
            }
        };
        let (on_error, on_loss) = (record(&fault), record(&fault));
        device.on_uncaptured_error(Arc::new(move |error| on_error(error.to_string())));
        device.set_device_lost_callback(move |_, message| on_loss(format!("the device was lost. {message}")));
        Ok(Self { device, queue, info, fault })
    }

    /// Fails if anything has gone wrong on this device. A fault is final: open the device again to recover.
    pub fn check(&self) -> Result<()> {
        match &*self.fault.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(fault) => Err(self.failure(fault)),
            None => Ok(()),
        }
    }

    pub fn failure(&self, cause: impl std::fmt::Display) -> Error {
        Error::failure(format!("the GPU failed ({}): {cause}. --backend cpu needs no GPU", describe(&self.info)))
    }

    /// Compiles WGSL that has one compute entry point.
    pub fn pipeline(&self, label: &str, source: &str) -> Result<ComputePipeline> {
        let (label, source) = (Some(label), wgpu::ShaderSource::Wgsl(source.into()));
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: None,
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        self.check().map(|()| pipeline)
    }

    /// A buffer that holds `contents`.
    pub fn upload<T: bytemuck::Pod>(&self, contents: &[T], usage: BufferUsages) -> Result<Buffer> {
        // Not `create_buffer_init`, which panics on a lost device.
        let buffer = self.buffer(size_of_val(contents), usage | BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(contents));
        self.check().map(|()| buffer)
    }

    /// A zeroed buffer.
    pub fn buffer(&self, bytes: usize, usage: BufferUsages) -> Buffer {
        let descriptor = wgpu::BufferDescriptor { label: None, size: bytes as u64, usage, mapped_at_creation: false };
        self.device.create_buffer(&descriptor)
    }

    /// Starts one dispatch. `inputs` take the bindings 0, 1, … and a zeroed output buffer takes the next.
    pub fn dispatch(
        &self,
        pipeline: &ComputePipeline,
        inputs: &[BindingResource<'_>],
        output_bytes: usize,
        workgroups: [u32; 2],
    ) -> Pending<'_> {
        let output = self.buffer(output_bytes, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let staging = self.buffer(output_bytes, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        let resources = inputs.iter().cloned().chain([output.as_entire_binding()]);
        let entries: Vec<_> =
            resources.zip(0..).map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = &pipeline.get_bind_group_layout(0);
        let bindings =
            self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(workgroups[0], workgroups[1], 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&output, 0, &staging, 0, output_bytes as u64);
        let submission = self.queue.submit([encoder.finish()]);
        let (sender, mapped) = mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        Pending { gpu: self, submission, staging, mapped }
    }
}

/// A dispatch whose output has not been read yet. Start the next one before reading, to keep the GPU busy.
pub struct Pending<'a> {
    gpu: &'a Gpu,
    submission: wgpu::SubmissionIndex,
    staging: Buffer,
    mapped: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Pending<'_> {
    /// Waits for the dispatch, and copies its whole output.
    pub fn read_into<T: bytemuck::Pod>(self, destination: &mut [T]) -> Result<()> {
        let gpu = self.gpu;
        gpu.check()?;
        let wait = wgpu::PollType::Wait { submission_index: Some(self.submission), timeout: None };
        gpu.device.poll(wait).map_err(|error| gpu.failure(error))?;
        gpu.check()?;
        self.mapped.recv().map_err(|error| gpu.failure(error))?.map_err(|error| gpu.failure(error))?;
        let bytes = self.staging.get_mapped_range(..).map_err(|error| gpu.failure(error))?;
        bytemuck::cast_slice_mut(destination).copy_from_slice(&bytes);
        Ok(())
    }
}
