//! Counting bounds for small binary tables: the paper's L1 and L2, extended to rule out single tests.
//!
//! A test's *power* is the sum, over the classes of items that are not yet told apart, of the smaller part that it splits
//! off. To split a class fully, its items need distinct code words, so the further tests must have at least the weight
//! of the lightest such words as their summed power.
//!
//! Invariant: a test's power never rises as classes split, so powers measured at a node bound all below it. There are at
//! most 255 items, so counts fit in one byte for each test, and vector instructions handle sixteen tests at once.

use search::bits;

use crate::methods::instance::{Instance, least_power};

const MOST_ITEMS: usize = 255;
/// All pairs are listed, so their words are limited too.
const MOST_WORDS: usize = 300_000;

/// Items that no chosen test separates, class after class. Lone items are left out.
#[derive(Clone, Default)]
pub struct Classes {
    items: Vec<u8>,
    sizes: Vec<u8>,
}

/// Each item's results as bytes, in blocks of 64 tests.
pub struct Signatures {
    blocks: Vec<[u8; 64]>,
    width: usize,
    /// The least power that separates a class, by further tests and size.
    least_powers: Vec<[u16; MOST_ITEMS + 1]>,
}

impl Signatures {
    pub fn apply_to(instance: &Instance) -> bool {
        let items = instance.item_count();
        instance.has_classes()
            && instance.most_states == 2
            && items <= MOST_ITEMS
            && items * items / 2 * instance.no_tests().len() <= MOST_WORDS
    }

    pub fn of(instance: &Instance, tests: &[usize]) -> (Self, Classes) {
        let items = instance.item_count();
        let width = bits::words_for(tests.len()).max(1);
        let block = |index: usize| {
            std::array::from_fn(|lane| {
                tests.get(index % width * 64 + lane).map_or(0, |&test| instance.state(index / width, test) as u8)
            })
        };
        let powers = |further: usize| {
            let mut powers = [0; MOST_ITEMS + 1];
            for (size, least) in powers.iter_mut().enumerate().take(items + 1) {
                *least = least_power(size, further).map_or(u16::MAX, |power| power as u16);
            }
            powers
        };
        let signatures = Self {
            blocks: (0..items * width).map(block).collect(),
            width,
            least_powers: (0..=items.min(tests.len())).map(powers).collect(),
        };
        (signatures, Classes { items: (0..items).map(|item| item as u8).collect(), sizes: vec![items as u8] })
    }

    pub fn split(&self, classes: &Classes, test: usize, parts: &mut Classes) {
        parts.items.clear();
        parts.sizes.clear();
        let mut rest = &classes.items[..];
        let mut sides = [[0; MOST_ITEMS + 1]; 2];
        for &size in &classes.sizes {
            let (class, later) = rest.split_at(size.into());
            let mut counts = [0u8; 2];
            for &item in class {
                let side = usize::from(self.blocks[usize::from(item) * self.width + test / 64][test % 64] & 1);
                sides[side][usize::from(counts[side])] = item;
                counts[side] += 1;
            }
            for (side, count) in sides.iter().zip(counts).filter(|(_, count)| *count > 1) {
                parts.items.extend_from_slice(&side[..count.into()]);
                parts.sizes.push(count);
            }
            rest = later;
        }
    }

    /// Each test's power, or 0 if it leaves a class too large for the tests after it.
    pub fn powers(&self, classes: &Classes, further: usize, powers: &mut Vec<[u8; 64]>) {
        let largest_part = if further > 8 { u8::MAX } else { 1 << (further - 1) };
        powers.clear();
        for block in 0..self.width {
            let mut power = [0u8; 64];
            let mut worst = [0u8; 64];
            let mut rest = &classes.items[..];
            for &size in &classes.sizes {
                let (class, later) = rest.split_at(size.into());
                let mut positive = [0u8; 64];
                for &item in class {
                    let results = &self.blocks[usize::from(item) * self.width + block];
                    positive = std::array::from_fn(|lane| positive[lane].wrapping_add(results[lane]));
                }
                for lane in 0..64 {
                    let negative = size.wrapping_sub(positive[lane]);
                    power[lane] = power[lane].wrapping_add(positive[lane].min(negative));
                    worst[lane] = worst[lane].max(positive[lane].max(negative));
                }
                rest = later;
            }
            powers.push(std::array::from_fn(|lane| if worst[lane] > largest_part { 0 } else { power[lane] }));
        }
    }

    /// The summed power that `further` tests must have.
    pub fn power_needed(&self, classes: &Classes, further: usize) -> usize {
        let powers = &self.least_powers[further.min(self.least_powers.len() - 1)];
        classes.sizes.iter().map(|&size| usize::from(powers[usize::from(size)])).sum()
    }
}
