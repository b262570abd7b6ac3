//! The columns that say what a row costs.

use input::{Doubt, Row, cells, folded, listed};
use rustc_hash::FxHashSet;

use super::{Candidate, EXAMINED_COLUMNS, Proposer, any_cells, most, share};
use crate::ColumnRole::{Cost, Resource};
use crate::readers::backlog::headers::{self, HEADERS, LOOSE, WEAK};
use crate::readers::backlog::{amounts, progress};

/// The lines of `headers.txt` that name story points.
const POINT_RANKS: [usize; 2] = [1, 2];

impl<'a> Proposer<'_, 'a> {
    pub fn cost(&mut self, open: &[&Row]) {
        if self.sheet.has(Cost) {
            return;
        }
        let mut candidates = self.cost_candidates();
        candidates.truncate(EXAMINED_COLUMNS);
        // Where only finished rows are estimated, their column is still the cost.
        let all = self.sheet.grid.rows.clone();
        let has_estimates = |candidate: &Candidate| self.estimated(&[candidate.column], open) > 0;
        let open = if candidates.iter().any(has_estimates) { open } else { &all };
        candidates.retain(|candidate| self.estimated(&[candidate.column], open) > 0);
        let Some(mut best) = self.best_cost(&candidates, open) else {
            if let Some(&first) = self.sheet.columns(Resource).first()
                && !self.chosen.contains(&Resource)
            {
                self.sheet.replace(first, Cost);
            }
            return;
        };
        let is_loose = best.rank >= LOOSE && !self.is_tracker_weight(best);
        let decisive = if is_loose { self.decisive(&candidates) } else { None };
        best = decisive.unwrap_or(best);
        // The numbers of sizes would only be assumed.
        if self.has_sizes(best) {
            let count = |candidate: &Candidate| self.estimated(&[candidate.column], open);
            let is_better =
                |other: &&Candidate| other.rank < WEAK && !self.has_sizes(**other) && count(other) >= count(&best);
            if let Some(&numbers) = candidates.iter().find(is_better) {
                best = numbers;
            } else if let Some(column) = self.numbers_of_sizes(best.column) {
                return self.give(column, Cost);
            }
        }
        let taken = self.serving_with(best, &candidates);
        let differs = |column: usize| open.iter().any(|row| row.cell(column) != row.cell(best.column));
        let others = candidates
            .iter()
            .filter(|other| other.rank < WEAK && !taken.contains(&other.column) && differs(other.column));
        let label = self.sheet.grid.label(best.column);
        let others: Vec<String> = others.map(|other| self.sheet.grid.label(other.column)).collect();
        for column in taken {
            self.give(column, Cost);
        }
        if is_loose && decisive.is_none() && !others.is_empty() {
            let question = format!("the cost could be in {label}, or in {}", listed(&others));
            self.proposal.doubts.push(Doubt::new(question, label, self.flag(best.column, Cost)));
        }
        self.proposal.other_estimates = others;
    }

    fn has_sizes(&self, candidate: Candidate) -> bool {
        most(&self.samples[candidate.column], &|cell| {
            !cell.contains(|c: char| c.is_ascii_digit())
                && amounts::is_amount(Cost, cell)
                && !cells::is_placeholder(cell)
        }) && candidate.rank > 0
    }

    /// A column that gives each size, such as M, its own number.
    fn numbers_of_sizes(&self, sizes: usize) -> Option<usize> {
        let rows = self.sheet.grid.rows.iter().filter(|row| !cells::is_placeholder(row.cell(sizes)));
        self.unheaded(&any_cells).into_iter().find(|&column| {
            let pair = |row: &&'a Row| Some((row.cell(sizes), cells::number(row.cell(column))?.to_bits()));
            let pairs: Vec<(&str, u64)> = rows.clone().filter_map(pair).collect();
            let (words, numbers): (FxHashSet<&str>, FxHashSet<u64>) = pairs.iter().copied().unzip();
            let is_one_to_one = [words.len(), numbers.len()] == [pairs.iter().collect::<FxHashSet<_>>().len(); 2];
            // With every size on one row only, any column would fit.
            is_one_to_one && words.len() > 1 && 2 * pairs.len() >= (3 * words.len()).max(rows.clone().count() + 1)
        })
    }

    /// GitLab calls its points weight.
    fn is_tracker_weight(&self, candidate: Candidate) -> bool {
        self.sheet.is_export && folded(self.header(candidate.column)) == "weight"
    }

    /// The estimate whose header says that it is the total or the last word.
    fn decisive(&self, candidates: &[Candidate]) -> Option<Candidate> {
        let rank = |candidate: &Candidate| {
            HEADERS.find_within("decisive", self.header(candidate.column)).map(|entry| entry.rank)
        };
        candidates.iter().copied().filter(|candidate| rank(candidate).is_some()).min_by_key(rank)
    }

    fn cost_candidates(&self) -> Vec<Candidate> {
        let is_estimate = |cell: &str| amounts::is_amount(Cost, cell) || progress::is_done_word(cell);
        let mut candidates = self.headed(Cost, &|sample| share(sample, &is_estimate) >= 0.5);
        // Cells that cannot be read should be reported.
        if candidates.first().is_none_or(|best| best.rank == WEAK)
            && let Some(&unreadable) = self.headed(Cost, &any_cells).first()
            && unreadable.rank < LOOSE
        {
            candidates.insert(0, unreadable);
        }
        candidates
    }

    /// The best header wins, unless a worse one has more than twice as many estimates. None beats `cost` itself.
    fn best_cost(&self, candidates: &[Candidate], open: &[&Row]) -> Option<Candidate> {
        let is_weight = |candidate: &&Candidate| self.is_tracker_weight(**candidate);
        let mut best: Option<Candidate> = None;
        let mut best_count: usize = 0;
        for &candidate in candidates.iter().filter(is_weight).chain(candidates) {
            let count = self.estimated(&self.serving_with(candidate, candidates), open);
            let may_replace = best.is_none_or(|best| best.rank > 0 && candidate.rank < WEAK);
            if may_replace && count > 2 * best_count {
                best = Some(candidate);
                best_count = count;
            }
        }
        best
    }

    /// Columns of story points serve together; a tracker has one for each kind of project.
    fn serving_with(&self, first: Candidate, candidates: &[Candidate]) -> Vec<usize> {
        let is_points = |candidate: Candidate| {
            POINT_RANKS.contains(&candidate.rank) && headers::time_unit(self.header(candidate.column)).is_none()
        };
        let mut columns = Vec::new();
        for &other in candidates {
            if self.header(other.column) == self.header(first.column) || (is_points(first) && is_points(other)) {
                columns.push(other.column);
            }
        }
        columns
    }

    /// How many rows have an estimate in one of the columns.
    fn estimated(&self, columns: &[usize], rows: &[&Row]) -> usize {
        let mut is_estimated = vec![false; rows.len()];
        for &column in columns {
            let zero_is_nothing = self.sheet.hints[column].rank_as(Cost) != Some(0);
            for (place, row) in rows.iter().enumerate() {
                let cell = row.cell(column);
                let is_unset = cells::is_placeholder(cell) || (zero_is_nothing && cells::number(cell) == Some(0.0));
                is_estimated[place] |= !is_unset;
            }
        }
        is_estimated.iter().filter(|&&estimated| estimated).count()
    }
}
