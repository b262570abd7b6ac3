//! Random problems by the papers' recipes.

use input::{Error, Result, Source};
use leptos::prelude::*;
use release::generate::{PRESETS, Recipe};

use crate::app::App;
use crate::opening::{self, Purpose};
use crate::widgets::{Button, Choice, FormField};

fn number(text: RwSignal<String>) -> Result<f64> {
    text.get_untracked().parse().map_err(|_| Error::input("the generator's fields must be numbers"))
}

#[component]
pub fn Generators() -> impl IntoView {
    let app = App::current();
    let shape = RwSignal::new(0);
    let [seed, items, tests, density] = ["1", "49", "50", "0.25"].map(|text| RwSignal::new(text.to_owned()));
    let open = move |name: String, text: Result<String>| match text {
        Ok(text) => opening::use_files(app, vec![Source::new(&name, text)], Purpose::Open),
        Err(error) => app.fail(error),
    };
    let open_release = move || {
        let preset = PRESETS[shape.get_untracked()].name;
        let text = number(seed).and_then(|seed| Recipe::new(preset, 1)?.generate(seed as u64));
        open(format!("{preset}-seed-{}.txt", seed.get_untracked()), text);
    };
    let table = move || {
        identify::generate::table(
            number(items)? as usize,
            number(tests)? as usize,
            number(density)?,
            number(seed)? as u64,
        )
    };
    let shapes = PRESETS.map(|preset| preset.name.to_owned()).into();
    view! {
        <div class="form"><FormField label="Seed" text=seed /></div>
        <div class="form">
            <Choice label="Bagnall's shape" options=shapes chosen=move || shape.get() on_choose=move |place| shape.set(place) />
            <Button label="Generate a release problem" on_press=open_release />
        </div>
        <div class="form">
            <FormField label="Items" text=items />
            <FormField label="Tests" text=tests />
            <FormField label="Chance of a positive result" text=density />
            <Button label="Generate a table" on_press=move || open(format!("table-seed-{}.csv", seed.get_untracked()), table()) />
        </div>
    }
}
