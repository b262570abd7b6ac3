//! Other panels of the same cost, and the items that no panel tells apart.

use identify::{Listing, Panel};
use leptos::prelude::*;
use shortlist::share::Sheet;

use super::labels;
use super::scene::{Scene, with_panel};
use crate::app::App;
use crate::charts::{Chart, Figure, Path, Room, Svg, at};
use crate::widgets::{Button, SheetTable, When, shortened, text_width};

const ALTERNATIVES: usize = 10;

#[component]
pub fn OtherPanels() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let bar =
        move |room: Room| with_panel(scene, |listing, panel| cost_bar(listing, panel, room.width)).unwrap_or_default();
    let alternatives = move || {
        with_panel(scene, |listing, panel| groups(labels::of(listing).tests, &panel.alternatives, &listing.tests))?
    };
    let find = move || app.edit(|request| request.identify.alternatives = ALTERNATIVES);
    view! {
        <div class="stack">
            <Figure title="Cost against the bound" chart=Chart::still(bar) />
            <SheetTable title="Other panels of the same cost" sheet=alternatives />
            <When holds=move || with_panel(scene, |_, panel| panel.no_other_alternatives) == Some(true)>
                <p class="hint">"No further panel has this cost."</p>
            </When>
            <When holds=move || app.screen.request.with(|request| request.identify.alternatives == 0)>
                <div class="row primary"><Button label="Find other panels of this cost" on_press=find /></div>
            </When>
        </div>
    }
}

#[component]
pub fn LookAlikes() -> impl IntoView {
    let scene = Scene::current();
    let sheet = move || {
        with_panel(scene, |listing, panel| groups(labels::of(listing).items, &panel.inseparable, &listing.items))?
    };
    view! { <SheetTable title="Items that stay alike" sheet /> }
}

/// A row of names for each group, where there are any.
fn groups(heading: &str, groups: &[Vec<usize>], names: &[String]) -> Option<Sheet> {
    let mut sheet = Sheet::new([heading]);
    for group in groups {
        sheet.push([group.iter().map(|&place| &*names[place]).collect::<Vec<_>>().join(", ")]);
    }
    (!groups.is_empty()).then_some(sheet)
}

/// One segment for each test, and a line at the lower bound.
fn cost_bar(listing: &Listing, panel: &Panel, width: f64) -> String {
    let mut svg = Svg::new(width, 56.0);
    let mut spent = 0;
    let x = |cost: i64| 1.0 + (width - 3.0) * cost as f64 / panel.cost.max(1) as f64;
    for &test in &panel.tests {
        let from = x(spent);
        let to = x(spent + listing.costs[test]);
        spent += listing.costs[test];
        svg.path("box lit", Path::new().rectangle(from, 4.0, to - from, 26.0));
        if to - from > (text_width(&listing.tests[test]) + 4.0).min(60.0) {
            svg.text("middle", (from + to) / 2.0, 17.0, &shortened(&listing.tests[test], to - from - 4.0));
        }
    }
    let label = format!(
        "Cost {}; no panel costs less than {}",
        listing.scale.grouped(panel.cost),
        listing.scale.grouped(panel.lower_bound)
    );
    svg.path("line plain", Path::new().line(at(x(panel.lower_bound), 0.0), at(x(panel.lower_bound), 37.0)));
    svg.text("end", x(panel.lower_bound).max(text_width(&label)), 46.0, &label);
    svg.finish()
}
