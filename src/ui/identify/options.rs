//! The options of a table of items by tests, and the list in which tests are forced in or out.

use leptos::prelude::*;

use super::Scene;
use crate::share::Sheet;
use crate::ui::app::{App, Same};
use crate::ui::settings::{self, filter, matches, set_listed};
use crate::ui::widgets::{Cell, Rows, card, checkbox, note, optional_number, table, when};

const FORCES: &[&str] = &["free", "in", "out"];

pub fn view(app: App) -> Vec<AnyView> {
    let scene = Scene::memo(app);
    let question = card(
        "Question",
        vec![
            when(
                move || scene.get().is_some_and(|scene| scene.listing().priced),
                move || {
                    checkbox(
                        "Ignore costs: fewest tests",
                        move || app.request.with(|request| request.identify.unweighted),
                        move |on| app.edit(|request| request.identify.unweighted = on),
                    )
                },
            ),
            optional_number(
                app,
                "Redundancy",
                "1",
                |request| Some(request.identify.redundancy as f64),
                |request, count| request.identify.redundancy = count.unwrap_or(1.0) as usize,
            ),
            note(
                "hint",
                "Tests that must separate each pair. With 2, one failed reading does no harm; with 3, one wrong reading is outvoted.",
            ),
            optional_number(
                app,
                "Other panels to find",
                "0",
                |request| Some(request.identify.alternatives as f64),
                |request, count| request.identify.alternatives = count.unwrap_or(0.0) as usize,
            ),
        ],
    );
    vec![question, settings::solving(app)]
}

pub fn tests_view(app: App) -> AnyView {
    let (scene, (search, query)) = (Scene::memo(app), filter("Find a test"));
    table(app, "Tests", "", vec![search], move || {
        let (scene, query) = (scene.get()?, query.get());
        let listed = Same::new(
            (0..scene.listing().tests.len())
                .filter(|&test| matches(&query, &scene.listing().tests[test]))
                .collect::<Vec<_>>(),
        );
        let count = listed.len();
        let facts = move |row: usize| {
            let (listing, test) = (scene.listing(), listed[row]);
            let force =
                if listing.forced_in.contains(&test) { 1 } else { 2 * usize::from(listing.forced_out.contains(&test)) };
            (
                listing.tests[test].clone(),
                listing.scale.text(listing.costs[test]),
                scene.panel().is_some_and(|panel| panel.tests.contains(&test)),
                force,
            )
        };
        let (header, for_acts, for_export) = (["Test", "Cost", "Panel", "Force"], facts.clone(), facts.clone());
        let row = move |row| {
            let (name, cost, chosen, force) = facts(row);
            vec![
                Cell::Text(name),
                Cell::Number(cost),
                if chosen { Cell::Mark("✓ in", "yes") } else { Cell::Mark("out", "no") },
                Cell::Choice(FORCES, force),
            ]
        };
        let act = move |row, _, text: String| {
            app.edit(|request| {
                set_listed(&mut request.identify.force_in, &for_acts(row).0, text == FORCES[1]);
                set_listed(&mut request.identify.force_out, &for_acts(row).0, text == FORCES[2]);
            })
        };
        let export = move || {
            let mut sheet = Sheet::new(header);
            (0..count).map(&for_export).for_each(|(name, cost, chosen, force)| {
                sheet.push([name, cost, if chosen { "in" } else { "out" }.to_owned(), FORCES[force].to_owned()])
            });
            sheet
        };
        Some(Rows {
            header: header.map(str::to_owned).into(),
            count,
            row: Box::new(row),
            act: Box::new(act),
            export: Box::new(export),
        })
    })
}
