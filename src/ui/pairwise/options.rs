//! The options of a model.

use input::{Error, excerpt};
use leptos::prelude::*;
use pairwise::{Goal, Scope, StrongGroup, Weighting};
use shortlist::job::{Request, Task};

use super::parameters::ReadingOptions;
use super::scene::{Scene, has_features};
use crate::app::App;
use crate::opening::Purpose;
use crate::settings::{Attachment, RequestChoice, RequestNumber};
use crate::widgets::{Card, Checkbox, Help, Named, TextField, When, named};

const SCOPES: &[Named<Scope>] =
    &[named("Concrete features", Scope::Concrete), named("All features", Scope::All), named("Leaves", Scope::Leaves)];
const STRENGTHS: &[Named<usize>] = &[
    named("Each value", 1),
    named("Pairs", 2),
    named("Triples", 3),
    named("4-way", 4),
    named("5-way", 5),
    named("6-way", 6),
];
const GOALS: &[Named<Goal>] =
    &[named("The smallest suite", Goal::Smallest), named("The steepest curve", Goal::Steepest)];
const WEIGHTS: &[Named<Option<Weighting>>] = &[
    named("None", None),
    named("By dissimilarity rank", Some(Weighting::Rank)),
    named("At random", Some(Weighting::Random)),
];
const USES: &[Named<Task>] =
    &[named("Measure its coverage", Task::Coverage), named("Keep it and add more", Task::Pairwise)];

fn set_scope(request: &mut Request, scope: Scope) {
    request.pairwise.features = scope;
    request.pairwise.only.clear();
    request.pairwise.ignore.clear();
}

/// A level and a size exclude each other.
fn set_level(request: &mut Request, level: Option<f64>) {
    request.pairwise.level = level.unwrap_or(100.0);
    request.pairwise.size = None;
}

fn set_size(request: &mut Request, size: Option<f64>) {
    request.pairwise.size = size.map(|size| size as usize);
    request.pairwise.level = 100.0;
}

fn remove_suite(request: &mut Request) {
    request.set_suite(Vec::new());
    request.task = Task::Pairwise;
}

#[component]
pub fn Controls() -> impl IntoView {
    let afford =
        if untrack(|| has_features(Scene::current())) { "Products I can afford" } else { "Tests I can afford" };
    view! {
        <RequestChoice
            label="Cover"
            values=STRENGTHS
            get=|request| request.pairwise.strength
            set=|request, strength| request.pairwise.strength = strength
        />
        <Help topic="Pairs and coverage" />
        <RequestNumber label=afford is_count=true hint="any number" get=|request| request.pairwise.size.map(|size| size as f64) set=set_size />
    }
}

#[component]
pub fn Question() -> impl IntoView {
    let scene = Scene::current();
    let app = App::current();
    view! {
        <Card title="Question">
            <When holds=move || has_features(scene)>
                <RequestChoice label="Features that count" values=SCOPES get=|request| request.pairwise.features set=set_scope />
            </When>
            <Extent />
            <RequestChoice label="Aim for" values=GOALS get=|request| request.pairwise.goal set=|request, goal| request.pairwise.goal = goal />
            <Checkbox
                label="Find the best coverage for each size"
                checked=move || app.screen.request.with(|request| request.pairwise.front)
                on_change=move |on| app.edit(|request| request.pairwise.front = on)
            />
            <ReadingOptions />
        </Card>
    }
}

#[component]
pub fn OwnTests() -> impl IntoView {
    let [title, priorities, share] = if untrack(|| has_features(Scene::current())) {
        ["Your products", "Priorities (weighted products)", "Products with a weight (%)"]
    } else {
        ["Your tests", "Priorities (weighted tests)", "Tests with a weight (%)"]
    };
    let request = App::current().screen.request;
    view! {
        <Card title>
            <Attachment
                label=priorities
                purpose=Purpose::Priorities
                get=|request| request.priorities.as_ref()
                remove=|request| request.priorities = None
            />
            <When holds=move || request.get().priorities.is_none()>
                <RequestChoice
                    label="Generated weights"
                    values=WEIGHTS
                    get=|request| request.pairwise.weights
                    set=|request, weights| request.pairwise.weights = weights
                />
            </When>
            <When holds=move || request.get().pairwise.weights.is_some()>
                <RequestNumber
                    label=share
                    hint="20"
                    get=|request| Some(request.pairwise.prioritised)
                    set=|request, share| request.pairwise.prioritised = share.unwrap_or(20.0)
                />
            </When>
            <OwnSuite />
        </Card>
    }
}

#[component]
fn Extent() -> impl IntoView {
    let app = App::current();
    let groups = move || {
        let text = |group: &StrongGroup| format!("{} @ {}", group.members.join(", "), group.strength);
        app.screen.request.with(|request| request.pairwise.groups.iter().map(text).collect::<Vec<_>>().join("; "))
    };
    let set_groups = move |text: String| match text
        .split(';')
        .filter(|group| !group.trim().is_empty())
        .map(StrongGroup::parse)
        .collect()
    {
        Some(groups) => app.edit(|request| request.pairwise.groups = groups),
        None => app.fail(Error::input(format!(
            "{} is no group; write names with commas between them, then @ and the strength",
            excerpt(&text)
        ))),
    };
    view! {
        <RequestNumber label="Cover up to (%)" hint="100" get=|request| Some(request.pairwise.level) set=set_level />
        <TextField label="Groups to cover more strongly" hint="A, B, C @ 3; D, E, F @ 3" value=groups on_change=set_groups />
    }
}

#[component]
fn OwnSuite() -> impl IntoView {
    let request = App::current().screen.request;
    view! {
        <Attachment label="A suite that you have" purpose=Purpose::Suite get=|request| request.suite.as_ref() remove=remove_suite />
        <When holds=move || request.get().suite.is_some()>
            <RequestChoice label="With that suite" values=USES get=|request| request.task set=|request, task| request.task = task />
        </When>
    }
}
