//! The tests, with a column for each parameter.

use leptos::prelude::*;

use super::scene::CurrentScene;
use crate::job::summary::percent;
use crate::ui::app::App;
use crate::ui::pairwise::columns::{Pager, PagerControls};
use crate::ui::pairwise::exports::{Exports, cases};
use crate::ui::same::Same;
use crate::ui::widgets::{Cell, Rows, Table, When};

/// Fewer columns need no filter.
const FILTERED_COLUMNS: usize = 12;

#[component]
pub fn Tests(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let names = move || scene.get().map_or(Vec::new(), |scene| scene.names());
    let pager = Pager::new(names.into());
    let sheet = Memo::new(move |_| Some(Same::new(cases(&scene.get()?.shown)?.to_sheet())));
    let rows = move || {
        let scene = scene.get()?;
        let suite = scene.suite()?;
        let sheet = sheet.get()?;
        let exported = sheet.clone();
        let selected = app.screen.view.with(|view| view.selected);
        let columns = pager.shown();
        let mut header = vec!["Test".to_owned()];
        header.extend(columns.iter().map(|&column| sheet.rows[0][column].clone()));
        header.push("Coverage".to_owned());
        let kept = suite.kept;
        let coverage = suite.coverage.clone();
        let row = move |place: usize| {
            let text = format!("{}{}", place + 1, if place < kept { " (yours)" } else { "" });
            let mut cells = vec![Cell::Button { text, is_selected: selected == Some(place) }];
            cells.extend(columns.iter().map(|&column| Cell::Text(sheet.rows[place + 1][column].clone())));
            cells.push(Cell::Number(percent(coverage[place])));
            cells
        };
        Some(Rows {
            header,
            count: suite.tests.len(),
            row: Box::new(row),
            act: Box::new(move |place, _, _| app.select(Some(place).filter(|_| selected != Some(place)))),
            export: Some(Box::new(move || (*exported).clone())),
        })
    };
    view! {
        <Table title="Tests to run" rows>
            <When holds=move || { names().len() > FILTERED_COLUMNS }><PagerControls pager /></When>
            <Exports />
        </Table>
    }
}
