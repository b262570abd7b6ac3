//! Counts a model's products exactly: branch, propagate, split into independent parts, and remember each part.

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use search::{Control, Engine, Lit, Var, stack};

use super::Cnf;

/// Words of keys kept before the memory of parts is emptied.
const CACHE_WORDS: usize = 30 << 20;

/// A clause beyond this length may be what keeps a model from falling into parts.
const LONG: usize = 8;

/// The two forms of the clauses take turns, each this many times as long as the last, so that little time is wasted.
const FIRST_TURN_SECONDS: f64 = 0.25;
const TURN_GROWTH: f64 = 4.0;
const TURNS: i32 = 8;
const SHORTEST_TURN_SECONDS: f64 = 0.01;

/// In ranking the variables, each is tied to at most this many neighbours in a clause, lest that take quadratic time.
const DENSE: usize = 150;

struct Counter<'a> {
    clauses: &'a [Vec<Lit>],
    engine: Engine,
    /// Variables from here on count negatively when true.
    first_signed: usize,
    clauses_of: Vec<Vec<u32>>,
    /// Higher ranks are branched on first.
    ranks: Vec<u32>,
    variable_marks: Vec<u64>,
    clause_marks: Vec<u64>,
    mark: u64,
    cache: FxHashMap<Vec<u32>, BigInt>,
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
pub fn products(cnf: &Cnf, facts: &[Lit], control: Control) -> Option<BigInt> {
    let plain = |control| signed_count(cnf.variables, &cnf.clauses, cnf.variables, facts, control);
    let short = without_long_clauses(cnf);
    if short.variables == cnf.variables {
        return plain(control);
    }
    // Long clauses also propagate well, so neither form is always the quicker.
    for turn in 0..TURNS {
        let seconds = (FIRST_TURN_SECONDS * TURN_GROWTH.powi(turn)).min(control.remaining() / 2.0);
        if seconds <= SHORTEST_TURN_SECONDS {
            break;
        }
        let count = plain(control.within(seconds))
            .or_else(|| signed_count(short.variables, &short.clauses, cnf.variables, facts, control.within(seconds)));
        if count.is_some() {
            return count;
        }
    }
    None
}

struct ShortClauses {
    variables: usize,
    clauses: Vec<Vec<Lit>>,
}

/// The solutions with a clause are all those without it, less those that break it. A new variable selects the latter.
fn without_long_clauses(cnf: &Cnf) -> ShortClauses {
    let (long, mut clauses): (Vec<_>, Vec<_>) = cnf.clauses.iter().cloned().partition(|clause| clause.len() > LONG);
    for (place, clause) in long.iter().enumerate() {
        let is_broken = Var::new(cnf.variables + place);
        clauses.extend(clause.iter().map(|&lit| vec![is_broken.negative(), !lit]));
    }
    ShortClauses { variables: cnf.variables + long.len(), clauses }
}

fn signed_count(
    variables: usize,
    clauses: &[Vec<Lit>],
    first_signed: usize,
    facts: &[Lit],
    control: Control,
) -> Option<BigInt> {
    let mut engine = Engine::new(variables, clauses)?;
    for &fact in facts.iter() {
        engine.learn(&[fact]);
    }
    let mut clauses_of = vec![Vec::new(); variables];
    for (index, clause) in (0..).zip(clauses).filter(|(_, clause)| !engine.satisfies(clause)) {
        for &lit in clause.iter() {
            clauses_of[lit.var().index()].push(index);
        }
    }
    let mut counter = Counter {
        ranks: elimination_ranks(variables, clauses, &engine, control)?,
        clauses,
        first_signed,
        engine,
        clauses_of,
        variable_marks: vec![0; variables],
        clause_marks: vec![0; clauses.len()],
        mark: 0,
        cache: FxHashMap::default(),
        cached_words: 0,
        control,
    };
    counter.count(&(0..variables as u32).collect::<Vec<_>>())
}

