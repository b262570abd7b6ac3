//! Writes a WebAssembly module's JavaScript bindings, as `wasm-bindgen --target web` does.
//!
//! That program comes with a test server, which takes minutes to compile.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // A library's bindings name no file, which a bundler would look for, and can start the module anew.
    let (module, folder, is_library) = match arguments.as_slice() {
        [module, folder] => (module, folder, false),
        [module, folder, flag] if flag == "--library" => (module, folder, true),
        _ => return Err("usage: shortlist-bindgen MODULE.wasm FOLDER [--library]".into()),
    };
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(false)
        .remove_name_section(true)
        .omit_default_module_path(is_library)
        .reset_state_function(is_library)
        .generate(folder)?;
    Ok(())
}
