//! The solver's worker for parameter models, and for feature models at other strengths.

#[global_allocator]
static ALLOCATOR: shortlist::entry::Allocator = shortlist::entry::Allocator;

fn main() {
    shortlist::entry::combining_worker();
}
