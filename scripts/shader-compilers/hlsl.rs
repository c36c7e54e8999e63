//! Translates a compute shader from WGSL to HLSL as wgpu's Direct3D 12 back end does, and prints its entry point.

use std::error::Error;
use std::{env, fs};

use naga::back::hlsl::{BindTarget, Options, PipelineOptions, ShaderModel, Writer};
use naga::valid::{Capabilities, ValidationFlags, Validator};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, input, output] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: hlsl INPUT.wgsl OUTPUT.hlsl".into());
    };
    let wgsl = fs::read_to_string(input)?;
    let module = naga::front::wgsl::parse_str(&wgsl).inspect_err(|error| error.emit_to_stderr(&wgsl));
    let module = module.map_err(|_| "naga cannot parse it")?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
    let info = info.inspect_err(|error| error.emit_to_stderr(&wgsl)).map_err(|_| "naga finds it invalid")?;

    // The checks are those that src/gpu/pipeline.rs asks for. Only the registers' numbers differ from wgpu's.
    let options = Options {
        shader_model: ShaderModel::V5_1,
        restrict_indexing: true,
        force_loop_bounding: true,
        zero_initialize_workgroup_memory: false,
        fake_missing_bindings: true,
        special_constants_binding: Some(BindTarget { space: 8, ..Default::default() }),
        ..Default::default()
    };
    let mut hlsl = String::new();
    let written = Writer::new(&mut hlsl, &options, &PipelineOptions::default()).write(&module, &info, None)?;
    let [Ok(entry_point)] = &written.entry_point_names[..] else {
        return Err(format!("expected one entry point, found {:?}", written.entry_point_names).into());
    };
    fs::write(output, hlsl)?;
    println!("{entry_point}");
    Ok(())
}
