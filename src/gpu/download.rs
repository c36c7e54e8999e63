//! Reading a buffer back from the device.

use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Poll, Waker};

use super::device::Gpu;
use super::pool::Pooled;
use crate::error::Result;

/// A copy that has been recorded. [`Engine::read`](super::Engine::read) completes it.
#[must_use]
pub struct Download {
    pub(super) staging: Pooled,
    pub(super) bytes: u64,
}

/// Unmaps even if the work is abandoned, so that the buffer can return to the pool.
struct Mapping<'a>(&'a wgpu::Buffer);

impl Drop for Mapping<'_> {
    fn drop(&mut self) {
        self.0.unmap();
    }
}

impl Download {
    /// The copy must have been submitted.
    pub(super) async fn read<T>(&self, gpu: &Gpu, take: impl FnOnce(&[u8]) -> T) -> Result<T> {
        let state = Arc::new(Mutex::new((None, Waker::noop().clone())));
        let shared = Arc::clone(&state);
        self.staging.map_async(wgpu::MapMode::Read, ..self.bytes, move |result| {
            let mut state = shared.lock().unwrap_or_else(PoisonError::into_inner);
            state.0 = Some(result);
            state.1.wake_by_ref();
        });
        let _mapping = Mapping(&self.staging);
        let mapped = std::future::poll_fn(|context| {
            let mut state = state.lock().unwrap_or_else(PoisonError::into_inner);
            state.1.clone_from(context.waker());
            state.0.take().map_or(Poll::Pending, Poll::Ready)
        });
        mapped.await.map_err(|error| gpu.failure(error))?;
        Ok(take(&self.staging.get_mapped_range(..self.bytes).map_err(|error| gpu.failure(error))?))
    }
}
