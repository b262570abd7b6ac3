//! Many small counters, held as one bit set for each binary digit, so that a whole set of them is raised at once.

use super::bits;

pub struct Counters {
    words: usize,
    digits: Vec<Vec<u64>>,
    carries: Vec<u64>,
}

impl Counters {
    /// For the members of sets of so many words.
    pub fn new(words: usize) -> Self {
        Self { words, digits: Vec::new(), carries: vec![0; words] }
    }

    pub fn clear(&mut self) {
        for digit in &mut self.digits {
            digit.fill(0);
        }
    }

    pub fn raise(&mut self, set: &[u64], amount: u32) {
        for first in bits::members(&[amount.into()]) {
            if self.digits.len() < first {
                self.digits.resize(first, vec![0; self.words]);
            }
            if self.carry(set, first, u64::MAX) {
                self.digits.push(std::mem::replace(&mut self.carries, vec![0; self.words]));
            }
        }
    }

    /// By one. The members' counters must be above zero.
    pub fn lower(&mut self, set: &[u64]) {
        self.carry(set, 0, 0);
    }

    /// Returns whether some carry is left after the last digit.
    fn carry(&mut self, set: &[u64], first: usize, turned: u64) -> bool {
        self.carries.copy_from_slice(set);
        let mut any = set.iter().fold(0, |any, word| any | word);
        for digit in &mut self.digits[first..] {
            if any == 0 {
                break;
            }
            any = 0;
            for (word, carry) in digit.iter_mut().zip(&mut self.carries) {
                *word ^= *carry;
                *carry &= *word ^ turned;
                any |= *carry;
            }
        }
        any != 0
    }

    pub fn count(&self, member: usize) -> u64 {
        self.digits.iter().rev().fold(0, |count, digit| count << 1 | u64::from(bits::has(digit, member)))
    }

    /// Keeps the members with just this count.
    pub fn keep_equal(&self, set: &mut [u64], count: usize) {
        if (count as u64) >> self.digits.len() > 0 {
            set.fill(0);
        }
        for (place, digit) in self.digits.iter().enumerate() {
            if (count as u64) >> place & 1 == 1 { bits::intersect(set, digit) } else { bits::subtract(set, digit) }
        }
    }

    /// Keeps the members with the greatest count, and returns that.
    pub fn keep_greatest(&self, set: &mut [u64]) -> u64 {
        let mut greatest = 0;
        for (place, digit) in self.digits.iter().enumerate().rev() {
            if set.iter().zip(digit).fold(0, |any, (a, b)| any | a & b) != 0 {
                bits::intersect(set, digit);
                greatest |= 1 << place;
            }
        }
        greatest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_count_like_numbers() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut counters, mut counts) = (Counters::new(2), [0u64; 100]);
        for step in 0..200 {
            let lowers = step % 3 == 2;
            let set = bits::collect(100, (0..100).filter(|&member| rng.bool() && (!lowers || counts[member] > 0)));
            if lowers {
                counters.lower(&set)
            } else {
                counters.raise(&set, step % 7)
            }
            for member in bits::members(&set) {
                counts[member] = if lowers { counts[member] - 1 } else { counts[member] + u64::from(step % 7) };
            }
            let with = |count| bits::collect(100, bits::members(&set).filter(|&member| counts[member] == count));
            let (mut greatest, mut equal) = (set.clone(), set.clone());
            let most = counters.keep_greatest(&mut greatest);
            counters.keep_equal(&mut equal, 2);
            assert_eq!(Some(most), bits::members(&set).map(|member| counts[member]).max());
            assert_eq!((greatest, equal), (with(most), with(2)));
            assert_eq!(counters.count(5), counts[5]);
        }
    }
}
