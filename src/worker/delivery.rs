//! Makes what an order asks for.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use base64::{Engine, prelude::BASE64_STANDARD};
use input::{Error, Result};
use shortlist::job::wire::{Delivery, Message, Order};
use shortlist::job::{self, Answer, Event, Excerpt, Start, Subject};
use shortlist::share::configurations::featureide_archive;

use crate::unpacking::unpack_files;

/// Returns the job's last message. Only an order for a report has others, which `pass_on` hears.
pub fn deliver(order: Order, threads: usize, stop: &AtomicBool, pass_on: &(dyn Fn(Event) + Sync)) -> Result<String> {
    let Order { mut request, stored, improves, deliver, .. } = order;
    unpack_files(&mut request)?;
    match deliver {
        Delivery::Excerpt => return Ok(Message::Excerpt(Excerpt::of(&request)?).to_json()),
        Delivery::Reading => return Ok(Message::Reading(Box::new(job::whole_reading(&request)?)).to_json()),
        Delivery::Lp => return Ok(file(job::lp_file(&request)?.as_bytes())),
        Delivery::Report | Delivery::Json | Delivery::Configurations => {}
    }
    let stored = stored.map(|json| serde_json::from_str(&json).map_err(Error::unverified)).transpose()?;
    let start = stored.map_or(Start::Nothing, if improves { Start::Improving } else { Start::Checking });
    let subject = OnceLock::new();
    let report = job::run(&request, start, threads, stop, &|event| match event {
        _ if deliver == Delivery::Report => pass_on(event),
        Event::Loaded(loaded) => _ = subject.set(loaded),
        _ => {}
    })?;
    Ok(match (deliver, subject.get(), &report.answer) {
        (Delivery::Json, Some(subject), _) => job::to_json(subject, &report),
        (Delivery::Configurations, Some(Subject::Model(outline)), Answer::Pairwise(pairwise::Answer::Suite(suite))) => {
            file(&featureide_archive(outline, &suite.tests)?)
        }
        _ => Message::Done(report).to_json(),
    })
}

fn file(bytes: &[u8]) -> String {
    Message::File(BASE64_STANDARD.encode(bytes)).to_json()
}
