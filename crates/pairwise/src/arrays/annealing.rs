//! Simulated annealing of a small table, in which each cell in turn is drawn anew.

use fastrand::Rng;

use super::shape::Array;

/// A choice is this many times as likely for each thing more that it covers. The first is a warm search, and the last a cold one.
const GREEDS: [f64; 4] = [5.0, 9.0, 18.0, 60.0];
/// Through all cells, at each of those. A run has up to so many doublings more.
const FEWEST_SWEEPS: usize = 4;
const DOUBLINGS: u32 = 5;
/// A choice that is so far behind the best is as good as never drawn.
const HOPELESS: f64 = 20.0;

pub trait Annealed {
    /// What is left to cover.
    fn missing(&self) -> usize;
    fn rows(&self) -> &Array;
    /// Returns the work.
    fn redraw(&mut self, row: usize, column: usize, greed: f64, rng: &mut Rng) -> u64;
}

pub struct Best {
    pub rows: Array,
    pub missing: usize,
}

/// Many short runs find more than one long one.
pub fn anneal(table: &mut dyn Annealed, work: u64, rng: &mut Rng) -> Best {
    let mut best = Best { rows: table.rows().clone(), missing: table.missing() };
    let [rows, columns] = [best.rows.len(), best.rows[0].len()];
    let mut done = 0;
    for run in 0.. {
        let sweeps = FEWEST_SWEEPS << rng.u32(..=(1 + run as u32).min(DOUBLINGS));
        let cooling = GREEDS.into_iter().flat_map(|greed| std::iter::repeat_n(greed, sweeps));
        // The last sweep is at random.
        for greed in cooling.chain([1.0]) {
            for cell in 0..rows * columns {
                if done >= work || best.missing == 0 {
                    return best;
                }
                done += table.redraw(cell / columns, cell % columns, greed, rng);
                if table.missing() < best.missing {
                    best = Best { rows: table.rows().clone(), missing: table.missing() };
                }
            }
        }
    }
    best
}

/// A place in `gains`, which are used up.
pub fn draw(gains: &mut [f64], greed: f64, rng: &mut Rng) -> usize {
    let best = gains.iter().copied().fold(0.0, f64::max);
    let mut total = 0.0;
    for gain in gains.iter_mut() {
        total += (0..(best - *gain).min(HOPELESS) as u32).fold(1.0, |chance, _| chance / greed);
        *gain = total;
    }
    let drawn = rng.f64() * total;
    gains.partition_point(|&sum| sum < drawn)
}
