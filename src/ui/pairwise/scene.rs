//! What the views of a feature model read.

use leptos::prelude::*;
use model::Outline;
use pairwise::{Product, Suite};
use shortlist::job::{Answer, Subject};

use crate::app::{App, Shown};

pub type CurrentScene = Memo<Option<Scene>>;

#[derive(Clone, PartialEq)]
pub struct Scene {
    pub shown: Shown,
}

impl Scene {
    pub fn current() -> CurrentScene {
        let screen = App::current().screen;
        Memo::new(move |_| {
            let shown = screen.shown.get()?;
            matches!(*shown.subject, Subject::Model(_)).then_some(Self { shown })
        })
    }

    pub fn outline(&self) -> &Outline {
        outline(&self.shown.subject)
    }

    pub fn answer(&self) -> Option<&Answer> {
        Some(&self.shown.report.as_ref()?.answer)
    }

    pub fn suite(&self) -> Option<&Suite> {
        match self.answer()? {
            Answer::Pairwise(pairwise::Answer::Suite(suite)) => Some(suite),
            Answer::Audit(audit) => Some(&audit.suite),
            _ => None,
        }
    }

    pub fn product(&self, place: Option<usize>) -> Option<&Product> {
        self.suite()?.products.get(place?)
    }
}

pub fn outline(subject: &Subject) -> &Outline {
    let Subject::Model(outline) = subject else { unreachable!("a scene is made only of a model") };
    outline
}
