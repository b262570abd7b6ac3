//! The Compare view of every workspace: repeated runs of several methods, with their statistics.

use leptos::prelude::*;

use super::app::{App, COMPARE_TAB};
use super::charts::{Chart, Figure, Plot, PlotFigure, Room, Sample, Series, Stroke, at, box_plot};
use super::same::Same;
use super::widgets::{
    Bullets, Button, Card, Checkbox, Choice, FormField, Help, Rows, SheetTable, Tab, Table, keyed, live,
};
use crate::compare::{Curve, Results, Summary};
use crate::input::{Error, Result, excerpt};
use crate::job::{Answer, Comparison, Settings, Task};
use crate::search::MethodInfo;
use crate::share::comparison::{self, figure};

pub const TAB: Tab = Tab::new(COMPARE_TAB, || view! { <Compare /> }.into_any());

/// These lean on the general-purpose solver and are slow, so they wait to be asked for.
const SLOW_METHODS: [&str; 4] = ["ilp", "hilp", "epsilon", "dichotomic-nsga2"];
/// As in `charts.css`.
const SERIES_CLASSES: usize = 6;

#[component]
fn Compare() -> impl IntoView {
    let screen = App::current().screen;
    let report = Memo::new(move |_| screen.comparison());
    let results = Memo::new(move |_| match &report.get()?.answer {
        Answer::Comparison(results) => Some(Same::new(results.clone())),
        _ => None,
    });
    let chosen = RwSignal::new(0);
    let measure = move |results: &Results| chosen.get().min(results.measures.len() - 1);
    let measures = move || results.get().map_or(Vec::new(), |results| results.measures.clone());
    let menu = move |options| {
        view! { <Choice label="Measure" options chosen=move || chosen.get() on_choose=move |place| chosen.set(place) /> }.into_any()
    };
    let notes = move || results.get().map_or(Vec::new(), |results| results.notes.clone());
    let boxes =
        move |room: Room| results.get().map_or(String::new(), |results| boxes(&results, measure(&results), room.width));
    let runs = move || {
        let results = results.get()?;
        let shown = Rows::of_sheet(comparison::runs(&results, figure));
        Some(Rows { export: Some(Box::new(move || comparison::runs(&results, |number| number.to_string()))), ..shown })
    };
    view! {
        <div class="stack">
            {keyed(move || screen.request.with(|request| request.release.question()), |_| view! { <ComparisonForm /> }.into_any())}
            {live(move || view! { <Bullets items=notes() /> }.into_any())}
            <Figure
                title="Box plots"
                hint="A box spans the middle half of the runs, its whiskers all of them; the line is the median and the dot the mean."
                chart=Chart::still(boxes)
            >
                {keyed(measures, menu)}
            </Figure>
            <PlotFigure
                title="Attainment surfaces"
                hint="A line is what half of a method's runs reached. Its band runs from what all reached to what any reached."
                plot=move || results.get().map(|results| surfaces(&results, screen.request.get_untracked().task))
            />
            <SheetTable title="Means and deviations" sheet=move || results.get().map(|results| comparison::summary(&results)) />
            <SheetTable title="Cliff's delta" sheet=move || results.get().map(|results| comparison::deltas(&results, measure(&results))) />
            <Table title="All runs" rows=runs />
        </div>
    }
}

#[derive(Clone, Copy)]
struct Form {
    ticked: RwSignal<Vec<&'static str>>,
    variants: RwSignal<String>,
    runs: RwSignal<String>,
    seed: RwSignal<String>,
    limit: RwSignal<String>,
    repeat_all: RwSignal<bool>,
}

fn number<T: std::str::FromStr>(text: &str, rule: &str) -> Result<T> {
    text.replace(',', ".").parse().map_err(|_| Error::input(format!("{rule}, not {}", excerpt(text))))
}

impl Form {
    fn new(known: &[MethodInfo], comparison: &Comparison, settings: &Settings) -> Self {
        let asked = comparison.methods.iter().map(String::as_str);
        let ticked: Vec<&'static str> =
            known.iter().map(|method| method.name).filter(|name| asked.clone().any(|other| other == *name)).collect();
        Self {
            variants: RwSignal::new(asked.filter(|name| !ticked.contains(name)).collect::<Vec<_>>().join(", ")),
            ticked: RwSignal::new(ticked),
            runs: RwSignal::new(comparison.runs.to_string()),
            seed: RwSignal::new(settings.seed.to_string()),
            limit: RwSignal::new(settings.time_limit.map_or(String::new(), |seconds| seconds.to_string())),
            repeat_all: RwSignal::new(comparison.repeat_all),
        }
    }

