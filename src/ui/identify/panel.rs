//! The chosen tests: their cost against the bound, the pairs that they separate, and each item's signature.

use leptos::prelude::*;

use super::{Scene, with_panel};
use crate::identify::{Listing, Panel, UNKNOWN};
use crate::job::summary::{self, count};
use crate::share::{Sheet, sheets};
use crate::ui::app::{App, Same};
use crate::ui::browser;
use crate::ui::charts::{Chart, Heat, Plot, Series, Stroke, Svg, figure, heat_map, plot, shortened, text_width};
use crate::ui::widgets::{button, group, sentence, sheet_table, when};

const STATES: [&str; 6] = ["state-0", "state-1", "state-2", "state-3", "state-4", "state-5"];

pub fn view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    let bar =
        move |width| with_panel(scene, |listing, panel| Some(cost_bar(listing, panel, width))).unwrap_or_default();
    let lists = move |title, pick: fn(&Panel) -> &Vec<Vec<usize>>, names: fn(&Listing) -> &Vec<String>| {
        move || {
            with_panel(scene, |listing, panel| {
                let mut sheet = Sheet::new([title]);
                pick(panel).iter().for_each(|places| {
                    sheet.push([places.iter().map(|&place| &*names(listing)[place]).collect::<Vec<_>>().join(", ")])
                });
                Some(sheet).filter(|sheet| sheet.rows.len() > 1)
            })
        }
    };
    let unasked = move || app.request.with(|request| request.identify.alternatives == 0);
    let signatures_csv = move || {
        untrack(|| with_panel(scene, |listing, panel| Some(sheets::signatures(listing, panel))))
            .into_iter()
            .for_each(|sheet| browser::download(&app.file_name("-signatures.csv"), sheet.to_csv().as_bytes()))
    };
    let hint = "Each row is an item's results in the chosen tests; ? is unknown. Drag or use the arrow keys to pan.";
    group(
        "stack",
        vec![
            figure(
                app,
                "Cost against the bound",
                "",
                Vec::new(),
                Chart { draw: Box::new(bar), tip: Box::new(|_, _| None), react: None },
            ),
            group(
                "two",
                vec![
                    sheet_table(app, "Chosen tests", move || {
                        with_panel(scene, |listing, panel| Some(sheets::panel(listing, panel)))
                    }),
                    plot(app, "Pairs separated", "", Signal::stored(None), Box::new(move || with_panel(scene, curve))),
                ],
            ),
            sentence("notice", move || {
                with_panel(scene, |_, panel| (panel.scarce_pairs > 0).then(|| summary::scarce_pairs(panel)))
                    .unwrap_or_default()
            }),
            sheet_table(
                app,
                "Items that nothing separates",
                lists("Items", |panel| &panel.inseparable, |listing| &listing.items),
            ),
            heat_map(app, "Signatures", hint, Box::new(move || signatures(scene.get()?))),
            sheet_table(
                app,
                "Other panels of the same cost",
                lists("Tests", |panel| &panel.alternatives, |listing| &listing.tests),
            ),
            sentence("hint", move || {
                with_panel(scene, |_, panel| {
                    panel.no_other_alternatives.then(|| "No further panel has this cost.".to_owned())
                })
                .unwrap_or_default()
            }),
            group(
                "row",
                vec![
                    button("Signatures as CSV", signatures_csv),
                    when(unasked, move || {
                        button("Find other panels of this cost", move || {
                            app.edit(|request| request.identify.alternatives = 10)
                        })
                    }),
                ],
            ),
        ],
    )
}

/// One segment for each test, and a line at the lower bound.
fn cost_bar(listing: &Listing, panel: &Panel, width: f64) -> String {
    let (mut svg, mut spent) = (Svg::new(width, 56.0), 0);
    let x = |cost: i64| 1.0 + (width - 3.0) * cost as f64 / panel.cost.max(1) as f64;
    for &test in &panel.tests {
        let (from, to) = (x(spent), x(spent + listing.costs[test]));
        spent += listing.costs[test];
        svg.draw("box lit", |path| _ = path.rectangle(from, 4.0, to - from, 26.0));
        if to - from > (text_width(&listing.tests[test]) + 4.0).min(60.0) {
            svg.text("middle", (from + to) / 2.0, 17.0, &shortened(&listing.tests[test], to - from - 4.0));
        }
    }
    let label = format!(
        "Cost {}; no panel costs less than {}",
        listing.scale.grouped(panel.cost),
        listing.scale.grouped(panel.lower_bound)
    );
    svg.draw("line plain", |path| _ = path.line((x(panel.lower_bound), 0.0), (x(panel.lower_bound), 37.0)));
    svg.text("end", x(panel.lower_bound).max(text_width(&label)), 46.0, &label);
    svg.finish()
}

fn curve(listing: &Listing, panel: &Panel) -> Option<Plot> {
    let separated: Vec<u64> = [0].into_iter().chain(panel.separated.iter().copied()).collect();
    let points: Vec<(f64, f64)> = (0..).map(f64::from).zip(separated.iter().map(|&pairs| pairs as f64)).collect();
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
fn signatures(scene: Scene) -> Option<Heat> {
    let (listing, panel) = (scene.listing(), scene.panel()?);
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
    let state = Same::new((order, panel.columns.clone(), rows.clone(), columns.clone()));
    let described = state.clone();
    let cell = move |row: usize, place: usize| {
        let (item, column) = (state.0[row], &state.1[place]);
        (
            if column.cells[item] == UNKNOWN { "paper" } else { STATES[column.cells[item] as usize % STATES.len()] },
            column.text(item).to_owned(),
        )
    };
    let describe = move |row: usize, place: usize| {
        format!("{}, {}: {}", described.2[row], described.3[place], described.1[place].text(described.0[row]))
    };
    Some(Heat {
        rows,
        columns,
        stretch: (widest / 20.0).clamp(1.5, 3.5),
        cell: Box::new(cell),
        describe: Box::new(describe),
        pick: Box::new(|_, _| {}),
    })
}
