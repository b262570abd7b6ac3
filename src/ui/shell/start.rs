//! The start page: what each workspace is for, ways to bring a file, examples, and recent work.

use leptos::prelude::*;

use crate::identify;
use crate::input::{Error, Result, Source};
use crate::release::generate::{PRESETS, Recipe};
use crate::ui::app::App;
use crate::ui::opening::{self, Purpose};
use crate::ui::widgets::{button, card, choice, fold, group, live, note, nothing, text_field};
use crate::ui::{browser, keeping};

pub const PASTED: &str = "Pasted text";

type Example = (&'static str, &'static [&'static str]);

const WORKSPACES: [(&str, &str, &str, [Example; 2]); 3] = [
    (
        "Release",
        "Which requirements go into the next release, and what does each budget buy?",
        "A backlog from a spreadsheet, Jira, Azure DevOps, GitHub, GitLab, Linear and others, or an NRP file.",
        [
            ("Library app", &["library-backlog.csv"]),
            ("Clinic with customers", &["clinic-backlog.csv", "clinic-customers.csv"]),
        ],
    ),
    (
        "Pairwise",
        "Which few products of a product line do we test, and in what order?",
        "A feature model in SPLOT's SXFM, FeatureIDE XML, UVL or DIMACS.",
        [
            ("Cargo bike", &["cargo-bike.xml"]),
            ("Coffee machine with sales", &["coffee-machine.uvl", "coffee-sales.csv"]),
        ],
    ),
    (
        "Identify",
        "Which fewest or cheapest tests tell all items apart?",
        "A spreadsheet of items by tests, or genotypes and characters in VCF, HapMap, Genepop or NEXUS.",
        [("Heat pump faults", &["heat-pump-faults.csv"]), ("Kitchen powders", &["kitchen-powders.csv"])],
    ),
];

pub fn page(app: App) -> AnyView {
    let workspace = |(name, question, formats, examples): (&str, &str, &str, [Example; 2])| {
        let example = |(label, files): Example| button(label, move || opening::open_examples(app, files));
        card(
            name,
            vec![
                note("question", question),
                note("hint", formats),
                group("row examples", examples.map(example).into()),
            ],
        )
    };
    view! {
        <div class="start">
            <h1>"Which few should we pick?"</h1>
            <p class="lead">"Shortlist answers with proof, in this tab. Your files never leave your machine."</p>
            <div class="dropzone">
                {group("row primary", vec![button("Choose a file…", || opening::choose(Purpose::Open))])}
                <p>"or drop it here, or paste it. The kind of file is recognised. Try an example below."</p>
            </div>
            {group("three", WORKSPACES.map(workspace).into())}
            {recent_work(app)}
            {fold("Type or paste text", vec![text_box(app, PASTED, "")])}
            {fold("Generate a random problem", generators(app))}
        </div>
    }
    .into_any()
}

pub fn text_box(app: App, name: &str, text: &str) -> AnyView {
    let (name, typed) = (name.to_owned(), RwSignal::new(text.to_owned()));
    let open = button("Open this text", move || {
        opening::use_files(app, vec![Source::new(&name, typed.get_untracked())], Purpose::Open)
    });
    view! {
        <textarea aria-label="Text of a file" rows="10" wrap="off" spellcheck="false" prop:value=text.to_owned() on:input=move |event| typed.set(event_target_value(&event))></textarea>
        {group("row", vec![open])}
    }
    .into_any()
}

fn generators(app: App) -> Vec<AnyView> {
    let (shape, [seed, items, tests, density]) =
        (RwSignal::new(0), ["1", "49", "50", "0.25"].map(|text| RwSignal::new(text.to_owned())));
    let field = |label, text: RwSignal<String>| text_field(label, "", move || text.get(), move |typed| text.set(typed));
    let number = |text: RwSignal<String>| {
        text.get_untracked().parse::<f64>().map_err(|_| Error::input("the generator's fields must be numbers"))
    };
    let open = move |name: String, text: Result<String>| match text {
        Ok(text) => opening::use_files(app, vec![Source::new(&name, text)], Purpose::Open),
        Err(error) => app.fail(error),
    };
    let release = move || {
        let preset = PRESETS[shape.get_untracked()].name;
        open(
            format!("{preset}-seed-{}.txt", seed.get_untracked()),
            number(seed).and_then(|seed| Recipe::new(preset, 1)?.generate(seed as u64)),
        );
    };
    let table = move || {
        identify::generate::table(
            number(items)? as usize,
            number(tests)? as usize,
            number(density)?,
            number(seed)? as u64,
        )
    };
    vec![
        group("form", vec![field("Seed", seed)]),
        group(
            "form",
            vec![
                choice(
                    "Bagnall's shape",
                    PRESETS.map(|preset| preset.name.to_owned()).into(),
                    move || shape.get(),
                    move |place| shape.set(place),
                ),
                button("Generate a release problem", release),
            ],
        ),
        group(
            "form",
            vec![
                field("Items", items),
                field("Tests", tests),
                field("Chance of a positive result", density),
                button("Generate a table", move || open(format!("table-seed-{}.csv", seed.get_untracked()), table())),
            ],
        ),
    ]
}

fn recent_work(app: App) -> AnyView {
    let listed = RwSignal::new(Ok(Vec::<[String; 4]>::new()));
    let refresh = move || async move {
        let rows = browser::list_work()
            .await
            .map(|json| serde_json::from_str(&json.as_string().unwrap_or_default()).unwrap_or_default());
        listed.try_set(rows.map_err(|error| browser::cause(&error)));
    };
    browser::spawn(refresh());
    let entry = move |[id, name, summary, saved]: [String; 4]| {
        let (opened, label) = (id.clone(), format!("Delete {name}"));
        let delete = move |_| {
            let id = id.clone();
            browser::spawn(async move {
                if let Err(error) = browser::delete_work(&id).await {
                    app.notice.set(format!("The work could not be deleted ({}).", browser::cause(&error)));
                }
                refresh().await;
            });
        };
        view! {
            <li>
                <button type="button" class="link" on:click=move |_| keeping::resume(app, &opened)>{name}</button>
                <span class="hint">{saved}" · "{summary}</span>
                <button type="button" aria-label=label on:click=delete>"Delete"</button>
            </li>
        }
    };
    live(move || match listed.get() {
        Err(cause) => {
            note("notice", &format!("This browser's storage is blocked ({cause}), so work will not survive a reload."))
        }
        Ok(rows) if rows.is_empty() => nothing(),
        Ok(rows) => card(
            "Recent work",
            vec![view! { <ul class="recent">{rows.into_iter().map(entry).collect_view()}</ul> }.into_any()],
        ),
    })
}
