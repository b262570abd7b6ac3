//! A bound from features of which every two must be seen in all four combinations.

use crate::input::SortByNumber;
use crate::pairwise::methods::Run;
use crate::pairwise::space::tuples::Tuples;
use crate::search::{Lit, LitSet, Var, bits, opposites, rows_for_independent};

pub fn raise(run: &Run) {
    let count = count(run.required);
    run.board.write().independent = count;
    run.raise_bound(rows_for_independent(count));
}

/// Takes such features greedily, those with the most partners first.
fn count(required: &Tuples) -> usize {
    let mut order: Vec<Lit> = Var::below(required.literals / 2).map(Var::positive).collect();
    let positives = bits::collect(required.literals, order.iter().map(|lit| lit.index()));
    let independent_of = |lit: Lit| -> Vec<u64> {
        let both = required.partners(lit).iter().zip(required.partners(!lit)).map(|(on, off)| on & off);
        both.zip(&positives).map(|(both, positive)| both & opposites(both) & positive).collect()
    };
    order.sort_by_number(|&lit| -(bits::count(&independent_of(lit)) as i64));
    let mut candidates = positives.clone();
    let mut count = 0;
    for lit in order {
        if candidates.has(lit) {
            bits::intersect(&mut candidates, &independent_of(lit));
            count += 1;
        }
    }
    count
}
