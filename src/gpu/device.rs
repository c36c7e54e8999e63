//! An open device, which the window and any number of renderers may share.

use std::collections::HashMap;
use std::future::Future;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use wgpu::{Buffer, BufferUsages, Extent3d, Features, Texture, TextureFormat, TextureUsages};

use super::adapters::{choose_adapter, describe, instance};
use super::panics::caught;
use super::pipeline::{Compiled, Pipeline, Shader};
use super::pipeline_cache::PipelineCache;
use crate::error::{Error, Result};
use crate::platform::{CAN_BLOCK, TRACES_ON_PROCESSOR};

#[derive(Clone)]
pub struct Gpu(Arc<Shared>);

pub struct Shared {
    pipelines: Mutex<HashMap<String, Pipeline>>,
    cache: Option<PipelineCache>,
    pub queue: wgpu::Queue,
    pub device: wgpu::Device,
    pub info: wgpu::AdapterInfo,
    /// How long a browser takes to report even no work as done. Anywhere else that is too short to matter.
    pub round_trip: OnceLock<Duration>,
    /// The first thing that went wrong. wgpu would otherwise panic, or carry on with empty buffers.
    fault: Arc<OnceLock<String>>,
    submitting: Mutex<()>,
}

impl std::ops::Deref for Gpu {
    type Target = Shared;
    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl Gpu {
    /// Opens the adapter that `wanted` names, or the best one, within wgpu's default limits.
    pub fn open(wanted: Option<&str>) -> Result<Self> {
        pollster::block_on(Self::on(&choose_adapter(&instance(), wanted)?))
    }

    pub async fn on(adapter: &wgpu::Adapter) -> Result<Self> {
        let info = adapter.get_info();
        let required_limits = wgpu::Limits::default().or_worse_values_from(&adapter.limits());
        let required_features = adapter.features() & (Features::PIPELINE_CACHE | Features::TIMESTAMP_QUERY);
        let request = adapter.request_device(&wgpu::DeviceDescriptor {
            required_limits,
            required_features,
            ..Default::default()
        });
        let (device, queue) =
            request.await.map_err(|error| Error::failure(format!("cannot open {}: {error}", describe(&info))))?;
        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (Arc::clone(&fault), Arc::clone(&fault));
        device.on_uncaptured_error(Arc::new(move |error| drop(on_error.set(error.to_string()))));
        device.set_device_lost_callback(move |_, _| drop(on_loss.set("the device was lost, or reset".into())));
        let (cache, pipelines, submitting) = (PipelineCache::open(&device, &info), Mutex::default(), Mutex::default());
        Ok(Self(Arc::new(Shared {
            pipelines,
            cache,
            queue,
            device,
            info,
            round_trip: OnceLock::new(),
            fault,
            submitting,
        })))
    }

    /// Fails if anything has gone wrong on this device. A fault is final: open the device again to recover.
    pub fn check(&self) -> Result<()> {
        self.fault.get().map_or(Ok(()), |fault| Err(self.failure(fault)))
    }

    /// Records a fault, and returns the error for the first one.
    pub fn failure(&self, cause: impl std::fmt::Display) -> Error {
        let cause = self.fault.get_or_init(|| cause.to_string());
        let remedy = if TRACES_ON_PROCESSOR { ". --backend cpu needs no GPU" } else { "" };
        Error::failure(format!("the GPU failed ({}): {cause}{remedy}", describe(&self.info)))
    }

    /// Runs `work`, which calls wgpu, and turns any fault that it causes into an error.
    pub fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        let result = caught(work).map_err(|message| self.failure(message))?;
        self.check().map(|()| result)
    }

    /// Runs GPU work to its end. A browser drives the device itself, and anywhere else this thread does.
    pub async fn complete<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        if CAN_BLOCK { self.block_on(work) } else { work.await.and_then(|result| self.check().map(|()| result)) }
    }

    /// Runs GPU work to its end on this thread. The work itself never waits.
    pub fn block_on<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        let mut work = std::pin::pin!(work);
        loop {
            if let Poll::Ready(result) = self.guarded(|| work.as_mut().poll(&mut Context::from_waker(Waker::noop())))? {
                return result;
            }
            self.guarded(|| self.device.poll(wgpu::PollType::wait_indefinitely()))?
                .map_err(|error| self.failure(error))?;
        }
    }

    pub fn pipeline(&self, shader: &Shader<impl Fn() -> String>) -> Pipeline {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        pipelines.entry(shader.name.clone()).or_insert_with(|| Pipeline::new(shader)).clone()
    }

    pub(super) async fn compiled<'a>(&self, pipeline: &'a Pipeline) -> Result<&'a Compiled> {
        if let Some(compiled) = pipeline.0.compiled.get() {
            return Ok(compiled);
        }
        let cache = self.cache.as_ref().map(|cache| &cache.cache);
        let compiled = pipeline.compile(&self.device, cache).await;
        self.check()?;
        self.cache.iter().for_each(PipelineCache::save);
        Ok(pipeline.0.compiled.get_or_init(|| compiled))
    }

    /// Keeps other threads from submitting. wgpu cannot configure a surface while they do.
    pub fn hold_queue(&self) -> MutexGuard<'_, ()> {
        self.submitting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn submit(&self, commands: impl IntoIterator<Item = wgpu::CommandBuffer>) {
        let _turn = self.hold_queue();
        self.queue.submit(commands);
    }

    /// A zeroed buffer.
    pub fn buffer(&self, bytes: u64, usage: BufferUsages) -> Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A buffer that holds `contents`. A binding may not be empty, so it has at least one element.
    pub fn upload<T: bytemuck::Pod>(&self, contents: &[T], usage: BufferUsages) -> Buffer {
        // Not `create_buffer_init`, which panics on a lost device.
        let buffer = self.buffer(size_of_val(contents).max(size_of::<T>()) as u64, usage | BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(contents));
        buffer
    }

    /// A 2D texture with one mip level. It can be written and sampled, besides `extra_usage`.
    pub fn texture(&self, label: &str, size: Extent3d, format: TextureFormat, extra_usage: TextureUsages) -> Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST | extra_usage,
            view_formats: &[],
        })
    }
}
