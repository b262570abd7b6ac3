//! The parameters of a covering array, and its sets of columns.

/// Rows of numbers below `Shape::values`.
pub type Array = Vec<Vec<usize>>;

/// Every `strength` of the columns must show all combinations of their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub strength: usize,
    pub columns: usize,
    pub values: usize,
}

pub fn binomial(all: usize, chosen: usize) -> f64 {
    (0..chosen).fold(1.0, |ways, taken| ways * all.saturating_sub(taken) as f64 / (taken + 1) as f64)
}

impl Shape {
    pub fn set_count(self) -> f64 {
        binomial(self.columns, self.strength)
    }

    pub fn tuples_of_a_set(self) -> usize {
        self.values.saturating_pow(self.strength as u32)
    }

    pub fn tuple_count(self) -> f64 {
        self.set_count() * self.tuples_of_a_set() as f64
    }

    /// One after another, each with rising columns, in the order of their last columns.
    pub fn sets(self) -> Vec<u16> {
        let mut sets = Vec::new();
        let mut set: Vec<u16> = (0..self.strength as u16).collect();
        while usize::from(set[self.strength - 1]) < self.columns {
            sets.extend(&set);
            let raised = (0..self.strength).find(|&place| set.get(place + 1) != Some(&(set[place] + 1))).unwrap_or(0);
            set[raised] += 1;
            for (place, column) in (0..).zip(&mut set[..raised]) {
                *column = place;
            }
        }
        sets
    }
}
