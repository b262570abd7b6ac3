//! A column for each release and one for later. Dragging a row, or pressing an arrow on it, pins it and plans again.

use leptos::ev::{DragEvent, KeyboardEvent};
use leptos::prelude::*;
use release::remarks;
use shortlist::share::sheets;

use super::columns::{Column, Load, RowCard, columns};
use super::moves::{pin, pinned_place};
use crate::app::App;
use crate::browser;
use crate::release::scene::CurrentScene;
use crate::widgets::{Button, SearchField, Sentence, WhileCurrent, keyed, nothing};

/// What all columns and cards share.
#[derive(Clone, Copy)]
struct Hands {
    app: App,
    scene: CurrentScene,
    columns: Memo<Vec<Column>>,
    dragged: StoredValue<Option<usize>>,
    /// The row that was last moved. Its card is made anew in another column, and takes the focus there.
    moved: StoredValue<Option<usize>>,
}

fn card_id(item: usize) -> String {
    format!("row-{item}")
}

impl Hands {
    fn releases(self) -> usize {
        self.columns.with_untracked(Vec::len).saturating_sub(1)
    }

    /// `place` gives the row's new place from the one that the user last gave it, if any.
    fn put(self, item: usize, place: &dyn Fn(Option<usize>) -> Option<usize>) {
        let Some(scene) = self.scene.get_untracked() else { return };
        let id = &scene.problem().items[item].id;
        let releases = self.releases();
        self.moved.set_value(Some(item));
        self.app.try_move(|request| {
            let place = place(pinned_place(&request.release, id, releases));
            pin(&mut request.release, id, place, releases);
        });
    }

    /// A second press may come before the first is answered.
    fn shift(self, item: usize, from: usize, by: isize) {
        if from.checked_add_signed(by).is_some_and(|to| to <= self.releases()) {
            self.put(item, &|pinned| Some(pinned.unwrap_or(from).saturating_add_signed(by).min(self.releases())));
        }
    }

    fn copy_query(self, place: usize) {
        let Some(scene) = self.scene.get_untracked() else { return };
        let Some(roadmap) = scene.roadmap() else { return };
        let query = remarks::jira_query(scene.problem(), &roadmap.releases[place]);
        let notice = self.app.screen.notice;
        browser::spawn(async move {
            notice.set(if query.is_empty() {
                "This release is empty.".to_owned()
            } else if browser::copy_text(&query).await.is_ok() {
                "Query copied. Paste it into Jira's search, and change all its rows at once.".to_owned()
            } else {
                format!("The clipboard is not available, so copy the query from here: {query}")
            });
        });
    }

    fn download(self) {
        if let Some(scene) = self.scene.get_untracked()
            && let Some(roadmap) = scene.roadmap()
        {
            let csv = sheets::roadmap(scene.problem(), roadmap).to_csv();
            browser::download(&self.app.screen.file_name("-roadmap.csv"), csv.as_bytes());
        }
    }
}

/// The children go above the columns.
#[component]
pub fn Board(scene: CurrentScene, children: Children) -> impl IntoView {
    let query = RwSignal::new(String::new());
    let printing = App::current().screen.printing;
    let columns = Memo::new(move |_| {
        let Some(scene) = scene.get() else { return Vec::new() };
        let query = if printing.get() { String::new() } else { query.get() };
        scene.roadmap().map_or(Vec::new(), |roadmap| columns(&scene, roadmap, &query, printing.get()))
    });
    let [dragged, moved] = [(); 2].map(|()| StoredValue::new(None));
    let hands = Hands { app: App::current(), scene, columns, dragged, moved };
    Effect::new(move || {
        columns.track();
        request_animation_frame(move || {
            let is_lost = document().active_element().is_none_or(|active| active.node_name() == "BODY");
            if let Some(item) = moved.try_get_value().flatten().filter(|_| is_lost) {
                browser::focus(&card_id(item));
            }
        });
    });
    let lanes = move |count| (0..count).map(|place| view! { <Lane hands place /> }).collect_view().into_any();
    view! {
        <section class="card listing" data-part="answer">
            <header>
                <h2>"Roadmap"</h2>
                <div class="tools">
                    <SearchField label="Find a row" query />
                    <WhileCurrent><Button label="CSV for the tracker" on_press=move || hands.download() /></WhileCurrent>
                </div>
            </header>
            <p class="hint">"Drag a row to another column, or press ← or → on it. That pins it there and plans the rest again."</p>
            {children()}
            <div class="board">{keyed(move || columns.with(Vec::len), lanes)}</div>
        </section>
    }
}