    fn send(self, app: App) -> Result<()> {
        let known = app.screen.draft().methods();
        let ticked = known.iter().map(|method| method.name).filter(|name| self.ticked.get_untracked().contains(name));
        let mut methods: Vec<String> = ticked.map(str::to_owned).collect();
        methods
            .extend(self.variants.get_untracked().split([',', ' ']).filter(|name| !name.is_empty()).map(str::to_owned));
        if methods.is_empty() {
            return Err(Error::input("choose at least one method to compare"));
        }
        let runs = number(&self.runs.get_untracked(), "the runs must be a whole number")?;
        let seed = number(&self.seed.get_untracked(), "the seed must be a whole number")?;
        let time_limit = match &*self.limit.get_untracked() {
            "" => None,
            text => Some(number(text, "the time limit must be a number of seconds")?),
        };
        let comparison = Comparison { methods, runs, repeat_all: self.repeat_all.get_untracked() };
        app.compare(comparison, Settings { seed, time_limit, ..Settings::default() });
        Ok(())
    }
}

#[component]
fn ComparisonForm() -> impl IntoView {
    let app = App::current();
    let request = app.screen.request.get_untracked();
    let methods = request.methods();
    let compared = app.screen.view.with_untracked(|view| view.compared.clone());
    let form = match compared {
        Some(compared) => Form::new(&methods, &compared.comparison, &compared.settings),
        None => {
            let quick = methods.iter().map(|method| method.name).filter(|name| !SLOW_METHODS.contains(name));
            let comparison = Comparison { methods: quick.map(str::to_owned).collect(), ..Comparison::default() };
            Form::new(&methods, &comparison, &request.settings)
        }
    };
    let tick = move |&MethodInfo { name, title, .. }: &MethodInfo| {
        let on_change = move |on: bool| {
            form.ticked.update(|ticked| if on { ticked.push(name) } else { ticked.retain(|&other| other != name) });
        };
        view! { <Checkbox label=title checked=move || form.ticked.with(|ticked| ticked.contains(&name)) on_change /> }
    };
    let ticks = methods.iter().map(tick).collect_view();
    let example = methods.iter().find_map(|method| {
        let parameter = method.parameters.first()?;
        Some(format!("A variant sets parameters, such as {}:{}={}. ", method.name, parameter.name, parameter.default))
    });
    let start = move || {
        if let Err(error) = form.send(app) {
            app.fail(error);
        }
    };
    view! {
        <Card title="Compare methods">
            <div class="checks">{ticks}</div>
            <div class="form">
                <FormField label="Runs of each random method" hint="30" text=form.runs />
                <FormField label="First seed" hint="1" text=form.seed />
                <FormField label="Seconds for each run" hint="10" text=form.limit />
                <FormField label="Variants" hint="method:name=value" text=form.variants />
            </div>
            <Checkbox
                label="Repeat the methods that are not random too, to compare their times"
                checked=move || form.repeat_all.get()
                on_change=move |on| form.repeat_all.set(on)
            />
            <p class="hint">
                {example.unwrap_or_default()}
                "Each run has one thread. The same seed gives the same results wherever no time limit cuts in. "
                <Help topic="Comparison" />
            </p>
            <div class="row primary"><Button label="Run the comparison" on_press=start /></div>
        </Card>
    }
}

fn boxes(results: &Results, measure: usize, width: f64) -> String {
    let mut samples = Vec::new();
    for (name, values) in results.names().zip(results.samples(measure)) {
        if let Some(summary) = Summary::of(&values) {
            samples.push(Sample { name, summary });
        }
    }
    box_plot(width, &results.measures[measure], &samples)
}

fn surfaces(results: &Results, task: Task) -> Plot {
    let spots = |curve: &Curve| curve.iter().map(|spot| at(spot.x, spot.y)).collect::<Vec<_>>();
    let mut series = Vec::new();
    for (place, entrant) in results.entrants.iter().enumerate().filter(|(_, entrant)| !entrant.surfaces[1].is_empty()) {
        let [worst, median, best] = entrant.surfaces.each_ref().map(spots);
        let class = format!("series-{}", place % SERIES_CLASSES);
        series.extend([
            Series::new(&entrant.name, &class, Stroke::Steps, median),
            Series::new("", "unseen", Stroke::Steps, worst),
            Series::new("", &class, Stroke::Band, best),
        ]);
    }
    series.push(Series::new("Exact front", "plain dashed", Stroke::Line, spots(&results.exact)));
    let label = series[0].label.clone();
    let points = series[0].points.clone();
    Plot {
        axes: if task == Task::Release { ["Cost", "Value"] } else { ["Products", "Coverage, %"] },
        whole: task != Task::Release,
        series,
        describe: Box::new(move |place| format!("{label}: {} at {}", figure(points[place].y), figure(points[place].x))),
        pick: Box::new(|_| {}),
    }
}
