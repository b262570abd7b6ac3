//! The identification key: to click through, and as a table to print or export.

use leptos::prelude::*;

use super::{Scene, with_panel};
use crate::identify::{Listing, Panel, key};
use crate::input::{listed, plural};
use crate::share::sheets;
use crate::ui::app::App;
use crate::ui::widgets::{bullets, button, card, group, live, note, nothing, sheet_table};

pub fn view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    // The place of the answer given at each step.
    let path = RwSignal::new(Vec::<usize>::new());
    let tests = Memo::new(move |_| with_panel(scene, |_, panel| Some(panel.tests.clone())));
    Effect::new(move || {
        tests.with(|_| ());
        path.set(Vec::new());
    });
    let walk =
        live(move || with_panel(scene, |listing, panel| Some(step(listing, panel, path))).unwrap_or_else(nothing));
    // Each step replaces the buttons, so the focus rests on what holds them.
    let walk = view! { <div id=HOLDER tabindex="-1" class="screen-only" aria-live="polite">{walk}</div> }.into_any();
    group(
        "stack",
        vec![
            walk,
            sheet_table(app, "The whole key", move || {
                with_panel(scene, |listing, panel| Some(sheets::key(listing, panel)))
            }),
        ],
    )
}

const HOLDER: &str = "key";

fn step(listing: &Listing, panel: &Panel, path: RwSignal<Vec<usize>>) -> AnyView {
    let name = |question: &key::Question| &listing.tests[panel.tests[question.test]];
    let (mut items, mut results): (Vec<usize>, Vec<String>) = ((0..listing.items.len()).collect(), Vec::new());
    for place in path.get() {
        let Some(question) =
            key::next_question(listing, &panel.columns, &items).filter(|question| place < question.answers.len())
        else {
            break;
        };
        results.push(format!(
            "{}: {}",
            name(&question),
            panel.columns[question.test].states[question.answers[place].state as usize]
        ));
        items.clone_from(&question.answers[place].items);
    }
    let go = move |change: &dyn Fn(&mut Vec<usize>)| {
        document()
            .get_element_by_id(HOLDER)
            .into_iter()
            .for_each(|holder| _ = wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(holder).focus());
        path.update(change);
    };
    let possible = key::names(listing, &items);
    let (names, started) = (listed(&possible), !results.is_empty());
    let mut children = vec![bullets(results)];
    match key::next_question(listing, &panel.columns, &items) {
        Some(question) => {
            let answer = |(place, key::Branch { state, items: left }): (usize, &key::Branch)| {
                button(
                    &format!(
                        "{} ({})",
                        panel.columns[question.test].states[*state as usize],
                        plural(left.len(), "item")
                    ),
                    move || go(&|path| path.push(place)),
                )
            };
            children.push(note("answer", &format!("What is the result of {}?", name(&question))));
            children.push(group("row primary", question.answers.iter().enumerate().map(answer).collect()));
            children.push(note("hint", &format!("Still possible: {names}.")));
        }
        None if possible.len() == 1 => children.push(note("answer", &format!("It is {names}."))),
        None => children.push(note("answer", &format!("It is one of these, which no test separates: {names}."))),
    }
    children.extend(started.then(|| {
        group(
            "row",
            vec![
                button("One step back", move || go(&|path| _ = path.pop())),
                button("Start over", move || go(&Vec::clear)),
            ],
        )
    }));
    card("Identify an item", children)
}
