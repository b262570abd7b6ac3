//! What the chosen test in hand does for the panel.

use identify::{Listing, Panel};
use input::{listed, plural};
use leptos::prelude::*;
use shortlist::job::summary::count;

use super::scene::{CurrentScene, with_panel};
use crate::app::App;
use crate::widgets::{Bullets, Detail, live, nothing};

/// More would hold up a frame.
const MOST_PAIRS: usize = 300_000;
const NAMED_PAIRS: usize = 3;

/// The place in the panel of the test in hand.
pub fn in_hand(app: App, panel: &Panel) -> Option<usize> {
    let selected = app.screen.selected()?;
    panel.tests.iter().position(|&test| test == selected)
}

fn results(panel: &Panel, place: usize, item: &str) -> String {
    let column = &panel.columns[place];
    let mut counts = vec![0; column.codes() + 1];
    let mut examples = counts.clone();
    for (item, &cell) in column.cells.iter().enumerate() {
        let code = usize::from(cell).min(column.codes());
        counts[code] += 1;
        examples[code] = item;
    }
    let seen = (0..counts.len()).filter(|&code| counts[code] > 0);
    format!(
        "Its results: {}.",
        listed(seen.map(|code| format!("{} for {}", column.text(examples[code]), plural(counts[code], item))))
    )
}

/// The pairs that no other test of the panel separates.
fn own_pairs(listing: &Listing, panel: &Panel, place: usize) -> Option<String> {
    let items = listing.items.len();
    let is_own = |&[a, b]: &[usize; 2]| {
        let mut separating = (0..panel.tests.len()).filter(|&other| panel.columns[other].separates(a, b));
        listing.must_differ(a, b) && separating.next() == Some(place) && separating.next().is_none()
    };
    let pairs: Vec<[usize; 2]> =
        (0..items).flat_map(|b| (0..b).map(move |a| [a, b])).take(MOST_PAIRS).filter(is_own).collect();
    let named = pairs.iter().take(NAMED_PAIRS).map(|&[a, b]| format!("{} and {}", listing.items[a], listing.items[b]));
    let least = if items * (items - 1) / 2 > MOST_PAIRS { "at least " } else { "" };
    let such = if pairs.len() > NAMED_PAIRS { ", such as" } else { ":" };
    let names = named.collect::<Vec<_>>().join("; ");
    (!pairs.is_empty())
        .then(|| format!("Without it, {least}{} would look alike{such} {names}.", plural(pairs.len(), "pair")))
}

fn facts(listing: &Listing, panel: &Panel, place: usize) -> Vec<String> {
    let before = place.checked_sub(1).map_or(0, |earlier| panel.separated[earlier]);
    let after = if place > 0 { " that those above it do not" } else { "" };
    let item = listing.nouns().item;
    let mut facts = Vec::from_iter(own_pairs(listing, panel, place));
    facts.push(format!("It separates {} pairs of {item}s{after}.", count(panel.separated[place] - before)));
    facts.push(results(panel, place, item));
    facts
}

#[component]
pub fn TestDetail(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let card = move |listing: &Listing, panel: &Panel| {
        let place = in_hand(app, panel)?;
        let heading = format!("Why {} is in the panel", listing.tests[panel.tests[place]]);
        let items = facts(listing, panel, place);
        Some(view! { <Detail heading on_close=move || app.select(None)><Bullets items /></Detail> }.into_any())
    };
    live(move || with_panel(scene, card).flatten().unwrap_or_else(nothing))
}
