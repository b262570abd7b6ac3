//! The page's JavaScript helpers in `public/app`, and small conveniences over the browser's interfaces.

use js_sys::{Function, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Element, File};

#[wasm_bindgen(raw_module = "./client.js")]
extern "C" {
    #[derive(Clone)]
    pub type Solver;
    #[wasm_bindgen(constructor)]
    pub fn new(threads: usize, on_ready: &JsValue) -> Solver;
    #[wasm_bindgen(method)]
    pub fn run(this: &Solver, order: &JsValue, listener: &Function);
    #[wasm_bindgen(method)]
    pub fn stop(this: &Solver);
    #[wasm_bindgen(method)]
    pub fn close(this: &Solver);
}

#[wasm_bindgen(raw_module = "./store.js")]
extern "C" {
    #[wasm_bindgen(js_name = newId)]
    pub fn new_id() -> String;
    #[wasm_bindgen(js_name = keptReading)]
    pub fn kept_reading(signature: &str) -> Option<String>;
    #[wasm_bindgen(js_name = keepReading)]
    pub fn keep_reading(signature: &str, corrections: Option<String>);
    #[wasm_bindgen(catch, js_name = listWork)]
    pub async fn list_work() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = loadWork)]
    pub async fn load_work(id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = saveWork)]
    pub async fn save_work(id: &str, name: &str, summary: &str, project: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = deleteWork)]
    pub async fn delete_work(id: &str) -> Result<JsValue, JsValue>;
}

#[wasm_bindgen(raw_module = "./files.js")]
extern "C" {
    pub fn download(name: &str, content: &[u8]);
    #[wasm_bindgen(js_name = droppedFiles)]
    pub fn dropped_files(transfer: &web_sys::DataTransfer) -> js_sys::Promise;
    #[wasm_bindgen(catch, js_name = readFile)]
    pub async fn read_file(file: &File) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = fetchExample)]
    pub async fn fetch_example(name: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = copyText)]
    pub async fn copy_text(text: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = downloadChart)]
    pub fn download_chart(frame: &Element, name: &str);
}

pub fn focus(id: &str) {
    if let Some(element) = leptos::prelude::document().get_element_by_id(id) {
        let _ = element.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

pub fn bytes(array: &JsValue) -> Vec<u8> {
    Uint8Array::new(array).to_vec()
}

/// The name of an exception, such as QuotaExceededError.
pub fn cause(exception: &JsValue) -> String {
    js_sys::Reflect::get(exception, &"name".into())
        .ok()
        .and_then(|name| name.as_string())
        .unwrap_or_else(|| "no reason given".to_owned())
}

/// Runs `task` once the current event is over. One boxed type keeps the page small.
pub fn spawn(task: impl Future<Output = ()> + 'static) {
    wasm_bindgen_futures::spawn_local(Box::pin(task) as std::pin::Pin<Box<dyn Future<Output = ()>>>);
}

pub fn after(millis: u64, task: impl FnOnce() + 'static) {
    leptos::prelude::set_timeout(Box::new(task) as Box<dyn FnOnce()>, std::time::Duration::from_millis(millis));
}
