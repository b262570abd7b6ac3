//! Closes a cover's gaps by local search: each step puts one gap into the row where that costs least.

use std::sync::Arc;

use fastrand::Rng;
use input::Result;
use search::{Control, bits, pick};

use super::cover::Cover;
use super::gaps::Gap;
use super::mender::{FIXED, Mender};
use super::part::Part;

/// What a step does when even its best move gains nothing. Each style is the best on some models.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// The gap grows heavier, and the move is made unless it loses.
    Careful,
    /// The gap grows heavier, and the move is made. This suits many small columns.
    Bold,
    /// The move is made, and all gaps weigh the same. This suits columns of many symbols.
    Even,
    /// As in simulated annealing, the row is drawn by its score, and a loss is accepted by chance. This suits a dozen
    /// columns of a few symbols.
    Annealing,
}

pub const STYLES: [Style; 4] = [Style::Careful, Style::Bold, Style::Even, Style::Annealing];

/// In tuples: for drawing a row, and for accepting a loss.
const DRAWING_TEMPERATURE: f64 = 0.42;
const ACCEPTING_TEMPERATURE: f64 = 1.2;

/// A cell that has changed stays for this many steps, or one more.
const TABU_STEPS: u64 = 1;
/// Moves that the rules may refuse or make dearer before the best so far is taken.
const MOST_MENDS: usize = 8;
/// Rows that are tried where a gap needs several cells to change.
const DISTANT_ROWS: usize = 8;

#[derive(Clone, Copy)]
struct Move {
    row: usize,
    gain: i64,
    /// The gain, less the loss of the cells that surely change.
    score: i64,
    last_changed: u64,
}

pub struct Repairer<'a> {
    part: &'a Part<'a>,
    mender: Mender<'a>,
    rng: Rng,
    step: u64,
    /// For each cell, the step at which it last changed.
    changed_at: Vec<u64>,
    moves: Vec<Move>,
    gains: Vec<i64>,
    near: Vec<u64>,
    found: Vec<u64>,
    changes: Vec<u16>,
    best_changes: Vec<u16>,
}

impl<'a> Repairer<'a> {
    pub fn new(part: &'a Part<'a>, stream: u64, control: Control<'a>) -> Result<Self> {
        Ok(Self {
            part,
            mender: Mender::new(part, control)?,
            rng: control.rng(stream),
            step: TABU_STEPS + 2,
            changed_at: Vec::new(),
            moves: Vec::new(),
            gains: Vec::new(),
            near: Vec::new(),
            found: Vec::new(),
            changes: Vec::new(),
            best_changes: Vec::new(),
        })
    }

    /// Searches until no gap is left, or the cover has seen this much work.
    pub fn repair(&mut self, cover: &mut Cover, style: Style, until: u64) {
        let demand = Arc::clone(&cover.demand);
        self.changed_at.resize(self.changed_at.len().max(cover.len() * self.part.columns.len()), 0);
        self.gains.resize(self.gains.len().max(cover.len()), 0);
        self.near.resize(cover.table.all().len(), 0);
        self.found.resize(cover.table.all().len(), 0);
        while !cover.gaps.all.is_empty() && cover.work < until {
            self.step += 1;
            let place = cover.gaps.any(&mut self.rng);
            let gap = cover.gaps.all[place];
            self.list_near_moves(cover, &gap);
            if style == Style::Annealing {
                cover.work += 20 * self.moves.len() as u64;
                self.draw_move();
            }
            let best = self.choose(cover, &gap).or_else(|| {
                self.list_distant_moves(cover, &gap);
                self.choose(cover, &gap)
            });
            cover.work += 100 + std::mem::take(&mut self.mender.work);
            let score = best.map_or(0, |best| best.score);
            if score <= 0 && matches!(style, Style::Careful | Style::Bold) {
                cover.gaps.all[place].weight = gap.weight.saturating_add(1);
            }
            if score < 0 && !self.accepts_loss(style, -score) {
                continue;
            }
            let Some(row) = best.map(|best| best.row).or_else(|| self.force(cover, &gap)) else { continue };
            for &symbol in &self.best_changes {
                cover.set(row, symbol, &demand);
                self.changed_at[row * self.part.columns.len() + self.part.column_of(symbol)] = self.step;
            }
        }
    }

    fn accepts_loss(&mut self, style: Style, loss: i64) -> bool {
        match style {
            Style::Careful => false,
            Style::Bold | Style::Even => true,
            Style::Annealing => self.rng.f64() < libm::exp(-loss as f64 / ACCEPTING_TEMPERATURE),
        }
    }

