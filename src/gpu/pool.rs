//! Buffers that are used again from frame to frame.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use wgpu::{Buffer, BufferUsages};

use super::device::Gpu;

/// A buffer that no frame has wanted for so many frames is freed.
const MOST_IDLE_FRAMES: u64 = 3;
/// Sizes are rounded up, to so many in an octave, so that a window that is being resized can reuse its buffers.
const SIZES_PER_OCTAVE: u64 = 8;
const LEAST_BYTES: u64 = 256;

pub const SCRATCH: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_SRC).union(BufferUsages::COPY_DST);
pub const STAGING: BufferUsages = BufferUsages::MAP_READ.union(BufferUsages::COPY_DST);

/// Free buffers, each with the number of frames for which it has been free.
type Free = Arc<Mutex<Vec<(Buffer, u64)>>>;

#[derive(Default)]
pub struct ResourcePool {
    free: Free,
    /// By their contents, with their ages.
    constants: HashMap<Vec<u8>, (Buffer, u64)>,
}

/// A buffer that returns to its pool when dropped. It may be longer than was asked, and holds whatever it last held.
pub struct Pooled {
    buffer: Buffer,
    free: Free,
}

impl std::ops::Deref for Pooled {
    type Target = Buffer;
    fn deref(&self) -> &Buffer {
        &self.buffer
    }
}

impl Drop for Pooled {
    fn drop(&mut self) {
        self.free.lock().unwrap_or_else(PoisonError::into_inner).push((self.buffer.clone(), 0));
    }
}

impl ResourcePool {
    pub fn take(&self, gpu: &Gpu, bytes: u64, usage: BufferUsages) -> Pooled {
        let bytes = bytes.max(LEAST_BYTES);
        let size = bytes.next_multiple_of(bytes.next_power_of_two() / (2 * SIZES_PER_OCTAVE));
        let mut free = self.free.lock().unwrap_or_else(PoisonError::into_inner);
        let fitting =
            (0..free.len()).filter(|&i| free[i].0.usage() == usage && (size..=2 * size).contains(&free[i].0.size()));
        let found = fitting.min_by_key(|&i| free[i].0.size()).map(|i| free.swap_remove(i).0);
        Pooled { buffer: found.unwrap_or_else(|| gpu.buffer(size, usage)), free: Arc::clone(&self.free) }
    }

    /// A buffer that holds `bytes`. They cross the bus only if no recent frame has used the same.
    pub fn constant(&mut self, gpu: &Gpu, bytes: &[u8]) -> Buffer {
        if let Some((buffer, age)) = self.constants.get_mut(bytes) {
            *age = 0;
            return buffer.clone();
        }
        let buffer = gpu.upload(bytes, BufferUsages::UNIFORM | BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        self.constants.insert(bytes.to_vec(), (buffer.clone(), 0));
        buffer
    }

    pub fn end_frame(&mut self) {
        // A browser would otherwise free a buffer only when it next collects its garbage.
        let keep = |(buffer, age): &mut (Buffer, u64)| {
            *age += 1;
            if *age > MOST_IDLE_FRAMES {
                buffer.destroy();
            }
            *age <= MOST_IDLE_FRAMES
        };
        self.free.lock().unwrap_or_else(PoisonError::into_inner).retain_mut(keep);
        self.constants.retain(|_, entry| keep(entry));
    }
}
