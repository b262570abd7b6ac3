//! Which of a model's features count, and which are forced.

use leptos::prelude::*;
use model::{Inspection, Outline};
use pairwise::Options;

use super::analysis::{Analysis, inspection};
use super::scene::{Scene, outline};
use crate::app::App;
use crate::same::Same;
use crate::settings::set_listed;
use crate::widgets::{Button, Cell, Help, Rows, SearchField, Stage, Table, matches};

const COUNTS: &[&str] = &["yes", "no"];
const FORCES: &[&str] = &["free", "on", "off"];
const COUNTS_COLUMN: usize = 1;

/// How the request names a feature: by position where an earlier feature has the same name.
fn key(outline: &Outline, feature: usize) -> String {
    let name = &outline.features[feature].name;
    if outline.features[..feature].iter().any(|earlier| earlier.name == *name) {
        format!("#{feature}")
    } else {
        name.clone()
    }
}

fn set_counting(options: &mut Options, outline: &Outline, feature: usize, counts: bool) {
    let name = key(outline, feature);
    let was_ignored = options.ignore.contains(&name);
    set_listed(&mut options.ignore, &name, !counts);
    if counts && !was_ignored {
        options.only = outline.scope.iter().chain([&feature]).map(|&feature| key(outline, feature)).collect();
    }
}

fn finding(inspection: Option<&Inspection>, feature: usize) -> String {
    let Some(found) = inspection else { return String::new() };
    match found.dead.binary_search_by_key(&feature, |dead| dead.feature) {
        Ok(place) => format!("dead: {}", found.dead[place].rules.join("; ")).trim_end_matches(": ").to_owned(),
        Err(_) => [(&found.core, "core"), (&found.false_optional, "false optional")]
            .iter()
            .filter(|(list, _)| list.binary_search(&feature).is_ok())
            .map(|kind| kind.1)
            .collect::<Vec<_>>()
            .join(", "),
    }
}

fn cell(scene: &Scene, found: Option<&Inspection>, feature: usize, column: usize) -> Cell {
    let outline = outline(&scene.shown.subject);
    let options = &scene.shown.request.pairwise;
    let is_among = |names: &[String]| !names.is_empty() && names.contains(&key(outline, feature));
    match column {
        0 => Cell::Text(outline.features[feature].name.clone()),
        COUNTS_COLUMN => {
            Cell::Choice { options: COUNTS, chosen: usize::from(outline.scope.binary_search(&feature).is_err()) }
        }
        2 => Cell::force(FORCES, is_among(&options.force_on), is_among(&options.force_off)),
        _ => Cell::Prose(finding(found, feature)),
    }
}

fn choose(options: &mut Options, outline: &Outline, feature: usize, column: usize, choice: &str) {
    if column == COUNTS_COLUMN {
        return set_counting(options, outline, feature, choice == COUNTS[0]);
    }
    let name = key(outline, feature);
    set_listed(&mut options.force_on, &name, choice == FORCES[1]);
    set_listed(&mut options.force_off, &name, choice == FORCES[2]);
}

#[component]
pub fn FeaturesView() -> impl IntoView {
    let app = App::current();
    let any_scene = Scene::current();
    let scene = Memo::new(move |_| any_scene.get().filter(|scene| scene.outline().is_some()));
    let inspection = inspection(scene);
    let query = RwSignal::new(String::new());
    let listed = Memo::new(move |_| {
        let Some(scene) = scene.get() else { return Vec::new() };
        let features = &outline(&scene.shown.subject).features;
        let found = inspection.get();
        let query = query.get();
        let is_wanted = |&feature: &usize| {
            matches(&query, &features[feature].name) || finding(found.as_deref(), feature).starts_with(&query)
        };
        (0..features.len()).filter(is_wanted).collect()
    });
    let count_only = move || {
        let Some(scene) = scene.get_untracked() else { return };
        app.edit(|request| {
            request.pairwise.only =
                listed.get_untracked().into_iter().map(|feature| key(outline(&scene.shown.subject), feature)).collect();
            request.pairwise.ignore.clear();
        });
    };
    let rows = move || {
        let scene = scene.get()?;
        let found = inspection.get();
        let features = Same::new(listed.get());
        let drawn_scene = scene.clone();
        let drawn_features = features.clone();
        let count = features.len();
        let cell = move |row: usize, column| cell(&drawn_scene, found.as_deref(), drawn_features[row], column);
        let edit = move |row: usize, column, choice: String| {
            app.edit(|request| {
                choose(&mut request.pairwise, outline(&scene.shown.subject), features[row], column, &choice)
            })
        };
        Some(Rows {
            edit: Box::new(edit),
            ..Rows::new(&["Feature", "Counts", "Force", "Finding"], count, Box::new(cell))
        })
    };
    view! {
        <Analysis scene inspection />
        <Stage class="single">
            <Table title="Features" rows query>
                <SearchField label="Name or finding" query />
                <Button label="Count only these" on_press=count_only />
                <Help topic="Core and dead features" />
            </Table>
        </Stage>
    }
}
