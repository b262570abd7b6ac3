//! Which column of the backlog was taken for what, and the value of each priority.

use leptos::prelude::*;

use super::Scene;
use crate::release::ColumnRole;
use crate::ui::app::App;
use crate::ui::widgets::{card, choice, group, keyed, note, nothing, text_field};

fn meaning(role: ColumnRole) -> &'static str {
    match role {
        ColumnRole::Ignored => "Not used",
        ColumnRole::Id => "Id",
        ColumnRole::Alias => "Second id, for links",
        ColumnRole::Title => "Title",
        ColumnRole::Cost => "Cost",
        ColumnRole::Resource => "A further resource",
        ColumnRole::Value => "Value",
        ColumnRole::Stakeholder => "One stakeholder's value",
        ColumnRole::Priority => "Priority",
        ColumnRole::Status => "Status (done or not)",
        ColumnRole::Requires => "Ids that it requires",
        ColumnRole::Blocks => "Ids that require it",
        ColumnRole::Together => "Ids built together with it",
        ColumnRole::Excludes => "Ids that it excludes",
    }
}

pub fn view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    let names = move |list: fn(&Scene) -> Vec<String>| {
        move || {
            let (mut names, mut seen) =
                (scene.get().map_or(Vec::new(), |scene| list(&scene)), std::collections::BTreeSet::new());
            names.retain(|name| seen.insert(name.clone()));
            names
        }
    };
    let column = move |header: String| {
        let key = header.clone();
        let role = move || {
            app.request.track();
            scene
                .get()
                .and_then(|scene| {
                    scene.problem().columns.iter().find(|column| column.0 == key).map(|column| column.1 as usize)
                })
                .unwrap_or(0)
        };
        choice(&header.clone(), ColumnRole::NAMED.map(|named| meaning(named.0).to_owned()).into(), role, move |place| {
            app.edit(|request| _ = request.release.columns.insert(header.clone(), ColumnRole::NAMED[place].0));
        })
    };
    let priority = move |name: String| {
        let key = name.clone();
        let value = move || {
            scene
                .get()
                .and_then(|scene| {
                    scene
                        .problem()
                        .priorities
                        .iter()
                        .find(|priority| priority.0 == key)
                        .map(|priority| priority.1.clone())
                })
                .unwrap_or_default()
        };
        text_field(&name.clone(), "", value, move |text| {
            app.edit(|request| _ = request.release.priority_values.insert(name.clone(), text))
        })
    };
    let columns =
        keyed(names(|scene| scene.problem().columns.iter().map(|column| column.0.clone()).collect()), move |headers| {
            let hint = if headers.is_empty() {
                "An NRP file has a fixed layout, and no columns to choose."
            } else {
                "Where several columns hold the cost or the value, each row uses the first that is filled."
            };
            card(
                "What each column holds",
                vec![note("hint", hint), group("form", headers.into_iter().map(column).collect())],
            )
        });
    let priorities = keyed(
        names(|scene| scene.problem().priorities.iter().map(|priority| priority.0.clone()).collect()),
        move |names| {
            if names.is_empty() {
                nothing()
            } else {
                card("The value of each priority", vec![group("form", names.into_iter().map(priority).collect())])
            }
        },
    );
    group("stack", vec![priorities, columns])
}
