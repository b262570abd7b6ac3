//! The command line: arguments in, one job, a result out.

mod arguments;
mod files;
mod questions;
mod reading;
mod text;

use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::Parser;

use crate::input::{Error, Fault, Result};
use crate::job::{self, Answer, Event, Report, Request, Subject, summary};
use crate::search::Shared;
use crate::share::{Project, View};
use arguments::{Arguments, Invocation, Order, Output};

static STOP: AtomicBool = AtomicBool::new(false);

/// Several times what the deepest search takes in a debug build. More would count against a cap on memory.
const STACK_BYTES: usize = 32 << 20;

const NO_ANSWER: u8 = 1;
const BAD_INPUT: u8 = 2;
const INTERNAL: u8 = 3;

pub fn main() -> ExitCode {
    let outcome = Arguments::parse().order().and_then(|order| match order {
        Order::Print(text) => print(text.as_bytes()).map(|()| 0),
        Order::Run(invocation) => in_pool(&invocation),
    });
    ExitCode::from(outcome.unwrap_or_else(|error| {
        eprintln!("error: {}", printable(&error.to_string()));
        match error.fault {
            Fault::Input | Fault::Unsure => BAD_INPUT,
            Fault::Stopped => NO_ANSWER,
            Fault::Internal => INTERNAL,
        }
    }))
}

/// Names from a file must not be able to steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

fn print(bytes: &[u8]) -> Result<()> {
    match std::io::stdout().lock().write_all(bytes) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

fn in_pool(invocation: &Invocation) -> Result<u8> {
    // A second Ctrl-C ends the program at once. Without a handler the first does, which is no reason to fail.
    let _ = ctrlc::set_handler(|| {
        if STOP.swap(true, Relaxed) {
            std::process::exit(130);
        }
    });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(invocation.threads).stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::input(format!("cannot start {} threads: {error}", invocation.threads)))?
        .install(|| answer(invocation))
}

fn solve(request: &Request, stored: Option<Report>, threads: usize) -> Result<(Subject, Report)> {
    let (subject, live) = (Shared::new(None), std::io::stderr().is_terminal());
    let read = Shared::new(None);
    let outcome = job::run(request, stored, threads, &STOP, &|event| match event {
        Event::Read(reading) => *read.read() = Some(reading),
        Event::Loaded(loaded) => *subject.read() = Some(loaded),
        Event::Progress(report) if live => {
            let line = subject.read().as_ref().map(|subject| summary::headline(subject, &report)).unwrap_or_default();
            eprint!(
                "\r\x1b[K{} {}",
                summary::seconds(report.run.seconds),
                printable(&line).chars().take(68).collect::<String>()
            );
        }
        _ => {}
    });
    if live {
        eprint!("\r\x1b[K");
    }
    let report = outcome.map_err(|error| match read.into_inner() {
        Some(read) => reading::explained(error, &read),
        None => error,
    })?;
    Ok((subject.into_inner().ok_or_else(Error::stopped)?, report))
}

fn answer(invocation: &Invocation) -> Result<u8> {
    let Invocation { request, output, threads, .. } = invocation;
    let (subject, report) = solve(request, invocation.stored.clone(), *threads)?;
    report.warnings.iter().for_each(|warning| eprintln!("warning: {}", printable(warning)));
    let findings = questions::answer(invocation, &subject, &report)?;
    if let Some(path) = &invocation.save {
        files::write(
            path,
            &Project::new(request.clone(), Some(&report), View::default()).without_contact_details().to_file(),
        )?;
    }
    if let (Some(path), Subject::Model(outline), Answer::Pairwise(crate::pairwise::Answer::Suite(suite))) =
        (&invocation.configurations, &subject, &report.answer)
    {
        files::write(path, &crate::share::featureide_archive(outline, &suite.products)?)?;
    }
    print(
        match output {
            Output::Json => {
                let mut result = job::to_json(&subject, &report);
                findings.iter().for_each(|finding| result[finding.field] = finding.json.clone());
                format!("{result}\n")
            }
            Output::Csv => text::main_sheet(&subject, &report, invocation.key).to_csv(),
            Output::Latex => text::main_sheet(&subject, &report, invocation.key).to_latex(),
            Output::Text => printable(
                &findings
                    .iter()
                    .fold(text::report(&subject, &report, invocation.key), |text, finding| text + "\n" + &finding.text),
            ),
        }
        .as_bytes(),
    )?;
    let void = matches!(&report.answer, Answer::Inspection(inspection) if inspection.void.is_some());
    Ok(if void || report.status() == Some("infeasible") { NO_ANSWER } else { 0 })
}
