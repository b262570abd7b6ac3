//! Tracks which tuples a changing suite covers once or not at all, and prices changes to it.
//!
//! Invariant: between calls, `never` and `once` hold exactly the required tuples in view that no product, and one product,
//! covers.

use std::cmp::Reverse;

use fastrand::Rng;

use super::needs::Needs;
use crate::space::Space;
use crate::space::tuples::{Prefix, Tuple, Tuples, holding};
use search::bits::{self, Matrix};
use search::{Assignment, Lit, LitSet, Var, pick};

/// Weights are halved after this many were raised, before they slow the scoring.
const FADE_AFTER: usize = 50_000;
/// What a tuple gains each time.
const STRESS: u32 = 3;
/// A list of uncovered tuples as short as this is cleared of stale entries at every step, so that its length is exact.
const SHORT_LIST: usize = 64;
/// Fewer products are quicker to go through than to ask whether another way is quicker.
const FEW_HOLDERS: usize = 8;

/// A tuple's weight beyond 1, seen from one of its literals.
#[derive(Clone, Copy)]
struct Stress {
    others: [Lit; 2],
    weight: u32,
}

pub struct Tally<'a> {
    space: &'a Space,
    required: &'a Tuples,
    products: Vec<Assignment>,
    pub needs: Needs,
    /// For each literal, the products that have it.
    holders: Matrix,
    never: Tuples,
    once: Tuples,
    /// All uncovered tuples, and perhaps some that have been covered since.
    uncovered: Vec<Tuple>,
    stresses: Vec<Vec<Stress>>,
    stressed: usize,
    /// Scratch rows.
    seen: [Vec<u64>; 2],
    scratch: Vec<u64>,
    changes_in_view: Vec<Lit>,
    /// The literals whose tuples count.
    in_view: Vec<u64>,
}

impl<'a> Tally<'a> {
    pub fn new(space: &'a Space, required: &'a Tuples) -> Self {
        let row = bits::empty(space.literals());
        Self {
            space,
            required,
            products: Vec::new(),
            needs: Needs::default(),
            holders: Matrix::default(),
            never: required.emptied(),
            once: required.emptied(),
            uncovered: Vec::new(),
            stresses: vec![Vec::new(); space.literals()],
            stressed: 0,
            seen: [row.clone(), row.clone()],
            scratch: row.clone(),
            changes_in_view: Vec::new(),
            in_view: row,
        }
    }

    pub fn len(&self) -> usize {
        self.products.len()
    }

    pub fn products(&self) -> &[Assignment] {
        &self.products
    }

    /// Starts over with all literals in view. Weights carry over.
    pub fn load(&mut self, suite: &[Assignment]) {
        self.products = suite.to_vec();
        self.holders = self.space.holders(suite);
        self.look_at(None);
    }

    /// From now on, only the tuples of these literals count. `None` stands for all.
    pub fn look_at(&mut self, literals: Option<Vec<u64>>) {
        let count = self.space.literals();
        self.in_view = literals.unwrap_or_else(|| bits::collect(count, 0..count));
        self.needs = Needs::new(self.len(), self.space.tracked);
        self.never.words_mut().fill(0);
        self.once.words_mut().fill(0);
        let in_view = self.in_view.clone();
        for prefix in in_view.lits().flat_map(|lit| self.required.prefixes_within(lit, &in_view)) {
            self.count_holders(prefix, &in_view);
            let [any, twice] = &self.seen;
            for (place, required) in self.required.row(prefix).iter().enumerate() {
                let counted = required & in_view[place];
                self.never.row_mut(prefix)[place] = counted & !any[place];
                self.once.row_mut(prefix)[place] = counted & any[place] & !twice[place];
            }
        }
        self.uncovered = self.never.iter().collect();
        for tuple in self.once.iter() {
            let owner = holder(&self.holders, tuple, None);
            self.needs.shift(owner, tuple, 1);
        }
    }

