//! What the views of a parameter model read.

use leptos::prelude::*;
use pairwise::combinations::{Listing, TestSuite};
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
            matches!(*shown.subject, Subject::Parameters(_)).then_some(Self { shown })
        })
    }

    pub fn listing(&self) -> &Listing {
        let Subject::Parameters(listing) = &*self.shown.subject else {
            unreachable!("a scene is made only of parameters")
        };
        listing
    }

    pub fn suite(&self) -> Option<&TestSuite> {
        if let Answer::Tests(suite) = &self.shown.report.as_ref()?.answer { Some(suite) } else { None }
    }

    pub fn names(&self) -> Vec<String> {
        self.listing().parameters.iter().map(|parameter| parameter.name.clone()).collect()
    }
}
