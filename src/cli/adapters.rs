//! `tidelens adapters`: the GPUs that can be chosen.

use clap::Args;

use crate::error::Result;
use crate::gpu;
use crate::platform::Stdout;

/// List this machine's graphics adapters, best first
#[derive(Args, Debug)]
#[command(after_help = "Example:
  tidelens adapters
  tidelens render --adapter 1")]
pub struct Adapters {}

impl Adapters {
    pub fn run(self) -> Result<()> {
        let instance = gpu::instance();
        // With none, this says what to install.
        gpu::choose_adapter(&instance, None)?;
        let line =
            |(number, adapter): (usize, &wgpu::Adapter)| format!("{number}: {}", gpu::describe(&adapter.get_info()));
        gpu::adapters(&instance).iter().enumerate().map(line).try_for_each(Stdout::line)
    }
}
