//! What holds for a model's features, which of them count, and which are forced.

use leptos::prelude::*;

use super::Scene;
use crate::features::{Inspection, Outline};
use crate::input::plural;
use crate::job::{Answer, Request, Settings, Task, summary};
use crate::pairwise::Options;
use crate::share::Sheet;
use crate::ui::app::{App, Same};
use crate::ui::client::ask;
use crate::ui::settings::{filter, matches, set_listed};
use crate::ui::widgets::{Cell, Rows, bullets, button, card, group, live, sentence, sheet_table, table};

const COUNTS: &[&str] = &["yes", "no"];
const FORCES: &[&str] = &["free", "on", "off"];

/// The model's analysis, worked out beside the main run.
pub fn inspection(scene: Memo<Option<Scene>>) -> Memo<Option<Same<Inspection>>> {
    let asked = ask(move || {
        scene.get().map(|scene| Request {
            task: Task::Inspect,
            settings: Settings::default(),
            priorities: None,
            suite: None,
            ..Request::clone(&scene.0.request)
        })
    });
    Memo::new(
        move |_| {
            if let Answer::Inspection(found) = &asked.get()?.answer { Some(Same::new(found.clone())) } else { None }
        },
    )
}

pub fn facts(scene: Memo<Option<Scene>>, inspection: Memo<Option<Same<Inspection>>>) -> AnyView {
    let text = move || match scene.get().zip(inspection.get()) {
        None => "Analysing the model…".to_owned(),
        Some((_, found)) if found.void.is_some() => {
            "The model has no products, because these rules contradict one another:".to_owned()
        }
        Some((scene, found)) => format!(
            "{}: {} core, {} dead and {} false optional. {} valid pairs. {}",
            plural(scene.outline().features.len(), "feature"),
            found.core.len(),
            found.dead.len(),
            found.false_optional.len(),
            summary::count(found.valid_pairs),
            match &found.products {
                Some(count) => format!(
                    "Number of products: {}.",
                    count.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
                ),
                None if found.counting => "Counting the products…".to_owned(),
                None => "Counting the products ran out of time.".to_owned(),
            },
        ),
    };
    let causes = move || {
        let Some((scene, found)) = scene.get().zip(inspection.get()) else { return bullets(Vec::new()) };
        let dead = |crate::features::Dead { feature, rules }: &crate::features::Dead| {
            format!("{} is dead: {}.", scene.outline().features[*feature].name, rules.join("; "))
        };
        bullets(
            found
                .void
                .clone()
                .unwrap_or_else(|| found.dead.iter().filter(|dead| !dead.rules.is_empty()).take(5).map(dead).collect()),
        )
    };
    card("Analysis", vec![sentence("", text), live(causes)])
}

/// How the request names a feature: by position where an earlier feature has the same name.
fn key(outline: &Outline, feature: usize) -> String {
    let name = &outline.features[feature].name;
    if outline.features[..feature].iter().any(|earlier| earlier.name == *name) {
        format!("#{feature}")
    } else {
        name.clone()
    }
}

fn set_counting(options: &mut Options, outline: &Outline, feature: usize, counts: bool) {
    let name = key(outline, feature);
    let was_ignored = options.ignore.contains(&name);
    set_listed(&mut options.ignore, &name, !counts);
    if counts && !was_ignored {
        options.only = outline.scope.iter().chain([&feature]).map(|&feature| key(outline, feature)).collect();
    }
}

fn finding(inspection: Option<&Inspection>, feature: usize) -> String {
    let Some(found) = inspection else { return String::new() };
    match found.dead.binary_search_by_key(&feature, |dead| dead.feature) {
        Ok(place) => format!("dead: {}", found.dead[place].rules.join("; ")).trim_end_matches(": ").to_owned(),
        Err(_) => [(&found.core, "core"), (&found.false_optional, "false optional")]
            .iter()
            .filter(|(list, _)| list.binary_search(&feature).is_ok())
            .map(|kind| kind.1)
            .collect::<Vec<_>>()
            .join(", "),
    }
}

pub fn view(app: App) -> AnyView {
    let scene = Scene::memo(app);
    let (inspection, (search, query)) = (inspection(scene), filter("Find a name or finding"));
    let listed = Memo::new(move |_| {
        let (Some(scene), found, query) = (scene.get(), inspection.get(), query.get()) else { return Vec::new() };
        (0..scene.outline().features.len())
            .filter(|&feature| {
                matches(&query, &scene.outline().features[feature].name)
                    || finding(found.as_deref(), feature).starts_with(&query)
            })
            .collect()
    });
    let count_only = move || {
        scene.get_untracked().into_iter().for_each(|scene| {
            let only = listed.get_untracked().into_iter().map(|feature| key(scene.outline(), feature)).collect();
            app.edit(|request| (request.pairwise.only, request.pairwise.ignore) = (only, Vec::new()));
        })
    };
    let features = table(app, "Features", "prose", vec![search, button("Count only these", count_only)], move || {
        let (scene, found, listed) = (scene.get()?, inspection.get(), Same::new(listed.get()));
        let (acted, places, count) = (scene.clone(), listed.clone(), listed.len());
        let texts = move |row: usize| {
            let (outline, options, feature) = (scene.outline(), &scene.0.request.pairwise, listed[row]);
            let is_among = |names: &[String]| !names.is_empty() && names.contains(&key(outline, feature));
            let force = if is_among(&options.force_on) { 1 } else { 2 * usize::from(is_among(&options.force_off)) };
            (
                outline.features[feature].name.clone(),
                usize::from(outline.scope.binary_search(&feature).is_err()),
                force,
                finding(found.as_deref(), feature),
            )
        };
        let (header, for_export) = (["Feature", "Counts", "Force", "Finding"], texts.clone());
        let act = move |row: usize, column: usize, text: String| {
            app.edit(|request| {
                let (options, name) = (&mut request.pairwise, key(acted.outline(), places[row]));
                if column == 1 {
                    return set_counting(options, acted.outline(), places[row], text == COUNTS[0]);
                }
                set_listed(&mut options.force_on, &name, text == FORCES[1]);
                set_listed(&mut options.force_off, &name, text == FORCES[2]);
            })
        };
        let export = move || {
            let mut sheet = Sheet::new(header);
            (0..count).map(&for_export).for_each(|(name, counts, force, finding)| {
                sheet.push([name, COUNTS[counts].to_owned(), FORCES[force].to_owned(), finding])
            });
            sheet
        };
        let row = move |row| {
            let (name, counts, force, finding) = texts(row);
            vec![Cell::Text(name), Cell::Choice(COUNTS, counts), Cell::Choice(FORCES, force), Cell::Text(finding)]
        };
        Some(Rows {
            header: header.map(str::to_owned).into(),
            count,
            row: Box::new(row),
            act: Box::new(act),
            export: Box::new(export),
        })
    });
    let subject = Memo::new(move |_| scene.get().map(|scene| scene.0.subject));
    let constraints = move || {
        let mut sheet = Sheet::new(["Constraint"]);
        let subject = subject.get()?;
        let outline = super::outline(&subject);
        for constraint in &outline.constraints {
            sheet.push([constraint.text.clone()]);
        }
        if outline.unlisted_constraints > 0 {
            sheet.push([format!("and {}", crate::input::plural(outline.unlisted_constraints, "other constraint"))]);
        }
        Some(sheet)
    };
    group("stack", vec![facts(scene, inspection), features, sheet_table(app, "Cross-tree constraints", constraints)])
}
