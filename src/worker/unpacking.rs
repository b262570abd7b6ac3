//! Opens the workbooks and archives of a request once, though each edit sends them again.

use std::sync::Mutex;

use input::{Result, Source};
use search::Shared;
use shortlist::job::Request;
use wasm_bindgen::prelude::*;

struct Unpacked {
    given: Source,
    content: Source,
}

static OF_LAST_REQUEST: Shared<Vec<Unpacked>> = Shared::new(Vec::new());
static BEING_OPENED: Mutex<Option<String>> = Mutex::new(None);

pub fn unpack_files(request: &mut Request) -> Result<()> {
    let mut known = OF_LAST_REQUEST.lock();
    let mut unpacked = Vec::new();
    for source in request.sources_mut().filter(|source| input::is_packed(source)) {
        let content = match known.iter().find(|file| file.given == *source) {
            Some(file) => file.content.clone(),
            None => open(source)?,
        };
        unpacked.push(Unpacked { given: std::mem::replace(source, content.clone()), content });
    }
    *known = unpacked;
    Ok(())
}

fn open(source: &Source) -> Result<Source> {
    set_being_opened(Some(source.name.clone()));
    let content = input::unpack(source);
    set_being_opened(None);
    content
}

fn set_being_opened(name: Option<String>) {
    if let Ok(mut being_opened) = BEING_OPENED.lock() {
        *being_opened = name;
    }
}

/// The workbook reader may panic on a damaged file, which ends the worker. This then names the file.
#[wasm_bindgen]
pub fn file_being_opened() -> Option<String> {
    BEING_OPENED.try_lock().ok()?.clone()
}
