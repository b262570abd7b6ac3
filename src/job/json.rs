//! The result JSON of the command line and of "Download JSON". Programs rely on its fields: add, never change.

use serde_json::{Value, json};

use super::{Answer, Report, Subject};
use input::Scale;
use model::{Inspection, Outline};
use pairwise::combinations::{self, Setting, TestSuite};
use pairwise::{Audit, LEVELS, Suite, products_needed};
use release::{Breach, PresentPlan};

const FORMAT: u32 = 1;

pub fn to_json(subject: &Subject, report: &Report) -> String {
    to_json_with(subject, report, json!({}))
}

/// With further fields.
pub fn to_json_with(subject: &Subject, report: &Report, more: Value) -> String {
    let mut text = merged(fields(subject, report), more).to_string();
    let products = match (subject, &report.answer) {
        (Subject::Model(_), Answer::Pairwise(pairwise::Answer::Suite(suite))) => &suite.products[..],
        (Subject::Model(_), Answer::Pairwise(pairwise::Answer::Void(_))) => &[],
        _ => return text,
    };
    // As one `Value`, a large suite would take gigabytes.
    text.pop();
    text += ",\"products\":[";
    for (place, product) in products.iter().enumerate() {
        text += if place == 0 { "" } else { "," };
        text += &product.selected().collect::<Value>().to_string();
    }
    text + "]}"
}

/// All but a suite's products.
fn fields(subject: &Subject, report: &Report) -> Value {
    let mut result = match (subject, &report.answer) {
        (Subject::Release(problem), Answer::Release(answer)) => release_json(problem, answer),
        (Subject::Model(outline), Answer::Pairwise(pairwise::Answer::Suite(suite))) => suite_json(outline, suite),
        (Subject::Model(outline), Answer::Pairwise(pairwise::Answer::Void(rules))) => {
            merged(suite_json(outline, &Suite::default()), json!({ "reason": rules.join("; ") }))
        }
        (Subject::Model(outline), Answer::Audit(audit)) => audit_json(outline, audit),
        (Subject::Model(outline), Answer::Inspection(inspection)) => inspection_json(outline, inspection),
        (Subject::Parameters(listing), Answer::Tests(suite)) => tests_json(listing, suite),
        (Subject::Parameters(listing), Answer::Pairwise(pairwise::Answer::Void(rules))) => {
            merged(tests_json(listing, &TestSuite::default()), json!({ "reason": rules.join("; ") }))
        }
        (Subject::Table(listing), Answer::Identify(panel)) => panel_json(listing, panel),
        (_, Answer::Comparison(results)) => results.to_json(),
        _ => json!({}),
    };
    match subject {
        Subject::Release(problem) => {
            result = merged(result, json!({ "reading": problem.summary, "unit": problem.cost_unit }));
        }
        Subject::Table(listing) => result["reading"] = json!(listing.summary),
        Subject::Parameters(listing) => result["reading"] = json!(listing.summary),
        Subject::Model(_) => {}
    }
    if let Some(status) = report.status() {
        let run = &report.run;
        let solve = json!({
            "status": status, "method": run.method, "seed": run.seed, "threads": run.threads, "seconds": run.seconds,
            "nodes": run.nodes,
        });
        result = merged(result, solve);
        if report.unchecked {
            result["unchecked"] = true.into();
        }
    }
    merged(result, json!({ "format": FORMAT, "warnings": report.warnings }))
}

fn merged(mut object: Value, more: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut object, more) {
        fields.extend(more);
    }
    object
}

pub fn plan_json(problem: &release::Problem, plan: &release::Plan) -> Value {
    let cost = problem.cost_scale;
    let value = problem.value_scale;
    let chosen = problem.chosen(&plan.requirements);
    let ids = |items: std::ops::Range<usize>| {
        items.filter(|&item| chosen[item]).map(|item| &problem.items[item].id).collect::<Vec<_>>()
    };
    json!({
        "budget": cost.json(plan.budget),
        "cost": cost.json(plan.cost),
        "value": value.json(plan.value),
        "bound": value.json(plan.bound),
        "lp_bound": plan.lp_bound.map(|bound| bound * value.to_f64(1)),
        "requirements": ids(0..problem.requirement_count),
        "customers": ids(problem.clients()),
        "parents": ids(problem.parents()),
        "resources": resources_json(problem, &plan.requirements),
    })
}

