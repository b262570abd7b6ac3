//! A model's constraints: all of them, or those of the feature in hand.

use input::plural;
use leptos::prelude::*;

use super::Diagram;
use crate::pairwise::scene::outline;
use crate::same::Same;
use crate::widgets::{Button, Cell, Rows, Table, When};

/// A long constraint would open most of the model.
const MOST_UNFOLDED: usize = 12;

#[component]
pub fn Constraints(diagram: Diagram) -> impl IntoView {
    let rows = move || {
        let subject = diagram.subject.get()?;
        let model = outline(&subject);
        let found = diagram.found();
        let is_listed = |&place: &usize| found.is_none_or(|found| model.constraints[place].features.contains(&found));
        let listed = Same::new((0..model.constraints.len()).filter(is_listed).collect::<Vec<usize>>());
        let unlisted = if model.unlisted_constraints > 0 { ", among the first" } else { "" };
        let heading = match found {
            Some(found) => {
                format!("{} of {}{unlisted}", plural(listed.len(), "constraint"), model.features[found].name)
            }
            None if unlisted.is_empty() => plural(listed.len(), "constraint"),
            None => format!("The first {}", plural(listed.len(), "constraint")),
        };
        let count = listed.len();
        let drawn_subject = subject.clone();
        let drawn = listed.clone();
        let cell = move |row: usize, _| Cell::Button(outline(&drawn_subject).constraints[drawn[row]].text.clone());
        let pick = move |row: usize, _| {
            let features = &outline(&subject).constraints[listed[row]].features;
            if let Some(feature) = found.or(features.first().copied()) {
                diagram.reveal_with(feature, &features[..features.len().min(MOST_UNFOLDED)]);
            }
        };
        Some(Rows { pick: Some(Box::new(pick)), ..Rows::new(&[&heading], count, Box::new(cell)) })
    };
    view! {
        <Table title="Constraints" class="two-lines" rows>
            <When holds=move || diagram.found().is_some()><Button label="Show all" on_press=move || diagram.found.set(None) /></When>
        </Table>
    }
}
