//! Boolean variables, their literals, and sets of literals.

use std::ops::Not;

use super::bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

/// A variable with a value. A variable's two literals have neighbouring indices, the negative one first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Var {
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The first `count` variables.
    #[inline]
    pub fn below(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self::new)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn lit(self, on: bool) -> Lit {
        Lit(2 * self.0 + u32::from(on))
    }

    #[inline]
    pub fn positive(self) -> Lit {
        self.lit(true)
    }

    #[inline]
    pub fn negative(self) -> Lit {
        self.lit(false)
    }
}

impl Lit {
    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// The first `count` literals.
    #[inline]
    pub fn below(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self::from_index)
    }

    /// The literal's place in tables and bit sets.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 / 2)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    /// The literal that says that this one has the given value.
    #[inline]
    pub fn being(self, value: bool) -> Self {
        if value { self } else { !self }
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A full solution, as the set of its true literals.
pub type Assignment = Vec<u64>;

pub fn assignment(variables: usize, value: impl Fn(Var) -> bool) -> Assignment {
    bits::collect(2 * variables, Var::below(variables).map(|var| var.lit(value(var)).index()))
}

/// Words as a set of literals. They stay plain slices, so that `bits` combines them and matrices hold them as rows.
pub trait LitSet {
    fn has(&self, lit: Lit) -> bool;
    fn include(&mut self, lit: Lit);
    fn exclude(&mut self, lit: Lit);
    fn lits(&self) -> impl Iterator<Item = Lit>;

    /// Puts each literal in the place of its opposite.
    fn apply(&mut self, changes: &[Lit]) {
        for &lit in changes {
            self.exclude(!lit);
            self.include(lit);
        }
    }
}

impl LitSet for [u64] {
    #[inline]
    fn has(&self, lit: Lit) -> bool {
        bits::has(self, lit.index())
    }

    #[inline]
    fn include(&mut self, lit: Lit) {
        bits::insert(self, lit.index());
    }

    #[inline]
    fn exclude(&mut self, lit: Lit) {
        bits::remove(self, lit.index());
    }

    #[inline]
    fn lits(&self) -> impl Iterator<Item = Lit> {
        bits::members(self).map(Lit::from_index)
    }
}

/// The opposite of every literal in one word of a set.
#[inline]
pub fn opposites(word: u64) -> u64 {
    const NEGATIVE: u64 = 0x5555_5555_5555_5555;
    (word & NEGATIVE) << 1 | (word >> 1) & NEGATIVE
}
