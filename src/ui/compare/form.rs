//! What to compare, how often and on which files.

use input::{Error, Result, excerpt};
use leptos::prelude::*;
use search::MethodInfo;
use shortlist::job::{Comparison, Settings};

use crate::app::App;
use crate::opening::Purpose;
use crate::settings::Attachment;
use crate::widgets::{Button, Card, Checkbox, FormField, Help, When};

/// These lean on the general-purpose solver and are slow, so they wait to be asked for.
const SLOW_METHODS: [&str; 4] = ["ilp", "hilp", "epsilon", "dichotomic-nsga2"];

#[derive(Clone, Copy)]
struct Form {
    ticked: RwSignal<Vec<&'static str>>,
    variants: RwSignal<String>,
    runs: RwSignal<String>,
    seed: RwSignal<String>,
    limit: RwSignal<String>,
    repeat_all: RwSignal<bool>,
    match_time: RwSignal<bool>,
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
            match_time: RwSignal::new(comparison.match_time),
        }
    }

    fn can_match_time(self) -> bool {
        let names = |method: &str| {
            self.ticked.with(|ticked| ticked.contains(&method)) || self.variants.with(|text| text.contains(method))
        };
        names("dichotomic") && names("nsga2")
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
        let match_time = untrack(|| self.can_match_time() && self.match_time.get());
        let comparison = Comparison { methods, runs, repeat_all: self.repeat_all.get_untracked(), match_time };
        app.compare(comparison, Settings { seed, time_limit, ..Settings::default() });
        Ok(())
    }
}

#[component]
pub fn ComparisonForm() -> impl IntoView {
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
                <Attachment
                    label="Further files to run on"
                    purpose=Purpose::Compared
                    get=|request| request.more_inputs.first()
                    remove=|request| request.more_inputs.clear()
                />
            </div>
            <Checkbox
                label="Repeat the methods that are not random too, to compare their times"
                checked=move || form.repeat_all.get()
                on_change=move |on| form.repeat_all.set(on)
            />
            <When holds=move || form.can_match_time()>
                <Checkbox
                    label="Stop the dichotomic scheme at NSGA-II's mean time"
                    checked=move || form.match_time.get()
                    on_change=move |on| form.match_time.set(on)
                />
            </When>
            <p class="hint">
                {example.unwrap_or_default()}
                "Each run has one thread. The same seed gives the same results wherever no time limit cuts in. "
                <Help topic="Comparison" />
            </p>
            <div class="row primary"><Button label="Run the comparison" on_press=start /></div>
        </Card>
    }
}
