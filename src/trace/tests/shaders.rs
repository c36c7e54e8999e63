use std::path::Path;

use super::*;
use crate::trace::kernel::{Kernel, Parameters};

#[test]
fn the_generated_shaders_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders/generated");
    for variant in Variant::ALL {
        let path = folder.join(variant.name()).with_extension("wgsl");
        if std::env::var_os("TIDELENS_REGENERATE").is_some() {
            std::fs::write(&path, variant.wgsl()).unwrap();
        }
        let committed = std::fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
        assert!(committed == variant.wgsl(), "{} is out of date: run scripts/regenerate", path.display());
    }
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), Variant::ALL.len());
}

/// With and without a disk, and for a real GPU and a software one.
pub fn every_kernel() -> Vec<GpuKernel> {
    let mut kernels = Vec::new();
    for (variant, choices) in Variant::ALL.into_iter().flat_map(|variant| (0..4).map(move |choices| (variant, choices)))
    {
        let parameters = Parameters { disk_outer: f32::from(choices & 1 == 1), ..Default::default() };
        kernels.push(GpuKernel {
            kernel: Kernel { variant, parameters, tide: Vec::new(), epoch: 0.0 },
            copies_tide: choices > 1,
        });
    }
    kernels
}

/// The shaders of `probe`, `check` and `bench`.
pub fn other_shaders(kernels: &[GpuKernel]) -> Vec<(String, String)> {
    let of = |kernel: &GpuKernel| [kernel.list_shader().named_wgsl(), kernel.connection_shader().named_wgsl()];
    kernels.iter().flat_map(of).chain([peak::shader().named_wgsl()]).collect()
}
