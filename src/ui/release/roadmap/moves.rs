//! Moving a row to another release, and what came of it.

use std::collections::BTreeMap;

use input::listed;
use release::{Options, remarks};

use crate::release::scene::Scene;
use crate::settings::set_listed;

/// Places count from 0, and the one after the last release is for later.
pub fn place_name(place: usize, releases: usize) -> String {
    if place < releases { format!("release {}", place + 1) } else { "later".to_owned() }
}

/// Where the user has put a row, if anywhere.
pub fn pinned_place(options: &Options, id: &str, releases: usize) -> Option<usize> {
    if options.pin_out.iter().any(|pinned| pinned == id) {
        return Some(releases);
    }
    Some(options.pin_to.get(id)?.parse::<usize>().ok()?.saturating_sub(1).min(releases))
}

/// `None` sets the row free.
pub fn pin(options: &mut Options, id: &str, place: Option<usize>, releases: usize) {
    options.pin_to.remove(id);
    set_listed(&mut options.pin_in, id, false);
    set_listed(&mut options.pin_out, id, place == Some(releases));
    if let Some(place) = place.filter(|&place| place < releases) {
        options.pin_to.insert(id.to_owned(), (place + 1).to_string());
    }
}

/// Each requirement's place in words, by id, because an edit may have added rows or releases.
fn places(scene: &Scene) -> Option<BTreeMap<String, String>> {
    let releases = &scene.roadmap()?.releases;
    let mut places = BTreeMap::new();
    for (item, place) in scene.problem().requirements().iter().zip(scene.problem().arrivals(releases)) {
        places.insert(item.id.clone(), place_name(place, releases.len()));
    }
    Some(places)
}

pub fn what_changed(before: &Scene, after: &Scene) -> Option<String> {
    if before.shown.request.input != after.shown.request.input || *before.shown.request == *after.shown.request {
        return None;
    }
    let (old, new) = (before.roadmap()?, after.roadmap()?);
    let (was, is) = (places(before)?, places(after)?);
    let problem = after.problem();
    let count = new.releases.len();
    let is_newly_pinned = |id: &&String| {
        let place = pinned_place(after.options(), id, count);
        place.is_some() && place != pinned_place(before.options(), id, count)
    };
    let moved = is.keys().find(is_newly_pinned).filter(|_| old.releases.len() == count);
    let from = before.problem().weighted_scale.grouped(old.value);
    let to = problem.weighted_scale.grouped(new.value);
    let change = match moved {
        Some(id) if new.value > old.value => format!("Moving {id} to {} takes the value from {from} to {to}", is[id]),
        Some(id) => {
            let is_proven = old.bound == old.value && new.bound == new.value;
            format!("Moving {id} to {} {}", is[id], remarks::price(problem, old.value - new.value, is_proven))
        }
        None if from == to => format!("The last change left the value at {to}"),
        None => format!("The last change took the value from {from} to {to}"),
    };
    let others = is.iter().filter(|&(id, place)| Some(id) != moved && was.get(id).is_some_and(|old| old != place));
    let others = listed(others.map(|(id, place)| format!("{id} to {place}")));
    Some(if others.is_empty() { change + "." } else { format!("{change}. That moved {others}.") })
}
