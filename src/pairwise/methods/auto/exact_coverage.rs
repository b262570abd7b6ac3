//! The most weight that a number of products can cover, by branch and bound over all products of a small model.

use crate::input::SortByNumber;
use crate::pairwise::methods::Run;
use crate::pairwise::space::weights::Weights;
use crate::search::bits::{self, Matrix};
use crate::search::{Assignment, Control, stack};

const MOST_PRODUCTS: usize = 20_000;
const MOST_PAIRS: usize = 20_000;

/// Every product with the pairs that it covers.
pub struct Catalogue {
    products: Vec<Assignment>,
    pairs_of: Matrix,
    holders: Matrix,
    pairs: usize,
    /// For each byte of a set of pairs, the weight of each of its values.
    byte_weights: Vec<[i64; 256]>,
    constant: i64,
}

impl Catalogue {
    /// `None` for a model that is too large.
    pub fn of(run: &Run, weights: &Weights) -> Option<Self> {
        let mut pairs: Vec<_> = weights.pairs().take(MOST_PAIRS + 1).collect();
        let products = run.space.enumerate(if pairs.len() > MOST_PAIRS { 0 } else { MOST_PRODUCTS }, run.control)?;
        let mut rows = Matrix::new(0, weights.literals);
        products.iter().for_each(|product| rows.push(&run.space.visible(product)));
        let by_literal = rows.transposed(weights.literals);
        pairs.sort_by_number(|&(a, b, _)| bits::count_common(by_literal.row(a), by_literal.row(b)) as i64);
        let mut holders = Matrix::new(0, products.len());
        for &(a, b, _) in &pairs {
            holders.push(&by_literal.row(a).iter().zip(by_literal.row(b)).map(|(a, b)| a & b).collect::<Vec<_>>());
        }
        let weight = |pair: usize| pairs.get(pair).map_or(0, |pair| pair.2);
        let table = |byte: usize| {
            std::array::from_fn(|value| bits::members(&[value as u64]).map(|bit| weight(8 * byte + bit)).sum())
        };
        let byte_weights = (0..8 * bits::words_for(pairs.len())).map(table).collect();
        Some(Self {
            pairs_of: holders.transposed(products.len()),
            products,
            holders,
            pairs: pairs.len(),
            byte_weights,
            constant: weights.constant,
        })
    }

    fn weight(&self, a: &[u64], b: &[u64]) -> i64 {
        let words = a
            .iter()
            .zip(b)
            .map(|(a, b)| a & b)
            .zip(self.byte_weights.as_chunks::<8>().0)
            .filter(|(word, _)| *word != 0);
        words
            .map(|(word, tables)| {
                tables.iter().zip(word.to_le_bytes()).map(|(table, byte)| table[byte as usize]).sum::<i64>()
            })
            .sum()
    }

    /// Looks for `size` products that cover more than `known`. Returns the best such, and whether the search ended.
    pub fn improve(&self, size: usize, known: i64, control: Control) -> (Option<(i64, Vec<Assignment>)>, bool) {
        let mut search =
            Search { catalogue: self, best: known, best_products: Vec::new(), chosen: Vec::new(), control };
        let allowed = (0..self.products.len()).map(|product| (i64::MAX, product)).collect();
        let finished = search.extend(&bits::collect(self.pairs, 0..self.pairs), self.constant, allowed, size);
        let products = search.best_products.iter().map(|&product| self.products[product].clone()).collect();
        ((search.best > known).then_some((search.best, products)), finished)
    }
}

/// Gains overlap, so their sum can be hundreds of times the weight of all pairs.
fn plus_gains(covered: i64, allowed: &[(i64, usize)], count: usize) -> i64 {
    allowed.iter().take(count).fold(covered, |sum, entry| sum.saturating_add(entry.0))
}

struct Search<'a> {
    catalogue: &'a Catalogue,
    best: i64,
    best_products: Vec<usize>,
    chosen: Vec<usize>,
    control: Control<'a>,
}

impl Search<'_> {
    /// `allowed` holds each product with an upper bound on its gain.
    fn extend(&mut self, open: &[u64], covered: i64, mut allowed: Vec<(i64, usize)>, room: usize) -> bool {
        let catalogue = self.catalogue;
        if covered > self.best {
            (self.best, self.best_products) = (covered, self.chosen.clone());
        }
        let level = stack::descend();
        if room == 0 || level.is_none() || self.control.expired() {
            return room == 0;
        }
        let least_useful = if room == 1 { self.best - covered } else { 0 };
        allowed.retain_mut(|(gain, product)| {
            *gain > least_useful && {
                *gain = catalogue.weight(open, catalogue.pairs_of.row(*product));
                *gain > least_useful
            }
        });
        allowed.sort_unstable_by_key(|&(gain, product)| (-gain, product));
        let mut permitted = bits::collect(catalogue.products.len(), allowed.iter().map(|entry| entry.1));
        // Either one of the scarcest pair's products is in the suite, or that pair stays uncovered.
        while plus_gains(covered, &allowed, room) > self.best {
            let (scarcest, reachable) =
                if room > 1 { self.survey(open, &permitted, room) } else { (None, i64::MAX / 2) };
            if covered + reachable <= self.best {
                break;
            }
            while let Some(place) =
                allowed.iter().position(|entry| scarcest.is_none_or(|pair| catalogue.holders.has(pair, entry.1)))
            {
                let (gain, product) = allowed.remove(place);
                bits::remove(&mut permitted, product);
                if plus_gains(covered + gain, &allowed, room - 1) <= self.best {
                    continue;
                }
                let mut rest = open.to_vec();
                bits::subtract(&mut rest, catalogue.pairs_of.row(product));
                self.chosen.push(product);
                let finished = self.extend(&rest, covered + gain, allowed.clone(), room - 1);
                self.chosen.pop();
                if !finished {
                    return false;
                }
            }
        }
        true
    }

    /// The open pair with the fewest permitted products, and a bound on what `room` of them can still cover.
    /// Of pairs that share no product, at most `room` can be covered.
    fn survey(&self, open: &[u64], permitted: &[u64], room: usize) -> (Option<usize>, i64) {
        let catalogue = self.catalogue;
        let (mut scarcest, mut reachable, mut apart, mut unused) = (None, 0, Vec::new(), permitted.to_vec());
        for pair in bits::members(open) {
            let count = bits::count_common(catalogue.holders.row(pair), permitted);
            if count > 0 {
                let weight = catalogue.byte_weights[pair / 8][1 << (pair % 8)];
                scarcest = Some(scarcest.map_or((count, pair), |least: (usize, usize)| least.min((count, pair))));
                if bits::count_common(catalogue.holders.row(pair), &unused) == count {
                    bits::subtract(&mut unused, catalogue.holders.row(pair));
                    apart.push(weight);
                } else {
                    reachable += weight;
                }
            }
        }
        apart.sort_unstable();
        (scarcest.map(|least| least.1), reachable + apart.iter().rev().take(room).sum::<i64>())
    }
}
