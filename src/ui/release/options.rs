//! The options of a release problem.

use leptos::prelude::*;

use super::scene::{CurrentScene, Scene};
use crate::input::{Error, TimeUnit, excerpt, limits};
use crate::job::Request;
use crate::release::{Formulation, Problem};
use crate::ui::app::App;
use crate::ui::opening::Purpose;
use crate::ui::settings::{self, Attachment, RequestChoice};
use crate::ui::widgets::{Button, Card, Named, Sentence, TextField, When, keyed, named};

/// A proof for several teams and releases may never come, and a board should come to rest.
const ROADMAP_SECONDS: f64 = 10.0;
const MODES: &[Named<bool>] = &[named("The whole front", true), named("This budget only", false)];
const FORMULATIONS: &[Named<Formulation>] = &[
    named("When fully served (general)", Formulation::General),
    named("When fully served (basic-stakeholder)", Formulation::BasicStakeholder),
    named("For each request built (basic-requirement)", Formulation::BasicRequirement),
];

/// With a front on screen, another budget is only another point of it.
pub fn set_budget(app: App, budget: String) {
    let has_front = app.screen.request.with_untracked(|request| request.release.front);
    let scene = Scene::of(app.screen.shown.get_untracked()).filter(|_| has_front);
    let change = |request: &mut Request| request.release.budget.clone_from(&budget);
    match scene.map(|scene| scene.problem().budget(&budget)) {
        Some(Ok(_)) => app.amend(&change),
        Some(Err(error)) => app.fail(error),
        None => app.edit(change),
    }
}

#[component]
pub fn BudgetField(label: &'static str) -> impl IntoView {
    let app = App::current();
    let value = move || app.screen.request.with(|request| request.release.budget.clone());
    view! { <TextField label hint="400 or 30%" value on_change=move |budget| set_budget(app, budget) /> }
}

#[component]
fn LimitField(name: String) -> impl IntoView {
    let app = App::current();
    let label = format!("Limit on {name}");
    let key = name.clone();
    let value =
        move || app.screen.request.with(|request| request.release.limits.get(&key).cloned().unwrap_or_default());
    let on_change = move |text: String| {
        app.edit(|request| {
            request.release.limits.remove(&name);
            if !text.is_empty() {
                request.release.limits.insert(name.clone(), text);
            }
        });
    };
    view! { <TextField label hint="none" value on_change /> }
}

/// A list with an amount for each of `count` releases, the last repeated.
fn resized(list: &str, count: usize) -> String {
    let parts: Vec<&str> = list.split(',').map(str::trim).collect();
    (0..count).map(|place| parts[place.min(parts.len() - 1)]).collect::<Vec<_>>().join(", ")
}

/// Every further release starts with the budget and the limits of the one before it.
fn set_release_count(request: &mut Request, problem: &Problem, count: usize) {
    let options = &mut request.release;
    if options.releases.is_empty() {
        // For one release, a comma may be a part of a number.
        options.releases = problem.cost_scale.text(problem.budget(&options.budget).unwrap_or(0));
        for limit in options.limits.values_mut() {
            limit.retain(|letter| letter != ',');
        }
    }
    options.releases = resized(&options.releases, count);
    options.weights.clear();
    for limit in options.limits.values_mut().filter(|limit| limit.contains(',')) {
        *limit = resized(limit, count);
    }
    if count == 1 {
        options.budget = std::mem::take(&mut options.releases);
        options.clear_timings();
    }
    set_front(request, count == 1);
    let limit = &mut request.settings.time_limit;
    if count == 1 {
        limit.take_if(|seconds| *seconds == ROADMAP_SECONDS);
    } else if problem.releases.is_empty() {
        limit.get_or_insert(ROADMAP_SECONDS);
    }
}