#[component]
fn Lane(hands: Hands, place: usize) -> impl IntoView {
    let column = Memo::new(move |_| hands.columns.with(|columns| columns.get(place).cloned().unwrap_or_default()));
    let is_release = place < hands.releases();
    let title = if is_release { format!("Release {}", place + 1) } else { "Later".to_owned() };
    let is_target = RwSignal::new(false);
    let hover = move |event: DragEvent| {
        if hands.dragged.get_value().is_some() {
            event.prevent_default();
            is_target.set(true);
        }
    };
    let receive = move |event: DragEvent| {
        is_target.set(false);
        if let Some(item) = hands.dragged.get_value() {
            event.prevent_default();
            hands.dragged.set_value(None);
            hands.put(item, &|_| Some(place));
        }
    };
    let loads = |loads: Vec<Load>| loads.into_iter().map(load_view).collect_view().into_any();
    let cards = move |cards: Vec<RowCard>| {
        cards.into_iter().map(|card| card_view(hands, place, card)).collect_view().into_any()
    };
    let query = if is_release {
        view! { <WhileCurrent><Button label="Jira query" on_press=move || hands.copy_query(place) /></WhileCurrent> }
            .into_any()
    } else {
        nothing()
    };
    view! {
        <div class="lane" role="group" aria-label=title.clone() class:target=move || is_target.get()
            on:dragover=hover on:dragleave=move |_| is_target.set(false) on:drop=receive>
            <header><h3>{title.clone()}</h3>{query}</header>
            <Sentence class="hint" text=move || column.with(|column| column.summary.clone()) />
            {keyed(move || column.with(|column| column.loads.clone()), loads)}
            <ul>{keyed(move || column.with(|column| column.cards.clone()), cards)}</ul>
            <Sentence class="hint" text=move || column.with(|column| column.rest.clone()) />
        </div>
    }
}

fn load_view(Load { name, text, percent }: Load) -> AnyView {
    let filled = format!("{}%", percent.unwrap_or(0.0) as u32);
    let class = match percent {
        None => "load",
        Some(..100.0) => "load limited",
        Some(_) => "load limited full",
    };
    view! { <p class=class style=("--filled", filled)><span>{name}</span><span>{text}</span></p> }.into_any()
}

fn card_view(hands: Hands, place: usize, RowCard { item, id, title, facts, is_pinned }: RowCard) -> AnyView {
    let lift = move |event: DragEvent| {
        hands.dragged.set_value(Some(item));
        // Firefox starts no drag without data.
        if let Some(data) = event.data_transfer() {
            let _ = data.set_data("application/x-shortlist-row", "");
        }
    };
    let press = move |event: KeyboardEvent| {
        let by = match &*event.key() {
            _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            "ArrowLeft" => -1,
            "ArrowRight" => 1,
            _ => return,
        };
        event.prevent_default();
        hands.shift(item, place, by);
    };
    // The card itself takes the arrow keys, so these are no stops for the Tab key.
    let arrow = |sign: &'static str, word: &str, by: isize| {
        let is_useless = place.checked_add_signed(by).is_none_or(|to| to > hands.releases());
        view! {
            <button type="button" tabindex="-1" aria-label=format!("Move {id} {word}") disabled=is_useless
                on:click=move |_| hands.shift(item, place, by)>{sign}</button>
        }
    };
    let arrows = [arrow("←", "earlier", -1), arrow("→", "later", 1)];
    let unpin = if is_pinned {
        view! { <Button label="Unpin" on_press=move || hands.put(item, &|_| None) /> }.into_any()
    } else {
        nothing()
    };
    view! {
        <li id=card_id(item) class=if is_pinned { "pinned" } else { "" } tabindex="0" draggable="true"
            on:dragstart=lift on:dragend=move |_| hands.dragged.set_value(None) on:keydown=press>
            <p><b>{id.clone()}</b>" "{title}</p>
            <p class="hint">{facts}</p>
            <div class="moves">{unpin}{Vec::from(arrows)}</div>
        </li>
    }
    .into_any()
}
