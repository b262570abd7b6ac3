//! The parameters of a file that the grid cannot write. The user's own rules are kept beside that file.

use input::listed;
use leptos::prelude::*;

use super::never::{Apart, NeverTogether, OwnRules};
use crate::app::App;
use crate::pairwise::scene::CurrentScene;
use crate::widgets::{Card, keyed};

#[component]
pub fn Listed(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let parameters =
        move || scene.get().and_then(|scene| Some(scene.listing()?.parameters.clone())).unwrap_or_default();
    let parameters = keyed(parameters, |parameters| {
        let entries = parameters.into_iter().map(|parameter| {
            let values = listed(parameter.values.iter().map(|value| value.name()));
            view! { <dt>{parameter.name}</dt><dd>{values}</dd> }
        });
        view! { <dl class="parameters" tabindex="0">{entries.collect_view()}</dl> }.into_any()
    });
    let add = move |apart: Apart| apart.keep_beside_the_file(app);
    view! { <Card title="Parameters">{parameters}<OwnRules /><NeverTogether scene on_add=add /></Card> }
}
