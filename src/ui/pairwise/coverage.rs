//! The coverage curve, and the heat map of pairs.

use leptos::prelude::*;

use super::Scene;
use crate::input::plural;
use crate::job::summary::percent;
use crate::pairwise::{Product, Suite};
use crate::ui::app::App;
use crate::ui::charts::{Heat, Plot, Series, Stroke, heat_map, plot};
use crate::ui::widgets::{group, note, when};

fn spots(shares: impl Iterator<Item = (usize, f64)>) -> Vec<(f64, f64)> {
    shares.map(|(place, share)| (place as f64 + 1.0, 100.0 * share)).collect()
}

pub fn curve(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    let data = move || {
        let scene = scene.get()?;
        let suite = scene.suite()?;
        let own = spots(suite.coverage.iter().copied().enumerate());
        let best = |keep: fn(bool) -> bool| {
            spots(
                suite
                    .front
                    .iter()
                    .enumerate()
                    .filter(|(_, point)| keep(point.proven))
                    .map(|(place, point)| (place, point.coverage)),
            )
        };
        let axes = ["Products", if suite.weighted_pairs.is_some() { "Weighted coverage, %" } else { "Coverage, %" }];
        if suite.front.is_empty() {
            let coverage = suite.coverage.clone();
            let series = vec![
                Series::new("", "unseen", Stroke::Steps, own.clone()),
                Series::new("", "accent", Stroke::Line, own.clone()),
                Series::new("", "accent", Stroke::Dots, own),
            ];
            let describe =
                Box::new(move |place: usize| format!("{}: {}", plural(place + 1, "product"), percent(coverage[place])));
            return Some(Plot {
                axes,
                whole: true,
                series,
                describe,
                pick: Box::new(move |place| app.select(Some(place))),
            });
        }
        let points: Vec<(f64, bool)> = suite.front.iter().map(|point| (point.coverage, point.proven)).collect();
        let series = vec![
            Series::new("", "unseen", Stroke::Steps, best(|_| true)),
            Series::new(
                "Greedy, one product at a time",
                "plain dashed",
                Stroke::Line,
                spots(suite.greedy_coverage.iter().copied().enumerate()),
            ),
            Series::new("This suite, in order", "accent thin", Stroke::Line, own),
            Series::new("Best of each size, proven", "accent", Stroke::Dots, best(|proven| proven)),
            Series::new("Best found", "caution", Stroke::Rings, best(|proven| !proven)),
        ];
        let describe = move |place: usize| {
            format!(
                "{}: {}, {}. Click to use this suite.",
                plural(place + 1, "product"),
                percent(points[place].0),
                if points[place].1 { "proven best" } else { "best found" }
            )
        };
        let pick = move |place: usize| {
            app.edit(|request| (request.pairwise.size, request.pairwise.level) = (Some(place + 1), 100.0))
        };
        Some(Plot { axes, whole: true, series, describe: Box::new(describe), pick: Box::new(pick) })
    };
    let marked = move || match scene.with(|scene| {
        scene.as_ref().and_then(Scene::suite).map(|suite| (suite.front.is_empty(), suite.products.len()))
    })? {
        (true, _) => app.view.with(|view| view.selected),
        (false, size) => size.checked_sub(1),
    };
    plot(app, "Cumulative coverage", "", Signal::derive(marked), Box::new(data))
}

enum Pair {
    SameFeature,
    CoveredBy(usize),
    Uncovered,
    Impossible,
}

/// Rows and columns are each feature that counts, first selected and then not.
fn pair(suite: &Suite, scope: &[usize], row: usize, column: usize) -> Pair {
    let covers =
        |product: &Product| [row, column].iter().all(|place| product.has(scope[place / 2]) == (place % 2 == 0));
    let is_certain = |&product: &usize| {
        [row, column].iter().all(|place| suite.choice(product, scope[place / 2]) == Some(place % 2 == 0))
    };
    match (0..suite.products.len()).find(is_certain) {
        _ if row / 2 == column / 2 => Pair::SameFeature,
        Some(product) => Pair::CoveredBy(product),
        None if suite.witnesses.iter().any(covers) => Pair::Uncovered,
        None => Pair::Impossible,
    }
}

pub fn pairs_view(app: App) -> AnyView {
    const SHADES: [&str; 5] = ["shade-0", "shade-1", "shade-2", "shade-3", "shade-4"];
    let scene = Scene::memo(app);
    let data = move || {
        let scene = scene.get().filter(|scene| scene.suite().is_some())?;
        let names = scene.outline().scope.iter().map(|&feature| &scene.outline().features[feature].name);
        let labels: Vec<String> = names.flat_map(|name| [name.clone(), format!("not {name}")]).collect();
        let size = scene.suite()?.products.len();
        let look = move |row, column| {
            scene.suite().map_or(Pair::SameFeature, |suite| pair(suite, &scene.outline().scope, row, column))
        };
        let (for_tips, for_picks, names) = (look.clone(), look.clone(), labels.clone());
        let cell = move |row, column| match look(row, column) {
            Pair::SameFeature => ("paper", String::new()),
            Pair::CoveredBy(product) => (SHADES[product * SHADES.len() / size], (product + 1).to_string()),
            Pair::Uncovered => ("missing", "!".to_owned()),
            Pair::Impossible => ("impossible", "×".to_owned()),
        };
        let describe = move |row: usize, column: usize| {
            let state = match for_tips(row, column) {
                Pair::SameFeature => "one feature, not a pair".to_owned(),
                Pair::CoveredBy(product) => format!("first covered by product {}", product + 1),
                Pair::Uncovered => "valid, but not covered".to_owned(),
                Pair::Impossible => "impossible".to_owned(),
            };
            format!("{} with {}: {state}", names[row], names[column])
        };
        let pick = move |row, column| {
            if let Pair::CoveredBy(product) = for_picks(row, column) {
                app.select(Some(product))
            }
        };
        Some(Heat {
            rows: labels.clone(),
            columns: labels,
            stretch: 1.0,
            cell: Box::new(cell),
            describe: Box::new(describe),
            pick: Box::new(pick),
        })
    };
    let hint = "A number is the first product that covers the pair, darker for later ones; × is impossible, and ! is valid but not covered. Drag or use the arrow keys to pan.";
    let empty = move || scene.with(|scene| scene.as_ref().is_none_or(|scene| scene.suite().is_none()));
    group(
        "stack",
        vec![
            heat_map(app, "Pairs", hint, Box::new(data)),
            when(empty, || note("hint", "The pairs appear once there is a suite.")),
        ],
    )
}
