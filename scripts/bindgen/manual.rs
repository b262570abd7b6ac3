//! Turns the Markdown files of a folder into the site's manual.

use std::error::Error;
use std::fs;
use std::path::Path;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

/// The pages in the order of the menu. Any others follow.
const ORDER: [&str; 8] = ["page", "terms", "release", "roadmaps", "parameters", "pairwise", "identify", "formats"];

struct Page {
    name: String,
    /// Both HTML.
    title: String,
    body: String,
}

/// As GitHub makes it, so that links work in both places.
fn anchor(heading: &str) -> String {
    let is_kept = |letter: &char| letter.is_alphanumeric() || matches!(letter, ' ' | '-' | '_');
    heading.to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-")
}

/// The text of the heading that `events` start with.
fn heading_text(events: &[Event]) -> String {
    let mut text = String::new();
    for event in events {
        match event {
            Event::Text(part) | Event::Code(part) => text += part,
            Event::End(TagEnd::Heading(_)) => break,
            _ => {}
        }
    }
    text
}

fn to_html<'a>(events: impl IntoIterator<Item = Event<'a>>) -> String {
    let mut text = String::new();
    html::push_html(&mut text, events.into_iter());
    text
}

fn page(name: &str, markdown: &str) -> Page {
    let mut events: Vec<Event> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
    // The site has no source files to link to.
    let mut is_linked = true;
    events.retain(|event| match event {
        Event::Start(Tag::Link { dest_url, .. }) => {
            is_linked = !dest_url.starts_with("../");
            is_linked
        }
        Event::End(TagEnd::Link) => is_linked,
        _ => true,
    });
    for place in 0..events.len() {
        let text = matches!(events[place], Event::Start(Tag::Heading { .. })).then(|| heading_text(&events[place..]));
        match &mut events[place] {
            Event::Start(Tag::Heading { id, .. }) => *id = text.map(|text| anchor(&text).into()),
            Event::Start(Tag::Link { dest_url, .. }) if !dest_url.contains(':') => {
                *dest_url = dest_url.replacen(".md", ".html", 1).into();
            }
            _ => {}
        }
    }
    let title = to_html([Event::Text(heading_text(&events).into())]);
    // What may scroll sideways must be within the keyboard's reach.
    let body = to_html(events).replace("<table>", "<table tabindex=\"0\">").replace("<pre>", "<pre tabindex=\"0\">");
    // The content policy allows no styles in the page itself.
    let body = body.replace(" style=\"text-align: ", " class=\"");
    Page { name: name.to_owned(), title, body }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [docs, template, folder] = arguments.as_slice() else {
        return Err("usage: manual DOCS TEMPLATE.html FOLDER".into());
    };
    let mut pages = Vec::new();
    for entry in fs::read_dir(docs)? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".md")) {
            pages.push(page(name, &fs::read_to_string(&path)?));
        }
    }
    pages.sort_by_key(|page| {
        (ORDER.iter().position(|name| *name == page.name).unwrap_or(ORDER.len()), page.name.clone())
    });
    let template = fs::read_to_string(template)?;
    fs::create_dir_all(folder)?;
    for page in &pages {
        let mut menu = String::new();
        for Page { name, title, .. } in &pages {
            let current = if *name == page.name { " aria-current=\"page\"" } else { "" };
            menu += &format!("<a href=\"{name}.html\"{current}>{title}</a>");
        }
        let text = template.replace("{title}", &page.title).replace("{menu}", &menu).replace("{body}", &page.body);
        fs::write(Path::new(folder).join(format!("{}.html", page.name)), text)?;
    }
    Ok(())
}
