//! A table that holds only the rows in view, so that it stays smooth at any length.

use leptos::html::Div;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::{button, group, live, nothing, when};
use crate::share::Sheet;
use crate::ui::app::{App, Same};
use crate::ui::browser;
use crate::ui::charts::shortened;

/// In pixels, as in `tables.css`.
const ROW_HEIGHT: usize = 30;
const DRAWN_ROWS: usize = 40;
const PRINTED_ROWS: usize = 2000;

#[derive(Clone, PartialEq)]
pub enum Cell {
    Text(String),
    Number(String),
    /// A short sign with a class.
    Mark(&'static str, &'static str),
    /// Its text, and whether it is the selected one.
    Button(String, bool),
    Input(String),
    Choice(&'static [&'static str], usize),
}

type Act = Box<dyn Fn(usize, usize, String) + Send + Sync>;

/// One consistent state of a table.
pub struct Rows {
    pub header: Vec<String>,
    pub count: usize,
    pub row: Box<dyn Fn(usize) -> Vec<Cell> + Send + Sync>,
    /// Hears the row, column and new text of a cell that the user pressed or changed.
    pub act: Act,
    pub export: Box<dyn Fn() -> Sheet + Send + Sync>,
}

impl Rows {
    pub fn of_sheet(sheet: Sheet) -> Self {
        let (sheet, is_number) = (Same::new(sheet), |cell: &str| cell.trim_end_matches('%').parse::<f64>().is_ok());
        let (rows, whole) = (sheet.clone(), sheet.clone());
        let cell = move |(column, cell): (usize, &String)| {
            if column > 0 && is_number(cell) { Cell::Number(cell.clone()) } else { Cell::Text(cell.clone()) }
        };
        Self {
            header: sheet.rows[0].clone(),
            count: sheet.rows.len() - 1,
            row: Box::new(move |row| rows.rows[row + 1].iter().enumerate().map(cell).collect()),
            act: Box::new(|_, _, _| {}),
            export: Box::new(move || Sheet::clone(&whole)),
        }
    }
}

pub fn sheet_table(
    app: App,
    title: &'static str,
    sheet: impl Fn() -> Option<Sheet> + Send + Sync + 'static,
) -> AnyView {
    table(app, title, "", Vec::new(), move || sheet().map(Rows::of_sheet))
}

/// Shown while `rows` gives any. `tools` go beside the title.
pub fn table(
    app: App,
    title: &'static str,
    class: &'static str,
    tools: Vec<AnyView>,
    rows: impl Fn() -> Option<Rows> + Send + Sync + 'static,
) -> AnyView {
    table_boxed(app, title, class, tools, Box::new(rows))
}

fn table_boxed(
    app: App,
    title: &'static str,
    class: &'static str,
    mut tools: Vec<AnyView>,
    rows: Box<dyn Fn() -> Option<Rows> + Send + Sync>,
) -> AnyView {
    let rows = Memo::new(move |_| rows().map(Same::new));
    let count = Memo::new(move |_| rows.get().map_or(0, |rows| rows.count));
    // A column of numbers is headed on the right.
    let header = Memo::new(move |_| {
        let Some(rows) = rows.get() else { return Vec::new() };
        let first = if rows.count > 0 { (rows.row)(0) } else { Vec::new() };
        rows.header
            .iter()
            .enumerate()
            .map(|(column, name)| (name.clone(), matches!(first.get(column), Some(Cell::Number(_) | Cell::Input(_)))))
            .collect()
    });
    let (scroller, top) = (NodeRef::<Div>::new(), RwSignal::new(0usize));
    let window = Memo::new(move |_| {
        let first = if app.printing.get() {
            0
        } else {
            top.get().saturating_sub(DRAWN_ROWS / 4).min(count.get().saturating_sub(DRAWN_ROWS))
        };
        first..count.get().min(first + if app.printing.get() { PRINTED_ROWS } else { DRAWN_ROWS })
    });
    let export = move |ending: &str, write: fn(&Sheet) -> String| {
        let name = app.file_name(&format!("-{}.{ending}", title.to_lowercase().replace(' ', "-")));
        rows.get_untracked().into_iter().for_each(|rows| browser::download(&name, write(&(rows.export)()).as_bytes()));
    };
    tools.push(button("CSV", move || export("csv", Sheet::to_csv)));
    tools.push(when(
        move || app.view.with(|view| view.tab == "Compare"),
        move || button("LaTeX", move || export("tex", Sheet::to_latex)),
    ));
    let heading = move |(name, numeric): (String, bool)| view! { <th scope="col" class:number=numeric title=name.clone()><span>{if class == "matrix" { shortened(&name, 125.0) } else { name.clone() }}</span></th> };
    let spacer = move |rows: Signal<usize>| view! { <tr class="spacer" aria-hidden="true" style:height=move || format!("{}px", rows.get() * ROW_HEIGHT)></tr> };
    view! {
        <section class="card" hidden=move || rows.with(Option::is_none)>
            <header><h2>{title}</h2>{group("tools", tools)}</header>
            <div class="scroller" node_ref=scroller tabindex="0" role="group" aria-label=title
                on:scroll=move |_| top.set(scroller.get_untracked().map_or(0, |scroller| scroller.scroll_top() as usize / ROW_HEIGHT))>
                <table class=class aria-rowcount=move || count.get() + 1>
                    <thead>{live(move || view! { <tr>{header.get().into_iter().map(heading).collect_view()}</tr> }.into_any())}</thead>
                    <tbody>
                        {spacer(Signal::derive(move || window.get().start))}
                        <For each=move || window.get() key=|row| *row children=move |row| row_view(rows, row) />
                        {spacer(Signal::derive(move || count.get() - window.get().end))}
                    </tbody>
                </table>
            </div>
            <p class="hint" hidden=move || count.get() != 0>"None."</p>
            <p class="hint printed" hidden=move || count.get() <= PRINTED_ROWS>"The table goes on; export it as CSV for all rows."</p>
        </section>
    }
    .into_any()
}

