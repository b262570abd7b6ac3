//! The page.

fn main() {
    shortlist::entry::page();
}
