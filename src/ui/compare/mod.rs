//! The Compare view of every workspace: repeated runs of several methods, with their statistics.

mod charts;
mod form;

use form::ComparisonForm;
use leptos::prelude::*;
use shortlist::compare::{ALL_FILES, Results};
use shortlist::job::Answer;
use shortlist::share::comparison::{self, figure};

use super::app::{App, COMPARE_TAB};
use super::charts::{Chart, Figure, PlotFigure, Room};
use super::same::Same;
use super::widgets::{Bullets, Choice, Help, Rows, SheetTable, Tab, Table, keyed, live, nothing};

pub const TAB: Tab = Tab::new(COMPARE_TAB, || view! { <Compare /> }.into_any());

type CurrentResults = Memo<Option<Same<Results>>>;

/// Shown where there is something to choose.
fn chooser(
    label: &'static str,
    results: CurrentResults,
    list: fn(&Results) -> Vec<String>,
    chosen: RwSignal<usize>,
) -> AnyView {
    keyed(
        move || results.get().map_or(Vec::new(), |results| list(&results)),
        move |options| {
            if chosen.get() >= options.len() {
                chosen.set(0);
            }
            if options.len() < 2 {
                return nothing();
            }
            view! { <Choice label options chosen=move || chosen.get() on_choose=move |place| chosen.set(place) /> }
                .into_any()
        },
    )
}

fn file_names(results: &Results) -> Vec<String> {
    let names = results.files().map(|file| file.file.clone());
    (!results.more.is_empty()).then(|| ALL_FILES.to_owned()).into_iter().chain(names).collect()
}

/// `place` is among the `file_names`.
fn results_of(all: Same<Results>, place: usize) -> Same<Results> {
    if all.more.is_empty() {
        return all;
    }
    Same::new(
        place.checked_sub(1).and_then(|place| all.files().nth(place)).map_or_else(|| all.overall(), Results::clone),
    )
}

#[component]
fn Compare() -> impl IntoView {
    let screen = App::current().screen;
    let report = Memo::new(move |_| screen.comparison());
    let all = Memo::new(move |_| match &report.get()?.answer {
        Answer::Comparison(results) => Some(Same::new(results.clone())),
        _ => None,
    });
    let chosen_file = RwSignal::new(0);
    let chosen_measure = RwSignal::new(0);
    let results = Memo::new(move |_| Some(results_of(all.get()?, chosen_file.get())));
    let measure = move |results: &Results| chosen_measure.get().min(results.measures.len() - 1);
    let notes = move || match results.get() {
        Some(results) if !results.is_overall => results.notes.clone(),
        _ => all.get().map_or(Vec::new(), |all| comparison::notes(&all)),
    };
    let boxes = move |room: Room| {
        results.get().map_or(String::new(), |results| charts::boxes(&results, measure(&results), room.width))
    };
    let of_one_file = move || results.get().filter(|results| !results.is_overall);
    let by_file = move || {
        let all = all.get().filter(|all| !all.more.is_empty())?;
        Some(comparison::by_file(&all, measure(&all)..measure(&all) + 1))
    };
    let contrasts = move || {
        let results = results.get()?;
        // Where no pair has a test, an empty table would say that none differ.
        Some(comparison::contrasts(&results, measure(&results))).filter(|sheet| sheet.rows.len() > 1)
    };
    let runs = move || {
        let results = of_one_file()?;
        let shown = Rows::of_sheet(comparison::runs(&results, figure));
        Some(Rows { export: Some(Box::new(move || comparison::runs(&results, |number| number.to_string()))), ..shown })
    };
    view! {
        <div class="stack">
            {keyed(move || screen.request.with(|request| request.release.question()), |_| view! { <ComparisonForm /> }.into_any())}
            <Figure
                title="Box plots"
                hint="A box spans the middle half of the runs, or of the files' means, and its whiskers all of them; the line is the median and the dot the mean."
                chart=Chart::still(boxes)
            >
                {chooser("File", all, file_names, chosen_file)}
                {chooser("Measure", all, |results| results.measures.clone(), chosen_measure)}
            </Figure>
            <SheetTable title="Means by file" sheet=by_file />
            <PlotFigure
                title="Attainment surfaces"
                hint="A line is what half of a method's runs reached. Its band runs from what all reached to what any reached."
                plot=move || of_one_file().map(|results| charts::surfaces(&results, screen.request.get_untracked().task))
            />
            <SheetTable title="Means and deviations" sheet=move || results.get().map(|results| comparison::summary(&results)) />
            <Table title="Which methods differ" rows=move || contrasts().map(Rows::of_sheet)><Help topic="Comparison" /></Table>
            {live(move || view! { <Bullets items=notes() /> }.into_any())}
            <Table title="All runs" rows=runs />
        </div>
    }
}