    /// Keeps one of the moves, drawn by Boltzmann's weights.
    fn draw_move(&mut self) {
        let Some(best) = self.moves.iter().map(|candidate| candidate.score).max() else { return };
        let weight = |candidate: &Move| libm::exp((candidate.score - best) as f64 / DRAWING_TEMPERATURE);
        let mut left = self.rng.f64() * self.moves.iter().map(weight).sum::<f64>();
        let drawn = self.moves.iter().copied().find(|candidate| {
            left -= weight(candidate);
            left <= 0.0
        });
        self.moves.clear();
        self.moves.extend(drawn);
    }

    /// The rows that lack only one of the gap's symbols.
    fn list_near_moves(&mut self, cover: &mut Cover, gap: &Gap) {
        self.moves.clear();
        let tabu_from = self.step - TABU_STEPS - u64::from(self.rng.bool());
        for &symbol in gap.tuple.iter() {
            let column = self.part.column_of(symbol);
            cover.table.having(gap.tuple.iter().copied().filter(|&other| other != symbol), &mut self.near);
            for row in bits::members(&self.near) {
                self.gains[row] = 0;
            }
            let mut work = 0;
            for other in cover.gaps.with(symbol) {
                self.found.copy_from_slice(&self.near);
                for &needed in other.tuple.iter().filter(|&&needed| needed != symbol) {
                    bits::intersect(&mut self.found, cover.table.holders(needed));
                }
                for row in bits::members(&self.found) {
                    self.gains[row] += i64::from(other.weight);
                }
                work += 10 + 2 * self.near.len() as u64;
            }
            for row in bits::members(&self.near) {
                let last_changed = self.changed_at[row * self.part.columns.len() + column];
                if last_changed < tabu_from && !self.part.is_fixed(row, column) {
                    let gain = self.gains[row];
                    self.moves.push(Move { row, gain, score: gain - cover.losses[row][column], last_changed });
                }
                work += 5;
            }
            cover.work += work;
        }
    }

    fn list_distant_moves(&mut self, cover: &Cover, gap: &Gap) {
        self.moves.clear();
        for _ in 0..DISTANT_ROWS {
            let row = pick(&mut self.rng, cover.len());
            let columns = gap.tuple.iter().filter(|&&symbol| !bits::has(cover.table.holders(symbol), row));
            let loss: i64 = columns.map(|&symbol| cover.losses[row][self.part.column_of(symbol)]).sum();
            let gain = i64::from(gap.weight);
            self.moves.push(Move { row, gain, score: gain - loss, last_changed: 0 });
        }
    }

    /// The rules can only lower a move's score, so they are asked about the best moves first.
    fn choose(&mut self, cover: &Cover, gap: &Gap) -> Option<Move> {
        let mut best: Option<Move> = None;
        let rank = |candidate: &Move| (candidate.score, std::cmp::Reverse(candidate.last_changed));
        for _ in 0..MOST_MENDS {
            let Some(place) = (0..self.moves.len()).max_by_key(|&place| rank(&self.moves[place])) else { break };
            let mut candidate = self.moves.swap_remove(place);
            if best.is_some_and(|best| rank(&best) >= rank(&candidate)) {
                break;
            }
            let row = candidate.row;
            let part = self.part;
            let losses = &cover.losses[row];
            let worth = |column: usize| if part.is_fixed(row, column) { FIXED } else { losses[column] as u64 };
            if !self.mender.mend(&cover.table.rows[row], &gap.tuple, &worth, &mut self.rng, &mut self.changes) {
                continue;
            }
            candidate.score =
                candidate.gain - self.changes.iter().map(|&symbol| losses[part.column_of(symbol)]).sum::<i64>();
            if best.is_none_or(|best| rank(&best) < rank(&candidate)) {
                best = Some(candidate);
                std::mem::swap(&mut self.changes, &mut self.best_changes);
            }
        }
        best
    }

    /// Where propagation finds no way, the SAT solver does. Returns the row to change.
    fn force(&mut self, cover: &Cover, gap: &Gap) -> Option<usize> {
        let first = self.part.kept.len();
        let row = first + pick(&mut self.rng, (cover.len() - first).max(1));
        let old = cover.table.rows.get(row)?;
        let new = self.mender.row_with(&gap.tuple, old).ok()?;
        self.best_changes = new.into_iter().zip(old).filter(|(new, old)| new != *old).map(|(new, _)| new).collect();
        Some(row)
    }
}
