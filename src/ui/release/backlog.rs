//! The requirements and customers, with their place in the plan. Costs, values and pins are edited in place.

use leptos::prelude::*;

use super::{Scene, detail};
use crate::input::{Error, excerpt, listed};
use crate::job::Request;
use crate::release::{Edit, Formulation, Plan, Reason};
use crate::share::sheets;
use crate::ui::app::{App, Same};
use crate::ui::settings::{filter, matches, set_listed};
use crate::ui::widgets::{Cell, Rows, button, choice, fold, group, table, text_field, when};

const PINS: &[&str] = &["free", "in", "out"];
const SERVICE: &[&str] = &["free", "serve"];

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Id,
    Title,
    Cost,
    Value,
    InPlan,
    Pin,
    Needs,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Requirements,
    Parents,
    Customers,
}

pub fn view(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    group(
        "stack",
        vec![
            items(app, scene, Kind::Requirements),
            items(app, scene, Kind::Parents),
            set_aside(app, scene),
            items(app, scene, Kind::Customers),
            detail::view(app, scene),
            new_row(app, scene),
        ],
    )
}

/// Edits of one row are kept as one.
fn record(request: &mut Request, id: &str, customer: bool, change: impl FnOnce(&mut Edit)) {
    let edits = &mut request.release.edits;
    let place = edits.iter().rposition(|edit| edit.id == id && edit.customer == customer).unwrap_or_else(|| {
        edits.push(Edit { id: id.to_owned(), customer, ..Edit::default() });
        edits.len() - 1
    });
    change(&mut edits[place]);
}

/// Where every row is worth 1 for lack of values, the others stay so when one is given a value.
fn keep_default_value(request: &mut Request, scene: &Scene) {
    if scene.problem().counts_rows {
        request.release.default_value = Some("1".to_owned());
    }
}

fn cell(scene: &Scene, chosen: &[bool], selected: Option<usize>, index: usize, column: Column) -> Cell {
    let (problem, customer) = (scene.problem(), scene.problem().is_customer(index));
    let item = &problem.items[index];
    // Here a value is a sum of shares, which cannot be typed back.
    let derived = scene.options().formulation == Formulation::BasicRequirement && !problem.clients().is_empty();
    match column {
        Column::Id => Cell::Button(item.id.clone(), selected == Some(index)),
        Column::Title => Cell::Text(item.title.clone()),
        Column::Cost => Cell::Input(problem.cost_scale.text(item.cost)),
        Column::Value if derived => Cell::Number(problem.value_scale.text(item.value)),
        Column::Value => Cell::Input(problem.value_scale.text(item.value)),
        Column::InPlan if problem.parents().contains(&index) && chosen[index] => Cell::Mark("✓ complete", "yes"),
        Column::InPlan if problem.parents().contains(&index) => Cell::Mark("incomplete", "no"),
        Column::InPlan if chosen[index] => Cell::Mark(if customer { "✓ served" } else { "✓ in" }, "yes"),
        Column::InPlan => Cell::Mark(if customer { "not served" } else { "out" }, "no"),
        Column::Pin => Cell::Choice(
            if customer { SERVICE } else { PINS },
            if problem.pinned_in.contains(&index) { 1 } else { 2 * usize::from(problem.pinned_out.contains(&index)) },
        ),
        Column::Needs => Cell::Text(listed(item.needs.iter().map(|&need| &problem.items[need].id))),
    }
}

fn act(app: App, scene: &Scene, index: usize, column: Column, text: String) {
    let (id, customer) = (&scene.problem().items[index].id, scene.problem().is_customer(index));
    match column {
        Column::Cost => app.edit(|request| record(request, id, customer, |edit| edit.cost = Some(text))),
        Column::Value => app.edit(|request| {
            keep_default_value(request, scene);
            record(request, id, scene.problem().clients().contains(&index), |edit| edit.value = Some(text));
        }),
        Column::Pin if customer => app.edit(|request| set_listed(&mut request.release.serve, id, text == SERVICE[1])),
        Column::Pin => app.edit(|request| {
            set_listed(&mut request.release.pin_in, id, text == PINS[1]);
            set_listed(&mut request.release.pin_out, id, text == PINS[2]);
        }),
        _ => detail::select(app, index),
    }
}

