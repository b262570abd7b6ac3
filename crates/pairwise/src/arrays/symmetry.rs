//! Groups that permute the columns and the values of an array. Many of the smallest known arrays are the images of a few
//! *starter* rows under such a group (Chateauneuf, Colbourn and Kreher; Meagher and Stevens).

use rustc_hash::FxHashSet;

use super::field::Field;
use super::shape::{Array, Shape};

const MOST_CYCLES: usize = 5;
const MOST_FIXED_VALUES: usize = 3;
const MOST_SPARE_COLUMNS: usize = 2;

/// What the group does to the values that it moves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// It rotates them in cycles of this length, apart from what it does to the columns.
    Rotation(usize),
    /// It rotates them once with each shift of the columns.
    Diagonal(usize),
    /// It rotates them where a column passes the end of its cycle.
    Twisted(usize),
    /// All maps x → ax + b of their field.
    Affine,
    /// It rotates the first so many, and only in the fixed column, with each shift.
    InFixedColumn(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Symmetry {
    /// It may have more columns than were asked for.
    pub shape: Shape,
    /// The columns are shifted in cycles of this length. One may be left over, and stays.
    pub cycle: usize,
    /// Whether the shifts are instead the additions in a field of that order, which is no prime.
    pub adds: bool,
    pub action: Action,
    /// The last values stay. The tuples among them get an array of their own.
    pub fixed_values: usize,
    /// Whether the rows of one value are added, so that the starters need not have their tuples.
    pub has_constant_rows: bool,
}

/// For each cell, numbered column by column, the cell that it becomes.
pub type Permutation = Vec<usize>;

/// All that are worth a try.
pub fn symmetries(wanted: Shape) -> Vec<Symmetry> {
    let mut all = Vec::new();
    for columns in wanted.columns..=wanted.columns + MOST_SPARE_COLUMNS {
        let shape = Shape { columns, ..wanted };
        for cycle in (3..=columns).filter(|cycle| columns % cycle < 2 && columns / cycle <= MOST_CYCLES) {
            let is_power = Field::new(cycle).is_some_and(|field| !field.is_prime());
            for fixed_values in 0..=MOST_FIXED_VALUES.min(shape.values - 2) {
                for action in actions(shape, cycle, fixed_values) {
                    // These map a constant row to one that is not.
                    let keeps_constants = !matches!(action, Action::Twisted(_) | Action::InFixedColumn(_));
                    for has_constant_rows in [false].into_iter().chain(keeps_constants.then_some(true)) {
                        let symmetry = Symmetry { shape, cycle, adds: false, action, fixed_values, has_constant_rows };
                        all.push(symmetry);
                        let is_apart = matches!(action, Action::Rotation(_) | Action::Affine);
                        all.extend((is_power && is_apart).then_some(Symmetry { adds: true, ..symmetry }));
                    }
                }
            }
        }
    }
    all
}

fn actions(shape: Shape, cycle: usize, fixed_values: usize) -> Vec<Action> {
    let moved = shape.values - fixed_values;
    let mut actions = Vec::new();
    for length in (2..=moved).filter(|&length| moved.is_multiple_of(length)) {
        actions.extend([Action::Rotation(length), Action::Twisted(length)]);
        actions.extend(cycle.is_multiple_of(length).then_some(Action::Diagonal(length)));
    }
    actions.extend((moved > 2 && Field::new(moved).is_some()).then_some(Action::Affine));
    if fixed_values == 0 {
        actions.push(Action::Rotation(1));
        let lengths = (2..=moved).filter(|&length| cycle.is_multiple_of(length) && shape.columns % cycle == 1);
        actions.extend(lengths.map(Action::InFixedColumn));
    }
    actions
}

fn rotated(value: usize, length: usize) -> usize {
    value - value % length + (value + 1) % length
}

impl Symmetry {
    pub fn moved_values(&self) -> usize {
        self.shape.values - self.fixed_values
    }

    /// `shift` gets a place in a cycle. `value_of` gets the column, and a value that is not fixed.
    fn permutation(&self, shift: impl Fn(usize) -> usize, value_of: impl Fn(usize, usize) -> usize) -> Permutation {
        let Shape { columns, values, .. } = self.shape;
        let image = |cell: usize| {
            let [column, value] = [cell / values, cell % values];
            let is_shifted = column < columns - columns % self.cycle;
            let value = if value < self.moved_values() { value_of(column, value) } else { value };
            values * if is_shifted { column - column % self.cycle + shift(column % self.cycle) } else { column } + value
        };
        (0..columns * values).map(image).collect()
    }

    pub fn generators(&self) -> Vec<Permutation> {
        let is_fixed = |column: usize| column + 1 == self.shape.columns && self.shape.columns % self.cycle == 1;
        let shift = |rotates: &dyn Fn(usize, usize) -> bool, length: usize| {
            let value_of = |column, value| if rotates(column, value) { rotated(value, length) } else { value };
            self.permutation(|place| rotated(place, self.cycle), value_of)
        };
        let of_values = |image: &dyn Fn(usize) -> usize| self.permutation(|place| place, |_, value| image(value));
        let mut generators = match Field::new(self.cycle).filter(|_| self.adds) {
            Some(field) => {
                field.basis().map(|step| self.permutation(|place| field.add(place, step), |_, value| value)).collect()
            }
            None => vec![shift(&|_, _| false, 1)],
        };
        match self.action {
            Action::Rotation(1) => {}
            Action::Rotation(length) => generators.push(of_values(&|value| rotated(value, length))),
            Action::Diagonal(length) => generators = vec![shift(&|_, _| true, length)],
            Action::Twisted(length) => generators = vec![shift(&|column, _| column % self.cycle == 0, length)],
            Action::InFixedColumn(length) => {
                generators = vec![shift(&|column, value| is_fixed(column) && value < length, length)]
            }
            Action::Affine => {
                if let Some(field) = Field::new(self.moved_values()) {
                    generators.push(of_values(&|value| field.add(value, 1)));
                    generators.push(of_values(&|value| field.multiply(value, field.generator())));
                }
            }
        }
        generators
    }

    /// The rows with all their images, each once.
    pub fn develop(&self, rows: &[Vec<usize>]) -> Array {
        let generators = self.generators();
        let values = self.shape.values;
        let mut seen = FxHashSet::default();
        let mut array: Array = rows.iter().filter(|&row| seen.insert(row.clone())).cloned().collect();
        let mut next = 0;
        while next < array.len() {
            for generator in &generators {
                let mut image = array[next].clone();
                for (column, &value) in array[next].iter().enumerate() {
                    let cell = generator[column * values + value];
                    image[cell / values] = cell % values;
                }
                if seen.insert(image.clone()) {
                    array.push(image);
                }
            }
            next += 1;
        }
        array
    }

    /// The number of images of a starter without symmetries of its own.
    pub fn order(&self) -> usize {
        let moved = self.moved_values();
        match self.action {
            Action::Rotation(length) | Action::Twisted(length) => self.cycle * length,
            Action::Diagonal(_) | Action::InFixedColumn(_) => self.cycle,
            Action::Affine => self.cycle * moved * (moved - 1),
        }
    }

    pub fn constant_row_count(&self) -> usize {
        if self.has_constant_rows { self.moved_values() } else { 0 }
    }

    pub fn constant_rows(&self) -> Array {
        (0..self.constant_row_count()).map(|value| vec![value; self.shape.columns]).collect()
    }
}
