//! The choices about a table as a whole: its workspace, sheet and header, and how its numbers and markers count.

use identify::Layout;
use input::{Reading, TableOptions};
use leptos::prelude::*;
use model::parameters;
use release::{End, Worth};
use shortlist::job::{Request, Task};

use crate::app::corrections::Corrections;
use crate::app::{App, Read};
use crate::widgets::{Choice, Named, TextField, When, keyed, named, names, nothing, place_of};

type CurrentRead = Memo<Option<Read>>;

fn reading<T: Default>(read: CurrentRead, part: impl FnOnce(&Reading) -> T) -> T {
    read.get().map(|read| part(&read.reading)).unwrap_or_default()
}

/// Whether a question is answered by this flag, and so by its control.
fn asks_for(read: CurrentRead, flag: &str) -> bool {
    reading(read, |reading| reading.doubts.iter().any(|doubt| doubt.flags.contains(flag)))
}

#[component]
pub fn Settings(read: CurrentRead, task: Task) -> impl IntoView {
    let is_typed = untrack(|| App::current().screen.sheet()).is_some();
    view! {
        <div class="form">
            <When holds=move || task != Task::Detect && !is_typed && !reading(read, |reading| reading.is_converted)><WorkspaceChoice task /></When>
            <SheetChoice read />
            <HeaderChoice read />
            <DecimalChoice read />
            <When holds=move || task == Task::Release><BacklogSettings read /></When>
            <When holds=move || task == Task::Identify><TestSettings read /></When>
        </div>
    }
}

#[component]
fn Correction(
    read: CurrentRead,
    label: &'static str,
    hint: &'static str,
    get: fn(&Read) -> String,
    set: fn(&mut Request, String),
) -> impl IntoView {
    let app = App::current();
    let value = move || read.get().as_ref().map(get).unwrap_or_default();
    view! { <TextField label hint value on_change=move |text| app.correct(|request| set(request, text)) /> }
}

/// Takes the table that is being read for a list of parameters.
pub fn read_parameters(app: App, layout: parameters::Layout) {
    let Some(read) = untrack(|| app.screen.read()) else { return };
    app.rewrite(|request| {
        *request = Request { task: Task::Pairwise, input: request.input.clone(), ..Request::default() };
        request.pairwise.reading.layout = Some(layout);
        request.pairwise.reading.part = Some(read.reading.sheet.clone()).filter(|sheet| !sheet.is_empty());
    });
}

#[component]
fn WorkspaceChoice(task: Task) -> impl IntoView {
    const TASKS: &[Named<Task>] =
        &[named("A backlog", Task::Release), named("Items with test results", Task::Identify)];
    const LAYOUTS: &[Named<parameters::Layout>] = &[
        named("Parameters, one in each column", parameters::Layout::Columns),
        named("Parameters, one in each row", parameters::Layout::Rows),
    ];
    let app = App::current();
    let on_choose = move |place: usize| match place.checked_sub(TASKS.len()) {
        Some(layout) => read_parameters(app, LAYOUTS[layout].value),
        None => app.correct(|request| {
            let table = TableOptions { accepted: false, ..request.table.clone() };
            *request = Request { task: TASKS[place].value, input: request.input.clone(), table, ..Request::default() };
            request.release.front = true;
        }),
    };
    view! { <Choice label="This is" options=[names(TASKS), names(LAYOUTS)].concat() chosen=move || place_of(TASKS, task) on_choose /> }
}

#[component]
fn SheetChoice(read: CurrentRead) -> impl IntoView {
    let app = App::current();
    let sheets = move || reading(read, |reading| reading.sheets.clone());
    keyed(sheets, move |sheets| {
        if sheets.len() < 2 {
            return nothing();
        }
        let options = sheets.clone();
        let chosen =
            move || reading(read, |reading| reading.sheets.iter().position(|name| *name == reading.sheet).unwrap_or(0));
        let on_choose = move |place: usize| {
            let table = TableOptions { sheet: Some(sheets[place].clone()), ..TableOptions::default() };
            app.correct(|request| start_over(request, table));
        };
        view! { <Choice label="Sheet" options chosen on_choose /> }.into_any()
    })
}

#[component]
fn HeaderChoice(read: CurrentRead) -> impl IntoView {
    let app = App::current();
    let top = move || reading(read, |reading| if reading.is_converted { Vec::new() } else { reading.top.clone() });
    keyed(top, move |top| {
        if top.is_empty() {
            return nothing();
        }
        let lines: Vec<usize> = top.iter().map(|row| row.line).chain([0]).collect();
        let options =
            top.iter().map(|row| format!("Line {}: {}", row.line, row.text)).chain(["No header".to_owned()]).collect();
        let known = lines.clone();
        let chosen =
            move || known.iter().position(|&line| line == reading(read, |reading| reading.header)).unwrap_or(0);
        let on_choose = move |place: usize| {
            app.correct(|request| {
                let table = TableOptions { header: Some(lines[place]), accepted: false, ..request.table.clone() };
                start_over(request, table);
            });
        };
        view! { <Choice label="Header" options chosen on_choose /> }.into_any()
    })
}

