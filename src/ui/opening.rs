//! Takes files from the user: chosen, dropped, pasted, or one of the examples.

use input::{Error, Result, Source, limits};
use leptos::prelude::*;
use model::parameters::Format;
use shortlist::job::{Model, Request, Task};
use shortlist::share::Project;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DataTransfer, File, FileList, HtmlElement};

use super::app::{App, Shown, State};
use super::browser;

pub const FILE_INPUT: &str = "file-input";

/// What the next chosen file is for. The page has one file input, which serves them all.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Purpose {
    #[default]
    Open,
    Customers,
    Priorities,
    Suite,
    Imports,
    Compared,
}

thread_local!(static PURPOSE: std::cell::Cell<Purpose> = const { std::cell::Cell::new(Purpose::Open) });

pub fn choose(purpose: Purpose) {
    PURPOSE.set(purpose);
    if let Some(input) = document().get_element_by_id(FILE_INPUT) {
        input.unchecked_into::<HtmlElement>().click();
    }
}

pub fn take_purpose() -> Purpose {
    PURPOSE.take()
}

pub fn receive(app: App, list: Option<FileList>, purpose: Purpose) {
    let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|place| list.get(place))).collect();
    read_files(app, files, purpose);
}

pub fn receive_drop(app: App, transfer: &DataTransfer) {
    let listing = JsFuture::from(browser::dropped_files(transfer));
    browser::spawn(async move {
        match listing.await {
            Ok(files) => read_files(app, js_sys::Array::from(&files).iter().map(File::from).collect(), Purpose::Open),
            Err(error) => app.fail(Error::input(match &*browser::cause(&error) {
                "NoModelError" => "this folder holds no .uvl file; drop the file that you mean".to_owned(),
                cause => format!("the folder cannot be read ({cause})"),
            })),
        }
    });
}

fn read_files(app: App, files: Vec<File>, purpose: Purpose) {
    let read = async |file: &File| -> Result<Source> {
        let most = if file.name().ends_with(".json") { file.size() / 4.0 } else { file.size() };
        limits::check_file_size(most as usize)?;
        let bytes = browser::read_file(file)
            .await
            .map_err(|error| Error::input(format!("cannot be read ({})", browser::cause(&error))))?;
        Ok(Source::new(&file.name(), browser::bytes(&bytes)))
    };
    if !files.is_empty() {
        app.run.state.set(State::Running);
    }
    browser::spawn(async move {
        let mut sources = Vec::new();
        for file in &files {
            match read(file).await {
                Ok(source) => sources.push(source),
                Err(error) => return app.fail(error.in_file(&file.name())),
            }
        }
        use_files(app, sources, purpose);
    });
}

pub fn use_files(app: App, mut sources: Vec<Source>, purpose: Purpose) {
    let Some(first) = sources.first().cloned() else { return };
    match purpose {
        Purpose::Open if Project::is_project_file(&first.bytes) => match first.locate(Project::from_file(&first.bytes))
        {
            Ok(project) => app.open(project),
            Err(error) => app.fail(error),
        },
        Purpose::Open if sources.iter().all(|source| is_suite_of_open_model(app, source)) => {
            use_files(app, sources, Purpose::Suite);
        }
        Purpose::Open => {
            let mut request = Request { input: first, imports: sources.split_off(1), ..Request::default() };
            request.release.front = true;
            app.open(Project::of(request));
        }
        Purpose::Customers => app.edit(|request| request.customers = Some(first)),
        Purpose::Priorities => app.edit(|request| {
            request.priorities = Some(first);
            request.pairwise.weights = None;
        }),
        Purpose::Suite => app.edit(|request| {
            request.set_suite(sources);
            request.task = Task::Coverage;
        }),
        Purpose::Compared => app.edit(|request| request.more_inputs = sources),
        Purpose::Imports => {
            let flaw = app.screen.flaw.get_untracked();
            if let Some(path) =
                flaw.as_ref().and_then(|flaw| model::missing_import(&flaw.error).or(flaw.error.file.as_deref()))
            {
                name_by_path(&mut sources, path);
            }
            app.rewrite(|request| {
                request.imports.retain(|known| sources.iter().all(|source| source.name != known.name));
                request.imports.append(&mut sources);
            });
        }
    }
}

/// Whether a table's header mostly names the open model's parameters or features. Under a model that is itself a table,
/// that could be its next version, and with weights it is priorities.
fn is_suite_of_open_model(app: App, source: &Source) -> bool {
    let Some(Shown { subject, .. }) = app.screen.shown.get_untracked() else { return false };
    let Some(model) = subject.model() else { return false };
    if matches!(model, Model::Parameters(listing) if listing.format == Format::Table) {
        return false;
    }
    let text = source.text(&mut Vec::new()).unwrap_or_default().to_lowercase();
    let header: Vec<&str> =
        text.lines().next().unwrap_or("").split([',', ';', '\t']).map(|cell| cell.trim_matches([' ', '"'])).collect();
    let is_named = |&parameter: &usize| header.contains(&&*model.name(parameter).to_lowercase());
    let named = model.shown_parameters().into_iter().filter(is_named).count();
    named > 1 && 2 * named >= header.len() && !header.contains(&"weight")
}

/// The browser hides a chosen file's folder, but the file that was asked for is the one at `path`.
fn name_by_path(sources: &mut [Source], path: &str) {
    let mut namesakes = sources.iter_mut().filter(|source| source.name.eq_ignore_ascii_case(model::file_name(path)));
    if let (Some(source), None) = (namesakes.next(), namesakes.next()) {
        source.name = path.to_owned();
    }
}

pub fn open_examples(app: App, names: &'static [&'static str]) {
    app.run.state.set(State::Running);
    browser::spawn(async move {
        let mut sources = Vec::new();
        for name in names {
            match browser::fetch_example(name).await {
                Ok(bytes) => sources.push(Source::new(name, browser::bytes(&bytes))),
                Err(_) => {
                    return app
                        .fail(Error::input("the example could not be fetched; check the connection").in_file(name));
                }
            }
        }
        use_files(app, sources, Purpose::Open);
    });
}
