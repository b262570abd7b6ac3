//! What the views of a table of items by tests read.

use identify::{Listing, Panel};
use leptos::prelude::*;
use shortlist::job::{Answer, Subject};

use crate::app::{App, Shown};

pub type CurrentScene = Memo<Option<Scene>>;

#[derive(Clone, PartialEq)]
pub struct Scene(Shown);

impl Scene {
    pub fn current() -> CurrentScene {
        let screen = App::current().screen;
        Memo::new(move |_| screen.shown.get().filter(|shown| matches!(*shown.subject, Subject::Table(_))).map(Self))
    }

    pub fn listing(&self) -> &Listing {
        let Subject::Table(listing) = &*self.0.subject else { unreachable!("a scene is made only of a table") };
        listing
    }

    pub fn panel(&self) -> Option<&Panel> {
        if let Answer::Identify(panel) = &self.0.report.as_ref()?.answer { Some(panel) } else { None }
    }
}

/// Reads the scene where it has a panel.
pub fn with_panel<T>(scene: CurrentScene, read: impl FnOnce(&Listing, &Panel) -> T) -> Option<T> {
    let scene = scene.get()?;
    Some(read(scene.listing(), scene.panel()?))
}
