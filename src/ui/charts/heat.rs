//! A heat map that draws only the cells in view.

use std::ops::Range;

use leptos::prelude::*;

use super::figure::{Chart, Figure, Gesture, Room, Tip};
use super::geometry::{Spot, at};
use super::svg::{Path, Svg};
use crate::same::Same;
use crate::widgets::{Getter, nothing, shortened, shortened_apart, text_width};

const HEIGHT: f64 = 520.0;
/// A cell's height in pixels. Below `LABELLED_SIZE` it has no room for text.
const LEAST_SIZE: f64 = 6.0;
const LABELLED_SIZE: f64 = 13.0;
const USUAL_SIZE: f64 = 20.0;
const GREATEST_SIZE: f64 = 40.0;
const CELLS_A_KEY: f64 = 5.0;

pub struct HeatCell {
    pub class: &'static str,
    pub text: String,
}

/// Its functions take a row and a column.
pub struct Heat {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// How much wider than high a cell is.
    pub stretch: f64,
    pub selected_column: Option<usize>,
    pub cell: Box<dyn Fn(usize, usize) -> HeatCell + Send + Sync>,
    pub describe: Box<dyn Fn(usize, usize) -> String + Send + Sync>,
    pub pick: Box<dyn Fn(usize, usize) + Send + Sync>,
}

#[derive(Clone, Copy, PartialEq)]
struct Camera {
    size: f64,
    /// The first column and row in view.
    first: Spot,
}

struct Window {
    /// Where the cells start, and their width and height.
    corner: Spot,
    cell: Spot,
    columns: Range<usize>,
    rows: Range<usize>,
}

struct Position {
    row: usize,
    column: usize,
}

impl Window {
    fn middle(&self, row: usize, column: usize) -> Spot {
        let steps = at((column - self.columns.start) as f64 + 0.5, (row - self.rows.start) as f64 + 0.5);
        self.corner + at(steps.x * self.cell.x, steps.y * self.cell.y)
    }

    fn cell_at(&self, pixel: Spot) -> Option<Position> {
        let index = |offset: f64, range: &Range<usize>| {
            (offset >= 0.0).then(|| range.start + offset as usize).filter(|index| range.contains(index))
        };
        let offset = pixel - self.corner;
        Some(Position {
            row: index(offset.y / self.cell.y, &self.rows)?,
            column: index(offset.x / self.cell.x, &self.columns)?,
        })
    }
}

impl Heat {
    fn window(&self, Room { width, height }: Room, camera: Camera) -> Window {
        let room = |labels: &[String], most: f64| {
            labels.iter().map(|label| text_width(label)).fold(0.0, f64::max).min(most) + 10.0
        };
        let corner = at(
            room(&self.rows, (width / 3.0).min(190.0)),
            room(&self.columns, height.map_or(130.0, |height| height / 4.0)) + 19.0,
        );
        let height = height.map_or(HEIGHT, |height| height - corner.y - 2.0);
        let cell = at(camera.size * self.stretch, camera.size);
        let range = |first: f64, fitting: f64, count: usize| {
            let shown = (fitting as usize).clamp(1, count.max(1)).min(count);
            let first = (first.max(0.0) as usize).min(count - shown);
            first..first + shown
        };
        let columns = range(camera.first.x, (width - corner.x) / cell.x, self.columns.len());
        Window { corner, cell, columns, rows: range(camera.first.y, height / cell.y, self.rows.len()) }
    }

    fn draw(&self, room: Room, camera: Camera) -> String {
        let window = self.window(room, camera);
        let Window { corner, cell, columns, rows } = &window;
        let mut svg = Svg::new(room.width, corner.y + rows.len() as f64 * cell.y + 2.0);
        self.draw_cells(&mut svg, &window);
        if let Some(column) = self.selected_column.filter(|column| columns.contains(column)) {
            let left = window.middle(rows.start, column).x - cell.x / 2.0;
            svg.path("picked", Path::new().rectangle(left, corner.y, cell.x - 1.0, rows.len() as f64 * cell.y));
        }
        let every = |size: f64| (LABELLED_SIZE / size).ceil() as usize;
        let labels = shortened_apart(&self.rows[rows.clone()], corner.x - 9.0);
        for (row, label) in rows.clone().zip(&labels).step_by(every(cell.y)) {
            svg.text("end", corner.x - 5.0, window.middle(row, columns.start).y, label);
        }
        let labels = shortened_apart(&self.columns[columns.clone()], corner.y - 28.0);
        for (column, label) in columns.clone().zip(&labels).step_by(every(cell.x)) {
            svg.upright_text("", window.middle(rows.start, column).x, corner.y - 5.0, label);
        }
        if rows.len() < self.rows.len() || columns.len() < self.columns.len() {
            let part = |range: &Range<usize>, count: usize| format!("{}–{} of {count}", range.start + 1, range.end);
            let caption =
                format!("Rows {}, columns {}", part(rows, self.rows.len()), part(columns, self.columns.len()));
            svg.text("muted", 0.0, 7.0, &caption);
        }
        svg.finish()
    }

