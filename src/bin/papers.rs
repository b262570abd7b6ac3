//! The solver's worker for the papers' methods and for comparisons.

#[global_allocator]
static ALLOCATOR: shortlist::entry::Allocator = shortlist::entry::Allocator;

fn main() {
    shortlist::entry::papers_worker();
}
