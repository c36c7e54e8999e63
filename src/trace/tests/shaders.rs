use std::collections::BTreeMap;
use std::path::Path;

use super::*;
use crate::trace::kernel::{ChartKernel, Exterior, Kernel, Parameters};

fn forms() -> impl Iterator<Item = Form> {
    Variant::ALL.map(Form::Faded).into_iter().chain([Form::Matched])
}

#[test]
fn the_generated_shaders_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders/generated");
    let routines: BTreeMap<_, _> =
        forms().flat_map(Form::routines).map(|routine| (routine.name, routine.wgsl)).collect();
    for (name, wgsl) in &routines {
        let path = folder.join(name).with_extension("wgsl");
        if std::env::var_os("TIDELENS_REGENERATE").is_some() {
            std::fs::write(&path, wgsl).unwrap();
        }
        let committed = std::fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
        assert!(committed == *wgsl, "{} is out of date: run scripts/regenerate", path.display());
    }
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), routines.len());
}

/// With and without a disk, and for a real GPU and a software one.
pub fn every_kernel() -> Vec<GpuKernel> {
    let kernel = |(form, choices): (Form, u32)| {
        let parameters = Parameters { disk_outer: f32::from(choices & 1 == 1), ..Default::default() };
        let (charts, world) = (
            vec![ChartKernel { form, parameters, numbers: Vec::new() }],
            (form == Form::Matched).then(Exterior::default),
        );
        GpuKernel { kernel: Kernel { charts, world, ..Default::default() }, copies_tide: choices > 1 }
    };
    forms().flat_map(|form| (0..4).map(move |choices| (form, choices))).map(kernel).collect()
}

/// The shaders of `probe`, `check` and `bench`.
pub fn other_shaders(kernels: &[GpuKernel]) -> Vec<(String, String)> {
    let of = |kernel: &GpuKernel| [kernel.list_shader().named_wgsl(), kernel.connection_shader().named_wgsl()];
    kernels.iter().flat_map(of).chain([peak::shader().named_wgsl()]).collect()
}