fn items(app: App, scene: Memo<Option<Scene>>, kind: Kind) -> AnyView {
    let (title, find, kinds, needs) = match kind {
        Kind::Requirements => {
            ("Requirements", "Find a requirement", ["All", "In the plan", "Not in the plan"], "Needs")
        }
        Kind::Parents => (
            "Parents that earn their value when complete",
            "Find a parent",
            ["All", "Complete", "Incomplete"],
            "Children",
        ),
        Kind::Customers => ("Customers", "Find a customer", ["All", "Served", "Not served"], "Requests"),
    };
    let ((search, query), customers) = (filter(find), kind != Kind::Requirements);
    let (which, selected) = (RwSignal::new(0), Memo::new(move |_| app.view.with(|view| view.selected)));
    let tools = vec![
        search,
        choice("Show", kinds.map(str::to_owned).into(), move || which.get(), move |place| which.set(place)),
    ];
    table(app, title, "", tools, move || {
        let scene = scene.get()?;
        let (problem, selected, which, query) = (scene.problem(), selected.get(), which.get(), query.get());
        let range = match kind {
            Kind::Requirements => 0..problem.requirement_count,
            Kind::Parents => problem.parents(),
            Kind::Customers => problem.clients(),
        };
        if range.is_empty() {
            return None;
        }
        let plan = scene.plan.clone().unwrap_or_else(|| Same::new(Plan::default()));
        let chosen = problem.chosen(&plan.requirements);
        let wanted = |&index: &usize| {
            (which == 0 || chosen[index] == (which == 1))
                && (matches(&query, &problem.items[index].id) || matches(&query, &problem.items[index].title))
        };
        let shown = Same::new(range.clone().filter(wanted).collect::<Vec<_>>());
        let titled = problem.items[range].iter().any(|item| !item.title.is_empty() && item.title != item.id);
        let all = [
            (Column::Id, "Id"),
            (Column::InPlan, "Plan"),
            (Column::Title, "Title"),
            (Column::Cost, "Cost"),
            (Column::Value, "Value"),
            (Column::Pin, "Pin"),
            (Column::Needs, needs),
        ];
        let (columns, header): (Vec<Column>, Vec<String>) = (all.into_iter())
            .filter(|(column, _)| (titled || *column != Column::Title) && !(customers && *column == Column::Cost))
            .map(|(column, name)| (column, name.to_owned()))
            .unzip();
        let state = Same::new((scene, shown, columns));
        let (for_rows, for_export) = (state.clone(), state.clone());
        Some(Rows {
            header,
            count: state.1.len(),
            row: Box::new(move |row| {
                for_rows.2.iter().map(|&column| cell(&for_rows.0, &chosen, selected, for_rows.1[row], column)).collect()
            }),
            export: Box::new(move || sheets::items(for_export.0.problem(), &plan, for_export.1.iter().copied())),
            act: Box::new(move |row, column, text| act(app, &state.0, state.1[row], state.2[column], text)),
        })
    })
}

fn why(reason: Reason) -> &'static str {
    match reason {
        Reason::Done => "Finished",
        Reason::Dropped => "Dropped",
        Reason::Unwanted => "Its priority rules it out",
        Reason::Unestimated => "No estimate: type one",
        Reason::Stranded => "Needs a row that is ruled out",
        Reason::Parent => "Its children are planned instead",
        Reason::WithParent => "Goes with its parent",
    }
}

fn set_aside(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    let has_unestimated = move || {
        scene.get().is_some_and(|scene| scene.problem().set_aside.iter().any(|row| row.reason == Reason::Unestimated))
    };
    let default_cost = when(has_unestimated, move || {
        text_field("One cost for all unestimated", "", String::new, move |text| {
            app.correct(|request| request.release.default_cost = Some(text))
        })
    });
    table(app, "Rows left out", "", vec![default_cost], move || {
        let all = scene.get()?.problem().set_aside.clone();
        let (waiting, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|row| row.reason == Reason::Unestimated);
        let rows = Same::new(Some([waiting, others].concat()).filter(|rows| !rows.is_empty())?);
        let mut sheet = crate::share::Sheet::new(["Id", "Title", "Why", "Cost"]);
        rows.iter()
            .for_each(|row| sheet.push([row.id.clone(), row.title.clone(), why(row.reason).to_owned(), String::new()]));
        let (plain, edited) = (Rows::of_sheet(sheet), rows.clone());
        let (text_row, estimate) = (plain.row, move |row: usize| {
            if rows[row].reason != Reason::Unestimated {
                Cell::Number(String::new())
            } else {
                Cell::Input(String::new())
            }
        });
        Some(Rows {
            row: Box::new(move |row| text_row(row).into_iter().take(3).chain([estimate(row)]).collect()),
            act: Box::new(move |row, _, text| {
                app.edit(|request| record(request, &edited[row].id, false, |edit| edit.cost = Some(text)))
            }),
            ..plain
        })
    })
}

fn new_row(app: App, scene: Memo<Option<Scene>>) -> AnyView {
    let fields = ["New id", "New title", "New cost", "New value", "Requires or requests"]
        .map(|label| (label, RwSignal::new(String::new())));
    let add = move |customer: bool| {
        let [id, title, cost, value, needs] = fields.map(|field| field.1.get_untracked());
        let Some(scene) = scene.get_untracked() else { return };
        let problem = scene.problem();
        let taken = (0..problem.items.len())
            .any(|index| problem.items[index].id == id && problem.is_customer(index) == customer);
        if id.is_empty() || taken || (!customer && problem.set_aside.iter().any(|row| row.id == id)) {
            return app.fail(Error::input(format!("a new row needs an id of its own, not {}", excerpt(&id))));
        }
        let given = |text: String| Some(text).filter(|text| !text.is_empty());
        let edit = Edit {
            id,
            customer,
            title: Some(title),
            cost: given(cost).filter(|_| !customer),
            value: given(value),
            needs: given(needs),
        };
        app.edit(|request| {
            if !customer {
                keep_default_value(request, &scene);
            }
            request.release.edits.push(edit);
        });
    };
    let inputs = fields.map(|(label, text)| text_field(label, "", move || text.get(), move |typed| text.set(typed)));
    let buttons =
        vec![button("Add as a requirement", move || add(false)), button("Add as a customer", move || add(true))];
    fold("Add a row", vec![group("form", inputs.into()), group("row", buttons)])
}
