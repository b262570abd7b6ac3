//! What the words in a table's cells stand for.

use leptos::prelude::*;

use crate::job::Request;
use crate::release::ColumnRole;
use crate::ui::app::{App, Read};
use crate::ui::settings::set_listed;
use crate::ui::widgets::{choice, keyed, text_field};

const STATUSES: [(&str, &str); 3] = [("open", "Open"), ("done", "Finished"), ("dropped", "Dropped")];
const MARKERS: [(&str, &str); 2] = [("unknown", "Unknown"), ("result", "A result")];

fn title(role: &str) -> String {
    match ColumnRole::named(role) {
        Some(ColumnRole::Cost) => "What each size costs".to_owned(),
        Some(ColumnRole::Priority) => "What each priority is worth".to_owned(),
        Some(ColumnRole::Status) => "What each status means".to_owned(),
        Some(role) => format!("{}: what each word counts as", ColumnRole::ALL[role as usize].meaning),
        None => "What each marker means".to_owned(),
    }
}

fn set_meaning(request: &mut Request, role: &str, word: &str, meaning: &str) {
    let key = format!("{role}:{word}");
    if ColumnRole::named(role).is_none() {
        let options = &mut request.identify;
        set_listed(&mut options.known, word, meaning == "result");
        options.unknown.retain(|marker| !marker.eq_ignore_ascii_case(word) || meaning == "unknown");
        if options.missing.eq_ignore_ascii_case(word) {
            options.missing.clear();
        }
        // Not every marker is unknown by default.
        if meaning == "unknown" {
            set_listed(&mut options.unknown, word, true);
        }
    } else if meaning.is_empty() {
        request.release.words.remove(&key);
    } else {
        request.release.words.insert(key, meaning.to_owned());
    }
}

#[component]
fn Meaning(app: App, read: Memo<Option<Read>>, role: String, word: String) -> impl IntoView {
    let names = StoredValue::new((role.clone(), word.clone()));
    let current = move || {
        let ((role, word), read) = (names.get_value(), read.get()?);
        let scale = read.reading.scales.iter().find(|scale| scale.role == role)?;
        scale.words.iter().find(|known| known.text == word).map(|known| known.meaning.clone())
    };
    let set = move |meaning: &str| {
        let (role, word) = names.get_value();
        app.correct(|request| set_meaning(request, &role, &word, meaning));
    };
    let options: &[(&str, &str)] = match &*role {
        "status" => &STATUSES,
        "unknown" => &MARKERS,
        _ => return text_field(&word, "a number", move || current().unwrap_or_default(), move |text| set(&text)),
    };
    let place = move || options.iter().position(|option| Some(option.0) == current().as_deref()).unwrap_or(0);
    choice(&word, options.iter().map(|option| option.1.to_owned()).collect(), place, move |place| set(options[place].0))
}

#[component]
pub fn Words(app: App, read: Memo<Option<Read>>) -> impl IntoView {
    let scales = move || {
        let Some(Read { reading, .. }) = read.get() else { return Vec::new() };
        reading
            .scales
            .iter()
            .map(|scale| (scale.role.clone(), scale.words.iter().map(|word| word.text.clone()).collect::<Vec<_>>()))
            .collect()
    };
    keyed(scales, move |scales| {
        let scale = |(role, words): (String, Vec<String>)| {
            let fields =
                words.into_iter().map(|word| view! { <Meaning app read role=role.clone() word /> }).collect_view();
            view! { <fieldset><legend>{title(&role)}</legend><div class="words">{fields}</div></fieldset> }
        };
        view! { <div class="scales">{scales.into_iter().map(scale).collect_view()}</div> }.into_any()
    })
}
