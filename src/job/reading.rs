//! A table's reading with all its rows, for the page to show.

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;

use input::{Reading, Result};
use search::Control;

use super::problem::Problem;
use super::unpacking::unpacked;
use super::{Request, Task, detect};

/// A table that has an error or raises a question has a reading too.
pub fn whole_reading(request: &Request) -> Result<Reading> {
    let mut request = unpacked(request)?;
    request.table.shows_all_rows = true;
    let reading = RefCell::new(None);
    let show = |shown| _ = reading.replace(Some(shown));
    let outcome = match request.task {
        Task::Detect => detect::resolve(&request, &show).map(drop),
        _ => {
            let never = AtomicBool::new(false);
            Problem::read(&request, Control::new(&never, 1, 1), false, &show, &mut Vec::new()).map(drop)
        }
    };
    reading.into_inner().map_or_else(|| outcome.map(|()| Reading::default()), Ok)
}
