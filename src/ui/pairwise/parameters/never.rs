//! Picks two values that no test may have together.

use input::Error;
use leptos::prelude::*;
use model::parameters::Parameter;
use pairwise::Pick;

use crate::app::App;
use crate::pairwise::scene::CurrentScene;
use crate::widgets::{Button, Choice, Handler, keyed};

/// Two different parameters, and a place in each.
pub struct Apart {
    pub parameters: [Parameter; 2],
    pub values: [usize; 2],
}

impl Apart {
    pub fn keep_beside_the_file(&self, app: App) {
        let picks = [0, 1].map(|side| pick(&self.parameters[side], self.values[side]));
        app.edit(|request| {
            if !request.pairwise.never.iter().any(|known| *known == picks) {
                request.pairwise.never.push(picks.into());
            }
        });
    }
}

fn pick(parameter: &Parameter, value: usize) -> Pick {
    Pick { parameter: parameter.name.clone(), value: parameter.values[value].name().to_owned() }
}

#[component]
pub fn NeverTogether(scene: CurrentScene, #[prop(into)] on_add: Handler<Apart>) -> impl IntoView {
    let app = App::current();
    let on_add = StoredValue::new(on_add);
    let parameters =
        move || scene.get().and_then(|scene| Some(scene.listing()?.parameters.clone())).unwrap_or_default();
    keyed(parameters, move |parameters| {
        let mut options = Vec::new();
        let mut places = Vec::new();
        for (place, parameter) in parameters.iter().enumerate() {
            for value in 0..parameter.values.len() {
                options.push(pick(parameter, value).to_string());
                places.push([place, value]);
            }
        }
        let first = RwSignal::new(0);
        let second = RwSignal::new(places.iter().position(|&[parameter, _]| parameter > 0).unwrap_or(0));
        let add = move || {
            let picked = [first, second].map(|chosen| places[chosen.get_untracked()]);
            if picked[0][0] == picked[1][0] {
                return app.fail(Error::input("pick values of two different parameters; those of one never meet"));
            }
            let apart = Apart {
                parameters: picked.map(|[parameter, _]| parameters[parameter].clone()),
                values: picked.map(|[_, value]| value),
            };
            on_add.with_value(|on_add| on_add.call(apart));
        };
        view! {
            <div class="never">
                <Choice label="Never together" options=options.clone() chosen=move || first.get() on_choose=move |place| first.set(place) />
                <Choice label="and" options chosen=move || second.get() on_choose=move |place| second.set(place) />
                <Button label="Add rule" on_press=add />
            </div>
        }
        .into_any()
    })
}

/// The rules that are kept beside the file.
#[component]
pub fn OwnRules() -> impl IntoView {
    let app = App::current();
    let entry = move |picks: Vec<Pick>| {
        let text = format!("Never {}", picks.iter().map(Pick::to_string).collect::<Vec<_>>().join(" with "));
        let remove = move || app.edit(|request| request.pairwise.never.retain(|rule| *rule != picks));
        view! { <li><span>{text}</span><Button label="Remove" on_press=remove /></li> }
    };
    keyed(
        move || app.screen.request.with(|request| request.pairwise.never.clone()),
        move |rules| view! { <ul class="rules">{rules.into_iter().map(entry).collect_view()}</ul> }.into_any(),
    )
}
