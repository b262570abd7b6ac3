//! An answer in one sentence that always carries its bound, for the page and the terminal alike.

use input::{Scale, listed, plural};
use pairwise::Suite;

use super::model::Model;
use super::{Answer, Report, Subject};

pub fn count(number: u64) -> String {
    Scale(0).grouped(number as i64)
}

/// Rounded down, so that only complete coverage reads as 100%.
pub fn percent(share: f64) -> String {
    format!("{}%", Scale(2).text(if share >= 1.0 { 10_000 } else { ((share * 1e4 + 1e-7) as i64).min(9999) }))
}

pub fn seconds(seconds: f64) -> String {
    match (seconds * 1000.0).round() as i64 {
        millis @ ..1000 => format!("{millis} ms"),
        millis => format!("{} s", Scale(1).grouped((millis + 50) / 100)),
    }
}

/// An answer's sentence. The page lets its verdict be opened.
#[derive(Clone, Default, PartialEq)]
pub struct Headline {
    pub claim: String,
    /// How good the answer is known to be. Empty where the sentence needs no bound, and is whole in `claim`.
    pub verdict: String,
    /// A further sentence, if any.
    pub more: String,
}

impl Headline {
    fn plain(sentence: String) -> Self {
        Self { claim: sentence, ..Self::default() }
    }

    fn new(claim: String, verdict: String) -> Self {
        Self { claim, verdict, more: String::new() }
    }
}

impl std::fmt::Display for Headline {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.claim)?;
        if !self.verdict.is_empty() {
            write!(out, ": {}.", self.verdict)?;
        }
        if self.more.is_empty() { Ok(()) } else { write!(out, " {}", self.more) }
    }
}

fn verdict(proven: bool, unchecked: bool, gap: impl FnOnce() -> String) -> String {
    match (proven, unchecked) {
        (true, false) => "proven optimal".to_owned(),
        (true, true) => "said to be optimal (unchecked)".to_owned(),
        (false, _) => gap() + if unchecked { " (bound unchecked)" } else { "" },
    }
}

fn nothing_to_plan(problem: &release::Problem) -> Option<String> {
    use release::Reason::{Stranded, Unestimated, Unwanted, Waiting};
    match problem.count_set_aside(&[Unestimated, Waiting, Unwanted, Stranded]) {
        _ if problem.requirement_count > 0 => None,
        0 => Some("Nothing is left to plan: every row is finished or dropped.".to_owned()),
        _ => Some("Nothing can be planned: no open row has an estimate and is wanted.".to_owned()),
    }
}

/// How good a plan or a roadmap is that builds so many requirements. Without values, no choice among them is the best.
fn verdict_on_plan(problem: &release::Problem, built: usize, gap: i64, unchecked: bool) -> String {
    if problem.has_equal_values && built < problem.requirement_count && gap == 0 {
        return format!("as many as fit{}", if unchecked { " (unchecked)" } else { "" });
    }
    verdict(gap == 0, unchecked, || format!("at most {} below the best possible", problem.weighted_scale.grouped(gap)))
}

impl Headline {
    /// With what changes the meaning of an answer about a backlog, before anything else.
    fn with_caveats(self, subject: &Subject, report: &Report) -> Self {
        let (Subject::Release(problem), Answer::Release(answer)) = (subject, &report.answer) else { return self };
        let builds_all =
            matches!(answer, release::Answer::Plan(plan) if plan.requirements.len() == problem.requirement_count);
        let lacks_values = if problem.has_equal_values && !builds_all {
            "All rows are worth the same, so this need not be the best plan: which matter most?"
        } else {
            ""
        };
        let caveats = release::remarks::caveats(problem);
        let sentences: Vec<&str> =
            [lacks_values, &caveats, &self.more].into_iter().filter(|text| !text.is_empty()).collect();
        Self { more: sentences.join(" "), ..self }
    }
}

fn empty_plan(problem: &release::Problem, plan: &release::Plan) -> String {
    if problem.items.iter().all(|item| item.value == 0) {
        return "Nothing is worth building: no row has a value.".to_owned();
    }
    format!("Nothing of value fits a budget of {}.", problem.cost_in_words(plan.budget))
}

