//! The cost/value front as a chart and as a table.

use leptos::prelude::*;

use super::options::set_budget;
use super::scene::{CurrentScene, Scene};
use crate::release::Point;
use crate::share::sheets;
use crate::ui::app::App;
use crate::ui::charts::{Plot, PlotFigure, Series, Spot, Stroke, at};
use crate::ui::widgets::{Cell, Rows, Table};

fn marked(scene: &Scene) -> Option<usize> {
    scene.front()?.place(scene.plan.as_ref()?.budget)
}

fn pick(app: App, scene: &Scene, place: usize) {
    if let Some(front) = scene.front() {
        set_budget(app, scene.problem().cost_scale.text(front.points[place].cost));
    }
}

/// The upper convex hull of points by rising cost.
fn hull(points: &[Spot]) -> Vec<Spot> {
    let mut hull: Vec<Spot> = Vec::new();
    for &point in points {
        while let [.., a, b] = hull[..]
            && (b.x - a.x) * (point.y - a.y) >= (b.y - a.y) * (point.x - a.x)
        {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}

fn describe(scene: &Scene, point: &Point) -> String {
    let cost = scene.problem().cost_scale;
    let value = scene.problem().value_scale;
    let proof = if !point.proven {
        "not yet proven"
    } else if scene.unchecked() {
        "unchecked"
    } else {
        "proven"
    };
    format!("Cost {}, value {}: {proof}", cost.grouped(point.cost), value.grouped(point.value))
}

fn plot(app: App, scene: Scene) -> Option<Plot> {
    let front = scene.front()?;
    let cost = scene.problem().cost_scale;
    let value = scene.problem().value_scale;
    let spots = |keep: &dyn Fn(&Point) -> bool, height: fn(&Point) -> i64| -> Vec<Spot> {
        front
            .points
            .iter()
            .filter(|point| keep(point))
            .map(|point| at(cost.to_f64(point.cost), value.to_f64(height(point))))
            .collect()
    };
    let all = spots(&|_| true, |point| point.value);
    let is_open = !front.is_complete();
    let proof = if scene.unchecked() { "Unchecked" } else { "Proven" };
    let mut series = vec![
        Series::new("", "accent thin", Stroke::Steps, all.clone()),
        Series::new(
            "Where missing points can lie",
            "caution",
            Stroke::Band,
            spots(&|_| is_open, |point| point.ceiling),
        ),
        Series::new("Convex hull", "plain dashed thin", Stroke::Line, hull(&all)),
        Series::new("Not yet proven", "caution", Stroke::Rings, spots(&|point| !point.proven, |point| point.value)),
        Series::new(proof, "accent", Stroke::Dots, spots(&|point| point.proven, |point| point.value)),
    ];
    series.retain(|series| !series.points.is_empty());
    let described = scene.clone();
    Some(Plot {
        axes: ["Cost", "Value"],
        whole: cost.0 == 0,
        series,
        describe: Box::new(move |place| {
            described.front().map_or(String::new(), |front| describe(&described, &front.points[place]))
        }),
        pick: Box::new(move |place| pick(app, &scene, place)),
    })
}

#[component]
pub fn FrontChart(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    // Picking a budget must not rebuild the series.
    let report = Memo::new(move |_| scene.get()?.shown.report);
    view! {
        <PlotFigure
            title="What each budget buys"
            hint="Click a point, or use the arrow keys, to see its plan. Scroll to zoom and drag to pan."
            plot=move || report.get().and_then(|_| plot(app, scene.get_untracked()?))
            marked=move || marked(&scene.get()?)
        />
    }
}

#[component]
pub fn FrontTable(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let rows = move || {
        let scene = scene.get()?;
        let count = scene.front()?.points.len();
        let current = marked(&scene);
        let listed = scene.clone();
        let exported = scene.clone();
        let row = move |place: usize| {
            let Some(front) = listed.front() else { return Vec::new() };
            let point = front.points[place];
            let problem = listed.problem();
            vec![
                Cell::Button { text: problem.cost_scale.grouped(point.cost), is_selected: current == Some(place) },
                Cell::Number(problem.value_scale.grouped(point.value)),
                Cell::Text(if point.proven { "yes" } else { "not yet" }.to_owned()),
            ]
        };
        Some(Rows {
            header: ["Cost", "Value", "Proven"].map(str::to_owned).into(),
            count,
            row: Box::new(row),
            act: Box::new(move |place, _, _| pick(app, &scene, place)),
            export: Some(Box::new(move || {
                exported.front().map(|front| sheets::front(exported.problem(), front)).unwrap_or_default()
            })),
        })
    };
    view! { <Table title="Points of the front" class="screen-only" rows /> }
}
