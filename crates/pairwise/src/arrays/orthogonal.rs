//! Arrays that have each tuple exactly once, and their products.

use super::field::Field;
use super::shape::Array;

/// Over a power of two, triples get one column more.
pub fn width(order: usize, strength: usize) -> usize {
    order + 1 + usize::from(strength == 3 && order.is_power_of_two())
}

/// All lists of `length` digits.
pub(super) fn words(base: usize, length: usize) -> impl Iterator<Item = Vec<usize>> {
    let digits = move |number: usize| (0..length as u32).map(|place| number / base.pow(place) % base).collect();
    (0..base.pow(length as u32)).map(digits)
}

pub fn sums(order: usize, strength: usize) -> Array {
    let mut array: Array = words(order, strength).collect();
    for row in &mut array {
        row.push(row.iter().sum::<usize>() % order);
    }
    array
}

pub fn polynomials(order: usize, strength: usize, columns: usize) -> Array {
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
pub fn product(order: usize, blocks: usize, columns: usize) -> Array {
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
