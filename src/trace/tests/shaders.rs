use std::mem::offset_of;
use std::path::Path;

use wgpu::naga;

use super::*;
use crate::trace::kernel::{Parameters, Ray};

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

macro_rules! layout {
    ($type:ty: $($field:ident),*) => {
        (vec![$((stringify!($field).to_owned(), offset_of!($type, $field))),*], size_of::<$type>())
    };
}

#[test]
fn structs_have_the_same_layout_in_rust_and_wgsl() {
    let module = naga::front::wgsl::parse_str(&gpu::source(Variant::ALL[0], gpu::Entry::Rays { disk: true })).unwrap();
    let in_wgsl = |name: &str| {
        let found = module.types.iter().find(|(_, found)| found.name.as_deref() == Some(name)).unwrap().1;
        let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
        (members.iter().map(|member| (member.name.clone().unwrap(), member.offset as usize)).collect(), *span as usize)
    };
    assert_eq!(in_wgsl("State"), layout!(Ray: n, height, l, p_r, v, p_v));
    assert_eq!(in_wgsl("Hit"), layout!(Hit: direction, shift, v, radius, sweep, tag));
    let parameters = layout!(Parameters: omega, fade_inner, fade_outer, fade_scale, exit_radius, capture_height, disk_inner,
        disk_outer, tolerance, first_step, shell_step, window_scale, window_start, window_count, longest_v_step, padding);
    assert_eq!(in_wgsl("Parameters"), parameters);
}
