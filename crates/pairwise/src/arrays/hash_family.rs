//! Covering perfect hash families (Sherwood, Martirosyan and Colbourn).
//!
//! Each row gives each column a vector over a field, and becomes a block of tests: the products of those vectors with every
//! other. A set of columns is covered where its vectors are independent in some row.

use fastrand::Rng;
use input::limits;
use search::pick;

use super::annealing::{Annealed, draw};
use super::field::Field;
use super::orthogonal::words;
use super::shape::{Array, Shape};

type Vector = [u8; limits::STRENGTH];

/// The vectors and their arithmetic. `Shape::values` is the order of the field.
pub struct Space {
    shape: Shape,
    /// The first coordinate of each that is not 0 is 1.
    points: Vec<Vector>,
    sums: Vec<u8>,
    products: Vec<u8>,
    negatives: Vec<u8>,
}

impl Space {
    /// Where it `is_affine` all vectors start with 1, so that all blocks share the constant tests.
    pub fn new(shape: Shape, field: &Field, is_affine: bool) -> Self {
        let order = field.order;
        let table = |combine: fn(&Field, usize, usize) -> usize| {
            (0..order * order).map(|pair| combine(field, pair / order, pair % order) as u8).collect::<Vec<u8>>()
        };
        let is_point = |digits: &Vec<usize>| digits.iter().find(|&&digit| digit > 0 || is_affine) == Some(&1);
        let point = |digits: Vec<usize>| std::array::from_fn(|place| digits.get(place).map_or(0, |&digit| digit as u8));
        let negative = |element: usize| (0..order).find(|&other| field.add(element, other) == 0).unwrap_or(0) as u8;
        Self {
            shape,
            points: words(order, shape.strength).filter(is_point).map(point).collect(),
            sums: table(Field::add),
            products: table(Field::multiply),
            negatives: (0..order).map(negative).collect(),
        }
    }

    #[inline]
    fn add(&self, a: u8, b: u8) -> u8 {
        self.sums[usize::from(a) * self.shape.values + usize::from(b)]
    }

    #[inline]
    fn multiply(&self, a: u8, b: u8) -> u8 {
        self.products[usize::from(a) * self.shape.values + usize::from(b)]
    }

    #[inline]
    fn dot(&self, a: &Vector, b: &Vector) -> u8 {
        (0..self.shape.strength).fold(0, |sum, place| self.add(sum, self.multiply(a[place], b[place])))
    }

    /// Of one vector fewer than the strength: a further one is independent exactly where its product with this is not 0.
    fn normal(&self, vectors: impl Iterator<Item = Vector>) -> Vector {
        let mut basis: [Vector; limits::STRENGTH] =
            std::array::from_fn(|one| std::array::from_fn(|place| u8::from(place == one)));
        let mut size = self.shape.strength;
        for vector in vectors {
            let Some(place) = (0..size).find(|&place| self.dot(&basis[place], &vector) != 0) else {
                return Vector::default();
            };
            size -= 1;
            basis.swap(place, size);
            let pivot = basis[size];
            let scale = self.dot(&pivot, &vector);
            for other in &mut basis[..size] {
                let excess = self.negatives[usize::from(self.dot(other, &vector))];
                for place in 0..self.shape.strength {
                    other[place] = self.add(self.multiply(other[place], scale), self.multiply(pivot[place], excess));
                }
            }
        }
        basis[0]
    }

    /// The blocks of tests, with the shared ones once.
    pub fn develop(&self, rows: &Array) -> Array {
        let mut array = Vec::new();
        for row in rows {
            for digits in words(self.shape.values, self.shape.strength) {
                let other: Vector = std::array::from_fn(|place| digits.get(place).map_or(0, |&digit| digit as u8));
                array.push(row.iter().map(|&point| self.dot(&self.points[point], &other).into()).collect());
            }
        }
        array.sort_unstable();
        array.dedup();
        array
    }
}

pub struct HashFamily<'a> {
    space: &'a Space,
    sets: Vec<u16>,
    /// For each column.
    sets_with: Vec<Vec<usize>>,
    /// Places among the points.
    rows: Array,
    /// For each set, a bit for each row that covers it.
    covering: Vec<u32>,
    missing: usize,
    gains: Vec<f64>,
}

impl<'a> HashFamily<'a> {
    pub fn new(space: &'a Space, count: usize, rng: &mut Rng) -> Self {
        let shape = space.shape;
        let sets = shape.sets();
        let mut sets_with = vec![Vec::new(); shape.columns];
        for (place, &column) in sets.iter().enumerate() {
            sets_with[usize::from(column)].push(place / shape.strength);
        }
        let random = |_| (0..shape.columns).map(|_| pick(rng, space.points.len())).collect();
        let rows: Array = (0..count).map(random).collect();
        let covers = |row: &[usize], set: &[u16]| {
            let vector = |&column: &u16| space.points[row[usize::from(column)]];
            space.dot(&space.normal(set[1..].iter().map(vector)), &vector(&set[0])) != 0
        };
        let covering = |set: &[u16]| (0..count).map(|row| u32::from(covers(&rows[row], set)) << row).sum();
        let covering: Vec<u32> = sets.chunks(shape.strength).map(covering).collect();
        let missing = covering.iter().filter(|&&rows| rows == 0).count();
        Self { space, sets, sets_with, rows, covering, missing, gains: Vec::new() }
    }
}

impl Annealed for HashFamily<'_> {
    fn missing(&self) -> usize {
        self.missing
    }

    fn rows(&self) -> &Array {
        &self.rows
    }

    fn redraw(&mut self, row: usize, column: usize, greed: f64, rng: &mut Rng) -> u64 {
        let space = self.space;
        let strength = space.shape.strength;
        let mut work = 2 * self.sets_with[column].len() + 20 * space.points.len();
        self.gains.clear();
        self.gains.resize(space.points.len(), 0.0);
        let normal = |cells: &[usize], set: usize| {
            let others = self.sets[set * strength..][..strength].iter().filter(|&&other| usize::from(other) != column);
            space.normal(others.map(|&other| space.points[cells[usize::from(other)]]))
        };
        for &set in self.sets_with[column].iter().filter(|&&set| self.covering[set] & !(1 << row) == 0) {
            let normal = normal(&self.rows[row], set);
            for (gain, point) in self.gains.iter_mut().zip(&space.points) {
                *gain += f64::from(u8::from(space.dot(&normal, point) != 0));
            }
            work += 2 * strength * space.points.len() + 3 * strength.pow(3);
        }
        let point = draw(&mut self.gains, greed, rng);
        if std::mem::replace(&mut self.rows[row][column], point) != point {
            for &set in &self.sets_with[column] {
                let is_covered = space.dot(&normal(&self.rows[row], set), &space.points[point]) != 0;
                let rows = &mut self.covering[set];
                self.missing -= usize::from(*rows == 0);
                *rows = *rows & !(1 << row) | u32::from(is_covered) << row;
                self.missing += usize::from(*rows == 0);
                work += 3 * strength.pow(3);
            }
        }
        work as u64
    }
}
