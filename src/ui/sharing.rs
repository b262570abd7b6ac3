//! Hands work to others: as a link, a project file or the result JSON.

use base64::{Engine, prelude::BASE64_STANDARD};
use input::{Scale, Source, limits};
use leptos::prelude::*;
use model::parameters::{Format, Layout, Notes, ReadingOptions};
use pairwise::Listing;
use shortlist::job::wire::{Delivery, Message, Order};
use shortlist::job::{self, Request, Subject};
use shortlist::share::{Project, Sheet};
use wasm_bindgen::JsValue;

use super::app::App;
use super::browser::Solver;
use super::{address, browser, client};

/// Mail and chat programs start to cut links at about this length.
const SAFE_LINK: usize = 8000;
/// Browsers refuse longer addresses.
const LONGEST_LINK: usize = 1_000_000;
const NO_EXCERPT: &str = "No link was made: the cells that were used do not give this answer without the rest of \
    your file. Save project gives a file to send, which holds all of it.";

pub fn download_json(app: App) {
    if let (Some(shown), Some(report)) = (app.screen.shown.get_untracked(), untrack(|| app.screen.report())) {
        browser::download(&app.screen.file_name("-result.json"), job::to_json(&shown.subject, &report).as_bytes());
    }
}

/// A worker makes the file, which for a large problem takes seconds.
pub fn download_from_worker(app: App, order: &Order, ending: &str) {
    let solver = Solver::new(0, &JsValue::UNDEFINED);
    let finished = solver.clone();
    let name = app.screen.file_name(ending);
    let listener = move |message| {
        finished.close();
        match message {
            Some(Message::File(file)) => browser::download(&name, &BASE64_STANDARD.decode(file).unwrap_or_default()),
            Some(Message::Failed(error)) => app.fail(error),
            _ => {}
        }
    };
    client::send(&solver, order, Box::new(listener));
}

pub fn download_lp_file(app: App) {
    download_from_worker(app, &Order { request: app.screen.draft(), deliver: Delivery::Lp, ..Order::default() }, ".lp");
}

pub fn save_project(app: App) {
    let project = app.stored.project().without_contact_details();
    browser::download(&app.screen.file_name(".shortlist.json"), &project.to_file());
}

/// A link holds only the cells that its answer uses.
pub fn copy_link(app: App) {
    let Some(shown) = app.screen.shown.get_untracked() else { return };
    let whole = app.stored.project();
    let request = &shown.request;
    if let Subject::Parameters(listing) = &*shown.subject {
        if request.priorities.is_none() {
            return copy_link_to_parameters(app, whole, listing);
        }
        let listing = listing.clone();
        return with_excerpt(app, request, whole, move |project| copy_link_to_parameters(app, project, &listing));
    }
    let has_attachments = request.customers.is_some() || request.priorities.is_some() || request.suite.is_some();
    if !has_attachments && !shown.reading.as_ref().is_some_and(|reading| reading.has_spare) {
        return copy_link_to(app, whole, "your data");
    }
    with_excerpt(app, request, whole, move |project| copy_link_to(app, project, "the columns that were used"));
}

fn with_excerpt(app: App, request: &Request, whole: Project, then: impl Fn(Project) + 'static) {
    client::excerpt(request, move |excerpt| {
        let Some(excerpt) = excerpt else { return app.screen.notice.set(NO_EXCERPT.to_owned()) };
        let mut project = whole.clone();
        excerpt.apply(&mut project.request);
        project.view.typing &= project.request.input == whole.request.input;
        then(project);
    });
}

/// A table's notes and a workbook's other sheets stay out of the link.
fn copy_link_to_parameters(app: App, mut project: Project, listing: &Listing) {
    let request = &mut project.request;
    let is_table = listing.format == Format::Table;
    if is_table {
        let mut sheet = Sheet::new(listing.parameters.iter().map(|parameter| &parameter.name));
        for row in 0..listing.parameters.iter().map(|parameter| parameter.values.len()).max().unwrap_or(0) {
            sheet.push(
                listing
                    .parameters
                    .iter()
                    .map(|parameter| parameter.values.get(row).map_or("", |value| value.name()).to_owned()),
            );
        }
        request.input = Source::new(&request.input.name, sheet.to_csv());
        request.pairwise.reading = ReadingOptions {
            layout: Some(Layout::Columns),
            notes: Some(Notes::Parameter),
            ..ReadingOptions::default()
        };
    }
    let content = match (is_table || listing.format == Format::Typed, request.suite.is_some()) {
        (true, false) => "the parameters",
        (true, true) => "the parameters, the whole file of your tests",
        (false, false) => "your whole file",
        (false, true) => "your whole files",
    };
    let priorities = if request.priorities.is_some() { ", the weighted tests" } else { "" };
    copy_link_to(app, project, &format!("{content}{priorities}"));
}

fn copy_link_to(app: App, mut project: Project, content: &str) {
    let content = content.to_owned();
    let compared = if project.request.more_inputs.is_empty() { "" } else { ", the further files in full," };
    let size: usize = project.request.sources_mut().map(|source| source.bytes.len()).sum();
    let fragment =
        (size < limits::FILE_BYTES / 4).then(|| format!("#{}", project.without_contact_details().to_fragment()));
    let Some(fragment) = fragment.filter(|fragment| fragment.len() <= LONGEST_LINK) else {
        return app
            .screen
            .notice
            .set("This work is too large for a link. Use Save project and send that file instead.".to_owned());
    };
    address::replace(&app.stored.id.get_value(), Some(&fragment));
    let length = Scale(0).grouped(fragment.len() as i64);
    let advice = if fragment.len() > SAFE_LINK {
        format!(" At {length} characters it may be cut by mail or chat; Save project gives a file to send instead.")
    } else {
        String::new()
    };
    browser::spawn(async move {
        let copied = browser::copy_text(&address::with_fragment(&fragment)).await.is_ok();
        let done = if copied {
            "Link copied."
        } else {
            "The clipboard is not available, so copy the link from the address bar."
        };
        app.screen.notice.set(format!(
            "{done} It contains {content}{compared} and the answer: anyone who has it can read them.{advice}"
        ));
    });
}
