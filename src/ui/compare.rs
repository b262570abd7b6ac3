//! The Compare view of every workspace: repeated runs of several methods, with their statistics.

use leptos::prelude::*;

use super::app::{App, Same};
use super::charts::{Chart, Plot, Series, Stroke, box_plot, figure, plot};
use super::widgets::{bullets, button, card, checkbox, choice, group, keyed, live, note, sheet_table, text_field};
use crate::compare::{Curve, Results, Summary};
use crate::input::{Error, excerpt};
use crate::job::{Answer, Comparison, Task};
use crate::share::comparison::{self, figure as rounded};

pub fn view(app: App) -> AnyView {
    let results = Memo::new(move |_| {
        app.comparison.get().and_then(|report| {
            if let Answer::Comparison(results) = &report.answer { Some(Same::new(results.clone())) } else { None }
        })
    });
    let chosen = RwSignal::new(0);
    let measure = move |results: &Results| chosen.get().min(results.measures.len() - 1);
    let measures =
        move |names: Vec<String>| choice("Measure", names, move || chosen.get(), move |place| chosen.set(place));
    let boxes = move |width| {
        results.get().map_or(String::new(), |results| {
            let samples = results.entrants.iter().zip(results.samples(measure(&results)));
            let summaries: Vec<_> =
                samples.filter_map(|(entrant, sample)| Some((entrant.name.clone(), Summary::of(&sample)?))).collect();
            box_plot(width, &results.measures[measure(&results)], &summaries)
        })
    };
    let hint = "A box spans the middle half of the runs, its whiskers all of them; the line is the median and the dot the mean.";
    let tools = vec![keyed(move || results.get().map_or(Vec::new(), |results| results.measures.clone()), measures)];
    let curves_hint =
        "A line is what half of a method's runs reached. Its band runs from what all reached to what any reached.";
    group(
        "stack",
        vec![
            keyed(move || app.request.with(|request| request.release.front), move |_| form(app)),
            live(move || bullets(results.get().map_or(Vec::new(), |results| results.notes.clone()))),
            figure(
                app,
                "Box plots",
                hint,
                tools,
                Chart { draw: Box::new(boxes), tip: Box::new(|_, _| None), react: None },
            ),
            plot(
                app,
                "Attainment surfaces",
                curves_hint,
                Signal::stored(None),
                Box::new(move || results.get().map(|results| surfaces(&results, app.request.get_untracked().task))),
            ),
            sheet_table(app, "Means and deviations", move || {
                results.get().map(|results| comparison::summary(&results))
            }),
            sheet_table(app, "Cliff's delta", move || {
                results.get().map(|results| comparison::deltas(&results, measure(&results)))
            }),
            sheet_table(app, "All runs", move || results.get().map(|results| comparison::runs(&results))),
        ],
    )
}

fn form(app: App) -> AnyView {
    let methods = app.request.with_untracked(|request| request.methods());
    let names: Vec<&str> = methods.iter().map(|method| method.name).collect();
    // Methods that lean on the general-purpose solver are slow, so they wait to be asked for.
    let ticked = RwSignal::new(
        names.iter().map(|name| !["ilp", "hilp", "epsilon", "dichotomic-nsga2"].contains(name)).collect::<Vec<_>>(),
    );
    let (variants, runs, repeat_all) =
        (RwSignal::new(String::new()), RwSignal::new("30".to_owned()), RwSignal::new(false));
    let seed = RwSignal::new(app.request.with_untracked(|request| request.settings.seed.to_string()));
    let limit =
        RwSignal::new(app.request.with_untracked(|request| {
            request.settings.time_limit.map_or(String::new(), |seconds| seconds.to_string())
        }));
    let start = move || {
        let chosen =
            names.iter().zip(ticked.get_untracked()).filter(|(_, ticked)| *ticked).map(|(name, _)| (*name).to_owned());
        let methods: Vec<String> = chosen
            .chain(variants.get_untracked().split([',', ' ']).filter(|name| !name.is_empty()).map(str::to_owned))
            .collect();
        let wrong = |what: &str, field: RwSignal<String>| {
            app.fail(Error::input(format!("{what}, not {}", excerpt(&field.get_untracked()))))
        };
        let time_limit = Some(limit.get_untracked())
            .filter(|text| !text.is_empty())
            .map(|text| text.replace(',', ".").parse::<f64>());
        match (runs.get_untracked().parse(), seed.get_untracked().parse(), time_limit.transpose()) {
            _ if methods.is_empty() => app.fail(Error::input("choose at least one method to compare")),
            (Err(_), ..) => wrong("the runs must be a whole number", runs),
            (_, Err(_), _) => wrong("the seed must be a whole number", seed),
            (.., Err(_)) => wrong("the time limit must be a number of seconds", limit),
            (Ok(runs), Ok(seed), Ok(time_limit)) => {
                app.compare(Comparison { methods, runs, repeat_all: repeat_all.get_untracked() }, seed, time_limit)
            }
        }
    };
    let tick = |(place, method): (usize, &crate::search::MethodInfo)| {
        checkbox(
            method.title,
            move || ticked.with(|ticked| ticked[place]),
            move |on| ticked.update(|ticked| ticked[place] = on),
        )
    };
    let field =
        |label, hint, text: RwSignal<String>| text_field(label, hint, move || text.get(), move |typed| text.set(typed));
    let example = methods.iter().find_map(|method| Some((method.name, method.parameters.first()?)));
    let example = example.map_or(String::new(), |(name, parameter)| {
        format!("A variant sets parameters, such as {name}:{}={}. ", parameter.name, parameter.default)
    });
    card(
        "Compare methods",
        vec![
            group("checks", methods.iter().enumerate().map(tick).collect()),
            group(
                "form",
                vec![
                    field("Runs of each random method", "30", runs),
                    field("First seed", "1", seed),
                    field("Seconds for each run", "10", limit),
                    field("Variants", "method:name=value", variants),
                ],
            ),
            checkbox(
                "Repeat the methods that are not random too, to compare their times",
                move || repeat_all.get(),
                move |on| repeat_all.set(on),
            ),
            note(
                "hint",
                &format!(
                    "{example}Each run has one thread. The same seed gives the same results wherever no time limit cuts in."
                ),
            ),
            group("row primary", vec![button("Run the comparison", start)]),
        ],
    )
}

fn surfaces(results: &Results, task: Task) -> Plot {
    let spots = |curve: &Curve| curve.iter().map(|spot| (spot.x, spot.y)).collect::<Vec<_>>();
    let mut series = Vec::new();
    for (place, entrant) in results.entrants.iter().enumerate().filter(|(_, entrant)| !entrant.surfaces[1].is_empty()) {
        let ([worst, median, best], class) = (entrant.surfaces.each_ref().map(spots), format!("series-{}", place % 6));
        series.extend([
            Series::new(&entrant.name, &class, Stroke::Steps, median),
            Series::new("", "unseen", Stroke::Steps, worst),
            Series::new("", &class, Stroke::Band, best),
        ]);
    }
    series.push(Series::new("Exact front", "plain dashed", Stroke::Line, spots(&results.exact)));
    let (label, points) = (series[0].label.clone(), series[0].points.clone());
    Plot {
        axes: if task == Task::Release { ["Cost", "Value"] } else { ["Products", "Coverage, %"] },
        whole: task != Task::Release,
        series,
        describe: Box::new(move |place| {
            format!("{label}: {} at {}", rounded(points[place].1), rounded(points[place].0))
        }),
        pick: Box::new(|_| {}),
    }
}
