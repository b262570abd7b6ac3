//! Opens workbooks and archives for the solver's worker. `public/app/unpacking.js` loads it when one first arrives.

use wasm_bindgen::prelude::*;

/// Takes and returns a file as requests hold it, or throws the error.
#[wasm_bindgen]
pub fn unpack(file: JsValue) -> Result<JsValue, JsValue> {
    match shortlist::entry::unpack(&serde_wasm_bindgen::from_value(file)?) {
        Ok(unpacked) => Ok(serde_wasm_bindgen::to_value(&unpacked)?),
        Err(error) => Err(serde_wasm_bindgen::to_value(&error)?),
    }
}

fn main() {}
