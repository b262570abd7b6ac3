//! The command line without a terminal or a disk, for the npm package.

use clap::Parser;
use serde_json::json;

use super::answer::answer;
use super::arguments::Arguments;
use super::files::Files;
use super::invocation::Order;
use crate::library::{Error, File};

/// Returns what the command would print, or its error as JSON.
pub fn in_memory(words: Vec<String>, given: Vec<File>) -> Result<String, String> {
    let mut files = Files::default();
    for (place, file) in given.into_iter().enumerate() {
        files.given.insert(format!("file{place}").into(), file);
    }
    run(words, &files).map_err(|error| {
        let kind = format!("{:?}", error.kind()).to_lowercase();
        json!({ "message": error.to_string(), "kind": kind, "file": error.file(), "line": error.line() }).to_string()
    })
}

fn run(words: Vec<String>, files: &Files) -> Result<String, Error> {
    let arguments = Arguments::try_parse_from(words).map_err(|error| {
        // The rest is advice on using a terminal.
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or("").trim_start_matches("error: ");
        input::Error::input(cause.split_whitespace().collect::<Vec<_>>().join(" "))
    })?;
    match arguments.order(files)? {
        Order::Run(invocation) => Ok(answer(&invocation)?.text),
        Order::Print(text) => Ok(text),
    }
}
