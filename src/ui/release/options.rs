//! The options of a release problem.

use leptos::prelude::*;

use super::Scene;
use crate::input::TimeUnit;
use crate::job::Request;
use crate::release::Formulation;
use crate::ui::app::App;
use crate::ui::opening::Purpose;
use crate::ui::settings::{self, attachment, option};
use crate::ui::widgets::{button, card, group, keyed, sentence, text_field, when};

/// With a front on screen, another budget is only another point of it.
pub fn set_budget(app: App, budget: String) {
    let scene =
        Scene::of(app.shown.get_untracked()).filter(|_| app.request.with_untracked(|request| request.release.front));
    let change = |request: &mut Request| request.release.budget.clone_from(&budget);
    match scene.map(|scene| scene.problem().budget(&budget)) {
        Some(Ok(_)) => app.amend(change),
        Some(Err(error)) => app.fail(error),
        None => app.edit(change),
    }
}

pub fn view(app: App) -> Vec<AnyView> {
    const MODES: &[(&str, bool)] = &[("The whole front", true), ("This budget only", false)];
    const FORMULATIONS: &[(&str, Formulation)] = &[
        ("When fully served (general)", Formulation::General),
        ("When fully served (basic-stakeholder)", Formulation::BasicStakeholder),
        ("For each request built (basic-requirement)", Formulation::BasicRequirement),
    ];
    let scene = Scene::memo(app);
    let total = move || {
        scene.get().map_or(String::new(), |scene| {
            let problem = scene.problem();
            let kinds = if TimeUnit::named(&problem.cost_unit).is_some() {
                "An amount, a share, or a time such as 2w"
            } else {
                "An amount or a share"
            };
            format!("{kinds}. Everything costs {}.", problem.cost_in_words(problem.total_cost()))
        })
    };
    let limit = move |name: String| {
        let key = name.clone();
        let current = move || app.request.with(|request| request.release.limits.get(&key).cloned().unwrap_or_default());
        text_field(&format!("Limit on {name}"), "none", current, move |text| {
            app.edit(|request| {
                _ = if text.is_empty() {
                    request.release.limits.remove(&name)
                } else {
                    request.release.limits.insert(name.clone(), text)
                }
            });
        })
    };
    let resources = move || {
        scene.get().map_or(Vec::new(), |scene| {
            scene.problem().resources.iter().map(|resource| resource.name.clone()).collect()
        })
    };
    let set_mode = |request: &mut Request, front| {
        request.release.front = front;
        settings::use_default_method(request);
    };
    let question = card(
        "Question",
        vec![
            text_field(
                "Budget",
                "400 or 30%",
                move || app.request.with(|request| request.release.budget.clone()),
                move |budget| set_budget(app, budget),
            ),
            sentence("hint", total),
            keyed(resources, move |names| group("", names.into_iter().map(limit).collect())),
            option(app, "Find", MODES, |request| request.release.front, set_mode),
            attachment(
                app,
                "Customer table",
                Purpose::Customers,
                |request| request.customers.as_ref(),
                |request| {
                    (request.customers, request.release.serve) = (None, Vec::new());
                    request.release.edits.retain(|edit| !edit.customer);
                },
            ),
            when(
                move || scene.get().is_some_and(|scene| !scene.problem().clients().is_empty()),
                move || {
                    option(
                        app,
                        "A customer counts",
                        FORMULATIONS,
                        |request| request.release.formulation,
                        |request, formulation| request.release.formulation = formulation,
                    )
                },
            ),
            when(
                move || app.request.with(|request| request.release.has_pins()),
                move || {
                    button("Clear all pins", move || {
                        app.edit(|request| request.release = request.release.without_pins())
                    })
                },
            ),
        ],
    );
    vec![question, settings::solving(app)]
}
