//! What a header or a few cells hint at.

use std::sync::LazyLock;

use input::{Vocabulary, cells};
use rustc_hash::FxHashSet;

pub static WORDS: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::parse(include_str!("words.txt")));

/// Names and notes are looked for among this many columns at each side.
pub const MARGIN: usize = 60;

pub fn is_cost(name: &str) -> bool {
    let name = name.split(['(', '[']).next().unwrap_or("");
    name.len() > 3 && WORDS.has("cost", name.split(" per ").next().unwrap_or(name))
}

pub fn distinct(cells: &[&str]) -> usize {
    cells.iter().collect::<FxHashSet<_>>().len()
}

/// Sentences rather than results.
pub fn is_free_text(sample: &[&str]) -> bool {
    let long = sample.iter().filter(|cell| cell.len() > 20 && cells::word_count(cell) > 4).count();
    2 * long > sample.len() && 10 * distinct(sample) > 8 * sample.len()
}
