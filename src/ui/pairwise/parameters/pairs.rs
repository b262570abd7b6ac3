//! Parameter against parameter: how many of their pairs the first few tests cover.

use input::{limits, plural};
use leptos::prelude::*;
use pairwise::combinations::OPEN;
use search::bits;

use super::scene::{CurrentScene, Scene};
use crate::app::App;
use crate::charts::{Heat, HeatCell, HeatMap};
use crate::pairwise::coverage::SHADES;
use crate::same::Same;

/// Wide enough for "100%".
const STRETCH: f64 = 1.9;

struct Count {
    covered: usize,
    valid: usize,
}

/// The tests and then the witnesses, each with the parameter of its negative value.
struct Pairs {
    scene: Scene,
    negatives: Vec<Option<usize>>,
}

impl Pairs {
    fn new(scene: Scene) -> Option<Self> {
        let suite = scene.suite()?;
        let parameters = &scene.listing().parameters;
        let negative = |test: &Vec<u16>| {
            (0..test.len()).find(|&parameter| {
                parameters[parameter].values.get(usize::from(test[parameter])).is_some_and(|value| value.is_negative)
            })
        };
        Some(Self { negatives: suite.tests.iter().chain(&suite.witnesses).map(negative).collect(), scene })
    }

    /// `None` where the two need not be combined.
    fn count(&self, first: usize, second: usize, tests: usize) -> Option<Count> {
        let listing = self.scene.listing();
        let suite = self.scene.suite()?;
        let [firsts, seconds] = [first, second].map(|parameter| listing.parameters[parameter].values.len());
        let is_due = first != second && listing.layers.iter().any(|layer| layer.joins(first as u16, second as u16));
        let mut seen =
            bits::empty(Some(firsts * seconds).filter(|&pairs| is_due && pairs <= limits::TUPLES_OF_ONE_SET)?);
        let mut count = Count { covered: 0, valid: 0 };
        for (place, (test, negative)) in suite.tests.iter().chain(&suite.witnesses).zip(&self.negatives).enumerate() {
            let counts =
                test[first] != OPEN && test[second] != OPEN && negative.is_none_or(|own| own == first || own == second);
            let pair = usize::from(test[first]) * seconds + usize::from(test[second]);
            if counts && !bits::has(&seen, pair) {
                bits::insert(&mut seen, pair);
                count.valid += 1;
                count.covered += usize::from(place < tests);
            }
        }
        Some(count).filter(|count| count.valid > 0)
    }
}

fn heat(pairs: Same<Pairs>, tests: usize) -> Heat {
    let names = pairs.scene.names();
    let for_tips = pairs.clone();
    let cell = move |row, column| match pairs.count(row, column, tests) {
        None => HeatCell { class: "paper", text: String::new() },
        Some(Count { covered, valid }) => HeatCell {
            class: SHADES[covered * (SHADES.len() - 1) / valid],
            text: format!("{}%", 100 * covered / valid),
        },
    };
    let describe = move |row: usize, column: usize| {
        let parameters = &for_tips.scene.listing().parameters;
        let state = match for_tips.count(row, column, tests) {
            None => "not combined".to_owned(),
            Some(Count { covered, valid }) => format!("{covered} of {}", plural(valid, "valid pair")),
        };
        format!("{} with {}: {state}", parameters[row].name, parameters[column].name)
    };
    Heat {
        rows: names.clone(),
        columns: names,
        stretch: STRETCH,
        selected_column: None,
        cell: Box::new(cell),
        describe: Box::new(describe),
        pick: Box::new(|_, _| {}),
    }
}

#[component]
pub fn PairGrid(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let pairs = Memo::new(move |_| Pairs::new(scene.get()?).map(Same::new));
    let size = Memo::new(move |_| scene.get().and_then(|scene| Some(scene.suite()?.tests.len())).unwrap_or(0));
    let tests = Memo::new(move |_| {
        app.screen.view.with(|view| view.selected).map_or(usize::MAX, |place| place.saturating_add(1)).min(size.get())
    });
    let slide = move |event| {
        app.select(event_target_value(&event).parse::<usize>().ok().and_then(|tests| tests.checked_sub(1)))
    };
    // A new maximum may have moved the slider, so its value is set again then.
    let value = move || {
        size.track();
        tests.get().to_string()
    };
    view! {
        <HeatMap title="Pairs covered" hint="For each two parameters, the share of their pairs that the first few tests cover." fills=true heat=move || Some(heat(pairs.get()?, tests.get()))>
            <label class="field slider">
                <span>{move || format!("After {}", plural(tests.get(), "test"))}</span>
                <input type="range" aria-label="Tests run" min="1" max=move || size.get().to_string() prop:value=value on:input=slide />
            </label>
        </HeatMap>
    }
}
