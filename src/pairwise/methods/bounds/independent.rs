//! The bound of Katona, and of Kleitman and Spencer: where every two of k features must be seen in all four
//! combinations, a suite needs the least N with C(N − 1, ⌈N/2⌉) ≥ k.

use crate::input::SortByNumber;
use crate::pairwise::space::tuples::Tuples;
use crate::search::{bits, opposites};

pub fn bound(required: &Tuples) -> usize {
    let positives = bits::collect(required.literals, (1..required.literals).step_by(2));
    let independent_of = |lit: usize| -> Vec<u64> {
        let both = required.partners(lit).iter().zip(required.partners(lit ^ 1)).map(|(on, off)| on & off);
        both.zip(&positives).map(|(both, positive)| both & opposites(both) & positive).collect()
    };
    let mut order: Vec<usize> = bits::members(&positives).collect();
    order.sort_by_number(|&lit| -(bits::count(&independent_of(lit)) as i64));
    let (mut candidates, mut count) = (positives.clone(), 0);
    for lit in order {
        if bits::has(&candidates, lit) {
            bits::intersect(&mut candidates, &independent_of(lit));
            count += 1;
        }
    }
    if count < 2 { 0 } else { (4..).find(|&size| choose(size - 1, size.div_ceil(2)) >= count).unwrap_or(0) }
}

fn choose(n: usize, k: usize) -> usize {
    (0..k).fold(1, |ways, taken| ways * (n - taken) / (taken + 1))
}
