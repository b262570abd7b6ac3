//! The Identify workspace.

mod key;
mod options;
mod panel;

use leptos::prelude::*;

use super::app::{App, Shown};
use super::{compare, widgets};
use crate::identify::{Listing, Panel};
use crate::job::{Answer, Subject};

pub fn workspace(app: App) -> AnyView {
    const VIEWS: &[widgets::NamedView] =
        &[("Panel", panel::view), ("Key", key::view), ("All tests", options::tests_view), ("Compare", compare::view)];
    widgets::workspace(app, VIEWS, options::view(app))
}

#[derive(Clone, PartialEq)]
struct Scene(Shown);

impl Scene {
    fn memo(app: App) -> Memo<Option<Self>> {
        Memo::new(move |_| app.shown.get().filter(|shown| matches!(*shown.subject, Subject::Table(_))).map(Self))
    }

    fn listing(&self) -> &Listing {
        let Subject::Table(listing) = &*self.0.subject else { unreachable!("a scene is made only of a table") };
        listing
    }

    fn panel(&self) -> Option<&Panel> {
        if let Answer::Identify(panel) = &self.0.report.as_ref()?.answer { Some(panel) } else { None }
    }
}

/// Reads the scene where it has a panel.
fn with_panel<T>(scene: Memo<Option<Scene>>, read: impl FnOnce(&Listing, &Panel) -> Option<T>) -> Option<T> {
    let scene = scene.get()?;
    read(scene.listing(), scene.panel()?)
}
