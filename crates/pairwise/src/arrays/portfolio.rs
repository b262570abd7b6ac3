//! Shares work among all the structures that a smaller array could have. Those that come closest get the most.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use fastrand::Rng;
use input::Result;
use rustc_hash::FxHashMap;

use super::annealing::anneal;
use super::candidate::{Candidate, SHORTEST_ATTEMPT, Structure};
use super::cyclotomy::cyclotomic;
use super::field::Field;
use super::hash_family::{HashFamily, Space};
use super::recursion::{self, Supplier};
use super::shape::{Array, Shape};
use super::starters::Starters;
use super::symmetry::{Symmetry, symmetries};

/// Beyond these, the tables of one attempt take too long to make.
const MOST_TUPLES: f64 = 1_500_000.0;
const MOST_SETS: f64 = 200_000.0;
const MOST_CYCLOTOMIC_ROWS: usize = 2000;
const LARGEST_BLOCK: usize = 20_000;
/// More starters have too little symmetry to beat a plain search.
const MOST_ROWS: usize = 8;
const LONGEST_ATTEMPT: u64 = 100_000_000;
const WORK_FOR_AN_INGREDIENT: u64 = 200_000_000;
/// An array that misses no more than this is worth completing, which takes a good part of `WORK_BETWEEN_NEAR_MISSES`.
const NEAR_MISS: usize = 6;
const WORK_BETWEEN_NEAR_MISSES: u64 = 300_000_000;
/// Each thing that it misses adds about one row for so many.
const ROWS_FOR_A_MISS: usize = 50;
/// As a share of the best so far. Starters seldom gain more on a plain search.
const FEWEST_ROWS: f64 = 0.6;
/// A field with spare values may give so many times the rows, since search takes some off.
const SPARE_ROWS: f64 = 1.2;

type Recursion = fn(Shape, Supplier) -> Result<Array>;

/// An array may have spare columns and values.
pub enum Find {
    Complete(Array),
    /// It lacks a few tuples, or has more rows than the best, and may still shrink to fewer.
    Start(Array),
}

struct NearMiss {
    array: Array,
    /// As guessed for when it is complete.
    size: usize,
}

pub struct Portfolio {
    shape: Shape,
    recursions: Vec<Recursion>,
    tries_cyclotomy: bool,
    candidates: Vec<Candidate>,
    /// The arrays for the fixed values, by their number.
    fixed_parts: FxHashMap<usize, Array>,
    /// Of the smallest complete array so far.
    size: usize,
    near_miss: Option<NearMiss>,
    next_near_miss: u64,
    rng: Rng,
    pub work: u64,
}

