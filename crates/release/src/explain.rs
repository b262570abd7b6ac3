//! Reasons in the user's terms: why an item is in a plan, and what it would take.

use input::plural;

use super::conflict::{Reach, chain, names};
use super::{Answer, Item, Plan, Problem, remarks};

/// How many of the items that need another are named as its reasons.
const NAMED_CAUSES: usize = 8;
/// How many items on each side of one make its neighbourhood.
const MOST_NEIGHBOURS: usize = 400;

/// A requirement's value, and where that puts it by value for cost.
fn own_worth(problem: &Problem, item: usize) -> Option<String> {
    let own = problem.requirements().get(item).filter(|own| own.value > 0)?;
    let is_ahead =
        |other: &&Item| i128::from(other.value) * i128::from(own.cost) > i128::from(own.value) * i128::from(other.cost);
    let rank = match problem.requirements().iter().filter(is_ahead).count() {
        0 => "No requirement gives more for its cost".to_owned(),
        1 => format!("Only 1 of the {} gives more for its cost", plural(problem.requirement_count, "requirement")),
        ahead => {
            format!("Of the {}, {ahead} give more for their cost", plural(problem.requirement_count, "requirement"))
        }
    };
    let value = problem.value_scale.grouped(own.value);
    Some(format!("It is worth {value} at a cost of {}. {rank}.", problem.cost_in_words(own.cost)))
}

/// Sentences on why an item is in the plan, or on what it lacks.
pub fn reasons(problem: &Problem, plan: &Plan, item: usize) -> Vec<String> {
    let chosen = problem.chosen(&plan.requirements);
    if chosen[item] { why_in(problem, &chosen, item) } else { why_out(problem, plan, &chosen, item) }
}

fn why_out(problem: &Problem, plan: &Plan, chosen: &[bool], item: usize) -> Vec<String> {
    let mut reasons = Vec::new();
    if problem.pinned_out.contains(&item) {
        reasons.push("It is pinned out.".to_owned());
    }
    let needed = Reach::needed_by(problem, &[item]);
    let lacking: Vec<usize> = needed.order.iter().copied().filter(|&need| !chosen[need]).collect();
    let cost = problem.cost_scale.grouped(lacking.iter().map(|&need| problem.items[need].cost).sum());
    let left = problem.cost_scale.grouped(plan.budget - plan.cost);
    let with = if lacking.len() > 1 {
        format!(", with {}", names(problem, lacking[1..].iter().copied()))
    } else {
        String::new()
    };
    reasons.push(format!("Adding it would cost {cost}{with}; {left} of the budget is left."));
    reasons.extend(own_worth(problem, item));
    for [wanted, rival] in problem.excludes.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        if needed.has(wanted) && chosen[rival] {
            reasons.push(format!("The plan has {}, which excludes {}.", problem.name(rival), problem.name(wanted)));
        }
    }
    reasons
}

fn why_in(problem: &Problem, chosen: &[bool], item: usize) -> Vec<String> {
    let value = |item: usize| problem.value_scale.grouped(problem.items[item].value);
    let mut reasons = Vec::new();
    if problem.pinned_in.contains(&item) {
        reasons.push("It is pinned in.".to_owned());
    }
    if problem.is_customer(item) {
        let part = if problem.parents().contains(&item) { "child" } else { "request" };
        reasons.push(format!("Every {part} is built, which earns {}.", value(item)));
        return reasons;
    }
    reasons.extend(own_worth(problem, item));
    let dependants = problem.dependants();
    let users = Reach::new(chosen.len(), &[item], |item| {
        dependants[item].iter().copied().filter(|&user| chosen[user]).collect()
    });
    let matters = |user: &usize| problem.items[*user].value > 0 || problem.pinned_in.contains(user);
    let mut causes: Vec<usize> = users.order[1..].iter().copied().filter(matters).collect();
    causes.sort_by_cached_key(|&user| -problem.items[user].value);
    let sentence = |&user: &usize| format!("For a value of {}, {}.", value(user), chain(problem, &users.path(user)));
    reasons.extend(causes.iter().take(NAMED_CAUSES).map(sentence));
    if causes.len() > NAMED_CAUSES {
        reasons.push(format!("It is also needed by {}.", plural(causes.len() - NAMED_CAUSES, "other")));
    }
    if reasons.is_empty() {
        reasons.push("Nothing in this plan needs it.".to_owned());
    }
    reasons
}

