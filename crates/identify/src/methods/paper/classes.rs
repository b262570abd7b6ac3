//! The partition of the items by the chosen tests (section 2.1.1).

use crate::methods::instance::Instance;

/// For each test, the state of each item.
pub struct States {
    pub by_test: Vec<Vec<u16>>,
    pub most: usize,
}

impl States {
    pub fn of(instance: &Instance) -> Self {
        let column = |test: usize| (0..instance.item_count()).map(|item| instance.state(item, test)).collect();
        let tests = if instance.has_classes() { instance.costs.len() } else { 0 };
        Self { by_test: (0..tests).map(column).collect(), most: instance.most_states }
    }
}

/// The groups of two or more items that no chosen test separates. There are none where a table has no classes.
#[derive(Clone, Default)]
pub struct Classes {
    /// Class after class, and rising within each.
    items: Vec<u16>,
    ends: Vec<usize>,
}

impl Classes {
    pub fn whole(instance: &Instance) -> Self {
        let count = instance.item_count();
        if !instance.has_classes() || count < 2 {
            return Self::default();
        }
        Self { items: (0..count as u16).collect(), ends: vec![count] }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u16]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.items[start..end])
    }

    pub fn refined(&self, states: &States, test: usize) -> Self {
        let mut refined = Self { items: Vec::with_capacity(self.items.len()), ends: Vec::new() };
        let mut rest = Vec::new();
        for class in self.iter() {
            let column = &states.by_test[test];
            rest.extend_from_slice(class);
            while let Some(&first) = rest.first() {
                let start = refined.items.len();
                let is_alike = |item: &mut u16| column[usize::from(*item)] == column[usize::from(first)];
                refined.items.extend(rest.extract_if(.., is_alike));
                if refined.items.len() > start + 1 {
                    refined.ends.push(refined.items.len());
                } else {
                    refined.items.pop();
                }
            }
        }
        refined
    }

    /// Sums `measure` over the classes, given the sizes of the parts into which a test splits each, and its own size.
    pub fn sum(&self, states: &States, test: usize, measure: impl Fn(&[usize], usize) -> f64) -> f64 {
        let mut parts = vec![0; states.most];
        let mut sum = 0.0;
        for class in self.iter() {
            parts.fill(0);
            for &item in class {
                parts[usize::from(states.by_test[test][usize::from(item)])] += 1;
            }
            sum += measure(&parts, class.len());
        }
        sum
    }
}
