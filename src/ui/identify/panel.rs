//! The chosen tests, the pairs that they separate, and each item's signature.

use identify::{Listing, Panel, UNKNOWN};
use leptos::prelude::*;
use shortlist::job::summary::{self, count, percent};
use shortlist::share::sheets;

use super::detail::{TestDetail, in_hand};
use super::labels::{self, Labels};
use super::options::{force, force_cell};
use super::scene::{Scene, with_panel};
use crate::app::App;
use crate::browser;
use crate::charts::{Heat, HeatCell, HeatMap, Plot, PlotFigure, Series, Spot, Stroke, at};
use crate::same::Same;
use crate::widgets::{Button, Cell, Details, Help, OnPaper, Rows, Sentence, Stage, Table, When, text_width};

const STATES: [&str; 6] = ["state-0", "state-1", "state-2", "state-3", "state-4", "state-5"];

fn chosen_tests(app: App, scene: Scene) -> Option<Rows> {
    let panel = scene.panel()?;
    let is_priced = scene.listing().priced;
    let mut header = vec![labels::of(scene.listing()).test, "Pairs so far", "Force"];
    if is_priced {
        header.insert(1, "Cost");
    }
    let tests = Same::new(panel.tests.clone());
    let shares: Vec<f64> =
        panel.separated.iter().map(|&pairs| pairs as f64 / panel.separated[tests.len() - 1].max(1) as f64).collect();
    let [drawn_tests, picked_tests] = [tests.clone(), tests.clone()];
    let [drawn, edited] = [scene.clone(), scene.clone()];
    let cell = move |row: usize, column: usize| {
        let listing = drawn.listing();
        let test = drawn_tests[row];
        match column + usize::from(column > 0 && !is_priced) {
            0 => Cell::Button(listing.tests[test].clone()),
            1 => Cell::Number(listing.scale.text(listing.costs[test])),
            2 => Cell::Number(percent(shares[row])),
            _ => force_cell(listing, test),
        }
    };
    let sheet = sheets::panel(scene.listing(), panel);
    Some(Rows {
        pick: Some(Box::new(move |row, _| app.toggle(picked_tests[row]))),
        edit: Box::new(move |row, _, choice| force(app, &edited.listing().tests[tests[row]], &choice)),
        selected: in_hand(app, panel),
        export: Some(Box::new(move || sheet.clone())),
        ..Rows::new(&header, panel.tests.len(), Box::new(cell))
    })
}

fn signature_export() -> AnyView {
    let screen = App::current().screen;
    let scene = Scene::current();
    let download = move || {
        if let Some(sheet) = untrack(|| with_panel(scene, sheets::signatures)) {
            browser::download(&screen.file_name("-signatures.csv"), sheet.to_csv().as_bytes());
        }
    };
    view! { <Button label="Each item's results, as CSV" on_press=download /> }.into_any()
}

#[component]
pub fn PanelView(labels: &'static Labels) -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    let scarce = move || with_panel(scene, |_, panel| (panel.scarce_pairs > 0).then(|| summary::scarce_pairs(panel)))?;
    let has_focus = move || with_panel(scene, |_, panel| in_hand(app, panel)).flatten().is_some();
    view! {
        <Sentence class="changed" text=move || scarce().unwrap_or_default() />
        <Stage class="narrow-list">
            <Table title=labels.chosen part="answer" rows=move || chosen_tests(app, scene.get()?) exports=signature_export />
            <div class="beside">
                <HeatMap
                    title=labels.results
                    hint=labels.results_hint
                    part="picture"
                    fills=true
                    heat=move || with_panel(scene, |listing, panel| signatures(app, listing, panel))
                >
                    <Help topic="Panel" />
                </HeatMap>
                <OnPaper title=labels.results lines=move || with_panel(scene, results_as_lines).unwrap_or_default() />
                <When holds=has_focus><Details class=|| "in-hand"><TestDetail scene /></Details></When>
                <When holds=move || !has_focus()>
                    <div class="lesser"><PlotFigure title="Pairs told apart" fills=true plot=move || with_panel(scene, |listing, panel| curve(app, listing, panel)).flatten() /></div>
                </When>
            </div>
        </Stage>
    }
}

/// In the order of the chosen tests.
fn results_as_lines(listing: &Listing, panel: &Panel) -> Vec<String> {
    let results = |item: usize| panel.columns.iter().map(|column| column.text(item)).collect::<Vec<_>>().join(" · ");
    listing.items.iter().enumerate().map(|(item, name)| format!("{name}: {}", results(item))).collect()
}

fn curve(app: App, listing: &Listing, panel: &Panel) -> Option<Plot> {
    let tests = Some(panel.tests.clone()).filter(|tests| !tests.is_empty())?;
    let separated: Vec<u64> = [0].into_iter().chain(panel.separated.iter().copied()).collect();
    let points: Vec<Spot> = (0..).zip(&separated).map(|(tests, &pairs)| at(f64::from(tests), pairs as f64)).collect();
    let names: Vec<String> = ["With none".to_owned()]
        .into_iter()
        .chain(panel.tests.iter().map(|&test| format!("With {}", listing.tests[test])))
        .collect();
    let total = *separated.last()?;
    Some(Plot {
        axes: [labels::of(listing).tests, "Pairs"],
        whole: true,
        series: vec![
            Series::new("", "unseen", Stroke::Steps, points.clone()),
            Series::new("", "accent", Stroke::Line, points.clone()),
            Series::new("", "accent", Stroke::Dots, points),
        ],
        describe: Box::new(move |place| {
            format!("{}: {} of {} pairs", names[place], count(separated[place]), count(total))
        }),
        pick: Box::new(move |place| app.select(place.checked_sub(1).map(|place| tests[place]))),
    })
}

/// Sorted by signature, so that each test is seen to split the groups of the last.
fn signatures(app: App, listing: &Listing, panel: &Panel) -> Heat {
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
    let chosen = panel.tests.clone();
    Heat {
        rows,
        columns,
        stretch: (widest / 20.0).clamp(1.5, 3.5),
        selected_column: in_hand(app, panel),
        cell: Box::new(cell),
        describe: Box::new(move |row, place| {
            format!("{}, {}: {}", items[row], tests[place], described(row, place).text)
        }),
        pick: Box::new(move |_, place| app.toggle(chosen[place])),
    }
}
