//! The options of a release problem.

use leptos::prelude::*;

use super::scene::Scene;
use crate::input::TimeUnit;
use crate::job::Request;
use crate::release::{Formulation, Problem};
use crate::ui::app::App;
use crate::ui::opening::Purpose;
use crate::ui::settings::{self, Attachment, RequestChoice};
use crate::ui::widgets::{Button, Card, Named, Sentence, TextField, When, keyed, named};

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

fn budget_hint(problem: &Problem) -> String {
    let is_time = TimeUnit::named(&problem.cost_unit).is_some();
    let kinds = if is_time { "An amount, a share, or a time such as 2w" } else { "An amount or a share" };
    format!("{kinds}. Everything costs {}.", problem.cost_in_words(problem.total_cost()))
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
    view! {
        <Card title="Question">
            <BudgetField label="Budget" />
            <Sentence class="hint" text=move || scene.get().map_or(String::new(), |scene| budget_hint(scene.problem())) />
            {keyed(resources, limits)}
            <RequestChoice label="Find" values=MODES get=|request| request.release.front set=set_front />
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