impl Portfolio {
    /// Searches that run side by side each take one `share` of so many `shares`.
    pub fn new(shape: Shape, share: usize, shares: usize, rng: Rng) -> Self {
        let mut structures = Vec::new();
        if shape.strength > 2 && shape.set_count() <= MOST_SETS {
            let is_usable = |&order: &usize| {
                Field::new(order).is_some() && Shape { values: order, ..shape }.tuples_of_a_set() <= LARGEST_BLOCK
            };
            for order in (shape.values..shape.values + 3).filter(is_usable) {
                structures.extend([true, false].map(|is_affine| Structure::HashFamily { order, is_affine }));
            }
        }
        let mut symmetries = symmetries(shape);
        symmetries.retain(|symmetry| symmetry.shape.tuple_count() <= MOST_TUPLES);
        symmetries.sort_by_key(|symmetry| (symmetry.shape.columns, Reverse(symmetry.order())));
        structures.extend(symmetries.into_iter().map(Structure::Starters));

        let mut recursions: Vec<Recursion> = Vec::new();
        if shape.strength == 3 && shape.columns > 4 * shape.strength && share == 0 {
            recursions.push(recursion::doubled);
        }
        if shape.strength > 2 && shape.columns > 4 * recursion::blocks(shape).pow(2) && share + 1 == shares {
            recursions.push(recursion::powered);
        }
        let candidate = |structure| Candidate { structure, count: 0, size: 0, work: 0, missing: None };
        Self {
            shape,
            recursions,
            tries_cyclotomy: share == 0 && shape.strength > 2,
            candidates: structures.into_iter().skip(share).step_by(shares).map(candidate).collect(),
            fixed_parts: FxHashMap::default(),
            size: usize::MAX,
            near_miss: None,
            next_near_miss: WORK_BETWEEN_NEAR_MISSES,
            rng,
            work: 0,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.recursions.is_empty() && !self.tries_cyclotomy && self.candidates.is_empty()
    }

    /// One attempt at fewer rows than `best`.
    pub fn attempt(&mut self, best: usize, supply: Supplier) -> Result<Option<Find>> {
        if let Some(recursion) = self.recursions.pop() {
            self.work += WORK_FOR_AN_INGREDIENT;
            let array = recursion(self.shape, supply)?;
            return Ok((array.len() as f64 <= SPARE_ROWS * best as f64).then_some(Find::Start(array)));
        }
        let most = best.min(self.size) - 1;
        if std::mem::take(&mut self.tries_cyclotomy) {
            return Ok(cyclotomic(self.shape, most.min(MOST_CYCLOTOMIC_ROWS)).map(Find::Complete));
        }
        self.fit_candidates(most);
        let Some(mut candidate) = self.take_candidate(most) else { return Ok(None) };
        let (missing, array) = self.anneal(&mut candidate, supply)?;
        if missing == 0 && candidate.has_spare_values(self.shape) {
            return Ok(Some(Find::Start(array)));
        }
        let is_closer = candidate.missing.is_none_or(|earlier| missing < earlier);
        if is_closer {
            candidate.missing = Some(missing);
        }
        self.candidates.push(candidate);
        if missing == 0 {
            self.size = self.size.min(array.len());
            return Ok(Some(Find::Complete(array)));
        }
        if is_closer && missing <= NEAR_MISS {
            let size = array.len() + missing * (1 + array.len() / ROWS_FOR_A_MISS);
            if self.near_miss.as_ref().is_none_or(|other| size < other.size) {
                self.near_miss = Some(NearMiss { array, size });
            }
        }
        Ok(self.due_near_miss(most).map(Find::Start))
    }

    fn due_near_miss(&mut self, most: usize) -> Option<Array> {
        self.near_miss.take_if(|near_miss| near_miss.array.len() > most);
        let near_miss = self.near_miss.take_if(|_| self.work >= self.next_near_miss)?;
        self.next_near_miss = self.work + WORK_BETWEEN_NEAR_MISSES;
        Some(near_miss.array)
    }

    /// Gives each as many rows as stay within `most` tests.
    fn fit_candidates(&mut self, most: usize) {
        let shape = self.shape;
        self.candidates.retain_mut(|candidate| {
            let [each, shared] = match candidate.structure {
                Structure::Starters(symmetry) => {
                    let least = symmetry.fixed_values.pow(shape.strength as u32);
                    let fixed = self.fixed_parts.get(&symmetry.fixed_values).map_or(least, Vec::len);
                    [symmetry.order(), fixed + symmetry.constant_row_count()]
                }
                Structure::HashFamily { order, is_affine } => {
                    let shared = if is_affine { order } else { 1 };
                    [Shape { values: order, ..shape }.tuples_of_a_set() - shared, shared]
                }
            };
            let most = if candidate.has_spare_values(shape) { (SPARE_ROWS * most as f64) as usize } else { most };
            let count = most.saturating_sub(shared) / each;
            if count != candidate.count {
                *candidate = Candidate { count, work: 0, missing: None, ..*candidate };
            }
            candidate.size = count * each + shared;
            count > 0 && candidate.size >= shape.tuples_of_a_set()
        });
    }

    fn take_candidate(&mut self, most: usize) -> Option<Candidate> {
        let is_hopeful = |(_, candidate): &(usize, &Candidate)| {
            let is_family = matches!(candidate.structure, Structure::HashFamily { .. });
            candidate.count <= MOST_ROWS && (is_family || candidate.size as f64 >= FEWEST_ROWS * most as f64)
        };
        let hopeful = self.candidates.iter().enumerate().filter(is_hopeful);
        let Some((place, _)) = hopeful.min_by_key(|(_, candidate)| candidate.rank(self.shape)) else {
            self.candidates.clear();
            return None;
        };
        Some(self.candidates.remove(place))
    }

    /// What the best try misses, and its array where that is little.
    fn anneal(&mut self, candidate: &mut Candidate, supply: Supplier) -> Result<(usize, Array)> {
        let setup = candidate.setup(self.shape);
        let work = candidate.work.clamp(SHORTEST_ATTEMPT, LONGEST_ATTEMPT).max(setup / 2);
        candidate.work += setup + work;
        self.work += setup + work;
        let mut array = Array::new();
        match candidate.structure {
            Structure::Starters(symmetry) => {
                let best = anneal(&mut Starters::new(&symmetry, candidate.count, &mut self.rng), work, &mut self.rng);
                if best.missing <= NEAR_MISS {
                    array = symmetry.develop(&[best.rows, symmetry.constant_rows()].concat());
                    array.extend(self.fixed_part(&symmetry, supply)?);
                }
                Ok((best.missing, array))
            }
            Structure::HashFamily { order, is_affine } => {
                let Some(field) = Field::new(order) else { return Ok((usize::MAX, array)) };
                let space = Space::new(Shape { values: order, ..self.shape }, &field, is_affine);
                let best = anneal(&mut HashFamily::new(&space, candidate.count, &mut self.rng), work, &mut self.rng);
                if best.missing <= NEAR_MISS {
                    array = space.develop(&best.rows);
                }
                Ok((best.missing, array))
            }
        }
    }

    fn fixed_part(&mut self, symmetry: &Symmetry, supply: Supplier) -> Result<Array> {
        let shape = Shape { values: symmetry.fixed_values, ..self.shape };
        let part = match self.fixed_parts.entry(shape.values) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) if shape.values < 2 => entry.insert(vec![vec![0; shape.columns]; shape.values]),
            Entry::Vacant(entry) => entry.insert(supply(shape)?),
        };
        Ok(part.iter().map(|row| row.iter().map(|value| value + symmetry.moved_values()).collect()).collect())
    }
}
