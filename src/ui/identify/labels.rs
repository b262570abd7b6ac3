//! The workspace's labels, in a breeder's words where the table holds genotypes.

use identify::Listing;
use leptos::prelude::*;
use shortlist::job::Subject;

use crate::app::{App, Shown};
use crate::widgets::keyed;

#[derive(PartialEq)]
pub struct Labels {
    pub test: &'static str,
    pub tests: &'static str,
    pub items: &'static str,
    pub chosen: &'static str,
    pub results: &'static str,
    pub results_hint: &'static str,
    pub search: &'static str,
    pub redundancy_hint: &'static str,
    /// The name of a tab.
    pub all_tests: &'static str,
}

pub const GENERAL: Labels = Labels {
    test: "Test",
    tests: "Tests",
    items: "Items",
    chosen: "Chosen tests",
    results: "Each item's results",
    results_hint: "A row is an item and a column a chosen test; ? is unknown. Click a test for its details. Drag or use the arrow keys to pan.",
    search: "Find a test",
    redundancy_hint: "With 2, one failed test does no harm.",
    all_tests: "All tests",
};

pub const GENETIC: Labels = Labels {
    test: "Marker",
    tests: "Markers",
    items: "Samples",
    chosen: "Chosen markers",
    results: "Each sample's genotype",
    results_hint: "A row is a sample and a column a chosen marker; ? is no call. Click a marker for its details. Drag or use the arrow keys to pan.",
    search: "Find a marker",
    redundancy_hint: "With 2, one failed call does no harm.",
    all_tests: "All markers",
};

pub fn of(listing: &Listing) -> &'static Labels {
    if listing.has_genotypes { &GENETIC } else { &GENERAL }
}

pub fn has_genotypes(shown: &Shown) -> bool {
    matches!(&*shown.subject, Subject::Table(listing) if listing.has_genotypes)
}

/// A view that is made anew when the labels change.
pub fn labelled(view: fn(&'static Labels) -> AnyView) -> AnyView {
    let screen = App::current().screen;
    keyed(
        move || screen.shown.with(|shown| shown.as_ref().is_some_and(has_genotypes)),
        move |is_genetic| view(if is_genetic { &GENETIC } else { &GENERAL }),
    )
    .into_any()
}
