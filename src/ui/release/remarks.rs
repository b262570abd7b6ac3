//! What the shown plan or roadmap gains over a ranking, and what holds it back.

use leptos::prelude::*;
use release::{Answer, Options, Review, remarks};

use super::scene::{CurrentScene, Scene, release_answer};
use crate::app::App;
use crate::client::ask;
use crate::widgets::Sentence;

fn value(scene: &Scene) -> Option<i64> {
    scene.roadmap().map(|roadmap| roadmap.value).or(scene.plan.as_ref().map(|plan| plan.value))
}

#[component]
pub fn Remarks(scene: CurrentScene) -> impl IntoView {
    let busy = App::current().run.busy;
    let review = ask(move || {
        // It would only take a core from the search, to describe a plan that is about to change.
        let scene = scene.get().filter(|scene| value(scene).is_some() && !busy.get())?;
        Some(scene.question(Options { review: true, ..scene.options().clone() }))
    });
    let say = move |sentence: fn(&Scene, &Review) -> Option<String>| {
        let (Some(scene), Some(report)) = (scene.get(), review.get()) else { return String::new() };
        let Some(Answer::Review(review)) = release_answer(&report) else { return String::new() };
        sentence(&scene, review).unwrap_or_default()
    };
    view! {
        <Sentence text=move || say(|scene, review| Some(remarks::gains(scene.problem(), value(scene)?, review))) />
        <Sentence text=move || say(|scene, review| Some(remarks::bottleneck(scene.problem(), review))) />
    }
}
