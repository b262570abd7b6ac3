//! Why the selected requirement or customer is in or out, and a picture of its dependencies.

use leptos::prelude::*;
use release::explain::{self, Neighbour};
use shortlist::job::Request;

use super::scene::{CurrentScene, Scene, release_answer};
use crate::app::App;
use crate::charts::{Chart, Figure, Path, Room, Svg};
use crate::client::ask;
use crate::settings::set_listed;
use crate::widgets::{Bullets, Detail, live, nothing, shortened};

const ROW: f64 = 28.0;
const MOST_ROWS: usize = 12;

#[derive(Clone, PartialEq)]
struct Focus {
    scene: Scene,
    item: usize,
    /// `None` where there is no plan.
    is_in: Option<bool>,
}

fn focus(scene: CurrentScene) -> Memo<Option<Focus>> {
    let screen = App::current().screen;
    Memo::new(move |_| {
        let scene = scene.get()?;
        let item = screen.selected().filter(|&item| item < scene.problem().items.len())?;
        let is_in = scene.plan.as_ref().map(|plan| scene.problem().chosen(&plan.requirements)[item]);
        Some(Focus { scene, item, is_in })
    })
}

impl Focus {
    /// The plan's question with this item the other way round. A customer cannot be pinned out.
    fn opposite(&self) -> Option<Request> {
        let problem = self.scene.problem();
        let id = &problem.items[self.item].id;
        let is_customer = problem.is_customer(self.item);
        if !self.is_in? {
            return Some(self.scene.question(self.scene.options().forcing(id, is_customer)));
        }
        let mut options = self.scene.options().clone();
        set_listed(&mut options.pin_in, id, false);
        set_listed(&mut options.pin_out, id, true);
        (!is_customer).then(|| self.scene.question(options))
    }
}

#[component]
pub fn Reasons(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let focus = focus(scene);
    let opposite = ask(move || focus.get()?.opposite());
    live(move || {
        let Some(Focus { scene, item, is_in: Some(is_in) }) = focus.get() else { return nothing() };
        let Some(plan) = &scene.plan else { return nothing() };
        let problem = scene.problem();
        let mut items = explain::reasons(problem, plan, item);
        match (is_in, opposite.get().as_deref().and_then(release_answer)) {
            (true, Some(without)) => items.push(explain::price_of_dropping(problem, plan, without)),
            (false, Some(forced)) => items.push(explain::price_of_forcing(problem, plan, forced)),
            (true, None) if problem.is_customer(item) => {}
            (_, None) => items.push("Working out what the opposite would cost…".to_owned()),
        }
        let state = if problem.is_customer(item) { "served" } else { "in the plan" };
        let heading = format!("Why {} is {}{state}", problem.name(item), if is_in { "" } else { "not " });
        let row = &problem.items[item];
        let title = if row.title == row.id { String::new() } else { row.title.clone() };
        view! {
            <Detail heading on_close=move || app.select(None)>
                <p class="hint" hidden=title.is_empty()>{title.clone()}</p>
                <Bullets items />
            </Detail>
        }
        .into_any()
    })
}

#[component]
pub fn Dependencies(scene: CurrentScene) -> impl IntoView {
    let focus = focus(scene);
    let draw =
        move |room: Room| focus.get().map_or(String::new(), |focus| dependencies(&focus.scene, focus.item, room.width));
    let hint = "Prerequisites are on the left, and what needs them on the right. A ticked box is in the plan.";
    view! { <Figure title="Dependencies" hint chart=Chart::still(draw) /> }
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
    if around.len() < 2 {
        return String::new();
    }
    // The nearest levels, as many as fit.
    let mut levels: Vec<isize> = around.iter().map(|entry| entry.level).collect();
    levels.sort_by_cached_key(|&level| (level.abs(), level > 0));
    levels.dedup();
    levels.truncate((width / 105.0).max(3.0) as usize);
    around.retain(|entry| levels.contains(&entry.level));
    around.sort_by_cached_key(|entry| (entry.level, !chosen[entry.item]));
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
