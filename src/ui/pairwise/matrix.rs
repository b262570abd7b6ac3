//! A suite as a table. With few columns it has a row for each product or test. With many it is turned, so that every
//! name stands whole on a row of its own.

use leptos::prelude::*;
use shortlist::job::summary::percent;
use shortlist::share::Sheet;

use crate::app::App;
use crate::same::Same;
use crate::widgets::{Cell, Rows, Turned, matches, shortened_apart, text_width};

/// In pixels: what the table has on a laptop, and what a cell adds to its text.
const ROOM: f64 = 700.0;
const PADDING: f64 = 18.0;
/// Longer upright names would leave little room for the rows.
const TALLEST_HEADING: f64 = 130.0;
const WIDEST_NAME: f64 = 330.0;
/// A longer name takes two lines, and never quite fills them.
const NAME_LINES: f64 = 1.6;
const WIDEST_VALUE: f64 = 260.0;
const MARK_WIDTH: f64 = 26.0;
const FIRST_COLUMNS: f64 = 170.0;

pub struct Matrix {
    /// "Product" or "Test".
    pub noun: &'static str,
    /// What has the `names`: "Feature" or "Parameter".
    pub subject: &'static str,
    pub names: Vec<String>,
    /// For each name, the width of its widest value; 0 where it has only marks.
    pub widths: Vec<f64>,
    pub has_upright_names: bool,
    pub coverage: Vec<f64>,
    pub kept: usize,
    /// Takes a product or test, and a place among the names.
    pub cell: Box<dyn Fn(usize, usize) -> Cell + Send + Sync>,
    pub export: Box<dyn Fn() -> Sheet + Send + Sync>,
}

impl Matrix {
    pub fn is_turned(&self) -> bool {
        let mut width = FIRST_COLUMNS;
        for (name, &values) in self.names.iter().zip(&self.widths) {
            if self.has_upright_names && text_width(name) > TALLEST_HEADING {
                return true;
            }
            let heading = if self.has_upright_names { 0.0 } else { text_width(name) };
            width += if values > 0.0 { values.max(heading) + PADDING } else { MARK_WIDTH };
        }
        // A few columns beyond the edge are better than a table on its side.
        width > ROOM * 1.5
    }

    /// Each test on a line, with its values or its selected features.
    pub fn lines(&self) -> Vec<String> {
        let setting = |test: usize, place: usize| match (self.cell)(test, place) {
            Cell::Mark { is_yes, .. } => is_yes.then(|| self.names[place].clone()),
            cell => Some(format!("{} = {}", self.names[place], cell.text())),
        };
        let line = |test: usize| {
            let settings: Vec<String> = (0..self.names.len()).filter_map(|place| setting(test, place)).collect();
            format!("{} {} ({} covered): {}", self.noun, test + 1, percent(self.coverage[test]), settings.join("; "))
        };
        (0..self.coverage.len()).map(line).collect()
    }
}

fn upright(app: App, matrix: Same<Matrix>, selected: Option<usize>) -> Rows {
    let header = [vec![matrix.noun.to_owned(), "Coverage".to_owned()], matrix.names.clone()].concat();
    let count = matrix.coverage.len();
    let cell = move |place: usize, column: usize| match column {
        0 => {
            Cell::Button(format!("{} {}{}", matrix.noun, place + 1, if place < matrix.kept { " (yours)" } else { "" }))
        }
        1 => Cell::Number(percent(matrix.coverage[place])),
        _ => (matrix.cell)(place, column - 2),
    };
    Rows {
        header,
        pick: Some(Box::new(move |place, _| app.toggle(place))),
        selected,
        ..Rows::new(&[], count, Box::new(cell))
    }
}

fn turned(app: App, matrix: Same<Matrix>, selected: Option<usize>, query: &str) -> Rows {
    let size = matrix.coverage.len();
    let numbers = (0..size).map(|place| format!("{}{}", place + 1, if place < matrix.kept { "*" } else { "" }));
    let header = [matrix.subject.to_owned()].into_iter().chain(numbers).collect();
    let listed: Vec<usize> = (0..matrix.names.len()).filter(|&place| matches(query, &matrix.names[place])).collect();
    let widest_name = matrix.names.iter().map(|name| text_width(name)).fold(60.0, f64::max);
    let widest_value = matrix.widths.iter().copied().fold(0.0, f64::max);
    let number_width = (text_width(&size.to_string()) + 14.0).max(MARK_WIDTH);
    let turned = Turned {
        first_width: (widest_name * 1.1 + PADDING).min(WIDEST_NAME).min(page_width() * 0.45) as usize,
        width: (widest_value * 1.1 + PADDING).max(number_width).min(WIDEST_VALUE) as usize,
        selected_column: selected.filter(|&place| place < size).map(|place| place + 1),
    };
    let count = listed.len();
    let labels = shortened_apart(&matrix.names, (turned.first_width as f64 - PADDING) * NAME_LINES);
    let cell = move |row: usize, column: usize| match column {
        0 => Cell::Shortened { text: labels[listed[row]].clone(), whole: matrix.names[listed[row]].clone() },
        _ => (matrix.cell)(column - 1, listed[row]),
    };
    let pick = move |_, column: usize| {
        if column > 0 {
            app.toggle(column - 1);
        }
    };
    Rows { header, pick: Some(Box::new(pick)), turned: Some(turned), ..Rows::new(&[], count, Box::new(cell)) }
}

fn page_width() -> f64 {
    document().document_element().map_or(ROOM, |page| page.client_width().into())
}

pub fn rows(app: App, matrix: Same<Matrix>, query: &str) -> Rows {
    let selected = app.screen.selected();
    let exported = matrix.clone();
    let rows = if matrix.is_turned() { turned(app, matrix, selected, query) } else { upright(app, matrix, selected) };
    Rows { export: Some(Box::new(move || (exported.export)())), ..rows }
}

/// What one product or test adds, in a sentence.
pub fn contribution(coverage: &[f64], place: usize) -> String {
    let reached = coverage[place];
    match place.checked_sub(1) {
        None => format!("On its own it covers {}.", percent(reached)),
        Some(earlier) => format!("It takes the coverage from {} to {}.", percent(coverage[earlier]), percent(reached)),
    }
}