pub fn plan(problem: &release::Problem, plan: &release::Plan, unchecked: bool) -> Headline {
    if let Some(why) = nothing_to_plan(problem) {
        return Headline::plain(why);
    } else if plan.requirements.is_empty() && plan.bound == 0 && !unchecked {
        return Headline::plain(empty_plan(problem, plan));
    }
    let chosen = problem.chosen(&plan.requirements);
    let mut others = String::new();
    for (items, verb, noun) in [(problem.parents(), "completing", "parent"), (problem.clients(), "serving", "customer")]
    {
        if !items.is_empty() {
            let reached = chosen[items.clone()].iter().filter(|&&reached| reached).count();
            others += &format!(", {verb} {} of {}", count(reached as u64), plural(items.len(), noun));
        }
    }
    let claim = format!(
        "Build {} of {}, for a value of {} at a cost of {} out of {}{others}",
        count(plan.requirements.len() as u64),
        plural(problem.requirement_count, "requirement"),
        problem.value_scale.grouped(plan.value),
        problem.cost_scale.grouped(plan.cost),
        problem.cost_in_words(plan.budget),
    );
    Headline::new(claim, verdict_on_plan(problem, plan.requirements.len(), plan.bound - plan.value, unchecked))
}

fn roadmap(problem: &release::Problem, roadmap: &release::Roadmap, unchecked: bool) -> Headline {
    if let Some(why) = nothing_to_plan(problem) {
        return Headline::plain(why);
    }
    let built = roadmap.releases.concat();
    if built.is_empty() && roadmap.bound == 0 && !unchecked {
        return Headline::plain("Nothing of value fits these budgets.".to_owned());
    }
    let claim = format!(
        "Build {} of {} in {}, for a weighted value of {} at a cost of {}",
        count(built.len() as u64),
        plural(problem.requirement_count, "requirement"),
        plural(roadmap.releases.len(), "release"),
        problem.weighted_scale.grouped(roadmap.value),
        problem.cost_in_words(problem.load(&built, release::Capacity::BUDGET)),
    );
    Headline::new(claim, verdict_on_plan(problem, built.len(), roadmap.bound - roadmap.value, unchecked))
}

fn front(problem: &release::Problem, front: &release::Front, unchecked: bool) -> String {
    if let Some(why) = nothing_to_plan(problem) {
        return why;
    }
    let size = plural(front.points.len(), "point");
    let proven = front.points.iter().filter(|point| point.proven).count();
    let gap = problem.value_scale.grouped(front.widest_gap());
    match (front.is_complete(), unchecked) {
        (true, false) => format!("The front has {size}: complete and proven."),
        (true, true) => format!("The front has {size}: said to be complete and optimal (unchecked)."),
        (false, _) if front.is_thinned => format!(
            "The front has too many points to list, and is thinned to {size}; at any budget the true front lies at most {gap} above it{}.",
            if unchecked { " (unchecked)" } else { "" }
        ),
        (false, _) => format!(
            "The front has {size} so far, {} proven{}; at any budget it is at most {gap} below the best possible.",
            count(proven as u64),
            if unchecked { " (unchecked)" } else { "" }
        ),
    }
}

/// The plan that a front holds for a budget, and then how far the other budgets are solved.
fn plan_of_front(problem: &release::Problem, front: &release::Front, budget: i64, unchecked: bool) -> Headline {
    let Some(found) = front.plan(budget) else {
        let why =
            release::conflict::pin_conflict(problem, Some(budget)).unwrap_or("the budget is too small".to_owned());
        return Headline::plain(format!("No plan fits: {why}."));
    };
    let size = count(front.points.len() as u64);
    let gap = || format!("each at most {} below the best possible.", problem.value_scale.grouped(front.widest_gap()));
    let more = match (front.is_complete(), unchecked) {
        (true, _) if front.points.len() == 1 => String::new(),
        (true, false) => format!("Every budget is solved, by {size} different plans."),
        (true, true) => format!("All budgets have {size} different plans between them."),
        (false, _) if front.is_thinned => {
            format!("There are too many plans to list, so the other budgets have {size} plans, {}", gap())
        }
        (false, _) => format!("All budgets have {size} plans so far, {}", gap()),
    };
    Headline { more, ..plan(problem, &found, unchecked) }
}

