//! A table that holds only the rows in view, so that it stays smooth at any length.

use leptos::html::Div;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::fields::Button;
use super::flow::{When, live, nothing};
use super::labels::shortened;
use super::props::Getter;
use super::rows::{Cell, Rows};
use crate::share::Sheet;
use crate::ui::app::App;
use crate::ui::browser;
use crate::ui::same::Same;

/// In pixels, as in `tables.css`.
const ROW_HEIGHT: usize = 30;
const UPRIGHT_HEADING: f64 = 125.0;
const DRAWN_ROWS: usize = 40;
const PRINTED_ROWS: usize = 2000;

type CurrentRows = Memo<Option<Same<Rows>>>;

#[derive(Clone, PartialEq)]
struct Heading {
    name: String,
    is_number: bool,
}

#[component]
pub fn SheetTable(title: &'static str, #[prop(into)] sheet: Getter<Option<Sheet>>) -> impl IntoView {
    view! { <Table title rows=move || sheet.call().map(Rows::of_sheet) /> }
}

/// Shown while `rows` gives any. The children go beside the title.
#[component]
pub fn Table(
    title: &'static str,
    #[prop(optional)] class: &'static str,
    #[prop(into)] rows: Getter<Option<Rows>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let screen = App::current().screen;
    let rows = Memo::new(move |_| rows.call().map(Same::new));
    let count = Memo::new(move |_| rows.get().map_or(0, |rows| rows.count));
    let scroller = NodeRef::<Div>::new();
    let top = RwSignal::new(0usize);
    let scroll =
        move |_| top.set(scroller.get_untracked().map_or(0, |scroller| scroller.scroll_top() as usize / ROW_HEIGHT));
    let window = Memo::new(move |_| {
        if screen.printing.get() {
            return 0..count.get().min(PRINTED_ROWS);
        }
        let first = top.get().saturating_sub(DRAWN_ROWS / 4).min(count.get().saturating_sub(DRAWN_ROWS));
        first..count.get().min(first + DRAWN_ROWS)
    });
    let export = move |ending: &str, write: fn(&Sheet) -> String| {
        if let Some(rows) = rows.get_untracked() {
            let name = screen.file_name(&format!("-{}.{ending}", title.to_lowercase().replace(' ', "-")));
            browser::download(&name, write(&rows.to_sheet()).as_bytes());
        }
    };
    view! {
        <section class="card" hidden=move || rows.with(Option::is_none)>
            <header>
                <h2>{title}</h2>
                <div class="tools">
                    {children.map_or_else(nothing, |children| children())}
                    <Button label="CSV" on_press=move || export("csv", Sheet::to_csv) />
                    <When holds=move || screen.is_comparing()>
                        <Button label="LaTeX" on_press=move || export("tex", Sheet::to_latex) />
                    </When>
                </div>
            </header>
            <div class="scroller" node_ref=scroller tabindex="0" role="group" aria-label=title on:scroll=scroll>
                <table class=class aria-rowcount=move || count.get() + 1>
                    <thead><Header rows is_upright=class == "matrix" /></thead>
                    <tbody>
                        <Spacer rows=move || window.get().start />
                        <For each=move || window.get() key=|row| *row children=move |row| view! { <Row rows row /> } />
                        <Spacer rows=move || count.get() - window.get().end />
                    </tbody>
                </table>
            </div>
            <p class="hint" hidden=move || count.get() != 0>"None."</p>
            <p class="hint printed" hidden=move || count.get() <= PRINTED_ROWS>"The table goes on; export it as CSV for all rows."</p>
        </section>
    }
}

