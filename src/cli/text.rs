//! Results as text for a terminal.

use std::fmt::Write;

use crate::features::{Inspection, Outline};
use crate::job::{Answer, Report, Subject, summary};
use crate::library::Outcome;
use crate::pairwise::Suite;
use crate::share::{Sheet, comparison, sheets};
use crate::{identify, pairwise, release};

/// The table that `--csv` and `--latex` print.
pub fn main_sheet(subject: &Subject, report: &Report, key: bool) -> Sheet {
    match (subject, &report.answer) {
        (Subject::Release(problem), Answer::Release(release::Answer::Plan(plan))) => {
            sheets::items(problem, plan, 0..problem.requirement_count)
        }
        (Subject::Release(problem), Answer::Release(release::Answer::Front(front))) => sheets::front(problem, front),
        (Subject::Model(outline), Answer::Pairwise(pairwise::Answer::Suite(suite))) => sheets::suite(outline, suite),
        (Subject::Model(outline), Answer::Audit(audit)) => sheets::missing_pairs(outline, audit),
        (Subject::Model(outline), Answer::Inspection(inspection)) => sheets::inspection(outline, inspection),
        (Subject::Table(listing), Answer::Identify(panel)) if key => sheets::key(listing, panel),
        (Subject::Table(listing), Answer::Identify(panel)) => sheets::signatures(listing, panel),
        (_, Answer::Comparison(results)) => comparison::summary(results),
        _ => Sheet::new([summary::headline(subject, report)]),
    }
}

/// Names from a file must not be able to steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

pub fn report(outcome: &Outcome, key: bool) -> String {
    let subject = &*outcome.subject;
    let report = &outcome.report;
    let body = match (subject, &report.answer) {
        (Subject::Release(problem), Answer::Release(release::Answer::Plan(found))) => plan(problem, found),
        (Subject::Model(outline), Answer::Pairwise(pairwise::Answer::Suite(found))) => suite(outline, found),
        (Subject::Model(outline), Answer::Inspection(found)) => inspection(outline, found),
        (Subject::Table(listing), Answer::Identify(found)) => panel(listing, found, key),
        (_, Answer::Comparison(results)) => {
            let notes: String = results.notes.iter().map(|note| format!("{note}\n")).collect();
            format!(
                "{}\nCliff's delta, row against column\n{}{notes}",
                comparison::summary(results).to_text(),
                comparison::deltas(results, 0).to_text()
            )
        }
        _ => Some(main_sheet(subject, report, key))
            .filter(|sheet| sheet.rows.len() > 1)
            .map_or(String::new(), |sheet| sheet.to_text()),
    };
    let reading = outcome.reading().map_or(String::new(), |reading| format!("Read as {reading}.\n"));
    format!("{}\n{reading}{}{body}", outcome.headline(), if body.is_empty() { "" } else { "\n" })
}

fn plan(problem: &release::Problem, plan: &release::Plan) -> String {
    let mut sheet = sheets::items(problem, plan, plan.requirements.iter().copied());
    for row in sheet.rows.iter_mut() {
        row.truncate(5);
    }
    let mut text = sheet.to_text();
    let chosen = problem.chosen(&plan.requirements);
    for (label, items, reached) in [
        ("Completed", problem.parents(), true),
        ("Served", problem.clients(), true),
        ("Not served", problem.clients(), false),
    ] {
        if !items.is_empty() {
            let ids: Vec<&str> =
                items.filter(|&item| chosen[item] == reached).map(|item| &*problem.items[item].id).collect();
            let _ = writeln!(text, "\n{label}: {}", ids.join(", "));
        }
    }
    text.extend(plan.lp_bound.map(|bound| format!("\nLP bound: {:.2}\n", bound * problem.value_scale.to_f64(1))));
    text
}

fn suite(outline: &Outline, suite: &Suite) -> String {
    let mut sheet = Sheet::new(["Product", "Coverage", "Selected features"]);
    for ((number, product), &coverage) in (1usize..).zip(&suite.products).zip(&suite.coverage) {
        let names: Vec<&str> = outline
            .scope
            .iter()
            .filter(|&&feature| product.has(feature))
            .map(|&feature| &*outline.features[feature].name)
            .collect();
        sheet.push([number.to_string(), summary::percent(coverage), names.join(", ")]);
    }
    let front = (!suite.front.is_empty()).then(|| sheets::coverage_front(suite));
    [sheet, sheets::levels(suite)].into_iter().chain(front).map(|sheet| sheet.to_text()).collect::<Vec<_>>().join("\n")
}

fn inspection(outline: &Outline, inspection: &Inspection) -> String {
    let sheet = sheets::inspection(outline, inspection);
    if inspection.void.is_some() || sheet.rows.len() == 1 { String::new() } else { sheet.to_text() }
}

fn panel(listing: &identify::Listing, panel: &identify::Panel, key: bool) -> String {
    let names =
        |places: &[usize], names: &[String]| places.iter().map(|&place| &*names[place]).collect::<Vec<_>>().join(", ");
    let mut text = sheets::panel(listing, panel).to_text();
    for (label, groups, all) in [
        ("Nothing separates", &panel.inseparable, &listing.items),
        ("Other panels of the same cost", &panel.alternatives, &listing.tests),
    ] {
        if !groups.is_empty() {
            text += &format!("\n{label}:\n");
        }
        text.extend(groups.iter().map(|group| format!("  {}\n", names(group, all))));
    }
    if panel.no_other_alternatives {
        text += "\nNo further panel has this cost.\n";
    }
    if panel.scarce_pairs > 0 {
        text += &format!("\n{}\n", summary::scarce_pairs(panel));
    }
    if key {
        text += &format!("\n{}", sheets::key(listing, panel).to_text());
    }
    text
}

pub fn methods() -> String {
    let lists = [
        ("release", release::method_list(false)),
        ("release --front", release::method_list(true)),
        ("pairwise", pairwise::method_list()),
        ("identify", identify::method_list()),
    ];
    let mut text = String::new();
    for (command, methods) in lists {
        let _ = writeln!(text, "{command}");
        for method in methods {
            let _ = writeln!(text, "  {:20}{}", method.name, method.title);
            for parameter in method.parameters {
                let values = if parameter.choices.is_empty() {
                    parameter.default.to_owned()
                } else {
                    parameter.choices.join("|")
                };
                let _ = writeln!(text, "    {:34}{}", format!("{}={values}", parameter.name), parameter.help);
            }
        }
    }
    text + "\nThe value shown, or the first of several, is the default.\n"
}
