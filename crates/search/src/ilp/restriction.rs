//! What a domain's decisions leave of a core: a smaller core, and in the end a solution.

use super::core::{Core, columns_of};
use super::domain::Domain;
use super::{IlpSolution, Row, Term};
use crate::gcd;

impl Core {
    /// The core of the variables that `domain` leaves free, without the rows that they can no longer break.
    pub fn restricted(&self, domain: &Domain) -> Self {
        let free: Vec<usize> = domain.free_variables().collect();
        let mut places = vec![None; self.len()];
        for (place, &variable) in free.iter().enumerate() {
            places[variable] = Some(place);
        }
        let mut rows = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let renamed = |term: &Term| Some(Term { variable: places[term.variable]?, factor: term.factor });
            rows.extend(tightened(row.terms.iter().filter_map(renamed).collect(), domain.slack(index)));
        }
        let decided = self.solution(domain);
        Self {
            objective: free.iter().map(|&variable| self.objective[variable]).collect(),
            offset: decided.worth,
            columns: columns_of(&rows, free.len()),
            rows,
            origins: free.iter().map(|&variable| self.origins[variable]).collect(),
            decided_on: decided.x,
        }
    }

    /// The program's variables as decided so far, with the free ones off.
    pub fn solution(&self, domain: &Domain) -> IlpSolution {
        let mut solution = IlpSolution { worth: self.offset, x: self.decided_on.clone() };
        for variable in 0..self.len() {
            if domain.value(variable) == Some(true) {
                solution.worth += self.objective[variable];
                solution.x[self.origins[variable]] = true;
            }
        }
        solution
    }
}

/// The row in which `terms` may take up `slack`, in the smallest numbers that admit the same 0/1 points.
/// `None` where it cannot be broken.
fn tightened(mut terms: Vec<Term>, mut slack: i64) -> Option<Row> {
    let excess = terms.iter().map(|term| term.factor.abs()).sum::<i64>() - slack;
    if excess <= 0 {
        return None;
    }
    // Sparing any term as large as the excess keeps the row, so none need be larger.
    for term in &mut terms {
        let size = term.factor.abs().min(excess);
        slack -= term.factor.abs() - size;
        term.factor = size * term.factor.signum();
    }
    let divisor = terms.iter().fold(0, |divisor, term| gcd(divisor, term.factor.abs()));
    let mut limit = slack / divisor;
    for term in &mut terms {
        term.factor /= divisor;
        limit += term.factor.min(0);
    }
    Some(Row { terms, limit })
}
