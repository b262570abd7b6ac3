//! A roadmap: its board, and what there is to say about it.

mod bars;
mod board;
mod columns;
mod moves;

use board::Board;
use leptos::prelude::*;
use release::PresentPlan;

use super::remarks::Remarks;
use super::scene::{CurrentScene, Scene};
use crate::app::App;
use crate::charts::{Chart, Figure};
use crate::widgets::{Card, Details, Help, Sentence, Stage, When};

fn present_plan(scene: &Scene) -> Option<String> {
    Some(PresentPlan::of(scene.problem())?.sentences(scene.problem(), scene.roadmap()?.value).join(" "))
}

#[component]
pub fn RoadmapView(scene: CurrentScene) -> impl IntoView {
    let before = App::current().screen.before;
    let changed = move || moves::what_changed(&Scene::of(before.get())?, &scene.get()?);
    let draw = move |room| scene.get().and_then(|scene| Some(bars::draw(scene.problem(), scene.roadmap()?, room)));
    view! {
        <Stage class="wide-list">
            <When holds=move || scene.get().is_some_and(|scene| scene.roadmap().is_some())>
                <Board scene>
                    <div aria-live="polite"><Sentence class="changed" text=move || changed().unwrap_or_default() /></div>
                </Board>
                <div class="beside">
                    <Figure title="Value by release" part="picture" fills=true chart=Chart::still(move |room| draw(room).unwrap_or_default()) />
                    <Details>
                        <Card title="How good it is">
                            <Remarks scene />
                            <Sentence text=move || scene.get().as_ref().and_then(present_plan).unwrap_or_default() />
                            <p class="hint">"Sooner counts for more, which makes the value a weighted one. "<Help topic="Weighted value" /></p>
                        </Card>
                    </Details>
                </div>
            </When>
        </Stage>
    }
}