fn resources_json(problem: &release::Problem, requirements: &[usize]) -> Value {
    let mut resources = json!({});
    for resource in &problem.resources {
        resources[&resource.name] = resource.scale.json(requirements.iter().map(|&item| resource.uses[item]).sum());
    }
    resources
}

fn roadmap_json(problem: &release::Problem, roadmap: &release::Roadmap) -> Value {
    let ids = |items: &mut dyn Iterator<Item = usize>| items.map(|item| &*problem.items[item].id).collect::<Value>();
    let arrivals = problem.arrivals(&roadmap.releases);
    let values = problem.values_by_release(&roadmap.releases);
    let weight_scale = Scale(problem.weighted_scale.0 - problem.value_scale.0);
    let mut releases = Vec::new();
    for (place, (release, built)) in problem.releases.iter().zip(&roadmap.releases).enumerate() {
        let arriving = |items: std::ops::Range<usize>| ids(&mut items.filter(|&item| arrivals[item] == place));
        releases.push(json!({
            "budget": problem.cost_scale.json(release.budget),
            "weight": weight_scale.json(release.weight),
            "cost": problem.cost_scale.json(problem.load(built, release::Capacity::BUDGET)),
            "value": problem.value_scale.json(values[place]),
            "requirements": ids(&mut built.iter().copied()),
            "customers": arriving(problem.clients()),
            "parents": arriving(problem.parents()),
            "resources": resources_json(problem, built),
        }));
    }
    let value = problem.weighted_scale;
    let mut result = json!({ "value": value.json(roadmap.value), "bound": value.json(roadmap.bound) });
    result["releases"] = releases.into();
    if let Some(present) = PresentPlan::of(problem) {
        let breach = |breach: &Breach| ids(&mut [breach.item, breach.need].into_iter());
        result["present"] = json!({
            "value": value.json(present.value),
            "sprints": problem.sprints.iter().map(|sprint| &*sprint.name).collect::<Value>(),
            "broken_prerequisites": present.breaches.iter().map(breach).collect::<Value>(),
        });
    }
    result
}

fn release_json(problem: &release::Problem, answer: &release::Answer) -> Value {
    let cost = problem.cost_scale;
    let value = problem.value_scale;
    match answer {
        release::Answer::Plan(plan) => plan_json(problem, plan),
        release::Answer::Roadmap(roadmap) => roadmap_json(problem, roadmap),
        release::Answer::Review(_) => json!({}),
        release::Answer::Impossible(reason) => json!({ "reason": reason }),
        release::Answer::Front(front) => {
            let point = |point: &release::Point| json!({ "cost": cost.json(point.cost), "value": value.json(point.value), "proven": point.proven });
            let open = front.points.iter().filter(|point| point.ceiling > point.value);
            json!({
                "front": front.points.iter().map(point).collect::<Value>(),
                "band": open.map(|point| json!({ "cost": cost.json(point.cost), "bound": value.json(point.ceiling) })).collect::<Value>(),
                "hull_vertices": front.hull().len(),
                "hypervolume": front.hypervolume(problem.useful_cost()) * cost.to_f64(1) * value.to_f64(1),
            })
        }
    }
}

fn needed_json(coverage: &[f64]) -> Value {
    let mut needed = json!({});
    for level in LEVELS {
        needed[level.to_string()] = json!(products_needed(coverage, level));
    }
    needed
}

