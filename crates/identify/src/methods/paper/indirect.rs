//! The indirect approach (section 2.2) works on a set-covering problem with an element for each pair. A covered element
//! leaves the list, so a pass takes only as long as there are open pairs.

use search::bits::{self, Matrix};

use super::classes::Classes;
use super::pairs::{OpenPairs, Scarcest};
use crate::methods::cover::Cover;
use crate::methods::instance::Instance;

#[derive(Clone, Copy)]
struct Element {
    pair: u32,
    /// μ less the demand.
    surplus: i32,
    /// How many more tests must separate the pair.
    demand: u8,
}

pub struct Indirect<'a> {
    instance: &'a Instance<'a>,
    /// For each pair its tests, and for each test its pairs.
    tests_of: Matrix,
    sets: Matrix,
    /// By rising pair.
    open: Vec<Element>,
    /// The lists before each branch.
    earlier: Vec<Vec<Element>>,
}

impl<'a> Indirect<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let mut tests_of = Matrix::new(0, instance.costs.len().max(1));
        let mut open = Vec::new();
        let mut tests = instance.no_tests();
        for b in 0..instance.item_count() {
            for a in 0..instance.rivals(b) {
                instance.separators(a, b, &mut tests);
                let separating = bits::count(&tests);
                let demand = separating.min(instance.redundancy);
                if demand > 0 {
                    let surplus = (separating - demand) as i32;
                    open.push(Element { pair: open.len() as u32, surplus, demand: demand as u8 });
                    tests_of.push(&tests);
                }
            }
        }
        let sets = tests_of.transposed(instance.costs.len());
        Self { instance, tests_of, sets, open, earlier: Vec::new() }
    }

    fn left_by(&self, test: usize) -> Vec<Element> {
        let set = self.sets.row(test);
        let mut left = Vec::with_capacity(self.open.len());
        for element in &self.open {
            let demand = element.demand - u8::from(bits::has(set, element.pair as usize));
            if demand > 0 {
                left.push(Element { demand, ..*element });
            }
        }
        left
    }
}

impl OpenPairs for Indirect<'_> {
    fn take(&mut self, test: usize, _: &Classes) {
        self.open = self.left_by(test);
    }

    fn branch(&mut self, test: usize, _: &Classes) {
        let left = self.left_by(test);
        self.earlier.push(std::mem::replace(&mut self.open, left));
    }

    fn backtrack(&mut self) {
        self.open = self.earlier.pop().unwrap_or_default();
    }

    fn discard(&mut self, test: usize) -> bool {
        let set = self.sets.row(test);
        let mut are_met = true;
        for element in &mut self.open {
            element.surplus -= i32::from(bits::has(set, element.pair as usize));
            are_met &= element.surplus >= 0;
        }
        are_met
    }

    fn scarcest(&self) -> Option<Scarcest> {
        let element = self.open.iter().min_by_key(|element| element.surplus)?;
        Some(Scarcest { surplus: element.surplus.into(), tests: self.tests_of.row(element.pair as usize).to_vec() })
    }

    fn greatest_demand(&self) -> usize {
        self.open.iter().map(|element| element.demand).max().unwrap_or(1).into()
    }

    fn separated_by(&self, test: usize, _: &Classes) -> usize {
        let set = self.sets.row(test);
        self.open.iter().filter(|element| bits::has(set, element.pair as usize)).count()
    }

    fn useful_tests(&self, _: &Classes) -> Vec<u64> {
        let mut useful = self.instance.no_tests();
        for element in &self.open {
            bits::unite(&mut useful, self.tests_of.row(element.pair as usize));
        }
        useful
    }

    fn as_cover(&self) -> Cover {
        let mut cover = Cover::new(self.instance.costs.clone());
        for element in &self.open {
            cover.push(self.tests_of.row(element.pair as usize), element.demand.into());
        }
        cover
    }
}
