//! Bit sets as plain word slices, so that rows of a matrix and lone sets share one set of loops.

pub fn words_for(bits: usize) -> usize {
    bits.div_ceil(64)
}

pub fn empty(bits: usize) -> Vec<u64> {
    vec![0; words_for(bits)]
}

pub fn collect(bits: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = empty(bits);
    for member in members {
        insert(&mut set, member);
    }
    set
}

/// Quicker than `collect` where it is hard to guess which bits are members.
#[inline]
pub fn from_fn(bits: usize, is_member: impl Fn(usize) -> bool) -> Vec<u64> {
    let word = |first: usize| {
        (first..bits.min(first + 64)).fold(0, |word, bit| word | u64::from(is_member(bit)) << (bit % 64))
    };
    (0..bits).step_by(64).map(word).collect()
}

#[inline]
pub fn has(set: &[u64], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 == 1
}

#[inline]
pub fn insert(set: &mut [u64], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

#[inline]
pub fn remove(set: &mut [u64], bit: usize) {
    set[bit / 64] &= !(1 << (bit % 64));
}

#[inline]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline]
pub fn is_empty(set: &[u64]) -> bool {
    set.iter().all(|&word| word == 0)
}

#[inline]
pub fn meets(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

#[inline]
pub fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
}

#[inline]
pub fn unite(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word |= other;
    }
}

#[inline]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= other;
    }
}

#[inline]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= !other;
    }
}

#[inline]
pub fn count_common(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// The positions of the ones in a run of words.
#[inline]
pub fn positions(mut words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    let mut word = 0u64;
    let mut end = 0;
    std::iter::from_fn(move || {
        while word == 0 {
            word = words.next()?;
            end += 64;
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(end - 64 + bit)
    })
}

#[inline]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> + '_ {
    positions(set.iter().copied())
}

pub fn random_member(set: &[u64], rng: &mut fastrand::Rng) -> Option<usize> {
    let mut skipped = super::pick(rng, count(set).max(1));
    for (place, word) in set.iter().enumerate() {
        match skipped.checked_sub(word.count_ones() as usize) {
            Some(rest) => skipped = rest,
            None => return members(&[*word]).nth(skipped).map(|bit| 64 * place + bit),
        }
    }
    None
}

#[inline]
pub fn common<'a>(a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = usize> + 'a {
    positions(a.iter().zip(b).map(|(a, b)| a & b))
}

#[inline]
pub fn difference<'a>(a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = usize> + 'a {
    positions(a.iter().zip(b).map(|(a, b)| a & !b))
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    rows: usize,
    width: usize,
    words: Vec<u64>,
}

impl Matrix {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows, width: words_for(columns), words: vec![0; rows * words_for(columns)] }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    pub fn push(&mut self, row: &[u64]) {
        self.words.extend_from_slice(&row[..self.width]);
        self.rows += 1;
    }

    #[inline]
    pub fn has(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + column / 64] >> (column % 64) & 1 == 1
    }

    #[inline]
    pub fn put(&mut self, row: usize, column: usize, on: bool) {
        let word = &mut self.words[row * self.width + column / 64];
        *word = *word & !(1 << (column % 64)) | u64::from(on) << (column % 64);
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    pub fn transposed(&self, columns: usize) -> Self {
        Self::gathered(&(0..self.rows).map(|row| self.row(row)).collect::<Vec<_>>(), columns)
    }

    /// For each of the first `columns` bits, the sets that have it.
    pub fn columns_of(sets: &[Vec<u64>], columns: usize) -> Self {
        Self::gathered(&sets.iter().map(Vec::as_slice).collect::<Vec<_>>(), columns)
    }

    fn gathered(rows: &[&[u64]], columns: usize) -> Self {
        let mut result = Self::new(columns, rows.len());
        for top in (0..rows.len()).step_by(64) {
            for word in 0..words_for(columns) {
                let source = |row: usize| rows.get(top + row).map_or(0, |row| row[word]);
                let block = transposed_block(std::array::from_fn(source));
                for (column, bits) in (word * 64..columns).zip(block) {
                    result.row_mut(column)[top / 64] = bits;
                }
            }
        }
        result
    }
}

/// Swaps ever smaller off-diagonal blocks.
fn transposed_block(mut block: [u64; 64]) -> [u64; 64] {
    let mut low = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        low ^= low << size;
        for row in (0..64).filter(|row| row & size == 0) {
            let swapped = (block[row] >> size ^ block[row + size]) & low;
            block[row] ^= swapped << size;
            block[row + size] ^= swapped;
        }
    }
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transposing_mirrors_every_bit() {
        let mut rng = fastrand::Rng::with_seed(1);
        let cells = || (0..70).flat_map(|row| (0..131).map(move |column| (row, column)));
        let mut matrix = Matrix::new(70, 131);
        for (row, column) in cells() {
            matrix.put(row, column, rng.bool());
        }
        let mirrored = matrix.transposed(131);
        assert!(cells().all(|(row, column)| matrix.has(row, column) == mirrored.has(column, row)));
    }
}
