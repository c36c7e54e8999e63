//! The build script. It writes the fast kernel once, as an expression graph, and emits it as WGSL and as Rust.

mod bilinear;
mod complex;
mod derivative;
mod emit;
mod flow;
mod graph;
mod moments;
mod pair;
mod perturbation;
mod routine;
mod schedule;
mod spin;
mod state;
mod tensors;
mod terms;
mod weights;

#[path = "../trace/kernel/layout.rs"]
#[expect(dead_code, reason = "only the host needs a window's length")]
mod layout;
#[path = "../spacetime/radial_table.rs"]
#[expect(dead_code, reason = "the kernel names each function, and needs no list of them")]
mod radial_table;
#[path = "../trace/kernel/variant.rs"]
#[expect(dead_code, reason = "only the host chooses a variant")]
mod variant;

use std::fmt::Write;
use std::path::PathBuf;

use routine::Routine;
use variant::Variant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Any other edit leaves the kernels as they are. Cargo reruns this script whenever its own sources change.
    println!("cargo::rerun-if-changed=src/codegen");
    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    let (flows, pair) = (Variant::ALL.map(flow::flow), pair::routines());
    let (mut lanes, mut tables) = (String::new(), String::new());
    for (table, routines) in [("FLOWS", &flows[..]), ("PAIR", &pair)] {
        writeln!(tables, "pub const {table}: [Generated; {}] = [", routines.len())?;
        for routine @ Routine { name, .. } in routines {
            std::fs::write(folder.join(format!("{name}.wgsl")), routine.wgsl())?;
            lanes += &routine.rust();
            let source = format!("include_str!(concat!(env!(\"OUT_DIR\"), \"/{name}.wgsl\"))");
            writeln!(
                tables,
                "    Generated {{ name: {name:?}, operations: {}, wgsl: {source} }},",
                routine.operations()
            )?;
        }
        writeln!(tables, "];")?;
    }
    let functions = flows.each_ref().map(|flow| format!("{}::run", flow.name)).join(", ");
    writeln!(lanes, "pub fn flow_of<S: Simd>(index: usize) -> FlowFunction<S> {{\n    [{functions}][index]\n}}")?;
    std::fs::write(folder.join("lanes.rs"), lanes)?;
    Ok(std::fs::write(folder.join("kernels.rs"), tables)?)
}
