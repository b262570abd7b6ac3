//! The bound of Katona, and of Kleitman and Spencer: where every two of k features must be seen in all four
//! combinations, a suite needs the least N with C(N − 1, ⌈N/2⌉) ≥ k.

use crate::input::SortByNumber;
use crate::pairwise::space::tuples::Tuples;
use crate::search::{Lit, LitSet, Var, bits, opposites};

/// Takes such features greedily, those with the most partners first.
pub fn bound(required: &Tuples) -> usize {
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
    if count < 2 {
        return 0;
    }
    let mut size = 4;
    while choose(size - 1, size.div_ceil(2)) < count {
        size += 1;
    }
    size
}

fn choose(n: usize, k: usize) -> usize {
    (0..k).fold(1, |ways, taken| ways * (n - taken) / (taken + 1))
}
