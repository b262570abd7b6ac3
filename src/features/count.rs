//! Counts a model's products exactly: branch, propagate, split into independent parts, and remember each part.

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Cnf;
use crate::search::{Control, Engine, Lit, literal, variable};

/// A browser's call stack allows little more.
const DEEPEST: usize = 2000;
/// Words of keys kept before the memory of parts is emptied.
const CACHE_WORDS: usize = 30 << 20;

struct Counter<'a> {
    clauses: &'a [Vec<Lit>],
    engine: Engine,
    clauses_of: Vec<Vec<u32>>,
    /// Higher ranks are branched on first.
    ranks: Vec<u32>,
    variable_marks: Vec<u64>,
    clause_marks: Vec<u64>,
    mark: u64,
    cache: FxHashMap<Vec<u32>, BigUint>,
    cached_words: usize,
    control: Control<'a>,
}

/// Open variables that open clauses tie together.
struct Part {
    variables: Vec<u32>,
    /// Those of three or more literals; an open binary clause follows from its variables.
    clauses: Vec<u32>,
}

/// `None` where time ran out. `facts` are literals known to hold in every product.
pub fn products(cnf: &Cnf, facts: &[Lit], control: Control) -> Option<BigUint> {
    let mut engine = Engine::new(cnf.variables, &cnf.clauses)?;
    facts.iter().for_each(|&fact| engine.learn(&[fact]));
    let mut clauses_of = vec![Vec::new(); cnf.variables];
    for (index, clause) in (0..).zip(&cnf.clauses).filter(|(_, clause)| !clause.iter().any(|&lit| engine.is_true(lit)))
    {
        clause.iter().for_each(|&lit| clauses_of[variable(lit)].push(index));
    }
    let mut counter = Counter {
        ranks: elimination_ranks(cnf, &engine, control)?,
        clauses: &cnf.clauses,
        engine,
        clauses_of,
        variable_marks: vec![0; cnf.variables],
        clause_marks: vec![0; cnf.clauses.len()],
        mark: 0,
        cache: FxHashMap::default(),
        cached_words: 0,
        control,
    };
    counter.count(&(0..cnf.variables as u32).collect::<Vec<_>>(), 0)
}

/// Eliminates the variable with the fewest neighbours, again and again. Those that go last separate the most.
fn elimination_ranks(cnf: &Cnf, engine: &Engine, control: Control) -> Option<Vec<u32>> {
    const DENSE: usize = 150;
    let mut neighbours = vec![FxHashSet::<u32>::default(); cnf.variables];
    let connect = |neighbours: &mut [FxHashSet<u32>], group: &[u32]| {
        for (place, &member) in group.iter().enumerate() {
            let near = &group[place.saturating_sub(DENSE)..group.len().min(place + DENSE + 1)];
            neighbours[member as usize].extend(near.iter().filter(|&&other| other != member));
        }
    };
    for clause in cnf.clauses.iter().filter(|clause| !clause.iter().any(|&lit| engine.is_true(lit))) {
        let open: Vec<u32> =
            clause.iter().filter(|&&lit| engine.is_open(lit)).map(|&lit| variable(lit) as u32).collect();
        connect(&mut neighbours, &open);
    }
    let mut queue: std::collections::BinaryHeap<_> =
        (0..cnf.variables).map(|v| (-(neighbours[v].len() as i64), v)).collect();
    let (mut ranks, mut next) = (vec![0; cnf.variables], 1);
    while let Some((degree, eliminated)) = queue.pop() {
        if ranks[eliminated] > 0 || -degree != neighbours[eliminated].len() as i64 {
            continue;
        } else if next % 64 == 0 && control.expired() {
            return None;
        }
        (ranks[eliminated], next) = (next, next + 1);
        let around: Vec<u32> = neighbours[eliminated].drain().collect();
        if around.len() <= DENSE {
            connect(&mut neighbours, &around);
        }
        for other in around.into_iter().map(|other| other as usize) {
            neighbours[other].remove(&(eliminated as u32));
            queue.push((-(neighbours[other].len() as i64), other));
        }
    }
    Some(ranks)
}

impl Counter<'_> {
    fn count(&mut self, variables: &[u32], depth: usize) -> Option<BigUint> {
        if depth > DEEPEST || (self.mark.is_multiple_of(32) && self.control.expired()) {
            return None;
        }
        let (lone, parts): (Vec<Part>, Vec<Part>) =
            self.parts(variables).into_iter().partition(|part| part.variables.len() == 1);
        let mut total = BigUint::from(1u8) << lone.len();
        for part in parts {
            total *= self.count_part(part, depth)?;
            if total == BigUint::ZERO {
                break;
            }
        }
        Some(total)
    }

    fn count_part(&mut self, mut part: Part, depth: usize) -> Option<BigUint> {
        part.variables.sort_unstable();
        part.clauses.sort_unstable();
        let key = [&part.variables[..], &[u32::MAX], &part.clauses].concat();
        if let Some(known) = self.cache.get(&key) {
            return Some(known.clone());
        }
        let branch =
            part.variables.iter().map(|&variable| variable as usize).max_by_key(|&variable| self.ranks[variable])?;
        let (mut total, level) = (BigUint::ZERO, self.engine.level());
        for on in [false, true] {
            if self.engine.assume(literal(branch, on)) {
                total += self.count(&part.variables, depth + 1)?;
                self.engine.undo(level);
            }
        }
        self.cached_words += key.len() + 16;
        if self.cached_words > CACHE_WORDS {
            (self.cache, self.cached_words) = Default::default();
        }
        self.cache.insert(key, total.clone());
        Some(total)
    }

    fn parts(&mut self, variables: &[u32]) -> Vec<Part> {
        self.mark += 1;
        let Self { engine, mark, variable_marks, clause_marks, .. } = self;
        let mut claim = |open: u32| {
            engine.is_open(literal(open as usize, true))
                && std::mem::replace(&mut variable_marks[open as usize], *mark) != *mark
        };
        let mut parts = Vec::new();
        for &start in variables {
            if !claim(start) {
                continue;
            }
            let (mut part, mut next) = (Part { variables: vec![start], clauses: Vec::new() }, 0);
            while let Some(&reached) = part.variables.get(next) {
                next += 1;
                for &index in &self.clauses_of[reached as usize] {
                    let clause = &self.clauses[index as usize];
                    if std::mem::replace(&mut clause_marks[index as usize], *mark) != *mark
                        && !clause.iter().any(|&lit| engine.is_true(lit))
                    {
                        part.clauses.extend((clause.len() > 2).then_some(index));
                        part.variables
                            .extend(clause.iter().map(|&lit| variable(lit) as u32).filter(|&other| claim(other)));
                    }
                }
            }
            parts.push(part);
        }
        parts
    }
}
