//! The cost/value front as a chart and as a table.

use leptos::prelude::*;
use release::{Answer, Front, Options, Point, Problem};
use shortlist::job::Report;
use shortlist::share::sheets;

use super::controls::set_budget;
use super::scene::{CurrentScene, Scene, release_answer};
use crate::app::App;
use crate::charts::{Plot, PlotFigure, Series, Spot, Stroke, at};
use crate::client::ask;
use crate::same::Same;
use crate::widgets::{Cell, Help, Rows, Table};

/// A report that holds a front.
pub type CurrentFront = Memo<Option<Same<Report>>>;

/// The answer's own front, or one that is worked out beside a search for one budget.
pub fn whole_front(scene: CurrentScene) -> CurrentFront {
    let asked = ask(move || {
        let scene = scene.get().filter(|scene| !scene.options().front)?;
        let mut request = scene.question(Options { budget: "0".to_owned(), ..scene.options().clone() });
        request.release.front = true;
        Some(request)
    });
    Memo::new(move |_| {
        scene.get().and_then(|scene| if scene.options().front { scene.shown.report } else { asked.get() })
    })
}

pub fn front_of(report: &Report) -> Option<&Front> {
    if let Answer::Front(front) = release_answer(report)? { Some(front) } else { None }
}

fn pick(app: App, problem: &Problem, point: &Point) {
    set_budget(app, problem.cost_scale.text(point.cost));
}

fn describe(problem: &Problem, point: &Point, unchecked: bool) -> String {
    let proof = match (point.proven, unchecked) {
        (false, _) => "not yet proven",
        (true, true) => "unchecked",
        (true, false) => "proven",
    };
    format!(
        "Cost {}, value {}: {proof}",
        problem.cost_scale.grouped(point.cost),
        problem.value_scale.grouped(point.value)
    )
}

fn plot(app: App, scene: Scene, report: Same<Report>, has_hull: bool) -> Option<Plot> {
    // A lone point is no curve.
    let front = front_of(&report).filter(|front| front.points.len() > 1)?;
    let cost = scene.problem().cost_scale;
    let value = scene.problem().value_scale;
    let spots = |keep: &dyn Fn(&Point) -> bool, height: fn(&Point) -> i64| -> Vec<Spot> {
        let points = front.points.iter().filter(|point| keep(point));
        points.map(|point| at(cost.to_f64(point.cost), value.to_f64(height(point)))).collect()
    };
    let all = spots(&|_| true, |point| point.value);
    let hull = if has_hull { front.hull() } else { Vec::new() };
    let hull = hull.iter().map(|point| at(cost.to_f64(point.cost), value.to_f64(point.value))).collect();
    let is_open = !front.is_complete();
    let proof = match (report.unchecked, is_open || has_hull) {
        (true, _) => "Unchecked",
        (false, true) => "Proven",
        (false, false) => "",
    };
    let mut series = vec![
        Series::new("", "accent thin", Stroke::Steps, all.clone()),
        Series::new("Where better plans can lie", "caution", Stroke::Band, spots(&|_| is_open, |point| point.ceiling)),
        Series::new("Convex hull", "plain dashed thin", Stroke::Line, hull),
        Series::new("Not yet proven", "caution", Stroke::Rings, spots(&|point| !point.proven, |point| point.value)),
        Series::new(proof, "accent", Stroke::Dots, spots(&|point| point.proven, |point| point.value)),
    ];
    series.retain(|series| !series.points.is_empty());
    let unchecked = report.unchecked;
    let point = move |place: usize| front_of(&report).map(|front| front.points[place]);
    let described_point = point.clone();
    let described_scene = scene.clone();
    Some(Plot {
        axes: ["Budget", "Value"],
        whole: cost.0 == 0,
        series,
        describe: Box::new(move |place| {
            described_point(place).map_or(String::new(), |point| describe(described_scene.problem(), &point, unchecked))
        }),
        pick: Box::new(move |place| {
            if let Some(point) = point(place) {
                pick(app, scene.problem(), &point);
            }
        }),
    })
}

#[component]
pub fn FrontChart(scene: CurrentScene, front: CurrentFront, #[prop(optional)] has_hull: bool) -> impl IntoView {
    let app = App::current();
    view! {
        <PlotFigure
            title="What each budget buys"
            hint="Click a point, or use the arrow keys, to see its plan. Scroll to zoom and drag to pan."
            part="picture"
            fills=true
            // Picking a budget must not rebuild the series.
            plot=move || front.get().and_then(|report| plot(app, scene.get_untracked()?, report, has_hull))
            marked=move || front_of(&*front.get()?)?.place(scene.get()?.plan?.budget)
        />
    }
}

#[component]
pub fn FrontTable(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let rows = move || {
        let scene = scene.get()?;
        let front = scene.front()?;
        let [listed, picked, exported] = [(); 3].map(|()| scene.clone());
        let cell = move |place: usize, column| {
            let Some(front) = listed.front() else { return Cell::Text(String::new()) };
            let point = front.points[place];
            match column {
                0 => Cell::Button(listed.problem().cost_scale.grouped(point.cost)),
                1 => Cell::Number(listed.problem().value_scale.grouped(point.value)),
                _ => Cell::Text(if point.proven { "yes" } else { "not yet" }.to_owned()),
            }
        };
        let choose = move |place: usize, _| {
            if let Some(front) = picked.front() {
                pick(app, picked.problem(), &front.points[place]);
            }
        };
        let export = move || exported.front().map(|front| sheets::front(exported.problem(), front)).unwrap_or_default();
        Some(Rows {
            pick: Some(Box::new(choose)),
            selected: scene.plan.as_ref().and_then(|plan| front.place(plan.budget)),
            export: Some(Box::new(export)),
            ..Rows::new(&["Cost", "Value", "Proven"], front.points.len(), Box::new(cell))
        })
    };
    view! { <Table title="Best plans" rows><Help topic="Front" /></Table> }
}
