//! Two plans side by side.

use leptos::prelude::*;

use super::options::set_budget;
use super::{Scene, release_answer};
use crate::job::summary;
use crate::release::{Options, Plan};
use crate::share::sheets;
use crate::ui::app::{App, Same};
use crate::ui::client::ask;
use crate::ui::keeping;
use crate::ui::widgets::{card, group, sentence, sheet_table, text_field};

pub fn view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    let budget = Memo::new(move |_| {
        app.view.with(|view| if view.versus.is_empty() { "50%".to_owned() } else { view.versus.clone() })
    });
    let asked = ask(move || {
        scene
            .get()
            .filter(|scene| scene.front().is_none())
            .map(|scene| scene.question(Options { budget: budget.get(), ..scene.options().clone() }))
    });
    let other = Memo::new(move |_| {
        let (scene, asked) = (scene.get()?, asked.get());
        let answer = if scene.front().is_some() { scene.answer() } else { release_answer(asked.as_ref()?) };
        answer?.plan(scene.problem().budget(&budget.get()).ok()?).map(Same::new)
    });
    let describe = move |plan: Option<Same<Plan>>| match scene.get().zip(plan) {
        Some((scene, plan)) => summary::plan(scene.problem(), &plan, scene.unchecked()),
        None => "There is no plan for this budget.".to_owned(),
    };
    let set_other = move |text: String| match scene.get_untracked().map(|scene| scene.problem().budget(&text)) {
        Some(Err(error)) => app.fail(error),
        _ => {
            app.view.update(|view| view.versus = text);
            keeping::save_soon(app);
        }
    };
    let first = card(
        "First plan",
        vec![
            text_field(
                "First plan may cost",
                "400 or 30%",
                move || app.request.with(|request| request.release.budget.clone()),
                move |text| set_budget(app, text),
            ),
            sentence("", move || describe(scene.get().and_then(|scene| scene.plan))),
        ],
    );
    let second = card(
        "Second plan",
        vec![
            text_field("Second plan may cost", "400 or 30%", move || budget.get(), set_other),
            sentence("", move || describe(other.get())),
        ],
    );
    let differences = move || {
        scene.with(|scene| {
            Some(sheets::differences(scene.as_ref()?.problem(), scene.as_ref()?.plan.as_ref()?, &*other.get()?))
        })
    };
    group("stack", vec![group("two", vec![first, second]), sheet_table(app, "In only one plan", differences)])
}
