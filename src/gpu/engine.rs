//! Submitting recordings in slices that each take a short, measured time. Drivers reset a GPU that is busy for long:
//! Windows after 2 s, and Intel's Linux driver after 640 ms.

use std::ops::Range;
use std::time::Duration;

use wgpu::{Buffer, BufferUsages, CommandEncoder};

use super::cost::learn;
use super::device::Gpu;
use super::download::Download;
use super::pipeline::{Compiled, Pipeline};
use super::pool::{Pooled, ResourcePool, SCRATCH, STAGING};
use super::recording::{Binding, Command, Recording};
use crate::error::Result;
use crate::platform::Instant;
use crate::progress::Progress;

/// The usual length of a submission.
pub const SLICE: Duration = Duration::from_millis(45);

/// The seconds that each stage has taken, in the order of their first use.
#[derive(Clone, Debug, Default)]
pub struct StageTimes(pub Vec<(&'static str, f64)>);

impl StageTimes {
    pub fn add(&mut self, stage: &'static str, seconds: f64) {
        match self.0.iter_mut().find(|entry| entry.0 == stage) {
            Some(entry) => entry.1 += seconds,
            None => self.0.push((stage, seconds)),
        }
    }
}

pub struct Engine {
    pub slice: Duration,
    pool: ResourcePool,
    /// The work that indirect dispatches have counted, then the submission's number.
    meter: Buffer,
    submissions: u32,
    /// The sum of their round trips.
    waited: Duration,
    open: Option<Open>,
    profile: Option<Profile>,
    gpu: Gpu,
}

/// The submission that is being filled.
struct Open {
    encoder: CommandEncoder,
    /// Each pipeline with its invocations, or with none if the meter counts its work.
    work: Vec<(Pipeline, Option<f64>)>,
    expected_seconds: f64,
}

struct Profile {
    times: StageTimes,
    /// Two timestamps, and their buffer. Without them a dispatch is timed by the host's clock.
    queries: Option<(wgpu::QuerySet, Buffer)>,
}

impl Engine {
    pub fn new(gpu: Gpu, slice: Duration) -> Self {
        let meter = gpu.buffer(8, SCRATCH);
        Self {
            slice,
            pool: ResourcePool::default(),
            meter,
            submissions: 0,
            waited: Duration::ZERO,
            open: None,
            profile: None,
            gpu,
        }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// A clock that leaves out the round trips, since a smaller picture would not shorten those.
    pub fn clock(&self) -> Instant {
        Instant::now() - self.waited
    }

    /// Room for `count` of `T`, in a storage buffer.
    pub fn buffer<T>(&self, count: usize) -> Pooled {
        self.pool.take(&self.gpu, (count * size_of::<T>()) as u64, SCRATCH)
    }

    /// A buffer that holds `contents`. Queued work goes first, since it may still use the same one.
    pub async fn upload<T: bytemuck::Pod>(&mut self, contents: &[T]) -> Result<Pooled> {
        self.flush().await?;
        let buffer = self.buffer::<T>(contents.len());
        self.gpu.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(contents));
        Ok(buffer)
    }

    /// A buffer from which an indirect dispatch takes its size.
    pub fn workgroup_counts(&self) -> Pooled {
        self.pool.take(&self.gpu, 12, BufferUsages::STORAGE | BufferUsages::INDIRECT)
    }

    /// The units of a pipeline's work that fill one submission.
    pub fn affordable(&self, pipeline: &Pipeline) -> f64 {
        self.slice.as_secs_f64() / pipeline.0.cost.seconds()
    }

    /// Records a request for these elements of a buffer of `T`.
    pub fn download<T>(&self, recording: &mut Recording, buffer: &Buffer, elements: Range<usize>) -> Download {
        let [start, end] = [elements.start, elements.end].map(|index| (index * size_of::<T>()) as u64);
        let staging = self.pool.take(&self.gpu, end - start, STAGING);
        recording.copy(buffer, start..end, &staging);
        Download { staging, bytes: end - start }
    }

    /// Completes a download whose recording has been run.
    pub async fn read<T>(&mut self, download: Download, take: impl FnOnce(&[u8]) -> T) -> Result<T> {
        let Some(open) = self.open.take() else { return download.read(&self.gpu, take).await };
        // Both mappings are asked for before either is awaited, which spares a round trip.
        let (gpu, submitted) = (self.gpu.clone(), self.submit(open));
        let mut reading = std::pin::pin!(download.read(&gpu, take));
        let early = std::future::poll_fn(|context| std::task::Poll::Ready(reading.as_mut().poll(context))).await;
        self.complete(submitted).await?;
        if let std::task::Poll::Ready(result) = early { result } else { reading.await }
    }

    /// Runs a recording, and fetches these elements of a buffer after it.
    pub async fn fetch<T: bytemuck::Pod>(
        &mut self,
        mut recording: Recording,
        buffer: &Buffer,
        elements: Range<usize>,
    ) -> Result<Vec<T>> {
        let download = self.download::<T>(&mut recording, buffer, elements);
        self.run(recording, Progress::ignored()).await?;
        self.read(download, bytemuck::pod_collect_to_vec).await
    }

    /// Queues a recording. Its end may wait for more work, to share a submission: `read` and `flush` send that.
    pub async fn run(&mut self, recording: Recording, progress: Progress<'_>) -> Result<()> {
        let total = recording.0.len();
        for (index, command) in recording.0.into_iter().enumerate() {
            match command {
                Command::Grid { pipeline, bindings, size } => {
                    self.run_grid(&pipeline, &bindings, size, progress.share(index, total)).await?;
                }
                Command::Indirect { pipeline, bindings, workgroups, expected_work } => {
                    let seconds = expected_work * pipeline.0.cost.seconds();
                    self.make_room(seconds / 2.0).await?;
                    let meter = Binding::buffer(&self.meter);
                    let compiled = self.gpu.compiled(&pipeline).await?;
                    self.encode(compiled, meter, &bindings, |pass| pass.dispatch_workgroups_indirect(&workgroups, 0));
                    self.account(&pipeline, None, seconds).await?;
                }
                Command::Clear { buffer, bytes } => self.open().encoder.clear_buffer(&buffer, 0, Some(bytes)),
                Command::Copy { from, range, to } => {
                    self.open().encoder.copy_buffer_to_buffer(&from, range.start, &to, 0, range.end - range.start);
                }
                Command::ToTexture { from, bytes_per_row, to, rows } => {
                    let layout =
                        wgpu::TexelCopyBufferLayout { bytes_per_row: Some(bytes_per_row), ..Default::default() };
                    self.open().encoder.copy_buffer_to_texture(
                        wgpu::TexelCopyBufferInfo { buffer: &from, layout },
                        wgpu::TexelCopyTextureInfo {
                            origin: wgpu::Origin3d { x: 0, y: rows.start, z: 0 },
                            ..to.as_image_copy()
                        },
                        wgpu::Extent3d { height: rows.len() as u32, ..to.size() },
                    );
                }
            }
        }
        progress.reach(1, 1)
    }

    async fn run_grid(
        &mut self,
        pipeline: &Pipeline,
        bindings: &[Binding],
        size: [u32; 2],
        progress: Progress<'_>,
    ) -> Result<()> {
        let (compiled, [width, height]) = (self.gpu.compiled(pipeline).await?, pipeline.0.workgroup);
        let (across, down) = (size[0].div_ceil(width), size[1].div_ceil(height));
        let (in_a_row, mut first) = (f64::from(across * width * height), 0);
        while first < down {
            self.make_room(in_a_row * pipeline.0.cost.seconds()).await?;
            progress.reach(first as usize, down as usize)?;
            let seconds_per_row = in_a_row * pipeline.0.cost.seconds();
            let room = self.slice.as_secs_f64() - self.open().expected_seconds;
            let rows = ((room / seconds_per_row) as u32).clamp(1, (down - first).min(u16::MAX.into()));
            let slice = Binding::uniform(first * height);
            self.encode(compiled, slice, bindings, |pass| pass.dispatch_workgroups(across, rows, 1));
            self.account(pipeline, Some(in_a_row * f64::from(rows)), seconds_per_row * f64::from(rows)).await?;
            first += rows;
        }
        Ok(())
    }

    fn open(&mut self) -> &mut Open {
        let encoder = || self.gpu.device.create_command_encoder(&Default::default());
        self.open.get_or_insert_with(|| Open { encoder: encoder(), work: Vec::new(), expected_seconds: 0.0 })
    }

    fn encode(
        &mut self,
        compiled: &Compiled,
        first: Binding,
        rest: &[Binding],
        dispatch: impl FnOnce(&mut wgpu::ComputePass<'_>),
    ) {
        let bindings = || [&first].into_iter().chain(rest);
        let upload = |binding: &Binding| match binding {
            Binding::Constant(bytes) => Some(self.pool.constant(&self.gpu, bytes)),
            _ => None,
        };
        let constants: Vec<Option<Buffer>> = bindings().map(upload).collect();
        let resources = bindings().zip(&constants).map(|pair| match pair {
            (Binding::Buffer(buffer), _) | (_, Some(buffer)) => buffer.as_entire_binding(),
            (Binding::Texture(view), _) => wgpu::BindingResource::TextureView(view),
            (Binding::Sampler(sampler), _) => wgpu::BindingResource::Sampler(sampler),
            (Binding::Constant(_), None) => unreachable!("every constant has been uploaded"),
        });
        let entries: Vec<_> =
            resources.zip(0..).map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource }).collect();
        let descriptor = wgpu::BindGroupDescriptor { label: None, layout: &compiled.layout, entries: &entries };
        let group = self.gpu.device.create_bind_group(&descriptor);
        let queries = self.profile.as_ref().and_then(|profile| profile.queries.clone());
        let timestamp_writes = queries.as_ref().map(|(query_set, _)| wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        });
        let mut pass =
            self.open().encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        pass.set_pipeline(&compiled.pipeline);
        pass.set_bind_group(0, &group, &[]);
        dispatch(&mut pass);
    }

    async fn account(&mut self, pipeline: &Pipeline, invocations: Option<f64>, seconds: f64) -> Result<()> {
        let open = self.open();
        open.expected_seconds += seconds;
        match open.work.iter_mut().find(|entry| std::sync::Arc::ptr_eq(&entry.0.0, &pipeline.0)) {
            Some(entry) => entry.1 = entry.1.zip(invocations).map(|(before, more)| before + more),
            None => open.work.push((pipeline.clone(), invocations)),
        }
        if self.profile.is_some() { self.flush().await } else { Ok(()) }
    }

    /// Sends the open submission if so many more seconds would not fit in it.
    async fn make_room(&mut self, seconds: f64) -> Result<()> {
        let is_full = |open: &Open| !open.work.is_empty() && open.expected_seconds + seconds > self.slice.as_secs_f64();
        if self.open.as_ref().is_some_and(is_full) { self.flush().await } else { Ok(()) }
    }

    /// Submits all that is queued, and completes when the device has done it.
    pub async fn flush(&mut self) -> Result<()> {
        let Some(open) = self.open.take() else { return Ok(()) };
        let submitted = self.submit(open);
        self.complete(submitted).await
    }

    fn submit(&mut self, Open { mut encoder, work, .. }: Open) -> Submitted {
        self.submissions = self.submissions.wrapping_add(1);
        self.gpu.queue.write_buffer(&self.meter, 0, bytemuck::bytes_of(&[0, self.submissions]));
        let mut readback = Download { staging: self.pool.take(&self.gpu, 24, STAGING), bytes: 8 };
        encoder.copy_buffer_to_buffer(&self.meter, 0, &readback.staging, 0, 8);
        if let Some((queries, buffer)) =
            self.profile.as_ref().and_then(|profile| profile.queries.as_ref()).filter(|_| !work.is_empty())
        {
            encoder.resolve_query_set(queries, 0..2, buffer, 0);
            encoder.copy_buffer_to_buffer(buffer, 0, &readback.staging, 8, 16);
            readback.bytes = 24;
        }
        let (commands, started) = (encoder.finish(), Instant::now());
        self.gpu.submit([commands]);
        Submitted { work, readback, started }
    }

    async fn complete(&mut self, Submitted { work, readback, started }: Submitted) -> Result<()> {
        let words: Vec<u32> = readback.read(&self.gpu, bytemuck::pod_collect_to_vec).await?;
        // Some drivers drop a submission that they have killed, and report nothing.
        if words[1] != self.submissions {
            return Err(self.gpu.failure("it did not complete its work"));
        }
        let seconds = started.elapsed().as_secs_f64();
        self.waited += started.elapsed().min(self.gpu.round_trip.get().copied().unwrap_or_default());
        let units: Vec<_> =
            work.iter().map(|(pipeline, count)| (&pipeline.0.cost, count.unwrap_or(words[0].into()))).collect();
        learn(&units, seconds, self.slice.as_secs_f64());
        if let Some((profile, (pipeline, _))) = self.profile.as_mut().zip(work.first()) {
            let tick = f64::from(self.gpu.queue.get_timestamp_period()) * 1e-9;
            let on_device = words.get(4).map(|end| f64::from(end.wrapping_sub(words[2])) * tick);
            profile.times.add(pipeline.0.stage, on_device.unwrap_or(seconds));
        }
        Ok(())
    }

    /// Forgets any work that a cancelled frame has left, and frees what recent frames have not used.
    pub fn end_frame(&mut self) {
        self.open = None;
        self.pool.end_frame();
    }

    /// Returns the times so far. While it `is_on`, each dispatch is submitted alone and timed.
    pub fn profile(&mut self, is_on: bool) -> StageTimes {
        let queries = self.gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| {
            let descriptor = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: 2 };
            let usage = BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC;
            (self.gpu.device.create_query_set(&descriptor), self.gpu.buffer(16, usage))
        });
        let before =
            std::mem::replace(&mut self.profile, is_on.then(|| Profile { times: StageTimes::default(), queries }));
        before.map(|profile| profile.times).unwrap_or_default()
    }
}

struct Submitted {
    work: Vec<(Pipeline, Option<f64>)>,
    readback: Download,
    started: Instant,
}
