//! A few starter rows, which must meet every orbit of tuples.

use fastrand::Rng;
use search::pick;

use super::annealing::{Annealed, draw};
use super::field::Field;
use super::orbits::{GIVEN, Orbits};
use super::shape::Array;
use super::symmetry::Symmetry;

/// A set that a column is in, and how far apart the tuples lie that differ by one there.
#[derive(Clone, Copy)]
struct Membership {
    set: u32,
    stride: u32,
}

pub struct Starters {
    values: usize,
    orbits: Orbits,
    memberships: Vec<Vec<Membership>>,
    rows: Array,
    /// For each row, its tuple in each set.
    tuples: Vec<Vec<u32>>,
    /// How often each orbit is met.
    counts: Vec<u32>,
    missing: usize,
    /// For each orbit, the last trial of a value that met it.
    met_in: Vec<u32>,
    trial: u32,
    chances: Vec<f64>,
}

impl Starters {
    pub fn new(symmetry: &Symmetry, count: usize, rng: &mut Rng) -> Self {
        let shape = symmetry.shape;
        let orbits = Orbits::new(symmetry);
        let mut memberships = vec![Vec::new(); shape.columns];
        for (set, columns) in (0..).zip(orbits.sets.chunks(shape.strength)) {
            for (place, &column) in (0..).zip(columns.iter().rev()) {
                memberships[usize::from(column)].push(Membership { set, stride: (shape.values as u32).pow(place) });
            }
        }
        let random = |_| (0..shape.columns).map(|_| pick(rng, shape.values)).collect();
        let mut rows: Array = (0..count).map(random).collect();
        // Cyclotomy (Colbourn): a column's value is the logarithm of its number. Search would seldom find it.
        let is_cyclotomic =
            |field: &Field| (field.is_prime() || symmetry.adds) && (field.order - 1).is_multiple_of(shape.values);
        if let Some(field) = Field::new(symmetry.cycle).filter(is_cyclotomic) {
            for (column, value) in rows[0][..symmetry.cycle].iter_mut().enumerate().skip(1) {
                *value = field.logarithm(column) % shape.values;
            }
        }
        let tuples: Vec<Vec<u32>> = rows.iter().map(|row| orbits.tuples_of(row)).collect();
        let mut counts = vec![0; orbits.count];
        counts[GIVEN as usize] = 1;
        for &tuple in tuples.iter().flatten() {
            counts[orbits.of_tuple[tuple as usize] as usize] += 1;
        }
        Self {
            values: shape.values,
            missing: counts.iter().filter(|&&count| count == 0).count(),
            met_in: vec![0; orbits.count],
            orbits,
            memberships,
            rows,
            tuples,
            counts,
            trial: 0,
            chances: Vec::new(),
        }
    }
}

impl Annealed for Starters {
    fn missing(&self) -> usize {
        self.missing
    }

    fn rows(&self) -> &Array {
        &self.rows
    }

    fn redraw(&mut self, row: usize, column: usize, greed: f64, rng: &mut Rng) -> u64 {
        let memberships = &self.memberships[column];
        let tuples = &mut self.tuples[row];
        let of_tuple = &self.orbits.of_tuple;
        let old = self.rows[row][column] as u32;
        for &Membership { set, stride } in memberships {
            let count = &mut self.counts[of_tuple[tuples[set as usize] as usize] as usize];
            *count -= 1;
            self.missing += usize::from(*count == 0);
            tuples[set as usize] -= old * stride;
        }
        self.chances.clear();
        for value in 0..self.values as u32 {
            self.trial = self.trial.wrapping_add(1);
            let mut gain = 0;
            for &Membership { set, stride } in memberships {
                let orbit = of_tuple[(tuples[set as usize] + value * stride) as usize] as usize;
                gain += u32::from((self.counts[orbit] == 0) & (self.met_in[orbit] != self.trial));
                self.met_in[orbit] = self.trial;
            }
            self.chances.push(f64::from(gain));
        }
        let new = draw(&mut self.chances, greed, rng) as u32;
        for &Membership { set, stride } in memberships {
            tuples[set as usize] += new * stride;
            let count = &mut self.counts[of_tuple[tuples[set as usize] as usize] as usize];
            self.missing -= usize::from(*count == 0);
            *count += 1;
        }
        self.rows[row][column] = new as usize;
        (3 * memberships.len() * (self.values + 2) + 20 * self.values) as u64
    }
}
