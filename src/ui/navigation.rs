//! Moves between the start page, stored work and links, as the browser's history says.

use input::{Error, Result};
use leptos::prelude::*;
use shortlist::job::Task;
use shortlist::share::Project;

use super::app::{App, Occasion, State};
use super::{address, browser};

/// Stored work that was solved this quickly is proven again on return, instead of being marked as unchecked.
const QUICK_SECONDS: f64 = 1.0;

pub fn go_home(app: App) {
    app.stored.save();
    address::push("");
    app.close();
}

pub fn resume(app: App, id: &str) {
    address::push(id);
    follow_address(app);
}

/// Shows what the current entry of the history stands for.
pub fn follow_address(app: App) {
    app.stored.save();
    let id = address::current_work();
    let fragment = address::fragment();
    if id.is_empty() && fragment.is_empty() {
        return app.close();
    }
    app.run.state.set(State::Running);
    browser::spawn(async move {
        match load(&id, &fragment).await {
            Ok(Project { request, report, view, .. }) => {
                let id = if id.is_empty() { browser::new_id() } else { id };
                app.submit(request, report.as_ref(), Occasion::Return { id, view });
            }
            Err(error) => app.fail(error),
        }
    });
}

async fn load(id: &str, fragment: &str) -> Result<Project> {
    let Some(stored) = browser::load_work(id).await.ok().filter(|stored| !stored.is_undefined()) else {
        if fragment.is_empty() {
            return Err(Error::input("this work is no longer stored in this browser"));
        }
        return Project::from_fragment(fragment);
    };
    let mut project = Project::from_file(&browser::bytes(&stored))?;
    // Another search might find another suite.
    if !project.request.read_differently && project.request.task != Task::Pairwise {
        project.report.take_if(|report| report.run.seconds < QUICK_SECONDS && report.status() == Some("optimal"));
    }
    Ok(project)
}
