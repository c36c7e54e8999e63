//! Writes the JavaScript that joins a WebAssembly module to a page: `glue MODULE FOLDER`. It shares the lock file, and
//! so has exactly the version of wasm-bindgen that made the module.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder] = arguments.as_slice() else { return Err("usage: glue MODULE FOLDER".into()) };
    Ok(wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(false)
        .remove_name_section(true)
        .generate(folder)?)
}