fn tests_json(listing: &combinations::Listing, suite: &TestSuite) -> Value {
    let named = |&setting: &Setting| json!({ "parameter": listing.parameters[setting.parameter].name, "value": listing.name(setting) });
    let impossible =
        suite.impossible.iter().map(|value| merged(named(&value.setting), json!({ "rules": value.rules })));
    let result = json!({
        "parameters": listing.parameters.iter().map(|parameter| &*parameter.name).collect::<Value>(),
        "valid_tuples": suite.valid_tuples,
        "coverage": suite.coverage,
        "impossible_values": impossible.collect::<Value>(),
    });
    let Some(findings) = &suite.audit else {
        let tests: Value = listing.cells(suite).into_iter().map(Value::from).collect();
        let needed = needed_json(&suite.coverage);
        return merged(
            result,
            json!({ "tests": tests, "lower_bound": suite.lower_bound, "kept": suite.kept, "tests_needed": needed }),
        );
    };
    let missing = findings.missing.iter().map(|tuple| tuple.iter().map(named).collect::<Value>()).collect();
    merged(result, findings_json(suite.valid_tuples, findings.covered_tuples, &findings.invalid_tests, missing))
}

/// The fields named after pairs count tuples of whatever strength was asked for.
fn findings_json(valid: u64, covered: u64, invalid: &[usize], missing: Value) -> Value {
    json!({
        "valid_pairs": valid, "valid_tuples": valid, "covered_pairs": covered, "covered_tuples": covered,
        "invalid_products": invalid, "missing_pairs": missing,
    })
}

fn suite_json(outline: &Outline, suite: &Suite) -> Value {
    let mut result = json!({
        "features": outline.features.iter().map(|feature| &*feature.name).collect::<Value>(),
        "valid_pairs": suite.valid_pairs,
        "lower_bound": suite.lower_bound,
        "coverage": suite.coverage,
        "products_needed": needed_json(&suite.coverage),
        "valid_tuples": suite.counted().valid,
        "kept": suite.kept,
    });
    for (name, count) in [("weighted_pairs", suite.weighted_pairs), ("valid_triples", suite.valid_triples)] {
        if let Some(count) = count {
            result[name] = count.into();
        }
    }
    if !suite.front.is_empty() {
        let point = |(size, point): (usize, &pairwise::FrontPoint)| json!({ "size": size, "coverage": point.coverage, "proven": point.proven });
        result["front"] = (1..).zip(&suite.front).map(point).collect();
        result["greedy_coverage"] = json!(suite.greedy_coverage);
    }
    result
}

fn audit_json(outline: &Outline, audit: &Audit) -> Value {
    let side = |&pairwise::Choice { feature, selected }: &pairwise::Choice| json!({ "feature": outline.features[feature].name, "selected": selected });
    let missing = audit.missing.iter().map(|tuple| tuple.iter().map(side).collect::<Value>()).collect();
    findings_json(audit.suite.counted().valid, audit.covered, &audit.invalid_products, missing)
}

fn inspection_json(outline: &Outline, inspection: &Inspection) -> Value {
    let name = |feature: &usize| &*outline.features[*feature].name;
    json!({
        "features": outline.features.len(),
        "products": inspection.products,
        "core": inspection.core.iter().map(name).collect::<Value>(),
        "dead": inspection.dead.iter().map(|dead| name(&dead.feature)).collect::<Value>(),
        "dead_because": inspection.dead.iter().map(|dead| json!(dead.rules)).collect::<Value>(),
        "false_optional": inspection.false_optional.iter().map(name).collect::<Value>(),
        "valid_pairs": inspection.valid_pairs,
        "void_because": inspection.void,
    })
}

fn panel_json(listing: &identify::Listing, panel: &identify::Panel) -> Value {
    let named = |places: &[usize], names: &[String]| places.iter().map(|&place| &*names[place]).collect::<Value>();
    json!({
        "tests": named(&panel.tests, &listing.tests),
        "cost": listing.scale.json(panel.cost),
        "lower_bound": listing.scale.json(panel.lower_bound),
        "inseparable_pairs": panel.inseparable_pairs,
        "inseparable": panel.inseparable.iter().map(|group| named(group, &listing.items)).collect::<Value>(),
        "separated_pairs": panel.separated,
        "alternatives": panel.alternatives.iter().map(|tests| named(tests, &listing.tests)).collect::<Value>(),
    })
}
