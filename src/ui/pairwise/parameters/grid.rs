//! A PICT model as a grid to type in, with the rules of its text.

use leptos::prelude::*;
use model::parameters::Parameter;
use model::parameters::draft::RuleLine;
use shortlist::typing::grid;

use super::never::{Apart, NeverTogether, OwnRules};
use crate::app::App;
use crate::pairwise::scene::CurrentScene;
use crate::widgets::{Button, Card, Cell, Rows, SPARE_ROWS, Sentence, Table, When, keyed};

fn rows(app: App) -> Rows {
    let rows = app.screen.request.with(|request| grid::draft(request)).rows;
    let faulty_row = app.screen.faulty_line().and_then(|(line, _)| rows.iter().position(|row| row.line == line));
    let filled = 0..rows.len();
    let cell = move |place: usize, column: usize| {
        let row = rows.get(place).cloned().unwrap_or_default();
        let (text, label, hint) =
            if column == 0 { (row.name, "Name", "Another") } else { (row.values, "Values", "first, second") };
        Cell::Field {
            text,
            label: format!("{label} of parameter {}", place + 1),
            hint: if place == rows.len() { hint } else { "" },
        }
    };
    let rows = Rows::new(&["Name", "Values, with commas between them"], filled.end + SPARE_ROWS, Box::new(cell));
    Rows { faulty: faulty_row.map(|row| [row, 0]), ..rows }
        .typed(filled, Box::new(move |change| app.type_in(false, |request| grid::change(request, &change))))
}

/// PICT compares numbers by their value, so there 3.10 is 3.1, and a word among them would break the rule.
fn has_numbers(parameter: &Parameter) -> bool {
    parameter.values.iter().any(|value| value.name().trim_start_matches('~').parse::<f64>().is_ok())
}

fn add_rule(app: App, apart: &Apart) {
    if apart.parameters.iter().any(has_numbers) {
        return apart.keep_beside_the_file(app);
    }
    app.rewrite(|request| {
        let mut draft = grid::draft(request);
        draft.keep_apart(apart.parameters.each_ref(), apart.values);
        grid::set_text(request, &draft.text());
    });
}

#[component]
pub fn Grid(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let rules = keyed(
        move || app.screen.request.with(|request| grid::draft(request).rules()),
        move |rules| {
            view! { <ul class="rules" tabindex="0">{rules.into_iter().map(|rule| view! { <Rule rule /> }).collect_view()}</ul> }.into_any()
        },
    );
    view! {
        <div class="grid">
            <Table title="Parameters" class="sheet" rows=move || Some(rows(app)) />
            <Card title="Rules">{rules}<OwnRules /><NeverTogether scene on_add=move |apart| add_rule(app, &apart) /></Card>
        </div>
    }
}

#[component]
fn Rule(rule: RuleLine) -> impl IntoView {
    let app = App::current();
    let RuleLine { text, line, is_whole } = rule;
    let remove = move || {
        app.rewrite(|request| {
            let mut draft = grid::draft(request);
            draft.remove_line(line);
            grid::set_text(request, &draft.text());
        });
    };
    let error = move || app.screen.faulty_line().filter(|&(faulty, _)| faulty == line).map(|(_, cause)| cause);
    view! {
        <li>
            <span>{text}</span>
            <When holds=move || is_whole><Button label="Remove" on_press=remove /></When>
            <Sentence class="fault" text=move || error().unwrap_or_default() />
        </li>
    }
}
