//! Why the selected requirement or customer is in or out, and a picture of its dependencies.

use leptos::prelude::*;

use super::{Scene, release_answer};
use crate::release::explain;
use crate::ui::app::App;
use crate::ui::charts::{Chart, Svg, figure, shortened};
use crate::ui::client::ask;
use crate::ui::widgets::{bullets, group, live, note, nothing};

const ROW: f64 = 28.0;
const MOST_ROWS: usize = 12;
const ANCHOR: &str = "why";

pub fn select(app: App, item: usize) {
    app.select(Some(item));
    request_animation_frame(|| {
        let options = web_sys::ScrollIntoViewOptions::new();
        options.set_block(web_sys::ScrollLogicalPosition::Nearest);
        document()
            .get_element_by_id(ANCHOR)
            .into_iter()
            .for_each(|anchor| anchor.scroll_into_view_with_scroll_into_view_options(&options));
    });
}

pub fn view(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    let focus = Memo::new(move |_| {
        scene.get().zip(app.view.with(|view| view.selected)).filter(|(scene, item)| *item < scene.problem().items.len())
    });
    let is_in =
        |scene: &Scene, item: usize| scene.plan.as_ref().map(|plan| scene.problem().chosen(&plan.requirements)[item]);
    let forced = ask(move || {
        let (scene, item) = focus.get().filter(|(scene, item)| is_in(scene, *item) == Some(false))?;
        Some(
            scene.question(scene.options().forcing(&scene.problem().items[item].id, scene.problem().is_customer(item))),
        )
    });
    let reasons = move || {
        let Some((scene, item)) = focus.get() else {
            return note("hint", "Choose an id to see why it is in the plan, or what forcing it in would cost.");
        };
        let (Some(plan), problem) = (&scene.plan, scene.problem()) else { return nothing() };
        let (mut reasons, chosen) = (explain::reasons(problem, plan, item), is_in(&scene, item) == Some(true));
        let price =
            forced.get().and_then(|report| Some(explain::price_of_forcing(problem, plan, release_answer(&report)?)));
        reasons.extend(
            (!chosen).then(|| price.unwrap_or_else(|| "Working out what forcing it in would cost…".to_owned())),
        );
        let title = format!(
            "Why {} is {}{}",
            problem.name(item),
            if chosen { "" } else { "not " },
            if problem.is_customer(item) { "served" } else { "in the plan" }
        );
        crate::ui::widgets::card(&title, vec![bullets(reasons)])
    };
    let draw = move |width| focus.get().map_or(String::new(), |(scene, item)| dependencies(&scene, item, width));
    let hint = "Prerequisites are on the left, and what needs them on the right. A ticked, filled box is in the plan.";
    let picture = figure(
        app,
        "Dependencies",
        hint,
        Vec::new(),
        Chart { draw: Box::new(draw), tip: Box::new(|_, _| None), react: None },
    );
    view! { <div id=ANCHOR>{group("stack", vec![live(reasons), picture])}</div> }.into_any()
}

fn dependencies(scene: &Scene, item: usize, width: f64) -> String {
    let problem = scene.problem();
    let chosen = problem.chosen(scene.plan.as_ref().map_or(&[], |plan| &plan.requirements));
    let mut around = explain::neighbourhood(problem, item);
    // The nearest levels, as many as fit.
    let mut levels: Vec<isize> = around.iter().map(|entry| entry.level).collect();
    levels.sort_by_key(|level| (level.abs(), *level));
    levels.dedup();
    levels.truncate((width / 105.0).max(3.0) as usize);
    around.retain(|entry| levels.contains(&entry.level));
    around.sort_by_key(|entry| (entry.level, !chosen[entry.item]));
    let columns: Vec<&[explain::Neighbour]> = around.chunk_by(|a, b| a.level == b.level).collect();
    let rows = columns.iter().map(|column| column.len().min(MOST_ROWS + 1)).max().unwrap_or(1) as f64;
    let (pitch, mut svg) = ((width / columns.len() as f64).min(260.0), Svg::new(width, rows * ROW + 6.0));
    let size = pitch - (pitch * 0.22).min(50.0);
    let mut boxes = Vec::new();
    for (place, column) in columns.iter().enumerate() {
        let (x, top) =
            (place as f64 * pitch + 2.0, (rows - column.len().min(MOST_ROWS + 1) as f64 + 1.0) * ROW / 2.0 + 3.0);
        boxes.extend(
            column.iter().take(MOST_ROWS).enumerate().map(|(row, entry)| (entry.item, x, top + row as f64 * ROW)),
        );
        if column.len() > MOST_ROWS {
            svg.text("muted", x + 6.0, top + MOST_ROWS as f64 * ROW, "and more");
        }
    }
    for &(user, x, y) in &boxes {
        for &(_, from_x, from_y) in
            boxes.iter().filter(|need| need.1 < x && problem.items[user].needs.contains(&need.0))
        {
            let middle = (from_x + size + x) / 2.0;
            svg.draw("edge", |path| {
                _ = path.to('M', &[from_x + size, from_y]).to('C', &[middle, from_y, middle, y, x, y])
            });
        }
    }
    for (other, x, y) in boxes {
        let class =
            format!("box{}{}", if chosen[other] { " lit" } else { "" }, if other == item { " found" } else { "" });
        svg.draw(&class, |path| _ = path.rectangle(x, y - 11.0, size, 22.0));
        let title = Some(&problem.items[other].title)
            .filter(|title| **title != problem.items[other].id)
            .map_or("", |title| title);
        svg.text(
            "",
            x + 6.0,
            y,
            &shortened(
                format!("{}{} {title}", if chosen[other] { "✓ " } else { "" }, problem.name(other)).trim(),
                size - 8.0,
            ),
        );
    }
    svg.finish()
}