#[component]
fn Header(rows: CurrentRows, is_upright: bool) -> impl IntoView {
    let headings = Memo::new(move |_| {
        let Some(rows) = rows.get() else { return Vec::new() };
        let first = if rows.count > 0 { (rows.row)(0) } else { Vec::new() };
        let heading = |(column, name): (usize, &String)| Heading {
            name: name.clone(),
            is_number: matches!(first.get(column), Some(Cell::Number(_) | Cell::Input(_))),
        };
        rows.header.iter().enumerate().map(heading).collect()
    });
    let heading = move |Heading { name, is_number }| {
        let shown = if is_upright { shortened(&name, UPRIGHT_HEADING) } else { name.clone() };
        view! { <th scope="col" class:number=is_number title=name><span>{shown}</span></th> }
    };
    live(move || view! { <tr>{headings.get().into_iter().map(heading).collect_view()}</tr> }.into_any())
}

/// Takes the room of the rows that are not drawn.
#[component]
fn Spacer(#[prop(into)] rows: Getter<usize>) -> impl IntoView {
    view! { <tr class="spacer" aria-hidden="true" style:height=move || format!("{}px", rows.call() * ROW_HEIGHT)></tr> }
}

/// Each cell follows its own content, so that an input keeps its focus while the rest of its row changes.
#[component]
fn Row(rows: CurrentRows, row: usize) -> impl IntoView {
    let cells =
        Memo::new(move |_| rows.get().filter(|rows| row < rows.count).map_or(Vec::new(), |rows| (rows.row)(row)));
    let shape = Memo::new(move |_| cells.with(|cells| cells.iter().map(std::mem::discriminant).collect::<Vec<_>>()));
    let is_selected = move || cells.with(|cells| cells.iter().any(Cell::is_selected));
    let build = move || {
        (0..shape.with(Vec::len)).map(|column| view! { <CellView rows cells row column /> }).collect_view().into_any()
    };
    view! { <tr aria-rowindex=row + 2 class:selected=is_selected>{live(build)}</tr> }
}

#[component]
fn CellView(rows: CurrentRows, cells: Memo<Vec<Cell>>, row: usize, column: usize) -> impl IntoView {
    let cell = Memo::new(move |_| cells.with(|cells| cells.get(column).cloned()));
    let text_of = |cell: Option<&Cell>| cell.map_or("", Cell::text).to_owned();
    let text = move || cell.with(|cell| text_of(cell.as_ref()));
    let label = move || {
        let heading = rows.get().and_then(|rows| rows.header.get(column).cloned()).unwrap_or_default();
        format!("{heading} of {}", cells.with(|cells| text_of(cells.first())))
    };
    let act = move |text: String| {
        if let Some(rows) = rows.get_untracked() {
            (rows.act)(row, column, text);
        }
    };
    // The control goes back to its old text, which the answer then replaces; so a refused change does not linger.
    let change = move |event: leptos::ev::Event| {
        let typed = event_target_value(&event);
        event_target::<HtmlInputElement>(&event).set_value(&untrack(text));
        act(typed.trim().to_owned());
    };
    match cell.get_untracked() {
        Some(Cell::Text(_)) => view! { <td title=text>{text}</td> }.into_any(),
        Some(Cell::Number(_)) => view! { <td class="number">{text}</td> }.into_any(),
        Some(Cell::Mark { .. }) => {
            let class = move || if matches!(cell.get(), Some(Cell::Mark { is_yes: true, .. })) { "yes" } else { "no" };
            view! { <td class=class>{text}</td> }.into_any()
        }
        Some(Cell::Button { .. }) => {
            let pressed = move || cell.with(|cell| cell.as_ref().is_some_and(Cell::is_selected)).to_string();
            view! { <td><button type="button" class="link" aria-pressed=pressed on:click=move |_| act(String::new())>{text}</button></td> }.into_any()
        }
        Some(Cell::Input(_)) => {
            view! { <td class="number"><input type="text" inputmode="decimal" aria-label=label prop:value=text on:change=change /></td> }.into_any()
        }
        Some(Cell::Choice { options, .. }) => {
            let option = move |&name: &&'static str| view! { <option prop:selected=move || text() == name>{name}</option> };
            view! { <td><select aria-label=label on:change=change>{options.iter().map(option).collect_view()}</select></td> }.into_any()
        }
        None => nothing(),
    }
}
