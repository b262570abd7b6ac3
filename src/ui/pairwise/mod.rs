//! The Pairwise workspace.

mod coverage;
mod diagram;
mod editor;
mod features;
mod layout;
mod notation;
mod options;
mod products;

use leptos::prelude::*;

use super::app::{App, Shown};
use super::compare;
use super::widgets::{self, group, sheet_table};
use crate::features::Outline;
use crate::job::{Answer, Subject};
use crate::pairwise::{self, Product, Suite};
use crate::share::sheets;

pub fn workspace(app: App) -> AnyView {
    const VIEWS: &[widgets::NamedView] = &[
        ("Suite", suite_view),
        ("Pairs", coverage::pairs_view),
        ("Features", features::view),
        ("Edit model", editor::view),
        ("Compare", compare::view),
    ];
    widgets::workspace(app, VIEWS, options::view(app))
}

#[derive(Clone, PartialEq)]
struct Scene(Shown);

impl Scene {
    fn memo(app: App) -> Memo<Option<Self>> {
        Memo::new(move |_| app.shown.get().filter(|shown| matches!(*shown.subject, Subject::Model(_))).map(Self))
    }

    fn outline(&self) -> &Outline {
        outline(&self.0.subject)
    }

    fn suite(&self) -> Option<&Suite> {
        match &self.0.report.as_ref()?.answer {
            Answer::Pairwise(pairwise::Answer::Suite(suite)) => Some(suite),
            Answer::Audit(audit) => Some(&audit.suite),
            _ => None,
        }
    }

    fn product(&self, place: Option<usize>) -> Option<&Product> {
        self.suite()?.products.get(place?)
    }
}

fn outline(subject: &Subject) -> &Outline {
    let Subject::Model(outline) = subject else { unreachable!("a scene is made only of a model") };
    outline
}

fn suite_view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    let missing = move || {
        scene.with(|scene| {
            if let Answer::Audit(audit) = &scene.as_ref()?.0.report.as_ref()?.answer {
                Some(sheets::missing_pairs(scene.as_ref()?.outline(), audit))
            } else {
                None
            }
        })
    };
    group(
        "stack",
        vec![
            diagram::view(app, scene),
            products::table(app, scene),
            coverage::curve(app, scene),
            sheet_table(app, "Products needed", move || scene.get()?.suite().map(sheets::levels)),
            sheet_table(app, "Best coverage for each size", move || {
                scene.get()?.suite().filter(|suite| !suite.front.is_empty()).map(sheets::coverage_front)
            }),
            sheet_table(app, "Missing pairs", missing),
        ],
    )
}
