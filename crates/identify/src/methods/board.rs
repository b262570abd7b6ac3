//! What a run has found and proven so far, in the instance's tests and units.

#[derive(Clone)]
pub struct Best {
    pub cost: i64,
    /// In rising order.
    pub tests: Vec<usize>,
}

#[derive(Clone, Default)]
pub struct Board {
    pub best: Option<Best>,
    pub lower_bound: i64,
    /// Sorted panels that cost as much as the best.
    pub alternatives: Vec<Vec<usize>>,
    pub no_other_alternatives: bool,
    pub nodes: u64,
    pub warnings: Vec<String>,
}

impl Board {
    pub fn cost(&self) -> i64 {
        self.best.as_ref().map_or(i64::MAX, |best| best.cost)
    }

    pub fn tests(&self) -> Vec<usize> {
        self.best.as_ref().map_or(Vec::new(), |best| best.tests.clone())
    }

    pub fn is_settled(&self) -> bool {
        self.lower_bound >= self.cost()
    }
}
