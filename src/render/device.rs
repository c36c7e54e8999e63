//! A renderer's GPU, which it opens again after a reset.

use std::time::Duration;

use super::frames::{Frame, Frames, Work};
use super::map_file::MapSink;
use super::on_device::OnDevice;
use crate::error::{Error, Result};
use crate::gpu::Gpu;
use crate::progress::Progress;

/// A frame is begun so many times before it is given up.
const ATTEMPTS: u32 = 4;
/// A reset may mean that a submission ran too long, so each failure divides their length by this, down to a floor.
const SHORTENING: u32 = 4;
const SHORTEST_SLICE: Duration = Duration::from_millis(2);
/// A driver that has been reset may take some seconds to come back.
const WAITS: [Duration; 4] =
    [Duration::ZERO, Duration::from_millis(500), Duration::from_secs(2), Duration::from_secs(5)];

pub struct Device {
    /// None from a failure until it has been opened again.
    pub frames: Option<Frames<OnDevice>>,
    /// The adapter that was asked for, if any was. None where the device is a window's, which replaces it itself.
    pub reopens: Option<Option<String>>,
    pub slice: Duration,
}

/// The length of a submission, after one of this length has failed.
pub fn shorter_slice(slice: Duration) -> Duration {
    (slice / SHORTENING).max(SHORTEST_SLICE)
}

impl Device {
    pub fn new(gpu: Gpu, reopens: Option<Option<String>>, slice: Duration) -> Self {
        Self { frames: Some(Frames::new(OnDevice::new(gpu, slice))), reopens, slice }
    }

    /// Also returns the last failure that was overcome.
    pub async fn render(
        &mut self,
        work: &Work<'_>,
        mut map: Option<&mut (dyn MapSink + 'static)>,
        progress: Progress<'_>,
    ) -> Result<(Frame, Option<Error>)> {
        let (mut overcome, mut attempts) = (None, 1);
        loop {
            let frames = self.open()?;
            let gpu = frames.stages.engine.gpu().clone();
            let result = gpu.complete(frames.render(work, map.as_deref_mut(), progress)).await;
            frames.stages.engine.end_frame();
            let Err(failure) = gpu.check() else { return result.map(|frame| (frame, overcome)) };
            // Direct3D 12 opens no new device while anything still holds the lost one.
            let lost = (result, self.frames.take());
            drop(gpu.guarded(|| drop(lost)));
            self.slice = shorter_slice(self.slice);
            if self.reopens.is_none() {
                return Err(failure);
            } else if attempts == ATTEMPTS {
                return Err(
                    failure.noting(format_args!("it failed {ATTEMPTS} times in a row, on ever smaller slices of work"))
                );
            }
            (overcome, attempts) = (Some(failure), attempts + 1);
        }
    }

    /// The device, opened again if it has failed since the last frame.
    pub fn gpu(&mut self) -> Result<Gpu> {
        if let Some(lost) = self.frames.take_if(|frames| frames.stages.engine.gpu().check().is_err()) {
            let gpu = lost.stages.engine.gpu().clone();
            drop(gpu.guarded(|| drop(lost)));
        }
        Ok(self.open()?.stages.engine.gpu().clone())
    }

    fn open(&mut self) -> Result<&mut Frames<OnDevice>> {
        if let (None, Some(adapter)) = (&self.frames, &self.reopens) {
            let retry = |last: Result<Gpu>, wait| {
                last.or_else(|_| {
                    std::thread::sleep(wait);
                    Gpu::open(adapter.as_deref())
                })
            };
            let gpu = WAITS.into_iter().fold(Err(Error::cancelled()), retry);
            let gpu = gpu.map_err(|error| Error::failure(format!("the GPU failed, and has not come back: {error}")))?;
            self.frames = Some(Frames::new(OnDevice::new(gpu, self.slice)));
        }
        self.frames.as_mut().ok_or_else(|| Error::failure("the window's GPU has failed"))
    }
}
