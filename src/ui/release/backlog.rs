//! The requirements and customers, with their place in the plan. Costs, values and pins are edited in place.

use std::ops::Range;

use input::listed;
use leptos::prelude::*;
use release::{Formulation, Plan, Problem, TimingKind};
use shortlist::share::{Sheet, sheets};

use super::editing::{edit_of, keep_default_value};
use super::scene::{CurrentScene, Scene};
use crate::app::App;
use crate::same::Same;
use crate::settings::set_listed;
use crate::widgets::{Cell, Groups, Rows, SearchField, Table, matches};

const PINS: &[&str] = &["free", "in", "out"];
const SERVICE: &[&str] = &["free", "serve"];

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Id,
    Title,
    Cost,
    Value,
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
    /// Those in the plan, and the others.
    groups: [&'static str; 2],
    needs: &'static str,
}

impl Kind {
    fn words(self) -> Words {
        match self {
            Self::Requirements => Words {
                title: "Requirements",
                find: "Find a requirement",
                groups: ["In this release", "Left for later"],
                needs: "Needs",
            },
            Self::Parents => Words {
                title: "Parents that earn their value when complete",
                find: "Find a parent",
                groups: ["Complete", "Incomplete"],
                needs: "Children",
            },
            Self::Customers => Words {
                title: "Customers",
                find: "Find a customer",
                groups: ["Served", "Not served"],
                needs: "Requests",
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

    /// The answer leaves to the details what a row needs, unless it has no title to show.
    fn columns(self, problem: &Problem, is_answer: bool) -> Vec<Column> {
        let is_roadmap = !problem.releases.is_empty();
        let mut columns = vec![Column::Id];
        columns.extend(is_roadmap.then_some(Column::Release));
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
        if !is_answer || !columns.contains(&Column::Title) {
            columns.push(Column::Needs);
        }
        columns
    }

    fn heading(self, column: Column) -> &'static str {
        match column {
            Column::Id => "Id",
            Column::Title => "Title",
            Column::Cost => "Cost",
            Column::Value => "Value",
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
    /// Whether a row's details can be shown beside it.
    is_pickable: bool,
}

impl Listing {
    fn cell(&self, index: usize, column: Column) -> Cell {
        let problem = self.scene.problem();
        let item = &problem.items[index];
        // Here a value is a sum of shares, which cannot be typed back.
        let is_derived =
            self.scene.options().formulation == Formulation::BasicRequirement && !problem.clients().is_empty();
        match column {
            Column::Id if self.is_pickable => Cell::Button(item.id.clone()),
            Column::Id => Cell::Text(item.id.clone()),
            Column::Title => Cell::Prose(item.title.clone()),
            Column::Cost => Cell::Amount(problem.cost_scale.text(item.cost)),
            Column::Value if is_derived => Cell::Number(problem.value_scale.text(item.value)),
            Column::Value => Cell::Amount(problem.value_scale.text(item.value)),
            Column::Release if self.chosen[index] => Cell::Text((self.arrivals[index] + 1).to_string()),
            Column::Release => Cell::Text("later".to_owned()),
            Column::Timing(when) => {
                let timing = problem.timings.iter().find(|timing| timing.item == index && timing.when == when);
                Cell::Amount(timing.map_or(String::new(), |timing| (timing.release + 1).to_string()))
            }
            Column::Pin => {
                let options = if self.kind == Kind::Requirements { PINS } else { SERVICE };
                Cell::force(options, problem.pinned_in.contains(&index), problem.pinned_out.contains(&index))
            }
            Column::Needs => {
                let needs = listed(item.needs.iter().map(|&need| &problem.items[need].id));
                if self.columns.contains(&Column::Title) { Cell::Text(needs) } else { Cell::Prose(needs) }
            }
        }
    }

    fn edit(&self, app: App, index: usize, column: Column, text: String) {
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
            _ => {}
        }
    }

    fn rows(self, app: App, plan: Same<Plan>, selected: Option<usize>) -> Rows {
        let listing = Same::new(self);
        let drawn = listing.clone();
        let exported = listing.clone();
        // A roadmap's columns are exported as they are shown.
        let export: Option<Box<dyn Fn() -> Sheet + Send + Sync>> = if listing.scene.has_releases() {
            None
        } else {
            Some(Box::new(move || sheets::items(exported.scene.problem(), &plan, exported.items.iter().copied())))
        };
        let header: Vec<&str> = listing.columns.iter().map(|&column| listing.kind.heading(column)).collect();
        let groups = Groups {
            names: listing.kind.words().groups.into(),
            of_rows: listing.items.iter().map(|&item| usize::from(!listing.chosen[item])).collect(),
        };
        let picked = listing.clone();
        let pick: Box<dyn Fn(usize, usize) + Send + Sync> = Box::new(move |row, _| app.toggle(picked.items[row]));
        let cell = move |row: usize, column: usize| drawn.cell(drawn.items[row], drawn.columns[column]);
        let edited = listing.clone();
        Rows {
            pick: listing.is_pickable.then_some(pick),
            edit: Box::new(move |row, column, text| edited.edit(app, edited.items[row], edited.columns[column], text)),
            selected: listing.items.iter().position(|&item| Some(item) == selected && listing.is_pickable),
            groups: listing.scene.plan.is_some().then_some(groups),
            export,
            ..Rows::new(&header, listing.items.len(), Box::new(cell))
        }
    }
}

#[component]
pub fn Items(scene: CurrentScene, kind: Kind, #[prop(optional)] is_answer: bool) -> impl IntoView {
    let app = App::current();
    let query = RwSignal::new(String::new());
    let selected = Memo::new(move |_| app.screen.selected());
    let rows = move || {
        let scene = scene.get().filter(|scene| !kind.items(scene.problem()).is_empty())?;
        let problem = scene.problem();
        let query = query.get();
        let plan = scene.plan.clone().unwrap_or_else(|| Same::new(Plan::default()));
        let built = scene.roadmap().map_or(std::slice::from_ref(&plan.requirements), |roadmap| &roadmap.releases);
        let is_wanted = |&index: &usize| {
            let item = &problem.items[index];
            matches(&query, &item.id) || matches(&query, &item.title)
        };
        let listing = Listing {
            kind,
            items: kind.items(problem).filter(is_wanted).collect(),
            columns: kind.columns(problem, is_answer),
            chosen: problem.chosen(&built.concat()),
            arrivals: problem.arrivals(built),
            is_pickable: !scene.has_releases() && (is_answer || kind != Kind::Requirements),
            scene: scene.clone(),
        };
        Some(listing.rows(app, plan, selected.get()))
    };
    let Words { title, find, .. } = kind.words();
    view! { <Table title part=if is_answer { "answer" } else { "" } rows query><SearchField label=find query /></Table> }
}
