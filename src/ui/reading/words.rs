//! What the words in a table's cells stand for.

use leptos::prelude::*;
use release::ColumnRole;
use shortlist::job::Request;

use crate::app::{App, Read};
use crate::settings::set_listed;
use crate::widgets::{Choice, Named, TextField, keyed, named, names, place_of};

const STATUSES: &[Named<&str>] = &[named("Open", "open"), named("Finished", "done"), named("Dropped", "dropped")];
const MARKERS: &[Named<&str>] = &[named("Unknown", "unknown"), named("A result", "result")];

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
fn Meaning(read: Memo<Option<Read>>, role: String, word: String) -> impl IntoView {
    let app = App::current();
    let label = word.clone();
    let meanings = match &*role {
        "status" => STATUSES,
        "unknown" => MARKERS,
        _ => &[],
    };
    let role = StoredValue::new(role);
    let word = StoredValue::new(word);
    let current = move || {
        let read = read.get()?;
        let scale = read.reading.scales.iter().find(|scale| scale.role == role.get_value())?;
        scale.words.iter().find(|known| known.text == word.get_value()).map(|known| known.meaning.clone())
    };
    let value = move || current().unwrap_or_default();
    let set =
        move |meaning: &str| app.correct(|request| set_meaning(request, &role.get_value(), &word.get_value(), meaning));
    if meanings.is_empty() {
        return view! { <TextField label hint="a number" value on_change=move |text: String| set(&text) /> }.into_any();
    }
    let on_choose = move |place: usize| set(meanings[place].value);
    view! { <Choice label options=names(meanings) chosen=move || place_of(meanings, &value()) on_choose /> }.into_any()
}

#[component]
pub fn Words(read: Memo<Option<Read>>) -> impl IntoView {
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
            let fields = words.into_iter().map(|word| view! { <Meaning read role=role.clone() word /> }).collect_view();
            view! { <fieldset><legend>{title(&role)}</legend><div class="words">{fields}</div></fieldset> }
        };
        view! { <div class="scales">{scales.into_iter().map(scale).collect_view()}</div> }.into_any()
    })
}
