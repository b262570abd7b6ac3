//! Hands work to others: as a link, a project file or the result JSON.

use base64::{Engine, prelude::BASE64_STANDARD};
use input::{Scale, limits};
use leptos::prelude::*;
use model::parameters::Format;
use shortlist::job::wire::{Delivery, Message, Order};
use shortlist::job::{self, Subject};
use shortlist::share::Project;

use super::app::{App, Shown};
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
    let name = app.screen.file_name(ending);
    client::fetch(order, move |message| match message {
        Some(Message::File(file)) => browser::download(&name, &BASE64_STANDARD.decode(file).unwrap_or_default()),
        Some(Message::Failed(error)) => app.fail(error),
        _ => {}
    });
}

pub fn download_lp_file(app: App) {
    download_from_worker(app, &Order { request: app.screen.draft(), deliver: Delivery::Lp, ..Order::default() }, ".lp");
}

pub fn save_project(app: App) {
    let project = app.stored.project().without_contact_details();
    browser::download(&app.screen.file_name(".shortlist.json"), &project.to_file());
}

pub fn link_content(Shown { request, subject, reading, .. }: &Shown) -> String {
    let input = match &**subject {
        Subject::Parameters(listing) if listing.format == Format::Matrix => "the job's matrix",
        Subject::Parameters(listing) if [Format::Table, Format::Typed].contains(&listing.format) => "the parameters",
        Subject::Release(_) if reading.is_some() => "the columns in use, with the titles of open rows only",
        _ if reading.is_some() => "the columns in use",
        _ if request.imports.is_empty() => "your whole file",
        _ => "your whole files",
    };
    let further = [
        (request.customers.is_some(), ", the customers' values and requests"),
        (request.priorities.is_some(), ", the weighted tests"),
        (request.suite.is_some(), ", the values in your tests"),
        (!request.more_inputs.is_empty(), ", the further files in full"),
    ];
    let further: String = further.into_iter().filter_map(|(is_there, words)| is_there.then_some(words)).collect();
    format!("{input}{further}, and the answer")
}

/// A model's own file is needed whole, and reading a large one again would keep the user waiting.
fn may_have_spare(Shown { request, subject, reading, .. }: &Shown) -> bool {
    reading.is_some()
        || [&request.customers, &request.priorities, &request.suite].iter().any(|file| file.is_some())
        || matches!(&**subject, Subject::Parameters(listing) if [Format::Table, Format::Matrix].contains(&listing.format))
}

/// A link holds only what its answer needs.
pub fn copy_link(app: App) {
    let Some(shown) = app.screen.shown.get_untracked() else { return };
    let (whole, content) = (app.stored.project(), link_content(&shown));
    if !may_have_spare(&shown) {
        return copy_link_to(app, whole, content);
    }
    let order = Order { request: whole.request.clone(), deliver: Delivery::Excerpt, ..Order::default() };
    client::fetch(&order, move |message| {
        let Some(Message::Excerpt(excerpt)) = message else { return app.screen.notice.set(NO_EXCERPT.to_owned()) };
        let mut project = whole.clone();
        excerpt.apply(&mut project.request);
        project.view.typing &= project.request.input == whole.request.input;
        copy_link_to(app, project, content.clone());
    });
}

fn copy_link_to(app: App, mut project: Project, content: String) {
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
        app.screen.notice.set(format!("{done} It holds {content}: anyone who has it can read them.{advice}"));
    });
}