/// Each with requirements first, then customers.
pub struct Differences {
    pub gained: Vec<usize>,
    pub lost: Vec<usize>,
}

/// What changes from `plan` to `other`.
pub fn differences(problem: &Problem, plan: &Plan, other: &Plan) -> Differences {
    let before = problem.chosen(&plan.requirements);
    let after = problem.chosen(&other.requirements);
    let (gained, lost) = (0..before.len()).filter(|&item| before[item] != after[item]).partition(|&item| after[item]);
    Differences { gained, lost }
}

/// How much less `bound` is worth than `free`, and what it drops.
fn price(problem: &Problem, free: &Plan, bound: &Plan) -> String {
    let dropped = differences(problem, free, bound).lost;
    let price =
        remarks::price(problem, free.value - bound.value, free.bound == free.value && bound.bound == bound.value);
    if dropped.is_empty() { price } else { format!("{price}, and drops {}", names(problem, dropped)) }
}

/// `forced` answers the plan's question with one more item pinned in.
pub fn price_of_forcing(problem: &Problem, plan: &Plan, forced: &Answer) -> String {
    match (forced, forced.plan(plan.budget)) {
        (Answer::Impossible(why), _) => format!("It cannot be forced in: {why}."),
        (_, forced) => {
            forced.map_or(String::new(), |forced| format!("Forcing it in {}.", price(problem, plan, &forced)))
        }
    }
}

/// `without` answers the plan's question with one of its requirements pinned out.
pub fn price_of_dropping(problem: &Problem, plan: &Plan, without: &Answer) -> String {
    let Some(without) = without.plan(plan.budget) else { return "The pins allow no plan without it.".to_owned() };
    let added = differences(problem, plan, &without).gained;
    let instead =
        if added.is_empty() { String::new() } else { format!(" It would make room for {}.", names(problem, added)) };
    format!("Leaving it out {}.{instead}", price(problem, plan, &without))
}

/// `free` answers the plan's question without its pins.
pub fn price_of_pins(problem: &Problem, plan: &Plan, free: &Answer) -> String {
    free.plan(plan.budget).map_or(String::new(), |free| format!("Pinning {}.", price(problem, &free, plan)))
}

/// The cheapest plan that is worth more than another.
#[derive(Clone, Copy)]
pub struct Rise {
    pub cost: i64,
    pub value: i64,
}

pub fn next_rise(problem: &Problem, plan: &Plan, next: Option<Rise>) -> String {
    let Some(Rise { cost, value }) = next else { return "No larger budget buys more value.".to_owned() };
    let gain = problem.value_scale.grouped(value - plan.value);
    let more = problem.cost_scale.grouped(cost - plan.budget);
    format!("Value next rises at a budget of {} ({more} more), by {gain}.", problem.cost_scale.grouped(cost))
}

#[derive(Clone, Copy)]
pub struct Neighbour {
    pub item: usize,
    /// The distance: below 0 for what is needed, above 0 for what needs.
    pub level: isize,
}

/// An item with its prerequisites and dependants.
pub fn neighbourhood(problem: &Problem, item: usize) -> Vec<Neighbour> {
    let dependants = problem.dependants();
    let needed = Reach::needed_by(problem, &[item]);
    let users = Reach::new(problem.items.len(), &[item], |item| dependants[item].clone());
    let mut neighbours = Vec::new();
    for &item in needed.order.iter().take(MOST_NEIGHBOURS) {
        neighbours.push(Neighbour { item, level: 1 - needed.path(item).len() as isize });
    }
    for &item in users.order.iter().filter(|&&other| !needed.has(other)).take(MOST_NEIGHBOURS) {
        neighbours.push(Neighbour { item, level: users.path(item).len() as isize - 1 });
    }
    neighbours
}
