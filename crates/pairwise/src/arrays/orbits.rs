//! The tuples of an array, sorted into the classes that a symmetry maps to one another.

use super::shape::{Shape, binomial};
use super::symmetry::{Permutation, Symmetry};

/// The one number of all orbits that the starters need not meet.
pub const GIVEN: u32 = 0;
const UNSEEN: u32 = u32::MAX;

/// A tuple's number is that of its set, followed by its values as digits.
pub struct Orbits {
    shape: Shape,
    pub sets: Vec<u16>,
    /// What each column adds to the number of a set, at each place in it.
    ranks: Vec<Vec<usize>>,
    pub of_tuple: Vec<u32>,
    /// With `GIVEN`.
    pub count: usize,
}

impl Orbits {
    pub fn new(symmetry: &Symmetry) -> Self {
        let shape = symmetry.shape;
        let ranks =
            |place: usize| (0..shape.columns).map(|column| binomial(column, place + 1).round() as usize).collect();
        let mut orbits = Self {
            shape,
            sets: shape.sets(),
            ranks: (0..shape.strength).map(ranks).collect(),
            of_tuple: vec![UNSEEN; shape.tuple_count().round() as usize],
            count: 1,
        };
        for row in symmetry.constant_rows() {
            for tuple in orbits.tuples_of(&row) {
                orbits.of_tuple[tuple as usize] = GIVEN;
            }
        }
        let generators = symmetry.generators();
        let mut cells = vec![0; shape.strength];
        let mut pending = Vec::new();
        for first in 0..orbits.of_tuple.len() {
            if orbits.of_tuple[first] != UNSEEN {
                continue;
            }
            orbits.read(first, &mut cells);
            let is_given = cells.iter().all(|cell| cell % shape.values >= symmetry.moved_values());
            let orbit = if is_given { GIVEN } else { orbits.count as u32 };
            orbits.count += usize::from(!is_given);
            orbits.of_tuple[first] = orbit;
            pending.push(first);
            while let Some(tuple) = pending.pop() {
                for generator in &generators {
                    let image = orbits.image(tuple, generator, &mut cells);
                    if orbits.of_tuple[image] == UNSEEN {
                        orbits.of_tuple[image] = orbit;
                        pending.push(image);
                    }
                }
            }
        }
        orbits
    }

    /// One for each set.
    pub fn tuples_of(&self, row: &[usize]) -> Vec<u32> {
        let values = self.shape.values as u32;
        let number = |(place, set): (u32, &[u16])| {
            set.iter().fold(place, |number, &column| number * values + row[usize::from(column)] as u32)
        };
        (0..).zip(self.sets.chunks(self.shape.strength)).map(number).collect()
    }

    fn read(&self, tuple: usize, cells: &mut [usize]) {
        let values = self.shape.values as u32;
        let mut number = tuple as u32;
        for cell in cells.iter_mut().rev() {
            *cell = (number % values) as usize;
            number /= values;
        }
        for (cell, &column) in cells.iter_mut().zip(&self.sets[number as usize * self.shape.strength..]) {
            *cell += usize::from(column) * self.shape.values;
        }
    }

    fn image(&self, tuple: usize, generator: &Permutation, cells: &mut [usize]) -> usize {
        let values = self.shape.values as u32;
        self.read(tuple, cells);
        for cell in cells.iter_mut() {
            *cell = generator[*cell];
        }
        cells.sort_unstable();
        let set: usize =
            cells.iter().zip(&self.ranks).map(|(&cell, ranks)| ranks[(cell as u32 / values) as usize]).sum();
        cells.iter().fold(set, |number, &cell| number * self.shape.values + (cell as u32 % values) as usize)
    }
}
