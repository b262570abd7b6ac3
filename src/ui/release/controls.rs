//! The budget and the number of releases, which stand above every view.

use input::{Error, TimeUnit, excerpt, limits};
use leptos::prelude::*;
use release::{BudgetBase, Problem};
use shortlist::job::Request;
use shortlist::typing::numbers;

use super::amounts::{AmountsField, release_count};
use super::options::set_front;
use super::scene::{CurrentScene, Scene};
use crate::app::App;
use crate::widgets::{Button, Help, Sentence, TextField, When, keyed};

/// A proof for several teams and releases may never come, and a board should come to rest.
const ROADMAP_SECONDS: f64 = 10.0;

/// With a front on screen, another budget is only another point of it, unless the front is thinned.
pub fn set_budget(app: App, budget: String) {
    app.history.end_gesture();
    slide_budget(app, &budget);
    app.history.end_gesture();
}

fn slide_budget(app: App, budget: &str) {
    let has_front = app.screen.request.with_untracked(|request| request.release.front);
    let scene = Scene::of(app.screen.shown.get_untracked()).filter(|scene| has_front && !is_thinned(scene));
    let change = |request: &mut Request| budget.clone_into(&mut request.release.budget);
    match scene.map(|scene| scene.problem().budget(budget)) {
        Some(Ok(_)) => app.amend(change),
        Some(Err(error)) => app.fail(error),
        None => app.edit(change),
    }
}

fn is_thinned(scene: &Scene) -> bool {
    scene.front().is_some_and(|front| front.is_thinned)
}

#[component]
pub fn BudgetField(label: &'static str) -> impl IntoView {
    let app = App::current();
    let value = move || app.screen.request.with(|request| request.release.budget.clone());
    view! { <TextField label hint="400 or 30%" value on_change=move |budget| set_budget(app, budget) /> }
}

/// With a front, the plan follows the pointer. A search for one budget starts once the slider is let go.
#[component]
fn BudgetSlider(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let total = Memo::new(move |_| scene.get().map_or(0, |scene| scene.problem().total_cost()));
    let budget = move || {
        let scene = scene.get()?;
        app.screen.request.with(|request| scene.problem().budget(&request.release.budget).ok())
    };
    let slide = move |event: leptos::ev::Event| {
        let Some(scene) = scene.get_untracked() else { return };
        if (scene.options().front && !is_thinned(&scene)) == (event.type_() == "input") {
            let amount = event_target_value(&event).parse::<f64>().unwrap_or(0.0) as i64;
            slide_budget(app, &scene.problem().cost_scale.text(amount));
        }
        if event.type_() == "change" {
            app.history.end_gesture();
        }
    };
    // A new maximum may have moved the slider, so its value is set again then.
    let value = move || budget().unwrap_or(0).min(total.get()).to_string();
    let in_words = move || scene.get().zip(budget()).map(|(scene, budget)| scene.problem().cost_in_words(budget));
    view! {
        <input type="range" aria-label="Slide the amount to spend" aria-valuetext=in_words min="0" max=move || total.get().to_string()
            prop:value=value on:input=slide on:change=slide />
    }
}

/// A list with an amount for each of `count` releases, the last repeated.
fn resized(list: &str, count: usize) -> String {
    let parts: Vec<&str> = list.split(',').map(str::trim).collect();
    (0..count).map(|place| parts[place.min(parts.len() - 1)]).collect::<Vec<_>>().join(", ")
}

fn set_release_count(request: &mut Request, problem: &Problem, count: usize) {
    let options = &mut request.release;
    let had_one = options.releases.is_empty();
    if had_one {
        // For one release, a comma may be a part of a number.
        options.releases = problem.cost_scale.text(problem.budget(&options.budget).unwrap_or(0));
        for limit in options.limits.values_mut() {
            *limit = numbers::amounts(limit, 1).unwrap_or_default();
        }
    }
    options.fit_amounts(count);
    options.weights.clear();
    if count == 1 {
        options.budget = std::mem::take(&mut options.releases);
    }
    options.fit_timings(count);
    set_front(request, count == 1);
    let limit = &mut request.settings.time_limit;
    if count == 1 {
        limit.take_if(|seconds| *seconds == ROADMAP_SECONDS);
    } else if had_one {
        limit.get_or_insert(ROADMAP_SECONDS);
    }
}

#[component]
fn ReleaseCount(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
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
    view! { <div class="short"><TextField label="Releases" hint="1" value=move || release_count(app).to_string() on_change /></div> }
}

#[component]
fn BudgetsField() -> impl IntoView {
    let app = App::current();
    let value = move || app.screen.request.with(|request| request.release.releases.clone());
    let on_change = move |text: String| {
        if text.is_empty() {
            return app.fail(Error::input("Budgets: give one for each release, such as 40, 40, 30"));
        }
        let count = untrack(|| release_count(app));
        app.edit(|request| request.release.releases = if text.contains(',') { text } else { resized(&text, count) });
    };
    view! { <div class="long"><AmountsField label="Budgets" hint="40, 40, 30" value on_change /></div> }
}

fn budget_hint(problem: &Problem) -> String {
    let is_time = TimeUnit::named(&problem.cost_unit).is_some();
    let full = problem.cost_in_words(problem.full_budget());
    let base = match problem.budget_base {
        BudgetBase::Requirements => "in all",
        BudgetBase::Customers => "to serve all customers",
    };
    format!("of {full} {base}{}", if is_time { "; a time such as 2w works too" } else { "" })
}

#[component]
pub fn Controls() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let budgets = move |has_releases| {
        if has_releases {
            view! { <BudgetsField /> }.into_any()
        } else {
            view! { <BudgetField label="Budget" /><BudgetSlider scene /> }.into_any()
        }
    };
    view! {
        {keyed(move || app.screen.request.with(|request| !request.release.releases.is_empty()), budgets)}
        <Sentence class="hint" text=move || scene.get().map_or(String::new(), |scene| budget_hint(scene.problem())) />
        <ReleaseCount scene />
        <Help topic="Budget" />
        <When holds=move || app.screen.request.with(|request| request.release.has_pins())>
            <Button label="Clear all pins" on_press=move || app.edit(|request| request.release = request.release.without_pins()) />
        </When>
    }
}
