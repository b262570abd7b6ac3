//! Looks for a solution near the relaxation's point, by granting one wish after another where the rows allow.

use ordered_float::OrderedFloat;

use super::IlpSolution;
use super::bound::Bound;
use super::core::Core;
use super::domain::Domain;
use super::simplex::NEARLY_WHOLE;

/// First keeps what the point has whole, then takes all that gains, then drops all that can go. A point that is
/// whole throughout is the best there is, so nothing is added to it.
pub fn round(core: &Core, domain: &Domain, point: &[f64], bound: &Bound) -> Option<IlpSolution> {
    let mut order: Vec<usize> = domain.free_variables().collect();
    order.sort_by_cached_key(|&variable| OrderedFloat(-bound.reduced_cost(variable)));
    order.sort_by_cached_key(|&variable| -(point[variable] / NEARLY_WHOLE).round() as i64);
    let is_whole = point.iter().all(|value| (value - value.round()).abs() < NEARLY_WHOLE);
    let is_wanted =
        |variable: usize| point[variable] > 1.0 - NEARLY_WHOLE || (!is_whole && core.objective[variable] > 0);

    let mut domain = domain.clone();
    let wanted = order.iter().filter(|&&variable| is_wanted(variable));
    let unwanted = order.iter().rev().filter(|&&variable| !is_wanted(variable));
    for &variable in wanted.chain(unwanted) {
        let wish = is_wanted(variable);
        if !domain.decide(core, variable, wish) && !domain.decide(core, variable, !wish) {
            return None;
        }
    }
    Some(core.solution(&domain))
}