    /// Fills `seen` with the literals that occur with the prefix in at least one product, and in at least two.
    /// It is exact for the required literals among `wanted`.
    fn count_holders(&mut self, [a, b]: Prefix, wanted: &[u64]) {
        let [any, twice] = &mut self.seen;
        let holders = &self.holders;
        let required = self.required.row([a, b]);
        let with_a = holders.row(a.index());
        let with_b = holders.row(b.index());
        any.fill(0);
        twice.fill(0);
        let mut left = bits::count_common(with_a, with_b);
        for (done, product) in (1usize..).zip(bits::common(with_a, with_b)) {
            for ((any, twice), word) in any.iter_mut().zip(twice.iter_mut()).zip(&self.products[product]) {
                *twice |= *any & word;
                *any |= word;
            }
            left -= 1;
            if done < FEW_HOLDERS || !done.is_power_of_two() {
                continue;
            }
            // In a large suite, the few rare literals that remain are quicker to count by their own holders.
            let unsure = || {
                required.iter().zip(wanted).zip(&*twice).map(|((required, wanted), twice)| required & wanted & !twice)
            };
            let count: usize = unsure().map(|word| word.count_ones() as usize).sum();
            if count * with_a.len() <= left.min(4 * done) * any.len() {
                for other in bits::positions(unsure()).collect::<Vec<_>>() {
                    let shared = with_a.iter().zip(with_b).zip(holders.row(other)).map(|((a, b), other)| a & b & other);
                    let mut products = bits::positions(shared);
                    if products.next().is_some() {
                        bits::insert(any, other);
                    }
                    if products.next().is_some() {
                        bits::insert(twice, other);
                    }
                }
                return;
            }
        }
    }

    /// Brings up to date the tuples of `lit` with the literals in `scratch`, after `product` has changed.
    fn refresh(&mut self, lit: Lit, product: usize) {
        let others = std::mem::take(&mut self.scratch);
        for prefix in self.required.prefixes_within(lit, &others) {
            if !bits::meets(self.required.row(prefix), &others) {
                continue;
            }
            self.count_holders(prefix, &others);
            for (place, &required) in self.required.row(prefix).iter().enumerate() {
                let any = self.seen[0][place];
                let twice = self.seen[1][place];
                let never = required & !any;
                let once = required & any & !twice;
                let changed = (never ^ self.never.row(prefix)[place]) | (once ^ self.once.row(prefix)[place]);
                for bit in bits::members(&[changed & others[place]]) {
                    let tuple = [prefix[0], prefix[1], Lit::from_index(64 * place + bit)];
                    let is_uncovered = never >> bit & 1 == 1;
                    let is_once = once >> bit & 1 == 1;
                    if is_once != self.once.has(tuple) {
                        let owner = if is_uncovered {
                            product
                        } else {
                            holder(&self.holders, tuple, (!is_once).then_some(product))
                        };
                        self.needs.shift(owner, tuple, if is_once { 1 } else { -1 });
                        self.once.put(tuple, is_once);
                    }
                    if is_uncovered != self.never.has(tuple) {
                        self.never.put(tuple, is_uncovered);
                        if is_uncovered {
                            self.uncovered.push(tuple);
                        }
                    }
                }
            }
        }
        self.scratch = others;
    }

    fn copy_to_scratch(&mut self, product: usize) {
        let words = self.products[product].iter().zip(&self.in_view).map(|(word, mask)| word & mask);
        for (scratch, word) in self.scratch.iter_mut().zip(words) {
            *scratch = word;
        }
    }

    #[inline]
    fn sees(&self, lit: Lit) -> bool {
        self.space.tracks(lit) && self.in_view.has(lit)
    }

    pub fn change(&mut self, product: usize, changes: &[Lit]) {
        self.copy_to_scratch(product);
        self.products[product].apply(changes);
        for &lit in changes.iter().filter(|&&lit| self.space.tracks(lit)) {
            self.holders.put(lit.index(), product, true);
            self.holders.put((!lit).index(), product, false);
            if self.in_view.has(lit) {
                self.scratch.include(lit);
            }
        }
        for &lit in changes {
            if self.sees(lit) {
                self.refresh(lit, product);
                self.refresh(!lit, product);
            }
        }
    }

