//! A table that sorts by any column and holds only the cells in view, so that it stays smooth at any size.

mod drawing;
mod order;
mod rows;

use drawing::{ROW_HEIGHT, Window};
use leptos::html::Div;
use leptos::prelude::*;
use order::{Line, Sorting};
pub use rows::{Cell, Groups, Menus, Rows, SPARE_ROWS, Turned};
use shortlist::share::Sheet;
use shortlist::typing::Change;
use wasm_bindgen::prelude::*;

use super::fields::{Button, WhileCurrent};
use super::flow::{When, keyed, nothing};
use super::menu::{Menu, Panel};
use super::pace::paced;
use super::props::Getter;
use super::text::Sentence;
use crate::app::App;
use crate::browser::{self, TableView};
use crate::same::Same;

/// Drawn on each side of those in view.
const SPARE_LINES: usize = 4;
const SPARE_COLUMNS: usize = 2;
/// In pixels, until the table has been measured.
const USUAL_WIDTH: usize = 700;
const USUAL_HEIGHT: usize = 540;
const PRINTED_LINES: usize = 2000;

/// The pixels of a table that are in view.
#[derive(Clone, Copy, PartialEq)]
struct Viewport {
    left: usize,
    top: usize,
    width: usize,
    height: usize,
}

/// Rows in the order that is shown.
struct Sorted {
    rows: Rows,
    lines: Vec<Line>,
}

impl Sorted {
    /// `viewport` is `None` on paper.
    fn window(&self, viewport: Option<Viewport>) -> Window {
        let count = self.lines.len();
        let columns = self.rows.header.len() - 1;
        let Some(viewport) = viewport else {
            // What a turned table holds is printed as a list.
            let lines = if self.rows.turned.is_some() { 0 } else { count.min(PRINTED_LINES) };
            return Window { lines: 0..lines, columns: 0..if lines == 0 { 0 } else { columns } };
        };
        let around = |first: usize, visible: usize, spare: usize, all: usize| {
            let drawn = visible + 2 * spare;
            let first = first.saturating_sub(spare).min(all.saturating_sub(drawn));
            first..all.min(first + drawn)
        };
        Window {
            lines: around(viewport.top / ROW_HEIGHT, viewport.height / ROW_HEIGHT + 1, SPARE_LINES, count),
            columns: self.rows.turned.map_or(0..columns, |Turned { first_width, width, .. }| {
                around(
                    viewport.left / width,
                    viewport.width.saturating_sub(first_width) / width + 1,
                    SPARE_COLUMNS,
                    columns,
                )
            }),
        }
    }

    /// Scrolls to what was picked elsewhere, such as in a chart.
    fn reveal(&self, scroller: &web_sys::Element) {
        let into_view = |offset: i32, start: usize, size: usize, room: i32| {
            offset.max((start + size) as i32 - room).min(start as i32)
        };
        if let Some(line) =
            self.rows.selected.and_then(|row| self.lines.iter().position(|&line| line == Line::Row(row)))
        {
            let room = scroller.client_height() - (scroller.scroll_height() - (self.lines.len() * ROW_HEIGHT) as i32);
            scroller.set_scroll_top(into_view(scroller.scroll_top(), line * ROW_HEIGHT, ROW_HEIGHT, room));
        }
        if let Some(Turned { first_width, width, selected_column: Some(column) }) = self.rows.turned {
            let room = scroller.client_width() - first_width as i32;
            scroller.set_scroll_left(into_view(scroller.scroll_left(), (column - 1) * width, width, room));
        }
    }
}

fn follow_user(sorted: Memo<Option<Same<Sorted>>>, sorting: RwSignal<Option<Sorting>>) -> JsValue {
    let hear = move |action: String, row: usize, column: usize, text: String| {
        let Some(sorted) = sorted.try_get_untracked().flatten() else { return };
        if let Some(change) = &sorted.rows.change {
            return untrack(|| match &*action {
                "menu" => _ = sorted.rows.menus.as_ref().map(|menus| (menus.choose)(column, text)),
                "edit" => change(Change::cell(row, column, &text)),
                "paste" => change(Change::pasted(row, column, &text)),
                "insert" => change(Change::InsertRow(row)),
                "remove" => change(Change::RemoveRow(row)),
                _ => {}
            });
        }
        match (&*action, &sorted.rows.pick) {
            ("sort", _) => sorting.update(|sorting| *sorting = Sorting::after_press(*sorting, column)),
            _ if row >= sorted.rows.count => {}
            ("edit", _) => untrack(|| (sorted.rows.edit)(row, column, text)),
            (_, Some(pick)) => untrack(|| pick(row, column)),
            _ => {}
        }
    };
    Closure::<dyn Fn(String, usize, usize, String)>::new(hear).into_js_value()
}

#[component]
pub fn SheetTable(title: &'static str, #[prop(into)] sheet: Getter<Option<Sheet>>) -> impl IntoView {
    view! { <Table title rows=move || sheet.call().map(Rows::of_sheet) /> }
}

