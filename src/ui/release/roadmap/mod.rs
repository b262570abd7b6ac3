//! A roadmap: its board, and what there is to say about it.

mod board;
mod columns;
mod moves;

use leptos::prelude::*;

use super::remarks::Remarks;
use super::scene::{CurrentScene, Scene};
use crate::release::{Answer, PresentPlan};
use crate::ui::app::App;
use crate::ui::widgets::{Button, Card, Sentence, When};
use board::Board;

fn present_plan(scene: &Scene) -> Option<String> {
    Some(PresentPlan::of(scene.problem())?.sentences(scene.problem(), scene.roadmap()?.value).join(" "))
}

#[component]
pub fn RoadmapView(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let before = app.screen.before;
    let changed = move || moves::what_changed(&Scene::of(before.get())?, &scene.get()?);
    let is_impossible = move || scene.get().is_some_and(|scene| matches!(scene.answer(), Some(Answer::Impossible(_))));
    view! {
        <When holds=move || is_impossible() && before.with(Option::is_some)>
            <div class="row primary"><Button label="Take the last change back" on_press=move || app.undo() /></div>
        </When>
        <When holds=move || scene.get().is_some_and(|scene| scene.roadmap().is_some())>
            <Board scene>
                <div aria-live="polite"><Sentence class="changed" text=move || changed().unwrap_or_default() /></div>
            </Board>
            <Card title="How good it is">
                <Remarks scene />
                <Sentence text=move || scene.get().as_ref().and_then(present_plan).unwrap_or_default() />
            </Card>
        </When>
    }
}
