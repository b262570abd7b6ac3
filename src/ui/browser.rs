//! The page's JavaScript helpers in `public/app`, and small conveniences over the browser's interfaces.

use js_sys::{Function, Uint8Array};
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, File};

#[wasm_bindgen(raw_module = "./client.js")]
extern "C" {
    #[derive(Clone)]
    pub type Solver;
    #[wasm_bindgen(constructor)]
    pub fn new(threads: usize, on_ready: &JsValue) -> Solver;
    #[wasm_bindgen(method)]
    pub fn run(this: &Solver, order: &str, listener: &Function);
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
    #[wasm_bindgen(js_name = saveWork)]
    pub fn save_work(id: &str, name: &str, summary: &str, project: Uint8Array, has_steps: bool) -> js_sys::Promise;
    #[wasm_bindgen(js_name = keepUnwritten)]
    pub fn keep_unwritten();
    #[wasm_bindgen(catch, js_name = restoreWork)]
    pub async fn restore_work() -> Result<JsValue, JsValue>;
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

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    #[wasm_bindgen(js_name = appAddress)]
    pub fn app_address(path: &str) -> String;
    pub fn cores() -> usize;
    #[wasm_bindgen(js_name = watchSize)]
    fn watch_size(element: &Element, hear: &JsValue) -> Function;
    #[wasm_bindgen(js_name = closeMenusWhenLeft)]
    pub fn close_menus_when_left();
    #[wasm_bindgen(js_name = ignoreStrayClicks)]
    pub fn ignore_stray_clicks();
}

#[wasm_bindgen(raw_module = "./typing.js")]
extern "C" {
    #[wasm_bindgen(js_name = hasUncommittedText)]
    pub fn has_uncommitted_text() -> bool;
    #[wasm_bindgen(js_name = commitText)]
    pub fn commit_text();
}

#[wasm_bindgen(raw_module = "./turns.js")]
extern "C" {
    #[wasm_bindgen(js_name = inTurn)]
    pub fn in_turn(task: &JsValue);
}

#[wasm_bindgen(raw_module = "./table.js")]
extern "C" {
    pub type TableView;
    #[wasm_bindgen(constructor)]
    pub fn new(table: &Element, hear: &JsValue) -> TableView;
    #[wasm_bindgen(method)]
    pub fn draw(this: &TableView, json: &str);
}

/// `hear` gets the element's width and height, at first and after each change, until the current view goes.
pub fn follow_size(element: NodeRef<Div>, hear: Box<dyn Fn(f64, f64)>) {
    let hear = Closure::wrap(hear).into_js_value();
    Effect::new(move || {
        let Some(element) = element.get() else { return };
        let stop = StoredValue::new_local(watch_size(&element, &hear));
        on_cleanup(move || _ = stop.try_with_value(|stop| stop.call0(&JsValue::NULL)));
    });
}

pub fn focus(id: &str) {
    if let Some(element) = document().get_element_by_id(id) {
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

/// Runs `task` once the current event is over.
pub fn spawn(task: impl Future<Output = ()> + 'static) {
    leptos::task::spawn_local(task);
}

pub fn after(millis: u64, task: impl FnOnce() + 'static) {
    set_timeout(task, std::time::Duration::from_millis(millis));
}
