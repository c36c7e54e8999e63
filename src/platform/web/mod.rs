//! A web page's worker. It has one thread, which may not block, and only the files that the user has given it.

pub mod background;
mod files;

use wasm_bindgen::prelude::*;

pub use files::{AtomicFile, File, advice_on_missing, is_missing, keep, open, stamp};
pub use web_time::Instant;

/// Whether a thread may wait for the GPU.
pub const CAN_BLOCK: bool = false;
/// One thread would be too slow, so the `cpu` back end's kernels stay out of the download.
pub const TRACES_ON_PROCESSOR: bool = false;

pub(super) type Written = Instant;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    #[wasm_bindgen(js_name = compileAhead)]
    async fn compile_in_browser(device: &JsValue, label: &str, wgsl: &str);
}

/// Compiles a pipeline on the browser's own threads. Making it outright would stall every page's drawing meanwhile.
pub async fn compile_ahead(device: &wgpu::Device, label: &str, wgsl: &str) {
    if let Some(device) = device.as_webgpu() {
        compile_in_browser(device, label, wgsl).await;
    }
}
