//! Makes a smaller core of the free variables, so that the work at a node follows what is still open there.
//!
//! Invariant: the new core's solutions are the old one's that agree with the domain and keep the forced edges tight.

use std::sync::Arc;

use super::basis::Basis;
use super::core::{Ancestry, Core, Image, Row, Term};
use super::domain::Domain;
use crate::{Var, gcd};

pub struct Shrunk {
    pub core: Core,
    /// The old prices, for the constraints that are left.
    pub prices: Vec<f64>,
}

/// `forced` says of each variable whether it is to follow its parent in the basis. It may be empty.
pub fn shrink(old: &Arc<Core>, domain: &Domain, basis: &Basis, forced: &[bool]) -> Shrunk {
    let places = &basis.forest.places;
    let follows = |variable: usize| {
        forced.get(variable) == Some(&true) && domain.values[places[variable].parent as usize].is_none()
    };
    let mut origins = Vec::new();
    let mut images = Vec::with_capacity(old.len());
    for (variable, value) in domain.values.iter().enumerate() {
        images.push(value.map_or(Image::Follows(Var::new(origins.len()).positive()), Image::Decided));
        if value.is_none() && !follows(variable) {
            origins.push(old.origins[variable]);
        }
    }
    for variable in basis.forest.order.iter().map(|&child| child as usize) {
        if domain.values[variable].is_none()
            && follows(variable)
            && let Image::Follows(lit) = images[places[variable].parent as usize]
        {
            images[variable] = Image::Follows(lit.being(places[variable].step > 0.0));
        }
    }

    let mut gains = vec![0; origins.len()];
    let mut offset = old.offset;
    for (&image, &gain) in images.iter().zip(&old.gains) {
        offset += substitute(image, gain, &mut gains);
    }
    let mut rows = Vec::new();
    let mut prices = Vec::new();
    let mut factors = vec![0; origins.len()];
    for (row, price) in old.rows.iter().zip(&basis.prices) {
        let mut limit = row.limit;
        for term in &row.terms {
            limit -= substitute(images[term.variable], term.factor, &mut factors);
        }
        let mut terms = Vec::new();
        for term in &row.terms {
            if let Image::Follows(lit) = images[term.variable] {
                let variable = lit.var().index();
                if factors[variable] != 0 {
                    terms.push(Term { variable, factor: std::mem::take(&mut factors[variable]) });
                }
            }
        }
        if let Some(Tightened { row, divisor }) = tighten(terms, limit) {
            rows.push(row);
            prices.push(price * divisor as f64);
        }
    }
    let mut conflicts = Vec::new();
    for (&[one, other], &price) in old.conflicts.iter().zip(&basis.prices[old.rows.len()..]) {
        // The domain has drawn the consequences of every conflict that has a decided literal.
        if let (Image::Follows(first), Image::Follows(second)) =
            (images[one.var().index()], images[other.var().index()])
        {
            let conflict = [first.being(one.is_positive()), second.being(other.is_positive())];
            if conflict[0] != !conflict[1] {
                conflicts.push(conflict);
                prices.push(price);
            }
        }
    }
    let ancestry = Some(Ancestry { parent: old.clone(), images });
    Shrunk {
        core: Core {
            offset,
            origins,
            ancestry,
            has_many_rows: old.has_many_rows,
            ..Core::whole(gains, rows, conflicts)
        },
        prices,
    }
}

/// Writes `factor` times an old variable in the new ones. Returns the constant that is left.
#[inline]
fn substitute(image: Image, factor: i64, factors: &mut [i64]) -> i64 {
    match image {
        Image::Decided(on) => factor * i64::from(on),
        Image::Follows(lit) if lit.is_positive() => {
            factors[lit.var().index()] += factor;
            0
        }
        Image::Follows(lit) => {
            factors[lit.var().index()] -= factor;
            factor
        }
    }
}

struct Tightened {
    row: Row,
    divisor: i64,
}

/// A row with the same whole solutions and fewer fractional ones. `None` where nothing can break it.
fn tighten(mut terms: Vec<Term>, mut limit: i64) -> Option<Tightened> {
    let excess = terms.iter().map(|term| term.factor.max(0)).sum::<i64>() - limit;
    if excess <= 0 {
        return None;
    }
    let mut divisor = 0;
    for term in &mut terms {
        // A variable that alone can mend the row need be no larger than it takes for that.
        if term.factor > excess {
            limit -= term.factor - excess;
        }
        term.factor = term.factor.clamp(-excess, excess);
        if divisor != 1 {
            divisor = gcd(term.factor.abs(), divisor);
        }
    }
    let divisor = divisor.max(1);
    if divisor > 1 {
        for term in &mut terms {
            term.factor /= divisor;
        }
    }
    Some(Tightened { row: Row::new(terms, limit.div_euclid(divisor)), divisor })
}
