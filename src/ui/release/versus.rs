//! Two plans side by side.

use leptos::prelude::*;
use release::{Options, Plan};
use shortlist::job::summary;
use shortlist::share::sheets;

use super::controls::BudgetField;
use super::scene::{Scene, release_answer};
use crate::app::App;
use crate::client::ask;
use crate::same::Same;
use crate::widgets::{Card, Sentence, SheetTable, TextField};

#[component]
pub fn Versus() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let budget = Memo::new(move |_| {
        app.screen.view.with(|view| if view.versus.is_empty() { "50%".to_owned() } else { view.versus.clone() })
    });
    let asked = ask(move || {
        let scene = scene.get().filter(|scene| scene.front().is_none() && !scene.has_releases())?;
        Some(scene.question(Options { budget: budget.get(), ..scene.options().clone() }))
    });
    let other = Memo::new(move |_| {
        let scene = scene.get()?;
        let asked = asked.get();
        let answer = if scene.front().is_some() { scene.answer() } else { release_answer(asked.as_ref()?) };
        answer?.plan(scene.problem().budget(&budget.get()).ok()?).map(Same::new)
    });
    let describe = move |plan: Option<Same<Plan>>| match (scene.get(), plan) {
        (Some(scene), Some(plan)) => summary::plan(scene.problem(), &plan, scene.unchecked()).to_string(),
        _ => "There is no plan for this budget.".to_owned(),
    };
    let set_other = move |text: String| match scene.get_untracked().map(|scene| scene.problem().budget(&text)) {
        Some(Err(error)) => app.fail(error),
        _ => app.change_view(|view| view.versus = text),
    };
    let differences = move || {
        let scene = scene.get()?;
        let mut sheet = sheets::differences(scene.problem(), scene.plan.as_ref()?, &*other.get()?);
        for heading in &mut sheet.rows[0] {
            heading[..1].make_ascii_uppercase();
        }
        Some(sheet)
    };
    view! {
        <div class="stack">
            <div class="two">
                <Card title="First plan">
                    <BudgetField label="First plan may cost" />
                    <Sentence text=move || describe(scene.get().and_then(|scene| scene.plan)) />
                </Card>
                <Card title="Second plan">
                    <TextField label="Second plan may cost" hint="400 or 30%" value=move || budget.get() on_change=set_other />
                    <Sentence text=move || describe(other.get()) />
                </Card>
            </div>
            <SheetTable title="In only one plan" sheet=differences />
        </div>
    }
}
