//! The solver's worker.

#[global_allocator]
static ALLOCATOR: shortlist::entry::Allocator = shortlist::entry::Allocator;

fn main() {
    shortlist::entry::worker();
}