    /// With one path for each class.
    fn draw_cells(&self, svg: &mut Svg, window: &Window) {
        let size = window.cell;
        let mut paths = Vec::<(&str, Path)>::new();
        let mut texts = Vec::new();
        for row in window.rows.clone() {
            for column in window.columns.clone() {
                let HeatCell { class, text } = (self.cell)(row, column);
                let middle = window.middle(row, column);
                let place = paths.iter().position(|(known, _)| *known == class).unwrap_or(paths.len());
                if place == paths.len() {
                    paths.push((class, Path::new()));
                }
                paths[place].1.rectangle(middle.x - size.x / 2.0, middle.y - size.y / 2.0, size.x - 1.0, size.y - 1.0);
                if size.y >= LABELLED_SIZE
                    && !text.is_empty()
                    && (self.stretch > 1.0 || text_width(&text) * 0.8 <= size.x)
                {
                    texts.push((middle, text));
                }
            }
        }
        for (class, path) in &paths {
            svg.path(class, path);
        }
        for (middle, text) in &texts {
            svg.text("small middle", middle.x - 0.5, middle.y - 1.0, &shortened(text, size.x / 0.8));
        }
    }

    /// Without empty room beyond the last cells.
    fn kept_inside(&self, room: Room, camera: Camera) -> Camera {
        let last = self.window(room, Camera { first: at(f64::MAX, f64::MAX), ..camera });
        let first =
            at(camera.first.x.clamp(0.0, last.columns.start as f64), camera.first.y.clamp(0.0, last.rows.start as f64));
        Camera { first, ..camera }
    }
}

/// The children go beside the title.
#[component]
pub fn HeatMap(
    title: &'static str,
    hint: &'static str,
    #[prop(optional)] part: &'static str,
    #[prop(optional)] fills: bool,
    #[prop(into)] heat: Getter<Option<Heat>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let data =
        Memo::new(move |_| heat.call().filter(|heat| !heat.rows.is_empty() && !heat.columns.is_empty()).map(Same::new));
    let camera = RwSignal::new(Camera { size: USUAL_SIZE, first: Spot::default() });
    let react = move |room: Room, gesture: Gesture| {
        let Some(heat) = data.get() else { return false };
        let before = camera.get();
        let window = heat.window(room, before);
        let mut wanted = before;
        match gesture {
            Gesture::Click(place) => {
                let Some(Position { row, column }) = window.cell_at(place) else { return false };
                (heat.pick)(row, column);
                return true;
            }
            Gesture::Pan(by) => wanted.first = before.first - at(by.x / window.cell.x, by.y / window.cell.y),
            Gesture::Arrow { right, down } => wanted.first = before.first + at(right as f64, down as f64) * CELLS_A_KEY,
            Gesture::Zoom { factor, .. } => wanted.size = (before.size * factor).clamp(LEAST_SIZE, GREATEST_SIZE),
            Gesture::Reset => {
                let across = (room.width - window.corner.x) / heat.stretch / heat.columns.len() as f64;
                let height = room.height.map_or(HEIGHT, |height| height - window.corner.y - 2.0);
                let size = across.min(height / heat.rows.len() as f64).floor().clamp(LEAST_SIZE, USUAL_SIZE);
                wanted = Camera { size, first: Spot::default() };
            }
        }
        let after = heat.kept_inside(room, wanted);
        camera.set(after);
        after != before
    };
    let tip = move |room: Room, place| {
        let heat = data.get()?;
        let Position { row, column } = heat.window(room, camera.get()).cell_at(place)?;
        Some(Tip { text: (heat.describe)(row, column), points_at: place })
    };
    let draw = move |room| data.get().map_or(String::new(), |heat| heat.draw(room, camera.get()));
    let chart = Chart { draw: Box::new(draw), tip: Box::new(tip), react: Some(Box::new(react)) };
    view! { <Figure title hint part fills chart>{children.map_or_else(nothing, |children| children())}</Figure> }
}