/// Only numbers such as 1,234 need this, so it shows once one of them has been met.
#[component]
fn DecimalChoice(read: CurrentRead) -> impl IntoView {
    const MARKS: &[Named<Option<char>>] =
        &[named("As the numbers show", None), named("Point: 1,234.5", Some('.')), named("Comma: 1.234,5", Some(','))];
    let app = App::current();
    let mark = move || read.get()?.request.table.decimal;
    let is_ambiguous = move || {
        asks_for(read, "--decimal")
            || app.run.failure.get().is_some_and(|failure| failure.error.cause.contains("is ambiguous"))
    };
    let on_choose = move |place: usize| app.correct(|request| request.table.decimal = MARKS[place].value);
    view! {
        <When holds=move || mark().is_some() || is_ambiguous()>
            <Choice label="Decimal mark" options=names(MARKS) chosen=move || place_of(MARKS, mark()) on_choose />
        </When>
    }
}

#[component]
fn BacklogSettings(read: CurrentRead) -> impl IntoView {
    const WORTHS: &[Named<Option<Worth>>] = &[
        named("What the columns say", None),
        named("Earlier rows matter more", Some(Worth::Order)),
        named("All rows are worth the same", Some(Worth::Equal)),
    ];
    const ENDS: &[Named<End>] = &[named("The lowest number", End::Low), named("The highest number", End::High)];
    let app = App::current();
    let worth = move || place_of(WORTHS, read.get().and_then(|read| read.request.release.worth));
    let set_worth = move |place: usize| app.correct(|request| request.release.worth = WORTHS[place].value);
    let end = move || reading(read, |reading| usize::from(reading.urgent == "high"));
    let set_end = move |place: usize| app.correct(|request| request.release.urgent = Some(ENDS[place].value));
    view! {
        <Choice label="What matters" options=names(WORTHS) chosen=worth on_choose=set_worth />
        <When holds=move || reading(read, |reading| !reading.urgent.is_empty())>
            <Choice label="The most urgent priority" options=names(ENDS) chosen=end on_choose=set_end />
        </When>
        <Correction
            read
            label="Unit of the costs"
            hint="such as points or hours"
            get=|read| read.reading.variant.clone()
            set=|request, text| request.release.unit = given(text)
        />
        <Correction
            read
            label="Cost of unestimated rows"
            hint="left out"
            get=|read| read.request.release.default_cost.clone().unwrap_or_default()
            set=|request, text| request.release.default_cost = given(text)
        />
    }
}

#[component]
fn TestSettings(read: CurrentRead) -> impl IntoView {
    const LAYOUTS: &[Named<Layout>] = &[named("Rows", Layout::Rows), named("Columns", Layout::Columns)];
    let app = App::current();
    let in_columns = move || reading(read, |reading| reading.variant == "columns");
    let turn = move |place: usize| {
        app.correct(|request| {
            start_over(request, TableOptions { rows: Default::default(), ..request.table.clone() });
            request.identify.items = Some(LAYOUTS[place].value);
        });
    };
    let are_single = move || read.get().is_some_and(|read| read.request.identify.has_single_columns);
    let set_single = move |place: usize| app.correct(|request| request.identify.has_single_columns = place == 1);
    let pairings = ["The alleles of one marker", "Tests of their own"].map(str::to_owned);
    view! {
        <When holds=move || reading(read, |reading| !reading.is_converted && reading.variant != "calls")>
            <Choice label="The items are the" options=names(LAYOUTS) chosen=move || usize::from(in_columns()) on_choose=turn />
        </When>
        <When holds=move || are_single() || reading(read, |reading| reading.summary.contains("side by side"))>
            <Choice label="Columns with one name are" options=pairings.to_vec() chosen=move || usize::from(are_single()) on_choose=set_single />
        </When>
        <When holds=in_columns>
            <Correction
                read
                label="Row of classes"
                hint="none"
                get=|read| read.request.identify.class.clone().unwrap_or_default()
                set=|request, text| request.identify.class = given(text)
            />
        </When>
        <Correction read label="More markers of unknown cells" hint="such as x, -1" get=unknown_markers set=set_unknown_markers />
        <Correction
            read
            label="Cut numbers into classes at"
            hint="such as 15-85; pH=6,8"
            get=|read| read.request.identify.cuts.join("; ")
            set=|request, text| request.identify.cuts = split(&text, ';')
        />
    }
}

fn given(text: String) -> Option<String> {
    Some(text).filter(|text| !text.is_empty())
}

fn split(text: &str, separator: char) -> Vec<String> {
    text.split(separator).filter_map(|part| given(part.trim().to_owned())).collect()
}

fn unknown_markers(read: &Read) -> String {
    let options = &read.request.identify;
    options.unknown.iter().cloned().chain(given(options.missing.clone())).collect::<Vec<_>>().join(", ")
}

fn set_unknown_markers(request: &mut Request, text: String) {
    request.identify.unknown = split(&text, ',');
    request.identify.missing.clear();
}

/// With other columns and rows, all that names one no longer applies.
fn start_over(request: &mut Request, table: TableOptions) {
    Corrections::only(request.task).apply(request);
    request.table = table;
    request.release = request.release.without_pins();
    request.release.edits.clear();
    request.identify.force_in = Vec::new();
    request.identify.force_out = Vec::new();
}
