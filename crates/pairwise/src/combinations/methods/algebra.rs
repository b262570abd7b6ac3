//! Arrays from algebra, as patterns for the largest columns. Search seldom finds them, and starts well from them.
//!
//! A pattern only suggests: the builder drops what the rules forbid, and adds what is missing.

use super::field::Field;
use super::part::{Part, Row};
use crate::combinations::problem::OPEN;

/// As shares of the best suite so far. Search takes a sixth off a pattern with spare symbols, and a suite is only many
/// times larger than a pattern where the rules would leave little of it.
const USEFUL_SIZES: std::ops::RangeInclusive<f64> = 0.25..=1.2;
/// How many fields at or above the largest column's size are tried.
const LARGER_FIELDS: usize = 2;
/// Where every set has this many tuples, a pattern with so many times the rows is quicker than the builder, and smaller.
const LARGE_SUITE: f64 = 10_000.0;
const SPARE_ROWS: f64 = 1.7;

#[derive(Clone, Copy)]
pub enum Pattern {
    /// One column more than the strength: all tuples, and their sum.
    Sum { order: usize },
    /// Bush's orthogonal array: a row for each polynomial of a degree below the strength, with its value at every point.
    Polynomials { order: usize },
    /// For pairs in more columns: several such arrays below one another, so that any two columns differ in one.
    Product { order: usize, blocks: usize },
}

/// The most columns with a choice that one set has.
fn strength(part: &Part) -> usize {
    let has_choice = |column: usize| usize::from(part.size(column) > 1);
    let mut strength = 0;
    for family in &part.families {
        let first_tail = family.tails[0].symbols().next().map_or(0, |symbol| has_choice(part.column_of(symbol)));
        strength =
            strength.max(first_tail + family.prefix.iter().map(|&column| has_choice(column.into())).sum::<usize>());
    }
    strength
}

/// Over a power of two, triples get one column more.
fn width(order: usize, strength: usize) -> usize {
    order + 1 + usize::from(strength == 3 && order.is_power_of_two())
}

/// The pattern that alone covers all tuples, in as many rows as the largest set has, or in fewer than the builder would need.
pub fn sufficient(part: &Part) -> Option<Pattern> {
    let strength = strength(part);
    let columns = (0..part.counted).filter(|&column| part.size(column) > 1).count();
    if strength < 2 || columns <= strength {
        return None;
    }
    let rows = |order: usize| libm::pow(order as f64, strength as f64);
    let smallest_set = rows(part.size(columns - 1));
    let is_small = |&order: &usize| {
        order == part.size(strength - 1) || (smallest_set >= LARGE_SUITE && rows(order) <= SPARE_ROWS * smallest_set)
    };
    let pattern = |order: usize| {
        if columns == strength + 1 {
            return Some(Pattern::Sum { order });
        }
        let fits = strength <= order && columns <= width(order, strength) && Field::new(order).is_some();
        fits.then_some(Pattern::Polynomials { order })
    };
    (part.size(0)..).take_while(is_small).find_map(pattern)
}

/// Those that may lead to fewer rows than `best`.
pub fn promising(part: &Part, best: usize) -> Vec<Pattern> {
    let strength = strength(part);
    let mut patterns = Vec::new();
    if strength < 2 {
        return patterns;
    }
    let is_useful = |rows: f64| USEFUL_SIZES.contains(&(rows / best as f64));
    let is_field = |&order: &usize| Field::new(order).is_some();
    let smaller = (strength..part.size(0)).rev().find(is_field).filter(|_| part.size(strength - 1) < part.size(0));
    for order in (part.size(0).max(strength)..).filter(is_field).take(LARGER_FIELDS).chain(smaller) {
        let rows = libm::pow(order as f64, strength as f64);
        if is_useful(rows) {
            patterns.push(Pattern::Polynomials { order });
        }
        let large = (0..part.counted).filter(|&column| 2 * part.size(column) > order).count();
        if strength == 2 && large > order + 1 {
            let blocks = (large - 1).ilog(order + 1) as usize + 1;
            if is_useful(blocks as f64 * (rows - order as f64)) {
                patterns.push(Pattern::Product { order, blocks });
            }
        }
    }
    patterns
}

impl Pattern {
    /// A cell is open where its column has no such symbol, or where the pattern has no such column.
    pub fn rows(self, part: &Part) -> Vec<Row> {
        let strength = strength(part);
        let array = match self {
            Self::Sum { order } => sums(order, strength),
            Self::Polynomials { order } => polynomials(order, strength, part.counted),
            Self::Product { order, blocks } => product(order, blocks, part.counted),
        };
        let row = |numbers: &Vec<usize>| {
            let cell = |column: usize| match numbers.get(column) {
                Some(&number) if number < part.size(column) => part.symbols_of(column).start + number as u16,
                _ => OPEN,
            };
            (0..part.columns.len()).map(cell).collect()
        };
        array.iter().map(row).collect()
    }
}

/// All lists of `length` digits.
fn words(base: usize, length: usize) -> impl Iterator<Item = Vec<usize>> {
    let digits = move |number: usize| (0..length as u32).map(|place| number / base.pow(place) % base).collect();
    (0..base.pow(length as u32)).map(digits)
}

fn sums(order: usize, strength: usize) -> Vec<Vec<usize>> {
    let mut array: Vec<Vec<usize>> = words(order, strength).collect();
    for row in &mut array {
        row.push(row.iter().sum::<usize>() % order);
    }
    array
}

fn polynomials(order: usize, strength: usize, columns: usize) -> Vec<Vec<usize>> {
    let Some(field) = Field::new(order) else { return Vec::new() };
    let mut array = Vec::new();
    for coefficients in words(order, strength) {
        let value_at =
            |point: usize| coefficients.iter().fold(0, |sum, &next| field.add(field.multiply(sum, point), next));
        let mut row: Vec<usize> = (0..order.min(columns)).map(value_at).collect();
        row.extend(coefficients.iter().take(width(order, strength).min(columns).saturating_sub(order)));
        array.push(row);
    }
    array
}

/// Each block gives a column the array's column of one of its digits.
fn product(order: usize, blocks: usize, columns: usize) -> Vec<Vec<usize>> {
    let array = polynomials(order, 2, order + 1);
    // Without its last column the array has constant rows, which the blocks share.
    let base = if order.pow(blocks as u32) >= columns { order } else { order + 1 };
    let columns = columns.min(base.pow(blocks as u32));
    let mut rows = Vec::new();
    for block in 0..blocks as u32 {
        for row in array.iter().filter(|row| block == 0 || base > order || row[order] != 0) {
            rows.push((0..columns).map(|column| row[column / base.pow(block) % base]).collect());
        }
    }
    rows
}