/// Of a front, the page puts the chosen budget's plan first.
pub fn for_page(subject: &Subject, request: &super::Request, report: &Report) -> Headline {
    if let (Subject::Release(problem), Answer::Release(release::Answer::Front(front))) = (subject, &report.answer)
        && let Ok(budget) = problem.budget(&request.release.budget)
    {
        return plan_of_front(problem, front, budget, report.unchecked).with_caveats(subject, report);
    }
    let mut headline = in_parts(subject, report).with_caveats(subject, report);
    headline.more = [conditions(subject, request), headline.more].join(" ").trim().to_owned();
    headline
}

/// What the user has demanded of a suite or a panel, without which its size means something else.
fn conditions(subject: &Subject, request: &super::Request) -> String {
    let super::Request { pairwise, identify, .. } = request;
    let redundancy = format!("Each pair is told apart {} times over, where that is possible.", identify.redundancy);
    // A test whose column is not used has no force on it.
    let [forced_in, barred] = match subject {
        Subject::Table(listing) => [&listing.forced_in, &listing.forced_out]
            .map(|tests| tests.iter().map(|&test| listing.tests[test].clone()).collect()),
        _ => [Vec::new(), Vec::new()],
    };
    let lists = [
        ("Forced on", &pairwise.force_on),
        ("Forced off", &pairwise.force_off),
        ("Forced in", &forced_in),
        ("Barred", &barred),
    ];
    let lists = lists.into_iter().filter(|(_, names)| !names.is_empty());
    let lists = lists.map(|(what, names)| format!("{what}: {}.", listed(names)));
    (identify.redundancy > 1).then_some(redundancy).into_iter().chain(lists).collect::<Vec<_>>().join(" ")
}

/// What tuples of a strength are called. `None` is a mixed strength.
pub fn tuple_noun(strength: Option<usize>) -> String {
    match strength {
        Some(1) => "value".to_owned(),
        Some(2) => "pair".to_owned(),
        Some(3) => "triple".to_owned(),
        Some(strength) => format!("{strength}-way combination"),
        None => "combination".to_owned(),
    }
}

/// All that a suite is to cover.
fn due_tuples(suite: &Suite) -> String {
    let noun = tuple_noun(suite.strength);
    let tuples = match suite.weighted_tuples {
        Some(count) => plural(count as usize, &format!("weighted {noun}")),
        None if suite.valid_tuples == 0 => "the values that there are".to_owned(),
        None => plural(suite.valid_tuples as usize, &format!("valid {noun}")),
    };
    match suite.set_ups[..] {
        [] => tuples,
        [count] => format!("{tuples}, with each of the sub-model's {} as one value", plural(count, "set-up")),
        _ => format!(
            "{tuples}, with each set-up of the sub-models ({}) as one value",
            listed(suite.set_ups.iter().map(usize::to_string))
        ),
    }
}

fn suite(model: Model, suite: &Suite, unchecked: bool) -> Headline {
    let noun = model.noun();
    let size = suite.tests.len();
    let reached = suite.coverage.last().copied().unwrap_or(0.0);
    let by_weight = if model.has_value_weights() && suite.weighted_tuples.is_none() { " by weight" } else { "" };
    if let Some(findings) = &suite.audit {
        let invalid = findings.invalid_tests.len();
        return Headline::plain(format!(
            "The suite covers {} of {} ({}{by_weight}) with {}{}.",
            count(findings.covered_tuples),
            due_tuples(suite),
            percent(reached),
            plural(size, &format!("valid {noun}")),
            if invalid == 0 { String::new() } else { format!(", leaving out {}", plural(invalid, "invalid one")) },
        ));
    }
    let kept =
        if suite.kept > 0 { format!(" ({} kept, {} new)", suite.kept, size - suite.kept) } else { String::new() };
    let share = if reached < 1.0 { format!("{}{by_weight} of the", percent(reached)) } else { "all".to_owned() };
    let ending = if size == 1 { "s" } else { "" };
    let claim = format!("{}{kept} cover{ending} {share} {}", plural(size, noun), due_tuples(suite));
    let bound = verdict(suite.lower_bound == size, unchecked, || match suite.lower_bound {
        0 => format!("another {noun} may cover more"),
        bound => format!("at most {} above the minimum", count((size - bound) as u64)),
    });
    let mut headline = Headline::new(claim, bound);
    if !suite.front.is_empty() {
        let proven = suite.front.iter().filter(|point| point.proven).count();
        headline.more = format!("The best coverage is proven for {proven} of {}.", plural(suite.front.len(), "size"));
    }
    headline
}