/// Each cell follows its own content, so that an input keeps its focus while the rest of its row changes.
fn row_view(rows: Memo<Option<Same<Rows>>>, row: usize) -> AnyView {
    let cells =
        Memo::new(move |_| rows.get().filter(|rows| row < rows.count).map_or(Vec::new(), |rows| (rows.row)(row)));
    let shape = Memo::new(move |_| cells.with(|cells| cells.iter().map(std::mem::discriminant).collect::<Vec<_>>()));
    let selected = move || cells.with(|cells| cells.iter().any(|cell| matches!(cell, Cell::Button(_, true))));
    let build = move || {
        (0..shape.with(Vec::len))
            .map(|column| untrack(|| cell_view(rows, cells, row, column)))
            .collect::<Vec<_>>()
            .into_any()
    };
    view! { <tr aria-rowindex=row + 2 class:selected=selected>{live(build)}</tr> }.into_any()
}

fn cell_view(rows: Memo<Option<Same<Rows>>>, cells: Memo<Vec<Cell>>, row: usize, column: usize) -> AnyView {
    let cell = Memo::new(move |_| cells.with(|cells| cells.get(column).cloned()));
    let text_of = |cell: Option<&Cell>| match cell {
        Some(Cell::Text(text) | Cell::Number(text) | Cell::Button(text, _) | Cell::Input(text)) => text.clone(),
        Some(Cell::Mark(sign, _)) => (*sign).to_owned(),
        Some(Cell::Choice(options, chosen)) => options[*chosen].to_owned(),
        None => String::new(),
    };
    let text = move || cell.with(|cell| text_of(cell.as_ref()));
    let label = move || {
        format!(
            "{} of {}",
            rows.get().and_then(|rows| rows.header.get(column).cloned()).unwrap_or_default(),
            cells.with(|cells| text_of(cells.first()))
        )
    };
    let act =
        move |text: String| rows.get_untracked().into_iter().for_each(|rows| (rows.act)(row, column, text.clone()));
    // The control goes back to its old text, which the answer then replaces; so a refused change does not linger.
    let change = move |event: leptos::ev::Event| {
        let (control, typed) = (event_target::<HtmlInputElement>(&event), event_target_value(&event));
        control.set_value(&untrack(text));
        act(typed.trim().to_owned());
    };
    match cell.get_untracked() {
        Some(Cell::Text(_)) => view! { <td title=text>{text}</td> }.into_any(),
        Some(Cell::Number(_)) => view! { <td class="number">{text}</td> }.into_any(),
        Some(Cell::Mark(..)) => view! { <td class=move || if let Some(Cell::Mark(_, class)) = cell.get() { class } else { "" }>{text}</td> }.into_any(),
        Some(Cell::Button(..)) => {
            let pressed = move || cell.with(|cell| matches!(cell, Some(Cell::Button(_, true)))).to_string();
            view! { <td><button type="button" class="link" aria-pressed=pressed on:click=move |_| act(String::new())>{text}</button></td> }.into_any()
        }
        Some(Cell::Input(_)) => view! { <td class="number"><input type="text" inputmode="decimal" aria-label=label prop:value=text on:change=change /></td> }.into_any(),
        Some(Cell::Choice(options, _)) => {
            let option = move |&name: &&'static str| view! { <option prop:selected=move || text() == name>{name}</option> };
            view! { <td><select aria-label=label on:change=change>{options.iter().map(option).collect_view()}</select></td> }.into_any()
        }
        None => nothing(),
    }
}
