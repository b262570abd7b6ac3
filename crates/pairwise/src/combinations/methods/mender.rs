//! Puts symbols into valid rows, and keeps the rows valid.
//!
//! Nothing here lists the combinations that the rules forbid, so heavy rules cost propagation and no memory.

use std::cmp::Reverse;
use std::ops::Range;

use fastrand::Rng;
use input::{Error, Result};
use rustc_hash::FxHashMap;
use search::{Control, Lit, LitSet, Walker, pick};

use super::part::{Part, Row};
use crate::combinations::small_set::SmallSet;

/// The worth of a cell that may not change.
pub const FIXED: u64 = u64::MAX;

pub struct Mender<'a> {
    part: &'a Part<'a>,
    walker: Walker<'a>,
    /// The level at which only the part's facts are assumed.
    ground: usize,
    /// For the constrained symbols of a tuple, whether some row has them.
    verdicts: FxHashMap<SmallSet, bool>,
    pub work: u64,
}

impl<'a> Mender<'a> {
    pub fn new(part: &'a Part<'a>, control: Control<'a>) -> Result<Self> {
        let problem = part.problem;
        let walker = Walker::solve(problem.variables, &problem.clauses, control.untimed())?;
        let mut walker = walker.ok_or_else(|| Error::internal("a part has no tests"))?;
        walker.require(&problem.facts(part.negative)).ok_or_else(Error::stopped)?;
        Ok(Self { part, ground: walker.engine.level(), walker, verdicts: FxHashMap::default(), work: 0 })
    }

    fn literals(&self, symbols: &[u16]) -> Vec<Lit> {
        symbols.iter().filter_map(|&symbol| self.part.symbol(symbol).lit).collect()
    }

    /// Whether some valid row has the tuple. This is exact.
    pub fn is_valid(&mut self, tuple: SmallSet) -> Result<bool> {
        let constrained = SmallSet::of(tuple.iter().copied().filter(|&symbol| self.part.symbol(symbol).lit.is_some()));
        if constrained.len() < 2 {
            return Ok(true);
        } else if let Some(&verdict) = self.verdicts.get(&constrained) {
            return Ok(verdict);
        }
        let verdict = self.walker.is_possible(&self.literals(&constrained)).ok_or_else(Error::stopped)?;
        // Only shorter ones come again.
        if constrained.len() < tuple.len() {
            self.verdicts.insert(constrained, verdict);
        }
        Ok(verdict)
    }

    /// Calls `on_refuted` with the candidates that propagation rules out beside `symbols`.
    pub fn refute(&mut self, symbols: &[u16], candidates: Range<u16>, mut on_refuted: impl FnMut(u16)) {
        let holds = symbols.iter().all(|&symbol| self.assume(symbol));
        for symbol in candidates {
            if !holds || self.part.symbol(symbol).lit.is_some_and(|lit| self.walker.engine.is_true(!lit)) {
                on_refuted(symbol);
            }
        }
        self.walker.engine.undo(self.ground);
    }

    /// A valid row with these symbols, of which there must be one. It has those of `like` where they fit.
    pub fn row_with(&mut self, symbols: &[u16], like: &[u16]) -> Result<Row> {
        if !self.walker.require(&self.literals(symbols)).ok_or_else(Error::stopped)? {
            return Err(Error::internal("no test has values that should fit together"));
        }
        let mut row = like.to_vec();
        for &symbol in symbols {
            row[self.part.column_of(symbol)] = symbol;
        }
        for lit in self.literals(&row) {
            self.walker.prefer(&[lit]);
        }
        for (column, cell) in row.iter_mut().enumerate() {
            let is_taken = |&symbol: &u16| self.part.symbol(symbol).lit.is_some_and(|lit| self.walker.witness.has(lit));
            *cell = self.part.symbols_of(column).find(is_taken).unwrap_or(*cell);
        }
        self.walker.engine.undo(self.ground);
        self.work += 20 * self.part.symbols.len() as u64;
        Ok(row)
    }

    /// Whether a valid row surely stays valid when it takes these symbols.
    #[inline]
    pub fn fits(&self, row: &[u16], symbols: &[u16]) -> bool {
        let rules = &self.part.rules;
        let taken = |column: u16| {
            let changed = symbols.iter().find(|&&symbol| self.part.symbol(symbol).column == column);
            self.part.symbol(*changed.unwrap_or(&row[usize::from(column)])).lit
        };
        let holds = |&clause: &usize| {
            rules.clauses[clause].iter().any(|term| taken(term.column).is_some_and(|lit| term.holds(lit)))
        };
        symbols.iter().all(|&symbol| {
            let column = self.part.column_of(symbol);
            row[column] == symbol || (!rules.ties[column].has_gates && rules.ties[column].clauses.iter().all(holds))
        })
    }

    /// Finds the `changes` by which a valid row takes these symbols, sparing the cells of most `worth`.
    /// Failure does not mean that there is no way.
    pub fn mend(
        &mut self,
        row: &[u16],
        symbols: &[u16],
        worth: &dyn Fn(usize) -> u64,
        rng: &mut Rng,
        changes: &mut Vec<u16>,
    ) -> bool {
        changes.clear();
        changes.extend(symbols.iter().filter(|&&symbol| row[self.part.column_of(symbol)] != symbol));
        if changes.iter().any(|&symbol| worth(self.part.column_of(symbol)) == FIXED) {
            return false;
        } else if self.fits(row, symbols) {
            return true;
        }
        let is_mended = self.propagate(row, symbols, worth, rng, changes);
        self.work += 10 * (self.walker.engine.level() - self.ground) as u64 + 200;
        self.walker.engine.undo(self.ground);
        is_mended
    }

    fn assume(&mut self, symbol: u16) -> bool {
        self.part.symbol(symbol).lit.is_none_or(|lit| self.walker.engine.assume(lit))
    }

    /// Once every column of a component has its symbol without a conflict, all its clauses hold.
    fn propagate(
        &mut self,
        row: &[u16],
        symbols: &[u16],
        worth: &dyn Fn(usize) -> u64,
        rng: &mut Rng,
        changes: &mut Vec<u16>,
    ) -> bool {
        if !symbols.iter().all(|&symbol| self.assume(symbol)) {
            return false;
        }
        let part = self.part;
        let components =
            SmallSet::of(changes.iter().map(|&symbol| part.rules.ties[part.column_of(symbol)].component as u16));
        let mut columns: Vec<usize> = Vec::new();
        for &component in components.iter() {
            columns.extend(part.rules.components[usize::from(component)].iter().map(|&column| usize::from(column)));
        }
        columns.retain(|&column| symbols.iter().all(|&symbol| part.column_of(symbol) != column));
        columns.sort_by_cached_key(|&column| Reverse(worth(column)));
        columns.retain(|&column| !self.assume(row[column]));
        for column in columns {
            let first = pick(rng, part.size(column));
            let mut others = part.symbols_of(column).cycle().skip(first).take(part.size(column));
            match others.find(|&symbol| self.assume(symbol)) {
                Some(symbol) if worth(column) != FIXED => changes.push(symbol),
                _ => return false,
            }
        }
        true
    }
}
