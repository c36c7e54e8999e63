//! Every shader that a device can be given.

use wgpu::naga::front::wgsl::parse_str;
use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::{lens, post, shade, trace};

/// `scripts/check-shaders` has them written to a folder, for other compilers.
#[test]
fn every_shader_is_valid_with_no_optional_feature() {
    let kernels = trace::tests::every_kernel();
    let tracing = kernels.iter().map(|kernel| lens::shaders::trace(kernel).named_wgsl());
    let others = [
        trace::tests::other_shaders(&kernels),
        lens::shaders::all_but_trace(),
        shade::wgsl::all(),
        post::gpu::shaders::all(),
    ];
    for (name, source) in tracing.chain(others.concat()) {
        let module = parse_str(&source).unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(&source)));
        let validated = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
        validated.unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(&source)));
        if let Some(folder) = std::env::var_os("TIDELENS_SHADER_FOLDER") {
            std::fs::write(std::path::Path::new(&folder).join(name + ".wgsl"), source).unwrap();
        }
    }
}
