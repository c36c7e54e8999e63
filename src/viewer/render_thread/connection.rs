//! Which back end the viewer renders on, and the device that it shares with the window.

use std::time::Duration;

use crate::error::Result;
use crate::gpu::Gpu;
use crate::render::Renderer;
use crate::trace::{Backend, Tracer};

/// What the user has asked to trace the rays.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BackendChoice {
    pub backend: Backend,
    pub adapter: Option<String>,
}

/// The window's own device.
#[derive(Clone)]
pub struct SharedDevice {
    pub gpu: Gpu,
    /// The format in which the window takes its pictures.
    pub format: wgpu::TextureFormat,
    /// The window's frames wait behind the renderer's submissions, which last about so long.
    pub slice: Duration,
}

#[derive(Clone)]
pub struct Connection {
    pub choice: BackendChoice,
    /// None if the choice is the processor, or a GPU that cannot draw in the window.
    pub shared: Option<SharedDevice>,
}

impl Connection {
    pub fn renderer(&self) -> Result<Renderer> {
        match &self.shared {
            Some(shared) => Ok(Renderer::sharing(Tracer::Gpu(shared.gpu.clone()), shared.slice)),
            None => Renderer::new(self.choice.backend, self.choice.adapter.as_deref()),
        }
    }

    /// Whether the shared device has failed. The window then replaces it.
    pub fn is_lost(&self) -> bool {
        self.shared.as_ref().is_some_and(|shared| shared.gpu.check().is_err())
    }
}

/// A back end that is open.
#[derive(Clone, Debug, Default)]
pub struct InUse {
    /// What `auto` has turned out to be.
    pub backend: Backend,
    pub description: String,
}
