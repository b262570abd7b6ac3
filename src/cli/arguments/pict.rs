//! The arguments of `pict`, which are those of Microsoft's PICT.

use std::path::{Path, PathBuf};

use clap::Args;
use input::{Error, excerpt};
use model::parameters::Syntax;

use crate::cli::files::Files;
use crate::cli::invocation::{Invocation, Output};
use crate::library::{self, Result};

const OPTIONS: &str = "PICT's options, each after / or -:
  /o:N|max  The strength [default: 2]
  /d:C      The separator of values, or space or tab [default: ,]
  /a:C      The separator of aliases [default: |]
  /n:C      The prefix of negative values [default: ~]
  /e:FILE   Seeding rows
  /r[:N]    Another suite on each run, or the one of seed N
  /f:FORMAT text or json [default: text]
  /c        Tell upper from lower case
  /s        Print statistics instead of the tests";

#[derive(Args)]
#[command(after_help = OPTIONS)]
pub struct Pict {
    /// A model in PICT's language
    model: PathBuf,
    /// See below
    #[arg(allow_hyphen_values = true)]
    options: Vec<String>,
}

fn letter(text: &str) -> Option<char> {
    match text {
        "space" => Some(' '),
        "tab" => Some('\t'),
        _ => text.parse().ok(),
    }
}

impl Pict {
    pub fn invocation(self, files: &Files) -> Result<Invocation> {
        let request = library::Pairwise::new(files.read(&self.model)?).request;
        let mut invocation = Invocation { request, output: Output::Pict, ..Invocation::default() };
        let options = &mut invocation.request.pairwise;
        options.repeatable = true;
        options.lowers_strength = true;
        let mut syntax = Syntax::default();
        let mut given = Vec::new();
        for word in &self.options {
            let unknown =
                || Error::input(format!("{} is not an option of PICT; see shortlist pict --help", excerpt(word)));
            let option = word.strip_prefix(['/', '-']).ok_or_else(unknown)?;
            let (name, value) = option.split_once(':').map_or((option, None), |(name, value)| (name, Some(value)));
            let name = name.to_lowercase();
            match (&*name, value) {
                _ if given.contains(&name) => {
                    return Err(Error::input(format!("the option /{name} is given twice")).into());
                }
                ("o", Some("max")) => options.strength = usize::MAX,
                ("o", Some(number)) => {
                    options.strength = number.parse().map_err(|_| unknown())?;
                    options.lowers_strength = false;
                }
                ("d", Some(text)) => syntax.separator = letter(text).ok_or_else(unknown)?,
                ("a", Some(text)) => syntax.alias_separator = letter(text).ok_or_else(unknown)?,
                ("n", Some(text)) => syntax.negative_prefix = text.parse().map_err(|_| unknown())?,
                ("e", Some(path)) => {
                    let file = files.read(Path::new(path))?.source;
                    // PICT passes over an empty one, which lets a script feed each run's output to the next.
                    invocation.request.suite = Some(file).filter(|file| !file.bytes.trim_ascii().is_empty());
                }
                ("r", _) => {
                    let seed = value.map_or(Ok(fresh_seed()), str::parse).map_err(|_| unknown())?;
                    invocation.request.settings.seed = seed;
                    invocation.remark = Some(format!("Used seed: {seed}"));
                }
                ("f", Some("json")) if !given.iter().any(|name| name == "s") => invocation.output = Output::PictJson,
                ("f", Some("json" | "text")) => {}
                ("c", None) => syntax.is_case_sensitive = true,
                ("s", None) => invocation.output = Output::PictStatistics,
                // These only tune PICT's own search.
                ("t" | "x" | "p" | "v", _) => {}
                _ => return Err(unknown().into()),
            }
            given.push(name);
        }
        options.reading.pict = Some(syntax);
        options.reading.lenient = true;
        Ok(invocation)
    }
}

/// As short as PICT's.
fn fresh_seed() -> u64 {
    web_time::UNIX_EPOCH.elapsed().map_or(1, |time| time.as_micros() as u16).into()
}
