//! What the views of a release problem read.

use leptos::prelude::*;
use release::{Answer, Front, Options, Plan, Problem, Roadmap};
use shortlist::job::{self, Request, Settings, Subject};

use crate::app::{App, Shown};
use crate::same::Same;

/// Side questions give their best answer after this long.
const SIDE_SECONDS: f64 = 5.0;

pub type CurrentScene = Memo<Option<Scene>>;

/// What is shown, with the plan for the chosen budget.
#[derive(Clone, PartialEq)]
pub struct Scene {
    pub shown: Shown,
    pub plan: Option<Same<Plan>>,
}

impl Scene {
    pub fn of(shown: Option<Shown>) -> Option<Self> {
        let scene = Self { shown: shown.filter(|shown| matches!(*shown.subject, Subject::Release(_)))?, plan: None };
        let budget = scene.problem().budget(&scene.options().budget).ok();
        Some(Self {
            plan: scene.answer().zip(budget).and_then(|(answer, budget)| answer.plan(budget)).map(Same::new),
            ..scene
        })
    }

    pub fn current() -> CurrentScene {
        let screen = App::current().screen;
        Memo::new(move |_| Self::of(screen.shown.get()))
    }

    pub fn problem(&self) -> &Problem {
        let Subject::Release(problem) = &*self.shown.subject else {
            unreachable!("a scene is made only of a release problem")
        };
        problem
    }

    pub fn options(&self) -> &Options {
        &self.shown.request.release
    }

    pub fn answer(&self) -> Option<&Answer> {
        release_answer(self.shown.report.as_deref()?)
    }

    pub fn front(&self) -> Option<&Front> {
        if let Answer::Front(front) = self.answer()? { Some(front) } else { None }
    }

    pub fn roadmap(&self) -> Option<&Roadmap> {
        if let Answer::Roadmap(roadmap) = self.answer()? { Some(roadmap) } else { None }
    }

    pub fn has_releases(&self) -> bool {
        !self.problem().releases.is_empty()
    }

    pub fn unchecked(&self) -> bool {
        self.shown.report.as_ref().is_some_and(|report| report.unchecked)
    }

    /// The same files with other options, for the default method and one budget.
    pub fn question(&self, options: Options) -> Request {
        let settings = Settings { time_limit: Some(SIDE_SECONDS), ..Settings::default() };
        Request { release: Options { front: false, ..options }, settings, ..Request::clone(&self.shown.request) }
    }
}

pub fn release_answer(report: &job::Report) -> Option<&Answer> {
    if let job::Answer::Release(answer) = &report.answer { Some(answer) } else { None }
}