fn void(model: Model, rules: &[String]) -> String {
    let rules = rules.join("; ");
    match model {
        Model::Features(_) => {
            format!("The model has no products, because these rules contradict one another: {rules}.")
        }
        Model::Parameters(_) => format!("No test is possible, because these rules cannot hold together: {rules}."),
    }
}

fn inspection(model: Model, found: &model::Inspection) -> String {
    if let Some(rules) = &found.void {
        return void(model, rules);
    }
    let (size, heading) = match model {
        Model::Features(outline) => (plural(outline.features.len(), "feature"), "Products"),
        Model::Parameters(listing) => (plural(listing.parameters.len(), "parameter"), "Valid tests"),
    };
    let tests = match &found.products {
        Some(count) => format!("{heading}: {count}"),
        None => format!("Counting its {}s ran out of time", model.noun()),
    };
    format!("The model has {size} and {} valid pairs. {tests}.", count(found.valid_pairs))
}

fn of_model(model: Model, report: &Report) -> Headline {
    match &report.answer {
        Answer::Pairwise(pairwise::Answer::Suite(found)) => suite(model, found, report.unchecked),
        Answer::Pairwise(pairwise::Answer::Void(rules)) => Headline::plain(void(model, rules)),
        Answer::Inspection(found) => Headline::plain(inspection(model, found)),
        _ => Headline::default(),
    }
}

fn panel(listing: &identify::Listing, panel: &identify::Panel, unchecked: bool) -> Headline {
    let priced = listing.scale != Scale(0) || listing.costs.iter().any(|&cost| cost != 1);
    let cost = if priced { format!(" costing {}", listing.scale.grouped(panel.cost)) } else { String::new() };
    let nouns = listing.nouns();
    let things = match listing.class_names.len() {
        0 => plural(listing.items.len(), nouns.item),
        classes => format!(
            "{} class{} of {}",
            count(classes as u64),
            if classes == 1 { "" } else { "es" },
            plural(listing.items.len(), nouns.item)
        ),
    };
    let items = match panel.inseparable_pairs {
        0 => format!("all {things} apart"),
        pairs => {
            format!(
                "the {things} apart, but for {} that {} separates",
                plural(pairs as usize, "pair"),
                listing.no_test()
            )
        }
    };
    let bound = verdict(panel.is_proven(), unchecked, || {
        format!("at most {} above the minimum", listing.scale.grouped(panel.cost - panel.lower_bound))
    });
    let ending = if panel.tests.len() == 1 { "s" } else { "" };
    Headline::new(format!("{}{cost} tell{ending} {items}", plural(panel.tests.len(), nouns.test)), bound)
}

pub fn headline(subject: &Subject, report: &Report) -> String {
    in_parts(subject, report).with_caveats(subject, report).to_string()
}

fn in_parts(subject: &Subject, report: &Report) -> Headline {
    let unchecked = report.unchecked;
    match (subject, &report.answer) {
        (Subject::Release(problem), Answer::Release(release::Answer::Plan(found))) => plan(problem, found, unchecked),
        (Subject::Release(problem), Answer::Release(release::Answer::Roadmap(found))) => {
            roadmap(problem, found, unchecked)
        }
        (Subject::Table(listing), Answer::Identify(found)) => panel(listing, found, unchecked),
        (Subject::Release(problem), Answer::Release(release::Answer::Front(found))) => {
            Headline::plain(front(problem, found, unchecked))
        }
        (_, Answer::Release(release::Answer::Impossible(why))) => {
            Headline::plain(format!("No plan keeps to the pins: {why}."))
        }
        (_, Answer::Comparison(results)) => Headline::plain(results.headline()),
        _ => subject.model().map_or_else(Headline::default, |model| of_model(model, report)),
    }
}

pub fn scarce_pairs(panel: &identify::Panel) -> String {
    format!(
        "For {}, fewer separating tests exist than the redundancy asks; the panel has them all.",
        plural(panel.scarce_pairs as usize, "pair")
    )
}