/// Eliminates the variable with the fewest neighbours, again and again. Those that go last separate the most.
fn elimination_ranks(variables: usize, clauses: &[Vec<Lit>], engine: &Engine, control: Control) -> Option<Vec<u32>> {
    let mut neighbours = vec![FxHashSet::<u32>::default(); variables];
    let connect = |neighbours: &mut [FxHashSet<u32>], group: &[u32]| {
        for (place, &member) in group.iter().enumerate() {
            let near = &group[place.saturating_sub(DENSE)..group.len().min(place + DENSE + 1)];
            neighbours[member as usize].extend(near.iter().filter(|&&other| other != member));
        }
    };
    for clause in clauses.iter().filter(|clause| !engine.satisfies(clause)) {
        let open: Vec<u32> =
            clause.iter().filter(|&&lit| engine.is_open(lit)).map(|lit| lit.var().index() as u32).collect();
        connect(&mut neighbours, &open);
    }
    let mut queue: std::collections::BinaryHeap<_> =
        (0..variables).map(|v| (-(neighbours[v].len() as i64), v)).collect();
    let mut ranks = vec![0; variables];
    let mut next = 1;
    while let Some((degree, eliminated)) = queue.pop() {
        if ranks[eliminated] > 0 || -degree != neighbours[eliminated].len() as i64 {
            continue;
        } else if next % 64 == 0 && control.expired() {
            return None;
        }
        ranks[eliminated] = next;
        next += 1;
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
    fn count(&mut self, variables: &[u32]) -> Option<BigInt> {
        let _level = stack::descend()?;
        if self.mark.is_multiple_of(32) && self.control.expired() {
            return None;
        }
        let (lone, parts): (Vec<Part>, Vec<Part>) =
            self.parts(variables).into_iter().partition(|part| part.variables.len() == 1);
        if lone.iter().any(|part| part.variables[0] as usize >= self.first_signed) {
            return Some(BigInt::ZERO);
        }
        let mut total = BigInt::from(1u8) << lone.len();
        for part in parts {
            total *= self.count_part(part)?;
            if total == BigInt::ZERO {
                break;
            }
        }
        Some(total)
    }

    fn count_part(&mut self, mut part: Part) -> Option<BigInt> {
        part.variables.sort_unstable();
        part.clauses.sort_unstable();
        let key = [&part.variables[..], &[u32::MAX], &part.clauses].concat();
        if let Some(known) = self.cache.get(&key) {
            return Some(known.clone());
        }
        let branch =
            part.variables.iter().map(|&variable| variable as usize).max_by_key(|&variable| self.ranks[variable])?;
        let mut total = BigInt::ZERO;
        let level = self.engine.level();
        for on in [false, true] {
            if self.engine.assume(Var::new(branch).lit(on)) {
                let count = self.count(&part.variables)?;
                total += if on && branch >= self.first_signed { -count } else { count };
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
            engine.is_open(Var::new(open as usize).positive())
                && std::mem::replace(&mut variable_marks[open as usize], *mark) != *mark
        };
        let mut parts = Vec::new();
        for &start in variables {
            if !claim(start) {
                continue;
            }
            let mut part = Part { variables: vec![start], clauses: Vec::new() };
            let mut next = 0;
            while let Some(&reached) = part.variables.get(next) {
                next += 1;
                for &index in &self.clauses_of[reached as usize] {
                    let clause = &self.clauses[index as usize];
                    if std::mem::replace(&mut clause_marks[index as usize], *mark) != *mark && !engine.satisfies(clause)
                    {
                        if clause.len() > 2 {
                            part.clauses.push(index);
                        }
                        part.variables
                            .extend(clause.iter().map(|lit| lit.var().index() as u32).filter(|&other| claim(other)));
                    }
                }
            }
            parts.push(part);
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subtracting_long_clauses_matches_brute_force() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..40 {
            let mut cnf = Cnf::default();
            cnf.variables = LONG + 2;
            for length in [LONG + 1, LONG + 2, LONG + 1, 2, 2, 3, 3] {
                let mut members: Vec<usize> = (0..cnf.variables).collect();
                rng.shuffle(&mut members);
                cnf.clauses
                    .push(members[..length].iter().map(|&member| Var::new(member).lit(rng.u8(..8) > 0)).collect());
            }
            let holds = |set: usize, clause: &Vec<Lit>| {
                clause.iter().any(|&lit| (set >> lit.var().index() & 1 == 1) == lit.is_positive())
            };
            let expected = (0..1 << cnf.variables).filter(|&set| cnf.clauses.iter().all(|clause| holds(set, clause)));
            let short = without_long_clauses(&cnf);
            let counted = signed_count(short.variables, &short.clauses, cnf.variables, &[], Control::for_test(1));
            assert_eq!(counted, Some(expected.count().into()));
        }
    }
}
