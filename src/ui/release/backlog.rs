//! The requirements and customers, with their place in the plan. Costs, values and pins are edited in place.

use std::ops::Range;

use leptos::prelude::*;

use super::detail;
use super::editing::{edit_of, keep_default_value};
use super::scene::{CurrentScene, Scene};
use crate::input::listed;
use crate::release::{Formulation, Plan, Problem, Reason, TimingKind};
use crate::share::{Sheet, sheets};
use crate::ui::app::App;
use crate::ui::same::Same;
use crate::ui::settings::set_listed;
use crate::ui::widgets::{Cell, Choice, Rows, SearchField, Table, TextField, When, matches};

const PINS: &[&str] = &["free", "in", "out"];
const SERVICE: &[&str] = &["free", "serve"];

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Id,
    Title,
    Cost,
    Value,
    InPlan,
    Release,
    Pin,
    Timing(TimingKind),
    Needs,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Requirements,
    Parents,
    Customers,
}

/// What the page calls a kind of item.
struct Words {
    title: &'static str,
    find: &'static str,
    /// All, those in the plan and the others.
    filters: [&'static str; 3],
    needs: &'static str,
    is_in: &'static str,
    is_out: &'static str,
}

impl Kind {
    fn words(self) -> Words {
        match self {
            Self::Requirements => Words {
                title: "Requirements",
                find: "Find a requirement",
                filters: ["All", "In the plan", "Not in the plan"],
                needs: "Needs",
                is_in: "✓ in",
                is_out: "out",
            },
            Self::Parents => Words {
                title: "Parents that earn their value when complete",
                find: "Find a parent",
                filters: ["All", "Complete", "Incomplete"],
                needs: "Children",
                is_in: "✓ complete",
                is_out: "incomplete",
            },
            Self::Customers => Words {
                title: "Customers",
                find: "Find a customer",
                filters: ["All", "Served", "Not served"],
                needs: "Requests",
                is_in: "✓ served",
                is_out: "not served",
            },
        }
    }

    fn items(self, problem: &Problem) -> Range<usize> {
        match self {
            Self::Requirements => 0..problem.requirement_count,
            Self::Parents => problem.parents(),
            Self::Customers => problem.clients(),
        }
    }

    fn columns(self, problem: &Problem) -> Vec<Column> {
        let is_roadmap = !problem.releases.is_empty();
        let mut columns = vec![Column::Id, if is_roadmap { Column::Release } else { Column::InPlan }];
        if problem.items[self.items(problem)].iter().any(|item| !item.title.is_empty() && item.title != item.id) {
            columns.push(Column::Title);
        }
        if self == Self::Requirements {
            columns.push(Column::Cost);
        }
        columns.extend([Column::Value, Column::Pin]);
        if is_roadmap && self == Self::Requirements {
            columns.extend(TimingKind::ALL.map(Column::Timing));
        }
        columns.push(Column::Needs);
        columns
    }

    fn heading(self, column: Column) -> &'static str {
        match column {
            Column::Id => "Id",
            Column::Title => "Title",
            Column::Cost => "Cost",
            Column::Value => "Value",
            Column::InPlan => "Plan",
            Column::Release => "Release",
            Column::Pin => "Pin",
            Column::Timing(TimingKind::Exactly) => "Pinned to",
            Column::Timing(TimingKind::Earliest) => "Earliest",
            Column::Timing(TimingKind::Latest) => "Latest",
            Column::Needs => self.words().needs,
        }
    }
}

/// The items of one kind that pass the filters.
struct Listing {
    scene: Scene,
    kind: Kind,
    items: Vec<usize>,
    columns: Vec<Column>,
    chosen: Vec<bool>,
    /// In a roadmap, the place of each item's release.
    arrivals: Vec<usize>,
    selected: Option<usize>,
}

impl Listing {
    fn cell(&self, index: usize, column: Column) -> Cell {
        let problem = self.scene.problem();
        let item = &problem.items[index];
        // Here a value is a sum of shares, which cannot be typed back.
        let is_derived =
            self.scene.options().formulation == Formulation::BasicRequirement && !problem.clients().is_empty();
        match column {
            Column::Id if self.scene.has_releases() => Cell::Text(item.id.clone()),
            Column::Id => Cell::Button { text: item.id.clone(), is_selected: self.selected == Some(index) },
            Column::Title => Cell::Text(item.title.clone()),
            Column::Cost => Cell::Input(problem.cost_scale.text(item.cost)),
            Column::Value if is_derived => Cell::Number(problem.value_scale.text(item.value)),
            Column::Value => Cell::Input(problem.value_scale.text(item.value)),
            Column::InPlan if self.chosen[index] => Cell::Mark { sign: self.kind.words().is_in, is_yes: true },
            Column::InPlan => Cell::Mark { sign: self.kind.words().is_out, is_yes: false },
            Column::Release if self.chosen[index] => Cell::Text((self.arrivals[index] + 1).to_string()),
            Column::Release => Cell::Text("later".to_owned()),
            Column::Timing(when) => {
                let timing = problem.timings.iter().find(|timing| timing.item == index && timing.when == when);
                Cell::Input(timing.map_or(String::new(), |timing| (timing.release + 1).to_string()))
            }
            Column::Pin => {
                let options = if self.kind == Kind::Requirements { PINS } else { SERVICE };
                Cell::force(options, problem.pinned_in.contains(&index), problem.pinned_out.contains(&index))
            }
            Column::Needs => Cell::Text(listed(item.needs.iter().map(|&need| &problem.items[need].id))),
        }
    }

