//! A heat map that draws only the cells in view.

use leptos::prelude::*;

use super::svg::{Path, Svg, shortened, text_width};
use super::{Chart, Gesture, figure};
use crate::ui::app::{App, Same};

const HEIGHT: f64 = 520.0;
const SIZES: (f64, f64) = (6.0, 40.0);
const USUAL_SIZE: f64 = 20.0;
/// Below this size a cell has no room for text.
const LABELLED_SIZE: f64 = 13.0;

pub struct Heat {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// How much wider than high a cell is.
    pub stretch: f64,
    /// A cell's class and text.
    pub cell: Box<dyn Fn(usize, usize) -> (&'static str, String) + Send + Sync>,
    pub describe: Box<dyn Fn(usize, usize) -> String + Send + Sync>,
    pub pick: Box<dyn Fn(usize, usize) + Send + Sync>,
}

#[derive(Clone, Copy)]
struct Camera {
    size: f64,
    /// The first column and row in view.
    first: (f64, f64),
}

struct Window {
    /// Where the cells start, and their width and height.
    corner: (f64, f64),
    cell: (f64, f64),
    columns: std::ops::Range<usize>,
    rows: std::ops::Range<usize>,
}

impl Heat {
    fn window(&self, width: f64, camera: Camera) -> Window {
        let room = |labels: &[String], most: f64| {
            labels.iter().map(|label| text_width(label)).fold(0.0, f64::max).min(most) + 10.0
        };
        let (corner, cell) = (
            (room(&self.rows, (width / 3.0).min(190.0)), room(&self.columns, 130.0) + 16.0),
            (camera.size * self.stretch, camera.size),
        );
        let range = |first: f64, fitting: f64, count: usize| {
            let shown = (fitting as usize).clamp(1, count.max(1)).min(count);
            let first = (first.max(0.0) as usize).min(count - shown);
            first..first + shown
        };
        let columns = range(camera.first.0, (width - corner.0) / cell.0, self.columns.len());
        Window { corner, cell, columns, rows: range(camera.first.1, HEIGHT / cell.1, self.rows.len()) }
    }

    fn draw(&self, width: f64, camera: Camera) -> String {
        let Window { corner, cell, columns, rows } = self.window(width, camera);
        let mut svg = Svg::new(width, corner.1 + rows.len() as f64 * cell.1 + 2.0);
        let middle = |row: usize, column: usize| {
            (
                corner.0 + ((column - columns.start) as f64 + 0.5) * cell.0,
                corner.1 + ((row - rows.start) as f64 + 0.5) * cell.1,
            )
        };
        let (mut paths, mut texts) = (Vec::<(&str, Path)>::new(), Vec::new());
        for (row, column) in rows.clone().flat_map(|row| columns.clone().map(move |column| (row, column))) {
            let ((class, text), (x, y)) = ((self.cell)(row, column), middle(row, column));
            let place = paths.iter().position(|path| path.0 == class).unwrap_or_else(|| {
                paths.push((class, Path::default()));
                paths.len() - 1
            });
            paths[place].1.rectangle(x - cell.0 / 2.0, y - cell.1 / 2.0, cell.0 - 1.0, cell.1 - 1.0);
            texts.extend((camera.size >= LABELLED_SIZE && !text.is_empty()).then_some((x, y, text)));
        }
        paths.iter().for_each(|(class, path)| svg.path(class, path));
        for (x, y, text) in texts.iter().filter(|text| self.stretch > 1.0 || text_width(&text.2) * 0.8 <= cell.0) {
            svg.text("small middle", x - 0.5, y - 1.0, &shortened(text, cell.0 / 0.8));
        }
        let every = |size: f64| (LABELLED_SIZE / size).ceil() as usize;
        rows.clone().step_by(every(cell.1)).for_each(|row| {
            svg.text("end", corner.0 - 5.0, middle(row, columns.start).1, &shortened(&self.rows[row], corner.0 - 9.0))
        });
        for column in columns.clone().step_by(every(cell.0)) {
            svg.upright_text(
                "",
                middle(rows.start, column).0,
                corner.1 - 5.0,
                &shortened(&self.columns[column], corner.1 - 25.0),
            );
        }
        if rows.len() < self.rows.len() || columns.len() < self.columns.len() {
            let part =
                |range: &std::ops::Range<usize>, count: usize| format!("{}–{} of {count}", range.start + 1, range.end);
            svg.text(
                "muted",
                0.0,
                7.0,
                &format!("Rows {}, columns {}", part(&rows, self.rows.len()), part(&columns, self.columns.len())),
            );
        }
        svg.finish()
    }
}

impl Window {
    fn cell_at(&self, (x, y): (f64, f64)) -> Option<(usize, usize)> {
        let index = |offset: f64, range: &std::ops::Range<usize>| {
            (offset >= 0.0).then(|| range.start + offset as usize).filter(|index| range.contains(index))
        };
        index((y - self.corner.1) / self.cell.1, &self.rows)
            .zip(index((x - self.corner.0) / self.cell.0, &self.columns))
    }
}

pub fn heat_map(
    app: App,
    title: &'static str,
    hint: &'static str,
    data: Box<dyn Fn() -> Option<Heat> + Send + Sync>,
) -> AnyView {
    let data =
        Memo::new(move |_| data().filter(|heat| !heat.rows.is_empty() && !heat.columns.is_empty()).map(Same::new));
    let camera = RwSignal::new(Camera { size: USUAL_SIZE, first: (0.0, 0.0) });
    let react = move |width: f64, gesture: Gesture| {
        let (Some(heat), Camera { size, first }) = (data.get(), camera.get()) else { return false };
        let window = heat.window(width, camera.get());
        let (size, first) = match gesture {
            Gesture::Click(place) => {
                return window.cell_at(place).map(|(row, column)| (heat.pick)(row, column)).is_some();
            }
            Gesture::Pan(across, down) => (size, (first.0 - across / window.cell.0, first.1 - down / window.cell.1)),
            Gesture::Arrow(right, down) => (size, (first.0 + 5.0 * right as f64, first.1 + 5.0 * down as f64)),
            Gesture::Zoom(factor, _) => ((size * factor).clamp(SIZES.0, SIZES.1), first),
            Gesture::Reset => (
                ((width - window.corner.0) / heat.stretch / heat.columns.len() as f64)
                    .min(HEIGHT / heat.rows.len() as f64)
                    .floor()
                    .clamp(SIZES.0, USUAL_SIZE),
                (0.0, 0.0),
            ),
        };
        let last = heat.window(width, Camera { size, first: (f64::MAX, f64::MAX) });
        let first = (first.0.clamp(0.0, last.columns.start as f64), first.1.clamp(0.0, last.rows.start as f64));
        let changed = (size, first) != (camera.get().size, camera.get().first);
        camera.set(Camera { size, first });
        changed
    };
    let tip = move |width: f64, place| {
        let heat = data.get()?;
        heat.window(width, camera.get()).cell_at(place).map(|(row, column)| ((heat.describe)(row, column), place))
    };
    let draw = move |width| data.get().map_or(String::new(), |heat| heat.draw(width, camera.get()));
    figure(
        app,
        title,
        hint,
        Vec::new(),
        Chart { draw: Box::new(draw), tip: Box::new(tip), react: Some(Box::new(react)) },
    )
}
