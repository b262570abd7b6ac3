//! One stable sort for all callers that are not in a hot loop. Each use of a standard sort adds its own several
//! kilobytes to the solver's download.

pub trait SortByNumber<T> {
    /// Computes each key once.
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> i64);
}

impl<T> SortByNumber<T> for [T] {
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> i64) {
        let mut keys: Vec<(i64, usize)> = self.iter().map(key).zip(0..).collect();
        keys.sort_unstable();
        // Each cycle of the permutation is walked once, and its places are marked as settled.
        for start in 0..keys.len() {
            let mut place = start;
            loop {
                let source = std::mem::replace(&mut keys[place].1, place);
                if source == start || source == place {
                    break;
                }
                self.swap(place, source);
                place = source;
            }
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
