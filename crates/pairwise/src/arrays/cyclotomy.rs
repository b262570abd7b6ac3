//! Colbourn's arrays from cyclotomy: modulo a prime, a cell is the logarithm of its column less its row.

use search::bits;

use super::field::Field;
use super::shape::{Array, Shape};

/// The smallest that has every tuple in at most `most` rows.
pub fn cyclotomic(shape: Shape, most: usize) -> Option<Array> {
    // By symmetry, the sets with the first column stand for all.
    let others = Shape { strength: shape.strength - 1, columns: shape.columns - 1, ..shape }.sets();
    for size in 2 * shape.tuples_of_a_set()..=most {
        // Either as they are, or with every amount added.
        for copies in [1, shape.values].into_iter().filter(|&copies| size.is_multiple_of(copies)) {
            let prime = size / copies;
            if prime < shape.columns || prime % shape.values != 1 {
                continue;
            }
            let Some(field) = Field::new(prime).filter(Field::is_prime) else { continue };
            let cell = |row: usize, column: usize| {
                (field.logarithm((column + size - row) % prime) + row / prime) % shape.values
            };
            let is_covered = |set: &[u16]| {
                let tuple = |row| {
                    set.iter()
                        .fold(cell(row, 0), |tuple, &other| tuple * shape.values + cell(row, usize::from(other) + 1))
                };
                bits::count(&bits::collect(shape.tuples_of_a_set(), (0..size).map(tuple))) == shape.tuples_of_a_set()
            };
            if others.chunks(shape.strength - 1).all(is_covered) {
                return Some(
                    (0..size).map(|row| (0..shape.columns).map(|column| cell(row, column)).collect()).collect(),
                );
            }
        }
    }
    None
}
