//! The binary, driven as its users drive it. This is one crate, so that it is linked once.

mod films;
#[cfg(target_os = "linux")]
mod gpu;
mod horizon;
mod pictures;
mod readers;
mod reference;
mod render;
mod scenes;
mod support;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
