//! The plan in sentences: what it buys, what changed, and what more would buy.

use input::listed;
use leptos::prelude::*;
use release::{Front, Plan, Problem, Resource, explain};
use shortlist::share::comparison::figure;

use super::front::{CurrentFront, front_of};
use super::remarks::Remarks;
use super::scene::{CurrentScene, Scene, release_answer};
use crate::app::App;
use crate::client::ask;
use crate::widgets::{Card, Sentence, When};

#[component]
pub fn PlanCard(scene: CurrentScene, front: CurrentFront) -> impl IntoView {
    let screen = App::current().screen;
    let unpinned = ask(move || {
        let scene = scene.get().filter(|scene| scene.options().has_pins())?;
        Some(scene.question(scene.options().without_pins()))
    });
    let say = move |sentence: &dyn Fn(&Scene, &Plan) -> Option<String>| {
        scene.get().and_then(|scene| sentence(&scene, scene.plan.as_ref()?)).unwrap_or_default()
    };
    let changed = move |scene: &Scene, plan: &Plan| changes(&Scene::of(screen.before.get())?, scene, plan);
    let pins = move |scene: &Scene, plan: &Plan| {
        Some(explain::price_of_pins(scene.problem(), plan, release_answer(&*unpinned.get()?)?))
    };
    let rise = move |scene: &Scene, plan: &Plan| next_rise(scene.problem(), front_of(&*front.get()?)?, plan);
    let invitation = move |_: &Scene, _: &Plan| {
        screen.selected().is_none().then(|| "Choose a row to see why it is in or out, and what it needs.".to_owned())
    };
    view! {
        <When holds=move || scene.get().is_some_and(|scene| scene.plan.is_some() && scene.problem().requirement_count > 0)>
            <Card title="About this plan">
                <Sentence class="changed" text=move || say(&changed) />
                <Sentence class="changed" text=move || say(&pins) />
                <Sentence text=move || say(&rise) />
                <Sentence text=move || say(&|scene, plan| Some(resources(scene.problem(), plan))) />
                <Remarks scene />
                <Sentence class="hint" text=move || say(&lp_bound) />
                <Sentence class="hint screen-only" text=move || say(&invitation) />
            </Card>
        </When>
    }
}

fn lp_bound(scene: &Scene, plan: &Plan) -> Option<String> {
    Some(format!(
        "If rows could be built in part, this budget would buy {} (the LP bound).",
        figure(plan.lp_bound? * scene.problem().value_scale.to_f64(1))
    ))
}

fn next_rise(problem: &Problem, front: &Front, plan: &Plan) -> Option<String> {
    let place = front.points.partition_point(|point| point.value <= plan.value);
    let next = front.points.get(place).map(|point| explain::Rise { cost: point.cost, value: point.value });
    if next.is_some_and(|next| next.cost <= plan.budget) {
        return None;
    }
    let is_sure = front.points.get(place.saturating_sub(1)).is_some_and(|before| before.ceiling == plan.value);
    Some(explain::next_rise(problem, plan, next) + if is_sure { "" } else { " (Among the plans found so far.)" })
}

fn resources(problem: &Problem, plan: &Plan) -> String {
    let part = |resource: &Resource| {
        let used = resource.scale.grouped(plan.requirements.iter().map(|&item| resource.uses[item]).sum());
        let limit = resource.limit.map(|limit| format!(", with a limit of {}", resource.scale.grouped(limit)));
        format!("{used} of {}{}", resource.name, limit.unwrap_or_default())
    };
    let parts: Vec<String> = problem.resources.iter().map(part).collect();
    if parts.is_empty() { String::new() } else { format!("It takes {}.", parts.join("; ")) }
}

/// Items are matched by name, because an edit may have added rows.
fn changes(before: &Scene, after: &Scene, plan: &Plan) -> Option<String> {
    let old = before.plan.as_ref().filter(|_| {
        before.shown.request.input == after.shown.request.input && *before.shown.request != *after.shown.request
    })?;
    let names = |scene: &Scene, plan: &Plan| {
        plan.requirements
            .iter()
            .map(|&item| scene.problem().items[item].id.clone())
            .collect::<std::collections::BTreeSet<_>>()
    };
    let was = names(before, old);
    let is = names(after, plan);
    let part = |label: &str, names: String| if names.is_empty() { names } else { format!(" {label}: {names}.") };
    let from = before.problem().value_scale.grouped(old.value);
    let to = after.problem().value_scale.grouped(plan.value);
    let value =
        if from == to { format!("left the value at {to}") } else { format!("took the value from {from} to {to}") };
    Some(format!(
        "The last change {value}.{}{}",
        part("Added", listed(is.difference(&was))),
        part("Dropped", listed(was.difference(&is)))
    ))
}