    /// Drops a product that alone covers the fewest tuples, sparing those before `first`. All literals must be in view.
    pub fn drop_least_needed(&mut self, first: usize, rng: &mut Rng) {
        let start = first + pick(rng, self.len() - first);
        let last = self.len() - 1;
        let product =
            (start..=last).chain(first..start).min_by_key(|&product| self.needs.total(product)).unwrap_or(start);
        self.copy_to_scratch(product);
        let lits: Vec<Lit> = self.scratch.lits().collect();
        for lit in lits.iter() {
            self.holders.put(lit.index(), product, false);
        }
        for &lit in &lits {
            self.refresh(lit, product);
            // Its tuples with the literals that follow are now done in both orders.
            self.scratch.exclude(lit);
        }
        for lit in 0..self.space.literals() {
            self.holders.put(lit, product, self.holders.has(lit, last));
            self.holders.put(lit, last, false);
        }
        self.products.swap_remove(product);
        self.needs.swap_remove(product);
    }

    pub fn uncovered_at_most(&self, count: usize) -> bool {
        self.uncovered.len() <= count
    }

    /// `None` once the suite is complete.
    pub fn random_uncovered(&mut self, rng: &mut Rng) -> Option<Tuple> {
        if self.uncovered.len() <= SHORT_LIST {
            self.uncovered.retain(|&tuple| self.never.has(tuple));
        }
        while !self.uncovered.is_empty() {
            let place = pick(rng, self.uncovered.len());
            if self.never.has(self.uncovered[place]) {
                return Some(self.uncovered[place]);
            }
            self.uncovered.swap_remove(place);
        }
        None
    }

    /// The weight of the tuples in `tuples` that `lit` forms with `scratch`.
    #[inline]
    fn weight(&self, tuples: &Tuples, lit: Lit) -> i64 {
        let mass = tuples.mass(lit, &self.scratch) >> usize::from(tuples.triples) as u32;
        if mass == 0 && !tuples.triples {
            return 0;
        }
        let present = |stress: &&Stress| {
            let [b, c] = stress.others;
            tuples.has([lit, b, c]) & self.scratch.has(b) & self.scratch.has(c)
        };
        mass as i64
            + self.stresses[lit.index()].iter().filter(present).map(|stress| i64::from(stress.weight)).sum::<i64>()
    }

    /// The weight that changes to a product would cover less what they would uncover, if that is above `least`.
    pub fn score_above(&mut self, least: i64, product: usize, changes: &[Lit]) -> Option<i64> {
        let mut in_view = std::mem::take(&mut self.changes_in_view);
        in_view.clear();
        in_view.extend(changes.iter().filter(|&&lit| self.sees(lit)));
        let score = self.score_in_view(least, product, &in_view);
        self.changes_in_view = in_view;
        score
    }

    fn score_in_view(&mut self, least: i64, product: usize, changes: &[Lit]) -> Option<i64> {
        let mut score = 0;
        self.copy_to_scratch(product);
        for &lit in changes {
            self.scratch.exclude(!lit);
        }
        for &lit in changes {
            self.scratch.include(lit);
            score += self.weight(&self.never, lit);
        }
        self.copy_to_scratch(product);
        for &lit in changes {
            if score <= least {
                return None;
            }
            score -= self.weight(&self.once, !lit);
            self.scratch.exclude(!lit);
        }
        (score > least).then_some(score)
    }

    /// The tuples that weigh most, the heaviest first.
    pub fn heaviest(&self, most: usize) -> Vec<Tuple> {
        let mut weighted = Vec::new();
        for (lit, stresses) in Lit::below(self.stresses.len()).zip(&self.stresses) {
            for &Stress { others: [b, c], weight } in stresses {
                if [lit, b, c].is_sorted() {
                    weighted.push((weight, [lit, b, c]));
                }
            }
        }
        weighted.sort_by_cached_key(|&(weight, _)| Reverse(weight));
        weighted.into_iter().take(most).map(|(_, tuple)| tuple).collect()
    }