#[component]
fn ReleaseCount(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let count = move || scene.get().map_or(1, |scene| scene.problem().releases.len().max(1));
    let on_change = move |text: String| match (text.parse(), scene.get_untracked()) {
        (Ok(count @ 1..=limits::RELEASES), Some(scene)) => {
            app.edit(|request| set_release_count(request, scene.problem(), count))
        }
        _ => app.fail(Error::input(format!(
            "Releases: {} is not a number from 1 to {}",
            excerpt(&text),
            limits::RELEASES
        ))),
    };
    view! { <TextField label="Releases" hint="1" value=move || count().to_string() on_change /> }
}

#[component]
fn BudgetsField(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let value = move || app.screen.request.with(|request| request.release.releases.clone());
    let on_change = move |text: String| {
        if text.is_empty() {
            return app.fail(Error::input("Budgets: give one for each release, such as 40, 40, 30"));
        }
        let count = scene.get_untracked().map_or(1, |scene| scene.problem().releases.len().max(1));
        app.edit(|request| request.release.releases = if text.contains(',') { text } else { resized(&text, count) });
    };
    view! { <TextField label="Budgets" hint="40, 40, 30" value on_change /> }
}

#[component]
fn WeightsField() -> impl IntoView {
    let app = App::current();
    let value = move || app.screen.request.with(|request| request.release.weights.clone());
    let on_change = move |text| app.edit(|request| request.release.weights = text);
    view! { <TextField label="Weights of the releases" hint="…, 3, 2, 1" value on_change /> }
}

fn budget_hint(problem: &Problem) -> String {
    let is_time = TimeUnit::named(&problem.cost_unit).is_some();
    let kinds = if is_time { "An amount, a share, or a time such as 2w" } else { "An amount or a share" };
    let each = if problem.releases.is_empty() { "" } else { ", for each release or one for all; the same for limits" };
    format!("{kinds}{each}. Everything costs {}.", problem.cost_in_words(problem.total_cost()))
}

fn set_front(request: &mut Request, front: bool) {
    request.release.front = front;
    settings::use_default_method(request);
}

fn remove_customers(request: &mut Request) {
    request.customers = None;
    request.release.serve.clear();
    request.release.edits.retain(|edit| !edit.customer);
}

#[component]
pub fn Question() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let resources = move || {
        scene.get().map_or(Vec::new(), |scene| {
            scene.problem().resources.iter().map(|resource| resource.name.clone()).collect()
        })
    };
    let limits =
        |names: Vec<String>| names.into_iter().map(|name| view! { <LimitField name /> }).collect_view().into_any();
    let has_releases = move || app.screen.request.with(|request| !request.release.releases.is_empty());
    let budgets = move |has_releases| {
        if has_releases {
            view! { <BudgetsField scene /> }.into_any()
        } else {
            view! { <BudgetField label="Budget" /> }.into_any()
        }
    };
    view! {
        <Card title="Question">
            <ReleaseCount scene />
            {keyed(has_releases, budgets)}
            <Sentence class="hint" text=move || scene.get().map_or(String::new(), |scene| budget_hint(scene.problem())) />
            {keyed(resources, limits)}
            <When holds=has_releases><WeightsField /></When>
            <When holds=move || !has_releases()>
                <RequestChoice label="Find" values=MODES get=|request| request.release.front set=set_front />
            </When>
            <Attachment label="Customer table" purpose=Purpose::Customers get=|request| request.customers.as_ref() remove=remove_customers />
            <When holds=move || scene.get().is_some_and(|scene| !scene.problem().clients().is_empty())>
                <RequestChoice
                    label="A customer counts"
                    values=FORMULATIONS
                    get=|request| request.release.formulation
                    set=|request, formulation| request.release.formulation = formulation
                />
            </When>
            <When holds=move || app.screen.request.with(|request| request.release.has_pins())>
                <Button label="Clear all pins" on_press=move || app.edit(|request| request.release = request.release.without_pins()) />
            </When>
        </Card>
    }
}
