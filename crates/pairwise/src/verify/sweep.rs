//! Finds, for each pair of literals, the first set that has both.

use search::bits::{self, Matrix};

/// Fewer sets are quicker to go through than to ask whether another way is quicker.
const FEW_SETS: usize = 8;

/// Pairs of one literal with later ones, which a set is the first to have.
pub struct News<'a> {
    pub set: usize,
    pub lit: usize,
    /// The later literals, from the word `first_word` on.
    words: &'a [u64],
    first_word: usize,
}

impl News<'_> {
    pub fn count(&self) -> usize {
        bits::count(self.words)
    }

    pub fn others(&self) -> impl Iterator<Item = usize> {
        bits::members(self.words).map(|bit| 64 * self.first_word + bit)
    }
}

pub struct Sweep<'a> {
    sets: &'a [Vec<u64>],
    /// For each literal, the sets that have it, and the first word of those that is not empty.
    holders: Matrix,
    first_words: Vec<usize>,
}

impl<'a> Sweep<'a> {
    pub fn new(sets: &'a [Vec<u64>], literals: usize) -> Self {
        let holders = Matrix::columns_of(sets, literals);
        let first_word = |lit: usize| bits::members(holders.row(lit)).next().unwrap_or(0) / 64;
        Self { sets, first_words: (0..literals).map(first_word).collect(), holders }
    }

    /// Goes through all pairs. Given a literal `with`, only the sets that have it count, and only the literals after it.
    pub fn run(&self, with: Option<usize>, on_news: &mut dyn FnMut(News)) {
        let literals = self.holders.rows();
        let among = match with {
            Some(lit) => self.holders.row(lit).to_vec(),
            None => bits::collect(self.sets.len(), 0..self.sets.len()),
        };
        let is_held = |&lit: &usize| bits::meets(self.holders.row(lit), &among);
        let mut later = bits::collect(literals, (with.map_or(0, |lit| lit + 1)..literals).filter(is_held));
        for lit in bits::members(&later.clone()) {
            bits::remove(&mut later, lit);
            let mut own = among.clone();
            bits::intersect(&mut own, self.holders.row(lit));
            self.pair_up(lit, &own, later[lit / 64..].to_vec(), on_news);
        }
    }

    /// `own` are the literal's sets, and `unseen` its partners from its own word on.
    fn pair_up(&self, lit: usize, own: &[u64], mut unseen: Vec<u64>, on_news: &mut dyn FnMut(News)) {
        let first_word = lit / 64;
        let mut news = unseen.clone();
        let count = bits::count(own);
        for (done, set) in bits::members(own).enumerate() {
            // In a large suite, the few partners that remain are quicker to find by their own sets.
            if done >= FEW_SETS
                && done.is_power_of_two()
                && bits::count(&unseen) * own.len() <= (count - done) * unseen.len()
            {
                for other in bits::members(&unseen).map(|bit| 64 * first_word + bit) {
                    let start = self.first_words[other];
                    if let Some(set) = bits::common(&own[start..], &self.holders.row(other)[start..]).next() {
                        on_news(News {
                            set: 64 * start + set,
                            lit,
                            words: &[1 << (other % 64)],
                            first_word: other / 64,
                        });
                    }
                }
                return;
            }
            for ((unseen, new), word) in unseen.iter_mut().zip(&mut news).zip(&self.sets[set][first_word..]) {
                *new = word & *unseen;
                *unseen &= !word;
            }
            on_news(News { set, lit, words: &news, first_word });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pair_is_reported_once_with_its_first_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        let shares: Vec<f64> = (0..150).map(|_| rng.f64().powi(6)).collect();
        let sets: Vec<_> =
            (0..400).map(|_| bits::collect(150, (0..150).filter(|&lit| rng.f64() < shares[lit]))).collect();
        for with in [None, Some(0), Some(7), Some(70)] {
            let mut found = Vec::new();
            Sweep::new(&sets, 150).run(with, &mut |news| found.extend(news.others().map(|b| (news.lit, b, news.set))));
            found.sort_unstable();
            let mut expected = Vec::new();
            for a in with.map_or(0, |lit| lit + 1)..150 {
                for b in a + 1..150 {
                    let has_all = |set: &Vec<u64>| [a, b, with.unwrap_or(a)].iter().all(|&lit| bits::has(set, lit));
                    expected.extend(sets.iter().position(has_all).map(|set| (a, b, set)));
                }
            }
            assert_eq!(found, expected);
        }
    }
}
