//! Where an answer has a gap: how it and its bound have closed in, and the way to go on.

use input::Scale;
use leptos::prelude::*;
use pairwise::Goal;
use shortlist::job::Answer;

use crate::app::{App, Moment};
use crate::charts::{Path, Span, Svg};
use crate::widgets::{Button, When, text_width};

/// Shorter runs are over before the picture could be read.
const LEAST_SECONDS: f64 = 1.0;
const PLOT_WIDTH: f64 = 150.0;
const HEIGHT: f64 = 46.0;
const BOLD: f64 = 1.15;
const MARGIN: f64 = 8.0;
/// The first answers and bounds are far apart, so this share of the time does not set the scale.
const START_SHARE: f64 = 0.05;

fn has_gap(app: App) -> bool {
    let screen = app.screen;
    let is_current =
        screen.is_current() && screen.opening.with(Option::is_none) && app.run.failure.with(Option::is_none);
    is_current && screen.report().is_some_and(|report| report.status() == Some("feasible"))
}

/// The papers' methods and the steepest curve take the same steps however long they have, and a thinned front stays thinned.
fn can_go_on(app: App) -> bool {
    let request = app.screen.request.get();
    let is_thinned = app.screen.report().is_some_and(
        |report| matches!(&report.answer, Answer::Release(release::Answer::Front(front)) if front.is_thinned),
    );
    !app.run.busy.get() && !is_thinned && request.settings.method == "auto" && request.pairwise.goal == Goal::Smallest
}

fn labels(last: &Moment) -> [String; 2] {
    let number = |number: f64| Scale(2).grouped((number * 100.0).round() as i64);
    [format!("{} {}", last.names[0], number(last.best)), format!("{} {}", last.names[1], number(last.bound))]
}

fn draw(trace: &[Moment], now: f64) -> String {
    let (Some(first), Some(last)) = (trace.first(), trace.last()) else { return String::new() };
    let times = Span { low: first.seconds, high: now.max(first.seconds + LEAST_SECONDS) };
    let settled = trace.partition_point(|moment| times.share(moment.seconds) <= START_SHARE).saturating_sub(1);
    let values = Span::of(trace[settled..].iter().flat_map(|moment| [moment.best, moment.bound])).padded(0.0, 1.0);
    let y = |value: f64| (HEIGHT - MARGIN - values.share(value) * (HEIGHT - 2.0 * MARGIN)).clamp(0.0, HEIGHT);
    let labels = labels(last);
    let mut svg = Svg::new(PLOT_WIDTH + 8.0 + (text_width(&labels[0]) * BOLD).max(text_width(&labels[1])), HEIGHT);
    let lines: [fn(&Moment) -> f64; 2] = [|moment| moment.best, |moment| moment.bound];
    for (place, class) in ["line accent", "line plain dashed"].into_iter().enumerate() {
        let mut path = Path::new();
        path.to('M', &[0.0, y(lines[place](first))]);
        for moment in trace {
            path.to('H', &[times.share(moment.seconds) * PLOT_WIDTH]).to('V', &[y(lines[place](moment))]);
        }
        svg.path(class, path.to('H', &[PLOT_WIDTH]));
        let is_upper = (place == 0) == (last.best >= last.bound);
        let middle = if is_upper { HEIGHT / 4.0 } else { HEIGHT * 0.75 };
        svg.text(if place == 0 { "strong" } else { "muted" }, PLOT_WIDTH + 6.0, middle, &labels[place]);
    }
    svg.finish()
}

#[component]
pub fn Closing() -> impl IntoView {
    let app = App::current();
    let trace = app.screen.trace;
    let now = move || trace.with(|trace| trace.last().map_or(0.0, |last| last.seconds)) + app.run.silence.get();
    let has_history =
        move || now() >= LEAST_SECONDS && trace.with(|trace| trace.len() > usize::from(!app.run.busy.get()));
    let label = move || {
        let [best, bound] = trace.with(|trace| trace.last().map(labels)).unwrap_or_default();
        format!("The answer and its bound over time. {best}. {bound}.")
    };
    view! {
        <When holds=move || has_gap(app)>
            <div class="closing">
                <When holds=has_history>
                    <div role="img" aria-label=label title=label inner_html=move || trace.with(|trace| draw(trace, now()))></div>
                </When>
                <When holds=move || can_go_on(app)><Button label="Keep searching" on_press=move || app.keep_searching() /></When>
            </div>
        </When>
    }
}
