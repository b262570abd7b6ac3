//! Tells the four model formats apart and reads them.

mod dimacs;
mod featureide;
mod sxfm;
mod uvl;

use input::{Error, Result, Source, Warnings};
pub use sxfm::without_contact_details;
pub use uvl::missing_import;
pub use uvl::{Imports, file_name, imports_of, path_from};

use super::Model;

enum Format {
    Sxfm,
    FeatureIde,
    Dimacs,
    Uvl,
}

fn detect(name: &str, text: &str) -> Option<Format> {
    let head = text[..text.floor_char_boundary(1 << 21)].to_ascii_lowercase();
    let first_word = |line: &str| line.split([' ', '\t', '/']).next().unwrap_or("").to_owned();
    let mut lines = head.lines().filter(|line| !line.trim().is_empty());
    let extension = name.rsplit('.').next().unwrap_or("").to_ascii_lowercase();
    // A Markdown document may start with HTML.
    let markup = head.trim_start().starts_with('<') && !["md", "markdown"].contains(&&*extension);
    if markup && (head.contains("<feature_tree") || head.contains("<feature_model")) {
        Some(Format::Sxfm)
    } else if markup {
        let is_other =
            ["<configuration", "<system", "<html", "<table", "<workbook"].iter().any(|tag| head.contains(tag));
        (head.contains("featuremodel") || !is_other).then_some(Format::FeatureIde)
    } else if lines.clone().any(|line| line.split_whitespace().take(2).eq(["p", "cnf"])) {
        Some(Format::Dimacs)
    } else if lines.clone().any(|line| line.split("//").next().unwrap_or("").trim() == "features") {
        Some(Format::Uvl)
    } else {
        match &*extension {
            "uvl" => Some(Format::Uvl),
            "dimacs" | "cnf" => Some(Format::Dimacs),
            "sxfm" => Some(Format::Sxfm),
            _ => lines.next().filter(|line| first_word(line) == ":r").map(|_| Format::Sxfm),
        }
    }
}

pub fn is_model(name: &str, text: &str) -> bool {
    detect(name, text).is_some()
}

pub fn read(source: &Source, imports: Imports, warnings: &mut Warnings) -> Result<Model> {
    let text = source.text(warnings)?;
    let mut model = source.locate(match detect(&source.name, &text) {
        Some(Format::Sxfm) => sxfm::read(&text, warnings),
        Some(Format::FeatureIde) => featureide::read(&text),
        Some(Format::Dimacs) => dimacs::read(&text, warnings),
        Some(Format::Uvl) => uvl::read(&source.name, &text, imports, warnings),
        None => Err(Error::at(1, "this is not a feature model in SXFM, FeatureIDE XML, UVL or DIMACS")),
    })?;
    // Editors leave groups without members behind, and treat their parents as plain features.
    model.groups.retain(|group| !group.members.is_empty());
    source.locate(if model.features.is_empty() { Err(Error::input("the model has no features")) } else { Ok(model) })
}
