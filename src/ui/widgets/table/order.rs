//! The order of a table's lines.

use std::cmp::Ordering;

use super::rows::{Cell, Rows, number};

/// Runs of digits are padded to this many, so that LIB-2 comes before LIB-10.
const DIGITS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub struct Sorting {
    pub column: usize,
    pub is_descending: bool,
}

impl Sorting {
    /// Pressing a heading sorts up, then down, then not at all.
    pub fn after_press(current: Option<Self>, column: usize) -> Option<Self> {
        match current.filter(|current| current.column == column) {
            None => Some(Self { column, is_descending: false }),
            Some(Self { is_descending: false, .. }) => Some(Self { column, is_descending: true }),
            Some(_) => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Line {
    Group { place: usize, size: usize },
    Row(usize),
}

/// Numbers come first, then text, and empty cells last.
#[derive(PartialEq, PartialOrd)]
enum Key {
    Number(f64),
    Text(String),
    Empty,
}

fn key(cell: &Cell) -> Key {
    let text = cell.text();
    if let Cell::Mark { is_yes, .. } = cell {
        return Key::Number(if *is_yes { 0.0 } else { 1.0 });
    } else if let Some(number) = number(text) {
        return Key::Number(number);
    } else if text.is_empty() {
        return Key::Empty;
    }
    let mut padded = String::new();
    let mut digits = String::new();
    for letter in text.to_lowercase().chars().chain([' ']) {
        if letter.is_ascii_digit() {
            digits.push(letter);
            continue;
        }
        if !digits.is_empty() {
            padded += &"0".repeat(DIGITS.saturating_sub(digits.len()));
            padded += &std::mem::take(&mut digits);
        }
        padded.push(letter);
    }
    Key::Text(padded)
}

pub fn lines(rows: &Rows, sorting: Option<Sorting>) -> Vec<Line> {
    let mut order: Vec<usize> = (0..rows.count).collect();
    if let Some(Sorting { column, is_descending }) = sorting.filter(|sorting| sorting.column < rows.header.len()) {
        let keys: Vec<Key> = order.iter().map(|&row| key(&(rows.cell)(row, column))).collect();
        order.sort_by(|&a, &b| {
            let rising = keys[a].partial_cmp(&keys[b]).unwrap_or(Ordering::Equal);
            let has_both = keys[a] != Key::Empty && keys[b] != Key::Empty;
            if is_descending && has_both { rising.reverse() } else { rising }
        });
    }
    let Some(groups) = &rows.groups else { return order.into_iter().map(Line::Row).collect() };
    let mut lines = Vec::new();
    for place in 0..groups.names.len() {
        let members = order.iter().filter(|&&row| groups.of_rows[row] == place);
        lines.push(Line::Group { place, size: members.clone().count() });
        lines.extend(members.map(|&row| Line::Row(row)));
    }
    lines
}
