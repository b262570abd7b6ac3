//! The coverage curve, and the heat map of pairs.

use input::plural;
use leptos::prelude::*;
use pairwise::{Product, Suite};
use shortlist::job::summary::percent;
use shortlist::share::sheets;

use super::scene::{CurrentScene, Scene};
use crate::app::App;
use crate::charts::{Heat, HeatCell, HeatMap, Plot, PlotFigure, Series, Spot, Stroke, at};
use crate::widgets::{SheetTable, When};

pub const SHADES: [&str; 5] = ["shade-0", "shade-1", "shade-2", "shade-3", "shade-4"];

pub const CURVE_HINT: &str =
    "The share of all pairs that the first few cover. Click a point, or use the arrow keys, for its details.";

fn spot(place: usize, share: f64) -> Spot {
    at(place as f64 + 1.0, 100.0 * share)
}

fn spots(shares: &[f64]) -> Vec<Spot> {
    shares.iter().enumerate().map(|(place, &share)| spot(place, share)).collect()
}

fn axes(suite: &Suite) -> [&'static str; 2] {
    ["Products", if suite.weighted_pairs.is_some() { "Weight, %" } else { "Coverage, %" }]
}

/// `noun` is what the suite consists of.
pub fn curve(app: App, axes: [&'static str; 2], noun: &'static str, coverage: Vec<f64>) -> Plot {
    let from_nothing = [vec![at(0.0, 0.0)], spots(&coverage)].concat();
    Plot {
        axes,
        whole: true,
        series: vec![
            Series::new("", "unseen", Stroke::Steps, spots(&coverage)),
            Series::new("", "accent", Stroke::Line, from_nothing),
            Series::new("", "accent", Stroke::Dots, spots(&coverage)),
        ],
        describe: Box::new(move |place| format!("{}: {}", plural(place + 1, noun), percent(coverage[place]))),
        pick: Box::new(move |place| app.select(Some(place))),
    }
}

fn front_plot(app: App, suite: &Suite) -> Plot {
    let best = |keep: fn(bool) -> bool| {
        let points = suite.front.iter().enumerate().filter(|(_, point)| keep(point.proven));
        points.map(|(place, point)| spot(place, point.coverage)).collect()
    };
    let mut descriptions = Vec::new();
    for (size, point) in (1..).zip(&suite.front) {
        let proof = if point.proven { "proven best" } else { "best found" };
        descriptions.push(format!(
            "{}: {}, {proof}. Click to use this suite.",
            plural(size, "product"),
            percent(point.coverage)
        ));
    }
    let pick = move |place: usize| {
        app.edit(|request| {
            request.pairwise.size = Some(place + 1);
            request.pairwise.level = 100.0;
        });
    };
    Plot {
        axes: axes(suite),
        whole: true,
        series: vec![
            Series::new("", "unseen", Stroke::Steps, best(|_| true)),
            Series::new("Greedy, one product at a time", "plain dashed", Stroke::Line, spots(&suite.greedy_coverage)),
            Series::new("This suite, in order", "accent thin", Stroke::Line, spots(&suite.coverage)),
            Series::new("Best of each size, proven", "accent", Stroke::Dots, best(|proven| proven)),
            Series::new("Best found", "caution", Stroke::Rings, best(|proven| !proven)),
        ],
        describe: Box::new(move |place| descriptions[place].clone()),
        pick: Box::new(pick),
    }
}

#[component]
pub fn CoverageCurve(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let plot = move || {
        let scene = scene.get()?;
        let suite = scene.suite().filter(|suite| !suite.products.is_empty())?;
        Some(if suite.front.is_empty() {
            curve(app, axes(suite), "product", suite.coverage.clone())
        } else {
            front_plot(app, suite)
        })
    };
    let marked = move || {
        let scene = scene.get()?;
        let suite = scene.suite()?;
        if suite.front.is_empty() {
            app.screen.view.with(|view| view.selected)
        } else {
            suite.products.len().checked_sub(1)
        }
    };
    view! { <PlotFigure title="Cumulative coverage" hint=CURVE_HINT part="picture" fills=true plot marked /> }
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

fn heat(app: App, scene: Scene) -> Option<Heat> {
    let size = scene.suite()?.products.len();
    let names = scene.outline().scope.iter().map(|&feature| &scene.outline().features[feature].name);
    let labels: Vec<String> = names.flat_map(|name| [name.clone(), format!("not {name}")]).collect();
    let look = move |row, column| {
        scene.suite().map_or(Pair::SameFeature, |suite| pair(suite, &scene.outline().scope, row, column))
    };
    let for_tips = look.clone();
    let for_picks = look.clone();
    let names = labels.clone();
    let cell = move |row, column| match look(row, column) {
        Pair::SameFeature => HeatCell { class: "paper", text: String::new() },
        Pair::CoveredBy(product) => {
            HeatCell { class: SHADES[product * SHADES.len() / size], text: (product + 1).to_string() }
        }
        Pair::Uncovered => HeatCell { class: "missing", text: "!".to_owned() },
        Pair::Impossible => HeatCell { class: "impossible", text: "×".to_owned() },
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
        selected_column: None,
        cell: Box::new(cell),
        describe: Box::new(describe),
        pick: Box::new(pick),
    })
}

#[component]
pub fn PairsView() -> impl IntoView {
    let app = App::current();
    let scene = Scene::current();
    view! {
        <div class="stack">
            <SheetTable title="Products needed" sheet=move || scene.get()?.suite().map(|suite| sheets::levels("Products", &suite.coverage)) />
            <HeatMap
                title="Pairs"
                hint="A number is the first product that covers the pair, darker for later ones; × is impossible, and ! is valid but not covered. Drag or use the arrow keys to pan."
                heat=move || heat(app, scene.get()?)
            />
            <When holds=move || scene.get().is_none_or(|scene| scene.suite().is_none())>
                <p class="hint">"The pairs appear once there is a suite."</p>
            </When>
        </div>
    }
}
