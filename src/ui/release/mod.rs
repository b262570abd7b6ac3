//! The Release workspace.

mod backlog;
mod detail;
mod front;
mod options;
mod versus;

use leptos::prelude::*;

use super::app::{App, Same, Shown};
use super::client::ask;
use super::compare;
use super::widgets::{self, card, group, sentence, when};
use crate::input::listed;
use crate::job::{self, Request, Settings, Subject, summary};
use crate::release::{Answer, Front, Options, Plan, Problem, explain};

/// Side questions give their best answer after this long.
const SIDE_SECONDS: f64 = 5.0;

pub fn workspace(app: App) -> AnyView {
    const VIEWS: &[widgets::NamedView] =
        &[("Plan", plan_view), ("Side by side", versus::view), ("Compare", compare::view)];
    widgets::workspace(app, VIEWS, options::view(app))
}

/// What is shown, with the plan for the chosen budget.
#[derive(Clone, PartialEq)]
struct Scene {
    shown: Shown,
    plan: Option<Same<Plan>>,
}

impl Scene {
    fn of(shown: Option<Shown>) -> Option<Self> {
        let scene = Self { shown: shown.filter(|shown| matches!(*shown.subject, Subject::Release(_)))?, plan: None };
        let budget = scene.problem().budget(&scene.options().budget).ok();
        Some(Self {
            plan: scene.answer().zip(budget).and_then(|(answer, budget)| answer.plan(budget)).map(Same::new),
            ..scene
        })
    }

    fn memo(app: App) -> Memo<Option<Self>> {
        Memo::new(move |_| Self::of(app.shown.get()))
    }

    fn problem(&self) -> &Problem {
        let Subject::Release(problem) = &*self.shown.subject else {
            unreachable!("a scene is made only of a release problem")
        };
        problem
    }

    fn options(&self) -> &Options {
        &self.shown.request.release
    }

    fn answer(&self) -> Option<&Answer> {
        release_answer(self.shown.report.as_deref()?)
    }

    fn front(&self) -> Option<&Front> {
        if let Answer::Front(front) = self.answer()? { Some(front) } else { None }
    }

    fn unchecked(&self) -> bool {
        self.shown.report.as_ref().is_some_and(|report| report.unchecked)
    }

    /// The same files with other options, for the default method and one budget.
    fn question(&self, options: Options) -> Request {
        let settings = Settings { time_limit: Some(SIDE_SECONDS), ..Settings::default() };
        Request { release: Options { front: false, ..options }, settings, ..Request::clone(&self.shown.request) }
    }
}

fn release_answer(report: &job::Report) -> Option<&Answer> {
    if let job::Answer::Release(answer) = &report.answer { Some(answer) } else { None }
}

fn plan_view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    let with_plan = move |say: &dyn Fn(&Scene, &Plan) -> Option<String>| {
        scene.with(|scene| scene.as_ref().and_then(|scene| say(scene, scene.plan.as_ref()?))).unwrap_or_default()
    };
    let unpinned = ask(move || {
        scene
            .get()
            .filter(|scene| scene.options().has_pins())
            .map(|scene| scene.question(scene.options().without_pins()))
    });
    let whole_front = ask(move || {
        let scene = scene.get().filter(|scene| !scene.options().front)?;
        let mut request = scene.question(Options { budget: "0".to_owned(), ..scene.options().clone() });
        request.release.front = true;
        Some(request)
    });
    let next_rise = move |scene: &Scene, plan: &Plan| {
        let asked = whole_front.get();
        let front = scene
            .front()
            .or_else(|| if let Answer::Front(front) = release_answer(asked.as_ref()?)? { Some(front) } else { None })?;
        let place = front.points.iter().position(|point| point.value > plan.value);
        let sure = front
            .points
            .get(place.unwrap_or(front.points.len()).saturating_sub(1))
            .is_some_and(|before| before.ceiling == plan.value);
        let next =
            place.map(|place| explain::Rise { cost: front.points[place].cost, value: front.points[place].value });
        (next.is_none_or(|next| next.cost > plan.budget)).then(|| {
            explain::next_rise(scene.problem(), plan, next) + if sure { "" } else { " (Among the plans found so far.)" }
        })
    };
    let unaffordable = move || {
        let scene = scene.get().filter(|scene| scene.plan.is_none() && scene.front().is_some());
        let why = scene.and_then(|scene| {
            explain::pin_conflict(scene.problem(), scene.problem().budget(&scene.options().budget).ok())
        });
        why.map_or(String::new(), |why| format!("No plan fits: {why}."))
    };
    let has_answer =
        move || scene.with(|scene| scene.as_ref().is_some_and(|scene| scene.plan.is_some() || scene.front().is_some()));
    let plan_card = move || {
        card(
            "Plan",
            vec![
                sentence("answer", move || {
                    with_plan(&|scene, plan| {
                        scene.front().map(|_| summary::plan(scene.problem(), plan, scene.unchecked()))
                    })
                }),
                sentence("answer", unaffordable),
                sentence("changed", move || {
                    with_plan(&|scene, plan| changes(&Scene::of(app.before.get())?, scene, plan))
                }),
                sentence("changed", move || {
                    with_plan(&|scene, plan| {
                        Some(explain::price_of_pins(scene.problem(), plan, release_answer(&*unpinned.get()?)?))
                    })
                }),
                sentence("", move || with_plan(&next_rise)),
                sentence("", move || with_plan(&|scene, plan| Some(resources(scene.problem(), plan)))),
                sentence("hint", move || {
                    with_plan(&|scene, plan| {
                        Some(format!(
                            "The LP bound is {}.",
                            crate::share::comparison::figure(plan.lp_bound? * scene.problem().value_scale.to_f64(1))
                        ))
                    })
                }),
            ],
        )
    };
    group(
        "stack",
        vec![
            front::chart(app, scene),
            when(has_answer, plan_card),
            backlog::view(app, scene),
            front::table(app, scene),
        ],
    )
}

fn resources(problem: &Problem, plan: &Plan) -> String {
    let line = |resource: &crate::release::Resource| {
        let used = resource.scale.grouped(plan.requirements.iter().map(|&item| resource.uses[item]).sum());
        let limit = resource
            .limit
            .map_or("no limit".to_owned(), |limit| format!("a limit of {}", resource.scale.grouped(limit)));
        format!("It takes {used} of {}, with {limit}. ", resource.name)
    };
    problem.resources.iter().map(line).collect()
}

/// Items are matched by name, because an edit may have added rows.
fn changes(before: &Scene, after: &Scene, plan: &Plan) -> Option<String> {
    let old = before.plan.as_ref().filter(|_| {
        before.shown.request.input == after.shown.request.input && *before.shown.request != *after.shown.request
    })?;
    let names = |scene: &Scene, plan: &Plan| {
        plan.requirements
            .iter()
            .map(|&item| scene.problem().items[item].id.clone())
            .collect::<std::collections::BTreeSet<_>>()
    };
    let (was, is) = (names(before, old), names(after, plan));
    let part = |label: &str, names: String| if names.is_empty() { names } else { format!(" {label}: {names}.") };
    let (from, to) = (before.problem().value_scale.grouped(old.value), after.problem().value_scale.grouped(plan.value));
    let value =
        if from == to { format!("left the value at {to}") } else { format!("took the value from {from} to {to}") };
    Some(format!(
        "The last change {value}.{}{}",
        part("Added", listed(is.difference(&was))),
        part("Dropped", listed(was.difference(&is)))
    ))
}
