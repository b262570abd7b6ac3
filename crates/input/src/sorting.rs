//! One stable sort for all callers that are not in a hot loop. Each use of a standard sort adds its own several
//! kilobytes to the solver's download.

use std::cmp::Ordering;

pub trait SortByNumber<T> {
    /// Computes each key once.
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> i64);
}

impl<T> SortByNumber<T> for [T] {
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> i64) {
        let sources = order_of_keys(self.iter().map(key).collect());
        permute(self, sources);
    }
}

/// For things whose order is no number.
pub fn sort_with<T>(items: &mut [T], compare: fn(&T, &T) -> Ordering) {
    let sources = order_by(items.len(), &|a, b| compare(&items[a], &items[b]));
    permute(items, sources);
}

#[inline(never)]
fn order_of_keys(keys: Vec<i64>) -> Vec<usize> {
    let mut keys: Vec<(i64, usize)> = keys.into_iter().zip(0..).collect();
    keys.sort_unstable();
    keys.into_iter().map(|(_, place)| place).collect()
}

#[inline(never)]
pub fn order_by(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    places
}

/// Each cycle of the permutation is walked once, and its places are marked as settled.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

/// An integer that orders as the float does.
pub fn float_key(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..60 {
            let mut ours: Vec<(f64, usize)> =
                (0..length).map(|place| (f64::from(rng.i8(-5..5)) / 2.0, place)).collect();
            let mut standard = ours.clone();
            ours.sort_by_number(|entry| float_key(entry.0));
            standard.sort_by(|a, b| a.0.total_cmp(&b.0));
            assert_eq!(ours, standard);
        }
    }
}
