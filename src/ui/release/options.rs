//! The further options of a release problem.

use leptos::prelude::*;
use release::{BudgetBase, Formulation};
use shortlist::job::Request;

use super::amounts::AmountsField;
use super::scene::Scene;
use crate::app::App;
use crate::opening::Purpose;
use crate::settings::{self, Attachment, RequestChoice};
use crate::widgets::{Card, Named, When, keyed, named};

const MODES: &[Named<bool>] = &[named("A plan for every budget", true), named("This budget only", false)];
const BASES: &[Named<BudgetBase>] =
    &[named("All requirements", BudgetBase::Requirements), named("Serving all customers", BudgetBase::Customers)];
const FORMULATIONS: &[Named<Formulation>] = &[
    named("When fully served (general)", Formulation::General),
    named("When fully served (basic-stakeholder)", Formulation::BasicStakeholder),
    named("For each request built (basic-requirement)", Formulation::BasicRequirement),
];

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
            request.release.shelved_amounts.remove(&name);
            if !text.is_empty() {
                request.release.limits.insert(name.clone(), text);
            }
        });
    };
    view! { <AmountsField label hint="none" value on_change /> }
}

#[component]
fn WeightsField() -> impl IntoView {
    let app = App::current();
    let value = move || app.screen.request.with(|request| request.release.weights.clone());
    let on_change = move |text| app.edit(|request| request.release.weights = text);
    view! { <AmountsField label="Weights of the releases" hint="…, 3, 2, 1" value on_change /> }
}

pub fn set_front(request: &mut Request, front: bool) {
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
    view! {
        <Card title="Question">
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
                <RequestChoice
                    label="100% is the cost of"
                    values=BASES
                    get=|request| request.release.budget_base
                    set=|request, base| request.release.budget_base = base
                />
            </When>
        </Card>
    }
}
