//! The options of a feature model.

use leptos::prelude::*;

use crate::job::{Request, Task};
use crate::pairwise::{Goal, Scope, Weighting};
use crate::ui::app::App;
use crate::ui::opening::Purpose;
use crate::ui::settings::{self, attachment, option};
use crate::ui::widgets::{card, checkbox, group, optional_number, when};

pub fn view(app: App) -> Vec<AnyView> {
    const SCOPES: &[(&str, Scope)] =
        &[("Concrete features", Scope::Concrete), ("All features", Scope::All), ("Leaves", Scope::Leaves)];
    const STRENGTHS: &[(&str, usize)] = &[("Pairs", 2), ("Triples", 3)];
    const GOALS: &[(&str, Goal)] = &[("The smallest suite", Goal::Smallest), ("The steepest curve", Goal::Steepest)];
    const WEIGHTS: &[(&str, Option<Weighting>)] =
        &[("None", None), ("By dissimilarity rank", Some(Weighting::Rank)), ("At random", Some(Weighting::Random))];
    const USES: &[(&str, Task)] =
        &[("Measure its coverage", Task::Coverage), ("Keep it and add products", Task::Pairwise)];
    let holds = move |test: fn(&Request) -> bool| move || app.request.with(|request| test(request));
    let question = card(
        "Question",
        vec![
            option(
                app,
                "Features that count",
                SCOPES,
                |request| request.pairwise.features,
                |request, scope| {
                    (request.pairwise.features, request.pairwise.only, request.pairwise.ignore) =
                        (scope, Vec::new(), Vec::new());
                },
            ),
            group(
                "pair",
                vec![
                    option(
                        app,
                        "Cover",
                        STRENGTHS,
                        |request| request.pairwise.strength,
                        |request, strength| request.pairwise.strength = strength,
                    ),
                    optional_number(
                        app,
                        "Up to (%)",
                        "100",
                        |request| Some(request.pairwise.level),
                        |request, level| {
                            (request.pairwise.level, request.pairwise.size) = (level.unwrap_or(100.0), None)
                        },
                    ),
                ],
            ),
            option(
                app,
                "Aim for",
                GOALS,
                |request| request.pairwise.goal,
                |request, goal| request.pairwise.goal = goal,
            ),
            optional_number(
                app,
                "Products I can afford",
                "any number",
                |request| request.pairwise.size.map(|size| size as f64),
                |request, size| {
                    (request.pairwise.size, request.pairwise.level) = (size.map(|size| size as usize), 100.0);
                },
            ),
            checkbox("Find the best coverage for each size", holds(|request| request.pairwise.front), move |on| {
                app.edit(|request| request.pairwise.front = on)
            }),
        ],
    );
    let products = card(
        "Your products",
        vec![
            attachment(
                app,
                "Priorities (weighted products)",
                Purpose::Priorities,
                |request| request.priorities.as_ref(),
                |request| request.priorities = None,
            ),
            when(holds(|request| request.priorities.is_none()), move || {
                option(
                    app,
                    "Generated weights",
                    WEIGHTS,
                    |request| request.pairwise.weights,
                    |request, weights| request.pairwise.weights = weights,
                )
            }),
            when(holds(|request| request.pairwise.weights.is_some()), move || {
                optional_number(
                    app,
                    "Products with a weight (%)",
                    "20",
                    |request| Some(request.pairwise.prioritised),
                    |request, share| request.pairwise.prioritised = share.unwrap_or(20.0),
                )
            }),
            attachment(
                app,
                "A suite that you have",
                Purpose::Suite,
                |request| request.suite.as_ref(),
                |request| (request.suite, request.more_suite, request.task) = (None, Vec::new(), Task::Pairwise),
            ),
            when(holds(|request| request.suite.is_some()), move || {
                option(app, "With that suite", USES, |request| request.task, |request, task| request.task = task)
            }),
        ],
    );
    vec![question, products, settings::solving(app)]
}
