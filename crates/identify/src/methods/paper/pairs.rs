//! What the search asks about the pairs of items that are still open. The two approaches differ only in this.

use super::classes::Classes;
use crate::methods::cover::Cover;

/// The open pair with the fewest remaining tests beyond its demand; of several, the first.
pub struct Scarcest {
    pub surplus: i64,
    /// All that separate it, remaining or not.
    pub tests: Vec<u64>,
}

/// Keeps the counts μ of section 3.1 up to date: for each open pair, how many remaining tests separate it.
///
/// `classes` are always those after the last test that was taken.
pub trait OpenPairs {
    fn take(&mut self, test: usize, classes: &Classes);

    /// Takes a test in a way that `backtrack` undoes, with all that follows it.
    fn branch(&mut self, test: usize, classes: &Classes);

    fn backtrack(&mut self);

    /// False where the remaining tests no longer meet some open pair's demand.
    fn discard(&mut self, test: usize) -> bool;

    /// `None` where no pair is open.
    fn scarcest(&self) -> Option<Scarcest>;

    /// The most tests that one pair still needs.
    fn greatest_demand(&self) -> usize;

    /// Criterion D without its cost: how many open pairs a test separates.
    fn separated_by(&self, test: usize, classes: &Classes) -> usize;

    /// The tests that separate some open pair.
    fn useful_tests(&self, classes: &Classes) -> Vec<u64>;

    /// A row for each open pair, for the techniques of section 4.
    fn as_cover(&self) -> Cover;
}
