//! The direct approach (section 2.1) works on items. A pair is open while both are in one class, and an item stays active
//! until it is alone, so a pass over the pairs takes the square of the active items (section 2.2.2).

use search::bits;

use super::classes::{Classes, States};
use super::pairs::{OpenPairs, Scarcest};
use crate::methods::cover::Cover;
use crate::methods::instance::Instance;

#[derive(Clone, Copy)]
struct Active {
    item: usize,
    class: usize,
}

/// The state between two tests that are taken.
struct Level {
    /// By rising item.
    active: Vec<Active>,
    discarded: Vec<usize>,
}

pub struct Direct<'a> {
    instance: &'a Instance<'a>,
    states: &'a States,
    /// μ, at `place(a, b)`. It is current for the open pairs.
    separating: Vec<i32>,
    /// Never empty.
    levels: Vec<Level>,
    /// How many levels there were before each branch.
    branches: Vec<usize>,
}

/// For `a < b`.
fn place(a: usize, b: usize) -> usize {
    b * (b - 1) / 2 + a
}

impl Level {
    fn of(classes: &Classes, items: usize) -> Self {
        let mut class_of = vec![None; items];
        for (class, members) in classes.iter().enumerate() {
            for &item in members {
                class_of[usize::from(item)] = Some(class);
            }
        }
        let active = (0..items).filter_map(|item| Some(Active { item, class: class_of[item]? })).collect();
        Self { active, discarded: Vec::new() }
    }

    fn visit_open_pairs(&self, mut visit: impl FnMut(usize, usize)) {
        for (count, later) in self.active.iter().enumerate() {
            for earlier in &self.active[..count] {
                if earlier.class == later.class {
                    visit(earlier.item, later.item);
                }
            }
        }
    }

    /// False where an open pair is left without a test.
    fn count(&self, column: &[u16], change: i32, separating: &mut [i32]) -> bool {
        let mut are_met = true;
        self.visit_open_pairs(|a, b| {
            let tests = &mut separating[place(a, b)];
            *tests += change * i32::from(column[a] != column[b]);
            are_met &= *tests > 0;
        });
        are_met
    }
}

impl<'a> Direct<'a> {
    pub fn new(instance: &'a Instance, states: &'a States, classes: &Classes) -> Self {
        let level = Level::of(classes, instance.item_count());
        let mut separating = Vec::new();
        let mut tests = instance.no_tests();
        level.visit_open_pairs(|a, b| {
            instance.separators(a, b, &mut tests);
            separating.push(bits::count(&tests) as i32);
        });
        Self { instance, states, separating, levels: vec![level], branches: Vec::new() }
    }

    fn level(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }
}

impl OpenPairs for Direct<'_> {
    fn branch(&mut self, test: usize, classes: &Classes) {
        self.branches.push(self.levels.len());
        self.take(test, classes);
    }

    fn backtrack(&mut self) {
        let Some(kept) = self.branches.pop() else { return };
        for level in self.levels.drain(kept..) {
            for &test in &level.discarded {
                level.count(&self.states.by_test[test], 1, &mut self.separating);
            }
        }
    }

    fn take(&mut self, _: usize, classes: &Classes) {
        self.levels.push(Level::of(classes, self.instance.item_count()));
    }

    fn discard(&mut self, test: usize) -> bool {
        let Some(level) = self.levels.last_mut() else { return true };
        level.discarded.push(test);
        level.count(&self.states.by_test[test], -1, &mut self.separating)
    }

    fn scarcest(&self) -> Option<Scarcest> {
        let mut fewest = i32::MAX;
        let mut scarcest = None;
        self.level().visit_open_pairs(|a, b| {
            if self.separating[place(a, b)] < fewest {
                fewest = self.separating[place(a, b)];
                scarcest = Some([a, b]);
            }
        });
        let [a, b] = scarcest?;
        let mut tests = self.instance.no_tests();
        self.instance.separators(a, b, &mut tests);
        Some(Scarcest { surplus: i64::from(fewest) - 1, tests })
    }

    fn greatest_demand(&self) -> usize {
        1
    }

    fn separated_by(&self, test: usize, classes: &Classes) -> usize {
        let across = |parts: &[usize], size: usize| parts.iter().map(|part| part * (size - part)).sum::<usize>() / 2;
        classes.sum(self.states, test, |parts, size| across(parts, size) as f64) as usize
    }

    fn useful_tests(&self, classes: &Classes) -> Vec<u64> {
        let mut useful = self.instance.no_tests();
        let mut tests = self.instance.no_tests();
        for class in classes.iter() {
            for &item in &class[1..] {
                self.instance.separators(class[0].into(), item.into(), &mut tests);
                bits::unite(&mut useful, &tests);
            }
        }
        useful
    }

    fn as_cover(&self) -> Cover {
        let mut cover = Cover::new(self.instance.costs.clone());
        let mut tests = self.instance.no_tests();
        self.level().visit_open_pairs(|a, b| {
            self.instance.separators(a, b, &mut tests);
            cover.push(&tests, 1);
        });
        cover
    }
}
