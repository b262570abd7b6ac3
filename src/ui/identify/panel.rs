//! The chosen tests: their cost against the bound, the pairs that they separate, and each item's signature.

use leptos::prelude::*;

use super::scene::{Scene, with_panel};
use crate::identify::{Listing, Panel, UNKNOWN};
use crate::job::summary::{self, count};
use crate::share::{Sheet, sheets};
use crate::ui::app::App;
use crate::ui::browser;
use crate::ui::charts::{
    Chart, Figure, Heat, HeatCell, HeatMap, Path, Plot, PlotFigure, Series, Spot, Stroke, Svg, at,
};
use crate::ui::same::Same;
use crate::ui::widgets::{Button, Sentence, SheetTable, When, shortened, text_width};

const STATES: [&str; 6] = ["state-0", "state-1", "state-2", "state-3", "state-4", "state-5"];
const ALTERNATIVES: usize = 10;

#[component]
pub fn PanelView() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let bar = move |width| with_panel(scene, |listing, panel| cost_bar(listing, panel, width)).unwrap_or_default();
    let scarce = move || with_panel(scene, |_, panel| (panel.scarce_pairs > 0).then(|| summary::scarce_pairs(panel)))?;
    let inseparable = move || with_panel(scene, |listing, panel| groups("Items", &panel.inseparable, &listing.items))?;
    let alternatives =
        move || with_panel(scene, |listing, panel| groups("Tests", &panel.alternatives, &listing.tests))?;
    let download_signatures = move || {
        if let Some(sheet) = untrack(|| with_panel(scene, sheets::signatures)) {
            browser::download(&app.screen.file_name("-signatures.csv"), sheet.to_csv().as_bytes());
        }
    };
    let find_alternatives = move || app.edit(|request| request.identify.alternatives = ALTERNATIVES);
    view! {
        <div class="stack">
            <Figure title="Cost against the bound" chart=Chart::still(bar) />
            <div class="two">
                <SheetTable title="Chosen tests" sheet=move || with_panel(scene, sheets::panel) />
                <PlotFigure title="Pairs separated" plot=move || with_panel(scene, curve).flatten() />
            </div>
            <Sentence class="notice" text=move || scarce().unwrap_or_default() />
            <SheetTable title="Items that nothing separates" sheet=inseparable />
            <HeatMap
                title="Signatures"
                hint="Each row is an item's results in the chosen tests; ? is unknown. Drag or use the arrow keys to pan."
                heat=move || with_panel(scene, signatures)
            />
            <SheetTable title="Other panels of the same cost" sheet=alternatives />
            <When holds=move || with_panel(scene, |_, panel| panel.no_other_alternatives) == Some(true)>
                <p class="hint">"No further panel has this cost."</p>
            </When>
            <div class="row">
                <Button label="Signatures as CSV" on_press=download_signatures />
                <When holds=move || app.screen.request.with(|request| request.identify.alternatives == 0)>
                    <Button label="Find other panels of this cost" on_press=find_alternatives />
                </When>
            </div>
        </div>
    }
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

fn curve(listing: &Listing, panel: &Panel) -> Option<Plot> {
    let separated: Vec<u64> = [0].into_iter().chain(panel.separated.iter().copied()).collect();
    let points: Vec<Spot> = (0..).zip(&separated).map(|(tests, &pairs)| at(f64::from(tests), pairs as f64)).collect();
    let names: Vec<String> = ["No test".to_owned()]
        .into_iter()
        .chain(panel.tests.iter().map(|&test| format!("With {}", listing.tests[test])))
        .collect();
    let total = *separated.last()?;
    Some(Plot {
        axes: ["Tests", "Pairs of items"],
        whole: true,
        series: vec![
            Series::new("", "unseen", Stroke::Steps, points.clone()),
            Series::new("", "accent", Stroke::Line, points.clone()),
            Series::new("", "accent", Stroke::Dots, points),
        ],
        describe: Box::new(move |place| {
            format!("{}: {} of {} pairs", names[place], count(separated[place]), count(total))
        }),
        pick: Box::new(|_| {}),
    })
}

/// Sorted by signature, so that each test is seen to split the groups of the last.
fn signatures(listing: &Listing, panel: &Panel) -> Heat {
    let mut order: Vec<usize> = (0..listing.items.len()).collect();
    order.sort_by(|&a, &b| {
        panel.columns.iter().map(|column| column.cells[a]).cmp(panel.columns.iter().map(|column| column.cells[b]))
    });
    let name = |&item: &usize| match listing.classes.get(item) {
        Some(&class) => format!("{} ({})", listing.items[item], listing.class_names[usize::from(class)]),
        None => listing.items[item].clone(),
    };
    let rows: Vec<String> = order.iter().map(name).collect();
    let columns: Vec<String> = panel.tests.iter().map(|&test| listing.tests[test].clone()).collect();
    let widest =
        panel.columns.iter().flat_map(|column| &column.states).map(|state| text_width(state)).fold(0.0, f64::max);
    let order = Same::new(order);
    let results = Same::new(panel.columns.clone());
    let cell = move |row: usize, place: usize| {
        let item = order[row];
        let column = &results[place];
        let code = column.cells[item];
        let class = if code == UNKNOWN { "paper" } else { STATES[usize::from(code) % STATES.len()] };
        HeatCell { class, text: column.text(item).to_owned() }
    };
    let items = rows.clone();
    let tests = columns.clone();
    let described = cell.clone();
    Heat {
        rows,
        columns,
        stretch: (widest / 20.0).clamp(1.5, 3.5),
        cell: Box::new(cell),
        describe: Box::new(move |row, place| {
            format!("{}, {}: {}", items[row], tests[place], described(row, place).text)
        }),
        pick: Box::new(|_, _| {}),
    }
}
