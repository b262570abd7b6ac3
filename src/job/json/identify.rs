//! A panel in the result JSON.

use identify::Listing;
use serde::Serialize;

use super::Amount;

#[derive(Serialize)]
pub struct Panel<'a> {
    tests: Vec<&'a str>,
    cost: Amount,
    lower_bound: Amount,
    inseparable_pairs: u64,
    inseparable: Vec<Vec<&'a str>>,
    separated_pairs: &'a [u64],
    alternatives: Vec<Vec<&'a str>>,
}

fn named<'a>(places: &[usize], names: &'a [String]) -> Vec<&'a str> {
    places.iter().map(|&place| &*names[place]).collect()
}

impl<'a> Panel<'a> {
    pub fn of(listing: &'a Listing, panel: &'a identify::Panel) -> Self {
        Self {
            tests: named(&panel.tests, &listing.tests),
            cost: Amount(listing.scale, panel.cost),
            lower_bound: Amount(listing.scale, panel.lower_bound),
            inseparable_pairs: panel.inseparable_pairs,
            inseparable: panel.inseparable.iter().map(|group| named(group, &listing.items)).collect(),
            separated_pairs: &panel.separated,
            alternatives: panel.alternatives.iter().map(|tests| named(tests, &listing.tests)).collect(),
        }
    }
}
