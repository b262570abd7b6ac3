//! The npm package's module. `npm/index.js` calls it.

use js_sys::Uint8Array;
use shortlist::File;
use wasm_bindgen::prelude::*;

/// Runs a command on files in memory, which the arguments call `file0`, `file1` and so on.
/// Returns the result JSON, or throws the error as JSON.
#[wasm_bindgen]
pub fn run(words: Vec<String>, names: Vec<String>, contents: Vec<Uint8Array>) -> Result<String, String> {
    let files = names.iter().zip(contents).map(|(name, content)| File::new(name, content.to_vec()));
    shortlist::cli::memory::in_memory(words, files.collect())
}

fn main() {}
