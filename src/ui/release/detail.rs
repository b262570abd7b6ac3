//! Why the selected requirement or customer is in or out, and a picture of its dependencies.

use leptos::prelude::*;

use super::scene::{CurrentScene, Scene, release_answer};
use crate::input::SortByNumber;
use crate::release::explain::{self, Neighbour};
use crate::ui::app::App;
use crate::ui::charts::{Chart, Figure, Path, Svg};
use crate::ui::client::ask;
use crate::ui::widgets::{Bullets, Card, live, nothing, shortened};

const ROW: f64 = 28.0;
const MOST_ROWS: usize = 12;
const ANCHOR: &str = "why";

pub fn select(app: App, item: usize) {
    app.select(Some(item));
    request_animation_frame(|| {
        if let Some(anchor) = document().get_element_by_id(ANCHOR) {
            let options = web_sys::ScrollIntoViewOptions::new();
            options.set_block(web_sys::ScrollLogicalPosition::Nearest);
            anchor.scroll_into_view_with_scroll_into_view_options(&options);
        }
    });
}

#[derive(Clone, PartialEq)]
struct Focus {
    scene: Scene,
    item: usize,
    /// `None` where there is no plan.
    is_in: Option<bool>,
}

#[component]
pub fn Detail(scene: CurrentScene) -> impl IntoView {
    let screen = App::current().screen;
    let focus = Memo::new(move |_| {
        let scene = scene.get()?;
        let item = screen.view.with(|view| view.selected).filter(|&item| item < scene.problem().items.len())?;
        let is_in = scene.plan.as_ref().map(|plan| scene.problem().chosen(&plan.requirements)[item]);
        Some(Focus { scene, item, is_in })
    });
    let forced = ask(move || {
        let Focus { scene, item, .. } = focus.get().filter(|focus| focus.is_in == Some(false))?;
        let problem = scene.problem();
        Some(scene.question(scene.options().forcing(&problem.items[item].id, problem.is_customer(item))))
    });
    let reasons = move || {
        let Some(Focus { scene, item, is_in }) = focus.get() else {
            return view! { <p class="hint">"Choose an id to see why it is in the plan, or what forcing it in would cost."</p> }.into_any();
        };
        let Some(plan) = &scene.plan else { return nothing() };
        let problem = scene.problem();
        let mut items = explain::reasons(problem, plan, item);
        if is_in == Some(false) {
            items.push(match forced.get().as_deref().and_then(release_answer) {
                Some(forced) => explain::price_of_forcing(problem, plan, forced),
                None => "Working out what forcing it in would cost…".to_owned(),
            });
        }
        let not = if is_in == Some(true) { "" } else { "not " };
        let state = if problem.is_customer(item) { "served" } else { "in the plan" };
        let title = format!("Why {} is {not}{state}", problem.name(item));
        view! { <Card title><Bullets items /></Card> }.into_any()
    };
    let draw = move |width| focus.get().map_or(String::new(), |focus| dependencies(&focus.scene, focus.item, width));
    view! {
        <div id=ANCHOR class="stack">
            {live(reasons)}
            <Figure
                title="Dependencies"
                hint="Prerequisites are on the left, and what needs them on the right. A ticked, filled box is in the plan."
                chart=Chart::still(draw)
            />
        </div>
    }
}

/// An item's box, by the middle of its left side.
struct Placed {
    item: usize,
    x: f64,
    y: f64,
}

fn dependencies(scene: &Scene, item: usize, width: f64) -> String {
    let problem = scene.problem();
    let chosen = problem.chosen(scene.plan.as_ref().map_or(&[], |plan| &plan.requirements));
    let mut around = explain::neighbourhood(problem, item);
    // The nearest levels, as many as fit.
    let mut levels: Vec<isize> = around.iter().map(|entry| entry.level).collect();
    levels.sort_by_number(|&level| 2 * level.abs() as i64 + i64::from(level > 0));
    levels.dedup();
    levels.truncate((width / 105.0).max(3.0) as usize);
    around.retain(|entry| levels.contains(&entry.level));
    around.sort_by_number(|entry| 2 * entry.level as i64 + i64::from(!chosen[entry.item]));
    let columns: Vec<&[Neighbour]> = around.chunk_by(|a, b| a.level == b.level).collect();
    let rows = columns.iter().map(|column| column.len().min(MOST_ROWS + 1)).max().unwrap_or(1) as f64;
    let pitch = (width / columns.len() as f64).min(260.0);
    let size = pitch - (pitch * 0.22).min(50.0);
    let mut svg = Svg::new(width, rows * ROW + 6.0);
    let mut boxes = Vec::new();
    for (place, column) in columns.iter().enumerate() {
        let x = place as f64 * pitch + 2.0;
        let top = (rows - column.len().min(MOST_ROWS + 1) as f64 + 1.0) * ROW / 2.0 + 3.0;
        for (row, entry) in column.iter().take(MOST_ROWS).enumerate() {
            boxes.push(Placed { item: entry.item, x, y: top + row as f64 * ROW });
        }
        if column.len() > MOST_ROWS {
            svg.text("muted", x + 6.0, top + MOST_ROWS as f64 * ROW, "and more");
        }
    }
    for user in &boxes {
        for need in boxes.iter().filter(|need| need.x < user.x && problem.items[user.item].needs.contains(&need.item)) {
            let middle = (need.x + size + user.x) / 2.0;
            svg.path(
                "edge",
                Path::new()
                    .to('M', &[need.x + size, need.y])
                    .to('C', &[middle, need.y, middle, user.y, user.x, user.y]),
            );
        }
    }
    for Placed { item: other, x, y } in boxes {
        let class =
            format!("box{}{}", if chosen[other] { " lit" } else { "" }, if other == item { " found" } else { "" });
        svg.path(&class, Path::new().rectangle(x, y - 11.0, size, 22.0));
        let row = &problem.items[other];
        let title = if row.title == row.id { "" } else { &row.title };
        let label = format!("{}{} {title}", if chosen[other] { "✓ " } else { "" }, problem.name(other));
        svg.text("", x + 6.0, y, &shortened(label.trim(), size - 8.0));
    }
    svg.finish()
}