/// Shown while `rows` gives any. The children go beside the title, and `exports` into its menu.
#[component]
pub fn Table(
    title: &'static str,
    #[prop(optional)] class: &'static str,
    #[prop(optional)] part: &'static str,
    #[prop(into)] rows: Getter<Option<Rows>>,
    #[prop(optional)] exports: Option<fn() -> AnyView>,
    /// The search that narrows the rows, if there is one.
    #[prop(optional)]
    query: Option<RwSignal<String>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let sorting = RwSignal::new(None);
    let sorted = Memo::new(move |_| {
        let rows = rows.call()?;
        Some(Same::new(Sorted { lines: order::lines(&rows, sorting.get()), rows }))
    });
    let scroller = NodeRef::<Div>::new();
    let viewport = RwSignal::new(Viewport { left: 0, top: 0, width: USUAL_WIDTH, height: USUAL_HEIGHT });
    browser::follow_size(scroller, Box::new(move |_, _| measure(scroller, viewport)));
    keep_drawn(scroller, sorted, sorting, viewport);
    let menu = view! { <ExportMenu title sorted exports query /> };
    let holds = move |test: fn(&Sorted) -> bool| sorted.get().is_some_and(|sorted| test(&sorted));
    let table_class = move || {
        let turned = if holds(|sorted| sorted.rows.turned.is_some()) { "turned" } else { class };
        format!("{turned} {}", if holds(|sorted| sorted.rows.pick.is_some()) { "pickable" } else { "" })
    };
    let say = move |test: fn(&Sorted) -> bool, text: &str| if holds(test) { text.to_owned() } else { String::new() };
    view! {
        <Panel title part class="listing" is_shown=move || sorted.with(Option::is_some) tools=children menu=menu.into_any()>
            <div class="scroller" node_ref=scroller tabindex="0" role="group" aria-label=title on:scroll=move |_| measure(scroller, viewport)>
                <table class=table_class aria-rowcount=move || sorted.get().map_or(0, |sorted| sorted.lines.len() + 1).to_string()></table>
            </div>
            <Sentence class="hint" text=move || say(|sorted| sorted.lines.is_empty(), "None.") />
            <Sentence class="hint printed" text=move || say(is_cut_on_paper, "The table goes on; export it as CSV for all of it.") />
        </Panel>
    }
}

fn measure(scroller: NodeRef<Div>, viewport: RwSignal<Viewport>) {
    let Some(scroller) = scroller.try_get_untracked().flatten() else { return };
    let [left, top, width, height] =
        [scroller.scroll_left(), scroller.scroll_top(), scroller.client_width(), scroller.client_height()]
            .map(|pixels| pixels.max(0) as usize);
    // A table that has no rows yet takes no room.
    if height > 0 {
        viewport.set(Viewport { left, top, width, height });
    }
}

/// Draws the cells in view whenever they change, and scrolls to a new selection.
fn keep_drawn(
    scroller: NodeRef<Div>,
    sorted: Memo<Option<Same<Sorted>>>,
    sorting: RwSignal<Option<Sorting>>,
    viewport: RwSignal<Viewport>,
) {
    let App { screen, run, .. } = App::current();
    let window = Memo::new(move |_| Some(sorted.get()?.window((!screen.printing.get()).then(|| viewport.get()))));
    let mut table = None;
    let mut revealed = [None; 2];
    paced(Box::new(move || {
        // Text that was refused must leave its cell.
        run.failure.track();
        let (Some(scroller), Some(current), Some(window)) = (scroller.get(), sorted.get(), window.get()) else {
            return;
        };
        let Some(element) = scroller.first_element_child() else { return };
        let table = table.get_or_insert_with(|| TableView::new(&element, &follow_user(sorted, sorting)));
        table.draw(&drawing::json(&current.rows, &current.lines, &window, sorting.get_untracked()));
        let selected = [current.rows.selected, current.rows.turned.and_then(|turned| turned.selected_column)];
        if std::mem::replace(&mut revealed, selected) != selected {
            current.reveal(&scroller);
        }
    }));
}

fn is_cut_on_paper(sorted: &Sorted) -> bool {
    sorted.rows.turned.is_none() && sorted.lines.len() > PRINTED_LINES
}

#[component]
fn ExportMenu(
    title: &'static str,
    sorted: Memo<Option<Same<Sorted>>>,
    exports: Option<fn() -> AnyView>,
    query: Option<RwSignal<String>>,
) -> impl IntoView {
    let screen = App::current().screen;
    let export = move |ending: &str, write: fn(&Sheet) -> String| {
        if let Some(sheet) = sorted.get_untracked().map(|sorted| sorted.rows.to_sheet())
            && !sheet.rows.is_empty()
        {
            let name = screen.file_name(&format!("-{}.{ending}", title.to_lowercase().replace(' ', "-")));
            browser::download(&name, write(&sheet).as_bytes());
        }
    };
    let csv = move |is_narrowed| {
        let label = if is_narrowed { "CSV of what the search found" } else { "CSV" };
        view! { <Button label on_press=move || export("csv", Sheet::to_csv) /> }.into_any()
    };
    view! {
        <Menu label="Export">
            <WhileCurrent>
                {keyed(move || query.is_some_and(|query| !query.with(String::is_empty)), csv)}
                <When holds=move || screen.is_comparing()>
                    <Button label="LaTeX" on_press=move || export("tex", Sheet::to_latex) />
                </When>
                {exports.map_or_else(nothing, |exports| exports())}
            </WhileCurrent>
        </Menu>
    }
}
