//! What is left of a program once some variables are decided. Its solutions are exactly the program's that agree.

use super::{Ilp, Row};

/// A variable's part in a row.
#[derive(Clone, Copy)]
pub struct Entry {
    pub row: usize,
    pub factor: i64,
}

pub struct Core {
    pub objective: Vec<i64>,
    /// The worth of the variables that were decided before.
    pub offset: i64,
    /// Each with its terms by falling size.
    pub rows: Vec<Row>,
    pub columns: Vec<Vec<Entry>>,
    /// The program's number for each variable.
    pub origins: Vec<usize>,
    /// For each of the program's variables, whether it was decided before and is on.
    pub decided_on: Vec<bool>,
}

impl Core {
    pub fn whole(ilp: &Ilp) -> Self {
        let count = ilp.objective.len();
        let mut rows = ilp.rows.clone();
        for row in &mut rows {
            row.terms.sort_by_cached_key(|term| -term.factor.abs());
        }
        Self {
            objective: ilp.objective.clone(),
            offset: 0,
            columns: columns_of(&rows, count),
            rows,
            origins: (0..count).collect(),
            decided_on: vec![false; count],
        }
    }

    pub fn len(&self) -> usize {
        self.objective.len()
    }
}

pub fn columns_of(rows: &[Row], variables: usize) -> Vec<Vec<Entry>> {
    let mut columns = vec![Vec::new(); variables];
    for (index, row) in rows.iter().enumerate() {
        for term in &row.terms {
            columns[term.variable].push(Entry { row: index, factor: term.factor });
        }
    }
    columns
}
