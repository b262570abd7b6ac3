//! The table's first rows, with a role above each column. Cells are mended in place.

use identify::Role;
use input::{ColumnReading, Mend};
use leptos::prelude::*;
use release::ColumnRole;
use shortlist::job::{Request, Task};

use crate::app::{App, Read};
use crate::widgets::{Named, Sentence, keyed, named};

const IGNORED: &str = "ignored";

/// A tracker's few used columns would be lost among more than this many, so they go first.
const FEW_COLUMNS: usize = 8;

/// What each role is called, with its name in options.
fn roles(task: Task, variant: &str) -> Vec<Named<&'static str>> {
    let own = match (task, variant) {
        (Task::Release, _) => return ColumnRole::ALL.iter().map(|role| named(role.meaning, role.name)).collect(),
        (Task::Identify, "columns") => {
            vec![named("An item", Role::Results.name()), named("Costs of the tests", Role::Cost.name())]
        }
        (Task::Identify, _) => vec![
            named(if variant == "rows" { "A test" } else { "The result" }, Role::Results.name()),
            named("Classes to tell apart", Role::Class.name()),
            named("Names of the tests", Role::TestName.name()),
        ],
        _ => return Vec::new(),
    };
    [vec![named("Not used", IGNORED), named("Names", Role::Name.name())], own].concat()
}

/// A role that one column has at a time moves from the column that had it.
fn give_role(request: &mut Request, key: &str, role: &str) {
    if let Some(role) = ColumnRole::named(role).filter(|_| request.task == Task::Release) {
        use ColumnRole::{Cost, Id, Priority, Title, Value};
        let options = &mut request.release;
        options.columns.retain(|_, other| *other != role || ![Id, Title, Cost, Value, Priority].contains(&role));
        options.columns.insert(key.to_owned(), role);
        if role == Value {
            options.priority_values.clear();
        } else if role == Cost {
            options.unit = None;
        }
    } else if let Some(role) = Role::named(role) {
        let options = &mut request.identify;
        options.columns.retain(|_, other| *other != role || [Role::Results, Role::Ignored].contains(&role));
        options.columns.insert(key.to_owned(), role);
        options.class.take_if(|class| role == Role::Class || class == key);
    }
}

/// What the table is built from. Roles and texts change in place, so that the focus stays where it is.
#[derive(Clone, Default, PartialEq)]
struct Shape {
    variant: String,
    lines: Vec<usize>,
    places: Vec<usize>,
    keys: Vec<String>,
}

#[component]
pub fn Columns(read: Memo<Option<Read>>, task: Task) -> impl IntoView {
    let app = App::current();
    let shape = move || {
        let Some(Read { reading, .. }) = read.get() else { return Shape::default() };
        Shape {
            variant: if task == Task::Identify { reading.variant.clone() } else { String::new() },
            lines: reading.lines.clone(),
            places: reading.columns.iter().map(|column| column.place).collect(),
            keys: reading.columns.iter().map(|column| column.key.clone()).collect(),
        }
    };
    let table = keyed(shape, move |shape| {
        let column = move |place: usize| {
            Memo::new(move |_| read.get()?.reading.columns.iter().find(|column| column.place == place).cloned())
        };
        let mut columns: Vec<Memo<Option<ColumnReading>>> = shape.places.iter().map(|&place| column(place)).collect();

        if task == Task::Release && columns.len() > FEW_COLUMNS {
            let (used, unused): (Vec<_>, Vec<_>) =
                columns.into_iter().partition(|column| column.get().is_some_and(|column| column.role != IGNORED));
            columns = [used, unused].concat();
        }
        let headings =
            columns.iter().map(|&column| view! { <Heading column roles=roles(task, &shape.variant) /> }).collect_view();
        let row = |(row, &line): (usize, &usize)| {
            let is_faulty = move || app.screen.faulty_line().is_some_and(|(faulty, _)| faulty == line);
            let cells = columns.iter().map(|&column| view! { <Cell column row line /> }).collect_view();
            view! { <tr class:faulty=is_faulty><th scope="row">{line}</th>{cells}</tr> }
        };
        view! {
            <div class="scroller" tabindex="0" role="group" aria-label="The first rows of the table">
                <table>
                    <thead><tr><th scope="col">"Line"</th>{headings}</tr></thead>
                    <tbody>{shape.lines.iter().enumerate().map(row).collect_view()}</tbody>
                </table>
            </div>
        }
        .into_any()
    });
    let more = move || match read.get().map_or(0, |read| read.reading.unshown_columns) {
        0 => String::new(),
        count => format!("{count} more columns are not shown."),
    };
    view! { {table}<Sentence class="hint" text=more /> }
}

#[component]
fn Heading(column: Memo<Option<ColumnReading>>, roles: Vec<Named<&'static str>>) -> impl IntoView {
    let app = App::current();
    let text = move |part: fn(ColumnReading) -> String| move || column.get().map(part).unwrap_or_default();
    let role = text(|column| column.role);
    let option = move |&Named { name, value }: &Named<&'static str>| view! { <option value=value prop:selected=move || role() == value>{name}</option> };
    let choose = move |event| {
        let key = untrack(text(|column| column.key));
        app.correct(|request| give_role(request, &key, &event_target_value(&event)));
    };
    let menu = (!roles.is_empty()).then(|| {
        view! {
            <select aria-label=text(|column| format!("Role of {}", column.name)) on:change=choose>{roles.iter().map(option).collect_view()}</select>
        }
    });
    view! {
        <th scope="col" class:used=move || role() != IGNORED>
            {menu}
            <span title=text(|column| format!("{}: {}", column.name, column.samples.join(", ")))>{text(|column| column.name)}</span>
        </th>
    }
}

#[component]
fn Cell(column: Memo<Option<ColumnReading>>, row: usize, line: usize) -> impl IntoView {
    let app = App::current();
    let text = Memo::new(move |_| column.with(|column| column.as_ref()?.cells.get(row).cloned()).unwrap_or_default());
    let label = move || column.with(|column| column.as_ref().map(|column| format!("{}, line {line}", column.name)));
    // Typing into a cell that is shown cut, or on one line, would lose the rest of it.
    let is_fixed = move || text.with(|text| text.ends_with('…') || text.contains('\n'));
    let mend = move |event| {
        let Some(column) = column.get_untracked().map(|column| column.place) else { return };
        app.correct(|request| {
            request.table.mends.retain(|mend| (mend.line, mend.column) != (line, column));
            request.table.mends.push(Mend { line, column, text: event_target_value(&event).trim().to_owned() });
        });
    };
    view! {
        <td class:used=move || column.with(|column| column.as_ref().is_some_and(|column| column.role != IGNORED))>
            <input type="text" spellcheck="false" aria-label=label title=move || text.get() readonly=is_fixed prop:value=move || text.get() on:change=mend />
        </td>
    }
}
