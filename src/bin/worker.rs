//! The solver's worker. Every thread of its pool runs `main` again.

#[global_allocator]
static ALLOCATOR: shortlist::entry::Allocator = shortlist::entry::Allocator;

fn main() {
    shortlist::entry::worker();
}
