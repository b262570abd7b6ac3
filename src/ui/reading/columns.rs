//! The table, with a role above each column. Cells are mended in place.

use identify::Role;
use input::{ColumnReading, Reading};
use leptos::prelude::*;
use release::ColumnRole;
use shortlist::job::wire::{Delivery, Message, Order};
use shortlist::job::{Request, Task};
use shortlist::typing::mending::{MendedTable, is_cut};

use crate::app::{App, Read};
use crate::client;
use crate::same::Same;
use crate::widgets::{Cell, Menus, Named, Rows, SPARE_ROWS, Sentence, Table, named};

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

/// A long table's reading has only its first rows, so a worker is asked for all. Until they come, those from before a
/// change of the same file stay.
fn whole_reading(read: Memo<Option<Read>>) -> Memo<Option<Same<Reading>>> {
    let fetched = RwSignal::new(None::<Read>);
    let own = Memo::new(move |_| read.get().map(|read| read.reading));
    Effect::new(move || {
        let Some(partial) = own.get().filter(|reading| reading.unshown_rows > 0) else { return };
        let Some(Read { request, .. }) = read.get_untracked() else { return };
        let order = Order { request: Request::clone(&request), deliver: Delivery::Reading, ..Order::default() };
        client::fetch(&order, move |message| {
            if let Some(Message::Reading(whole)) = message
                && own.try_get_untracked().flatten().as_ref() == Some(&partial)
            {
                fetched.set(Some(Read { request: request.clone(), reading: Same::new(*whole) }));
            }
        });
    });
    Memo::new(move |_| {
        let Read { request, reading } = read.get()?;
        let is_alike = |whole: &Read| {
            whole.request.input == request.input
                && (&whole.reading.sheet, whole.reading.header) == (&reading.sheet, reading.header)
        };
        let whole = fetched.get().filter(|whole| reading.unshown_rows > 0 && is_alike(whole));
        Some(whole.map_or(reading, |whole| whole.reading))
    })
}

/// `order` has the columns' places in the order in which they were first shown, so that none jumps away.
fn arranged(mut reading: Reading, task: Task, order: &mut Vec<usize>) -> Reading {
    if reading.columns.iter().any(|column| !order.contains(&column.place)) {
        let goes_last = |column: &&ColumnReading| {
            task == Task::Release && reading.columns.len() > FEW_COLUMNS && column.role == IGNORED
        };
        let (last, first): (Vec<_>, Vec<_>) = reading.columns.iter().partition(goes_last);
        *order = first.into_iter().chain(last).map(|column| column.place).collect();
    }
    reading.columns.sort_by_key(|column| order.iter().position(|&place| place == column.place));
    if reading.is_converted || task == Task::Detect || reading.unshown_rows > 0 {
        reading.next_line = None;
    }
    reading
}

fn role_menus(app: App, task: Task, reading: &Reading) -> Menus {
    let roles = roles(task, &reading.variant);
    let keys: Vec<String> = reading.columns.iter().map(|column| column.key.clone()).collect();
    let role_of = |column: &ColumnReading| roles.iter().find(|role| role.value == column.role);
    Menus {
        options: roles.iter().map(|role| role.name).collect(),
        chosen: reading.columns.iter().map(|column| role_of(column).map_or("", |role| role.name)).collect(),
        is_used: reading.columns.iter().map(|column| column.role != IGNORED).collect(),
        choose: Box::new(move |column, name| {
            if let Some(role) = roles.iter().find(|role| role.name == name) {
                app.correct(|request| give_role(request, &keys[column], role.value));
            }
        }),
    }
}

fn rows(app: App, task: Task, table: Same<MendedTable>) -> Rows {
    let reading = &table.reading;
    let names: Vec<&str> = reading.columns.iter().map(|column| &*column.name).collect();
    let filled = 0..reading.lines.len();
    let count = filled.end + if reading.next_line.is_some() { SPARE_ROWS } else { 0 };
    let faulty = app.screen.faulty_line().and_then(|(line, cause)| {
        let column = names.iter().position(|name| cause.contains(&format!("column \"{name}\"")));
        Some([reading.lines.iter().position(|&other| other == line)?, column.unwrap_or(0)])
    });
    let menus = Some(role_menus(app, task, reading)).filter(|menus| !menus.options.is_empty());
    let (request, drawn) = (app.screen.request.get(), table.clone());
    let cell = move |row: usize, column: usize| {
        let text = drawn.text(&request, row, column).to_owned();
        let label = format!("{}, line {}", drawn.reading.columns[column].name, drawn.line(row).unwrap_or(0));
        if is_cut(&text) { Cell::Text(text) } else { Cell::Field { text, label, hint: "" } }
    };
    let rows = Rows { faulty, menus, selected: faulty.map(|[row, _]| row), ..Rows::new(&names, count, Box::new(cell)) };
    let table = table.clone();
    rows.typed(filled, Box::new(move |change| app.type_in(true, |request| table.change(request, &change))))
}

#[component]
pub fn Columns(read: Memo<Option<Read>>, task: Task) -> impl IntoView {
    let app = App::current();
    let reading = whole_reading(read);
    let order = StoredValue::new(Vec::new());
    let table = Memo::new(move |_| {
        let reading = Reading::clone(&*reading.get().filter(|reading| !reading.columns.is_empty())?);
        Some(Same::new(MendedTable { reading: arranged(reading, task, &mut order.write_value()) }))
    });
    let more = move || match read.get().map_or(0, |read| read.reading.unshown_columns) {
        0 => String::new(),
        count => format!("{count} more columns are not shown."),
    };
    view! {
        <Table title="The table" class="sheet" rows=move || Some(rows(app, task, table.get()?)) />
        <Sentence class="hint" text=more />
    }
}
