//! The cost/value front as a chart and as a table.

use leptos::prelude::*;

use super::Scene;
use super::options::set_budget;
use crate::release::Point;
use crate::share::sheets;
use crate::ui::app::App;
use crate::ui::charts::{Plot, Series, Stroke, plot};
use crate::ui::widgets::{self, Cell, Rows};

fn marked(scene: &Scene) -> Option<usize> {
    scene.front()?.place(scene.plan.as_ref()?.budget)
}

fn pick(app: App, scene: &Scene, place: usize) {
    scene
        .front()
        .into_iter()
        .for_each(|front| set_budget(app, scene.problem().cost_scale.text(front.points[place].cost)));
}

/// The upper convex hull of points by rising cost.
fn hull(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for &point in points {
        while let [.., a, b] = hull[..]
            && (b.0 - a.0) * (point.1 - a.1) >= (b.1 - a.1) * (point.0 - a.0)
        {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}

fn describe(scene: &Scene, point: &Point) -> String {
    let (cost, value) = (scene.problem().cost_scale, scene.problem().value_scale);
    let proof = if !point.proven {
        "not yet proven"
    } else if scene.unchecked() {
        "unchecked"
    } else {
        "proven"
    };
    format!("Cost {}, value {}: {proof}", cost.grouped(point.cost), value.grouped(point.value))
}

pub fn chart(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    // Picking a budget must not rebuild the series.
    let report = Memo::new(move |_| scene.with(|scene| scene.as_ref().and_then(|scene| scene.shown.report.clone())));
    let data = move || {
        report.get()?;
        let scene = scene.get_untracked()?;
        let (front, cost, value) = (scene.front()?, scene.problem().cost_scale, scene.problem().value_scale);
        let spots = |keep: &dyn Fn(&Point) -> bool, height: fn(&Point) -> i64| -> Vec<(f64, f64)> {
            front
                .points
                .iter()
                .filter(|point| keep(point))
                .map(|point| (cost.to_f64(point.cost), value.to_f64(height(point))))
                .collect()
        };
        let (all, open) = (spots(&|_| true, |point| point.value), !front.is_complete());
        let series = vec![
            Series::new("", "accent thin", Stroke::Steps, all.clone()),
            Series::new(
                "Where missing points can lie",
                "caution",
                Stroke::Band,
                spots(&|_| open, |point| point.ceiling),
            ),
            Series::new("Convex hull", "plain dashed thin", Stroke::Line, hull(&all)),
            Series::new("Not yet proven", "caution", Stroke::Rings, spots(&|point| !point.proven, |point| point.value)),
            Series::new(
                if scene.unchecked() { "Unchecked" } else { "Proven" },
                "accent",
                Stroke::Dots,
                spots(&|point| point.proven, |point| point.value),
            ),
        ];
        let (described, picked) = (scene.clone(), scene.clone());
        Some(Plot {
            axes: ["Cost", "Value"],
            whole: cost.0 == 0,
            series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
            describe: Box::new(move |place| {
                described.front().map_or(String::new(), |front| describe(&described, &front.points[place]))
            }),
            pick: Box::new(move |place| pick(app, &picked, place)),
        })
    };
    let hint = "Click a point, or use the arrow keys, to see its plan. Scroll to zoom and drag to pan.";
    plot(
        app,
        "What each budget buys",
        hint,
        Signal::derive(move || scene.with(|scene| marked(scene.as_ref()?))),
        Box::new(data),
    )
}

pub fn table(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    widgets::table(app, "Points of the front", "screen-only", Vec::new(), move || {
        let scene = scene.get()?;
        let (count, current) = (scene.front()?.points.len(), marked(&scene));
        let (listed, exported) = (scene.clone(), scene.clone());
        let row = move |place: usize| {
            let (Some(point), problem) = (listed.front().map(|front| front.points[place]), listed.problem()) else {
                return Vec::new();
            };
            vec![
                Cell::Button(problem.cost_scale.grouped(point.cost), current == Some(place)),
                Cell::Number(problem.value_scale.grouped(point.value)),
                Cell::Text(if point.proven { "yes" } else { "not yet" }.to_owned()),
            ]
        };
        Some(Rows {
            header: ["Cost", "Value", "Proven"].map(str::to_owned).into(),
            count,
            row: Box::new(row),
            act: Box::new(move |place, _, _| pick(app, &scene, place)),
            export: Box::new(move || {
                exported.front().map(|front| sheets::front(exported.problem(), front)).unwrap_or_default()
            }),
        })
    })
}