    fn act(&self, app: App, index: usize, column: Column, text: String) {
        let id = &self.scene.problem().items[index].id;
        match column {
            Column::Cost => app.edit(|request| edit_of(request, id, false).cost = Some(text)),
            Column::Value => app.edit(|request| {
                keep_default_value(request, &self.scene);
                edit_of(request, id, self.kind == Kind::Customers).value = Some(text);
            }),
            Column::Pin if self.kind == Kind::Requirements => app.edit(|request| {
                set_listed(&mut request.release.pin_in, id, text == PINS[1]);
                set_listed(&mut request.release.pin_out, id, text == PINS[2]);
            }),
            Column::Pin => app.edit(|request| set_listed(&mut request.release.serve, id, text == SERVICE[1])),
            Column::Timing(when) => app.edit(|request| {
                let timings = request.release.timings_mut(when);
                timings.remove(id);
                if !text.is_empty() {
                    timings.insert(id.clone(), text);
                }
            }),
            _ => detail::select(app, index),
        }
    }

    fn rows(self, app: App, plan: Same<Plan>) -> Rows {
        let listing = Same::new(self);
        let drawn = listing.clone();
        let exported = listing.clone();
        // A roadmap's columns are exported as they are shown.
        let export: Option<Box<dyn Fn() -> Sheet + Send + Sync>> = if listing.scene.has_releases() {
            None
        } else {
            Some(Box::new(move || sheets::items(exported.scene.problem(), &plan, exported.items.iter().copied())))
        };
        Rows {
            header: listing.columns.iter().map(|&column| listing.kind.heading(column).to_owned()).collect(),
            count: listing.items.len(),
            row: Box::new(move |row| {
                drawn.columns.iter().map(|&column| drawn.cell(drawn.items[row], column)).collect()
            }),
            act: Box::new(move |row, column, text| listing.act(app, listing.items[row], listing.columns[column], text)),
            export,
        }
    }
}

#[component]
pub fn Items(scene: CurrentScene, kind: Kind) -> impl IntoView {
    let app = App::current();
    let query = RwSignal::new(String::new());
    let filter = RwSignal::new(0);
    let selected = Memo::new(move |_| app.screen.view.with(|view| view.selected));
    let rows = move || {
        let scene = scene.get().filter(|scene| !kind.items(scene.problem()).is_empty())?;
        let problem = scene.problem();
        let filter = filter.get();
        let query = query.get();
        let plan = scene.plan.clone().unwrap_or_else(|| Same::new(Plan::default()));
        let built = scene.roadmap().map_or(std::slice::from_ref(&plan.requirements), |roadmap| &roadmap.releases);
        let chosen = problem.chosen(&built.concat());
        let arrivals = problem.arrivals(built);
        let is_wanted = |&index: &usize| {
            let item = &problem.items[index];
            (filter == 0 || chosen[index] == (filter == 1))
                && (matches(&query, &item.id) || matches(&query, &item.title))
        };
        let items = kind.items(problem).filter(is_wanted).collect();
        let columns = kind.columns(problem);
        Some(Listing { scene, kind, items, columns, chosen, arrivals, selected: selected.get() }.rows(app, plan))
    };
    let Words { title, find, filters, .. } = kind.words();
    view! {
        <Table title rows>
            <SearchField label=find query />
            <Choice label="Show" options=filters.map(str::to_owned).into() chosen=move || filter.get() on_choose=move |place| filter.set(place) />
        </Table>
    }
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

#[component]
pub fn SetAside(scene: CurrentScene) -> impl IntoView {
    let app = App::current();
    let has_unestimated = move || {
        scene.get().is_some_and(|scene| scene.problem().set_aside.iter().any(|row| row.reason == Reason::Unestimated))
    };
    let set_default_cost = move |text| app.correct(|request| request.release.default_cost = Some(text));
    let rows = move || {
        let all = scene.get()?.problem().set_aside.clone();
        if all.is_empty() {
            return None;
        }
        let (waiting, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|row| row.reason == Reason::Unestimated);
        let rows = Same::new([waiting, others].concat());
        let edited = rows.clone();
        Some(Rows {
            header: ["Id", "Title", "Why", "Cost"].map(str::to_owned).into(),
            count: rows.len(),
            row: Box::new(move |place| {
                let row = &rows[place];
                let cost = if row.reason == Reason::Unestimated { Cell::Input } else { Cell::Number };
                vec![
                    Cell::Text(row.id.clone()),
                    Cell::Text(row.title.clone()),
                    Cell::Text(why(row.reason).to_owned()),
                    cost(String::new()),
                ]
            }),
            act: Box::new(move |place, _, text| {
                app.edit(|request| edit_of(request, &edited[place].id, false).cost = Some(text))
            }),
            export: None,
        })
    };
    view! {
        <Table title="Rows left out" rows>
            <When holds=has_unestimated>
                <TextField label="One cost for all unestimated" value=String::new on_change=set_default_cost />
            </When>
        </Table>
    }
}
