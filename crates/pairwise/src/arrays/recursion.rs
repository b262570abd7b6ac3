//! Arrays of many columns, made of arrays with fewer.

use input::Result;

use super::field::Field;
use super::orthogonal::polynomials;
use super::shape::{Array, Shape};

/// Gives a small array of a shape, with every tuple.
pub type Supplier<'a> = &'a dyn Fn(Shape) -> Result<Array>;

/// Roux's construction for triples, as Chateauneuf, Colbourn and Kreher extend it to more values. Each column gets a twin,
/// and copies of an array for pairs make the twins differ by each amount.
pub fn doubled(shape: Shape, supply: Supplier) -> Result<Array> {
    let half = Shape { columns: shape.columns.div_ceil(2), ..shape };
    let twinned = |row: &Vec<usize>, difference: usize| {
        row.iter().copied().chain(row.iter().map(|value| (value + difference) % shape.values)).collect()
    };
    let mut array: Array = supply(half)?.iter().map(|row| twinned(row, 0)).collect();
    for row in &supply(Shape { strength: 2, ..half })? {
        array.extend((1..shape.values).map(|difference| twinned(row, difference)));
    }
    Ok(array)
}

/// How many blocks `powered` has: one more than a tuple can have pairs of different values, which is Turán's number.
pub fn blocks(shape: Shape) -> usize {
    let differing = |second: usize| (0..second).filter(|first| first % shape.values != second % shape.values).count();
    1 + (0..shape.strength).map(differing).sum::<usize>()
}

/// Each block gives every column one of a narrow array's, and no two columns get the same in two blocks. So in some block
/// the columns that must differ are apart.
pub fn powered(shape: Shape, supply: Supplier) -> Result<Array> {
    let blocks = blocks(shape);
    let fits = |&order: &usize| order * order >= shape.columns && order + 1 >= blocks && Field::new(order).is_some();
    let order = (shape.strength..).find(fits).unwrap_or(shape.columns);
    let choices = polynomials(order, 2, blocks);
    let narrow = supply(Shape { columns: order, ..shape })?;
    let mut array = Array::new();
    for block in 0..blocks {
        // With its values renamed, the first row is the same in all blocks.
        for row in &narrow[usize::from(block > 0)..] {
            let value =
                |choice: &Vec<usize>| (row[choice[block]] + shape.values - narrow[0][choice[block]]) % shape.values;
            array.push(choices.iter().take(shape.columns).map(value).collect());
        }
    }
    Ok(array)
}