    /// All tracked variables, those whose tuples weigh most first.
    pub fn by_trouble(&self) -> Vec<Var> {
        let weight = |lit: Lit| self.stresses[lit.index()].iter().map(|stress| i64::from(stress.weight)).sum::<i64>();
        let weights: Vec<i64> =
            Var::below(self.space.tracked).map(|var| weight(var.positive()) + weight(var.negative())).collect();
        let mut order: Vec<Var> = Var::below(self.space.tracked).collect();
        order.sort_by_cached_key(|var| -weights[var.index()]);
        order
    }

    /// Makes a tuple weigh more.
    pub fn stress(&mut self, mut tuple: Tuple) {
        if self.required.triples {
            tuple.sort_unstable();
        }
        let [a, b, c] = tuple;
        let views =
            if self.required.triples { [[a, b, c], [b, a, c], [c, a, b]] } else { [[a, a, c], [a, a, c], [c, c, a]] };
        for (place, [lit, others @ ..]) in views.into_iter().enumerate() {
            if place == 0 || lit != views[place - 1][0] {
                match self.stresses[lit.index()].iter_mut().find(|stress| stress.others == others) {
                    Some(stress) => stress.weight += STRESS,
                    None => self.stresses[lit.index()].push(Stress { others, weight: STRESS }),
                }
            }
        }
        self.stressed += 1;
        if self.stressed > FADE_AFTER {
            self.stressed = 0;
            for stresses in &mut self.stresses {
                for stress in stresses.iter_mut() {
                    stress.weight /= 2;
                }
                stresses.retain(|stress| stress.weight > 0);
            }
        }
    }
}

/// The first product that covers a tuple, leaving one aside.
fn holder(holders: &Matrix, tuple: Tuple, aside: Option<usize>) -> usize {
    holding(holders, tuple).find(|&product| Some(product) != aside).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::tuples::covers;
    use crate::{Options, Problem};
    use model::{Model, Relation};
    use search::Control;

    #[test]
    fn a_narrow_view_counts_its_own_tuples_and_a_wide_one_all_again() {
        let mut model = Model::default();
        model.add("root", None, Relation::Mandatory).unwrap();
        for child in 0..7 {
            model.add(&format!("c{child}"), Some(0), Relation::Optional).unwrap();
        }
        let control = Control::for_test(1);
        let space = Space::of(&Problem::of(model, &Options::default()).unwrap(), control).unwrap().unwrap();
        let mut walker = space.walker(control);
        let mut rng = Rng::with_seed(1);
        for strength in [2, 3] {
            let mut required = Tuples::new(strength, space.literals());
            for product in space.enumerate(1000, control).unwrap() {
                required.put_product(&space.visible(&product), true);
            }
            let suite: Vec<Assignment> = (0..4).map(|_| space.random_solution(&mut walker)).collect();
            let mut tally = Tally::new(&space, &required);
            tally.load(&suite);
            for width in [3, 5, 2, space.tracked] {
                tally.look_at(Some(bits::collect(space.literals(), 0..2 * width)));
                for _ in 0..20 {
                    let product = pick(&mut rng, suite.len());
                    let other = space.random_solution(&mut walker);
                    let changes = bits::difference(&other, &tally.products[product]).map(Lit::from_index);
                    tally.change(product, &changes.collect::<Vec<_>>());
                    for tuple in required.iter() {
                        let is_in_view = tuple.iter().all(|lit| lit.var().index() < width);
                        let holders = tally.products.iter().filter(|product| covers(product, tuple)).count();
                        assert_eq!(tally.never.has(tuple), is_in_view && holders == 0);
                        assert_eq!(tally.once.has(tuple), is_in_view && holders == 1);
                    }
                }
            }
        }
    }
}
