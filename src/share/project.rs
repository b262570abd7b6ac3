//! A question with its answer and what was on screen, as a project file or a link. The browser stores the same.
//!
//! A project file is JSON whose `shortlist` field holds its version. A link's fragment is `v`, the version, a dot,
//! and that JSON compressed with zlib in URL-safe Base64. `tests/fixtures` holds one of each for every version.

use std::fmt::Display;
use std::io::Read;
use std::sync::Arc;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use input::{Error, Result, Source, limits};
use serde::{Deserialize, Serialize};

use crate::compare::Results;
use crate::job::migration::{self, VERSION};
use crate::job::{Answer, Comparison, Report, Request, Settings};

/// The user's selection in the page.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub tab: String,
    /// A requirement or customer, a product, or an item.
    pub selected: Option<usize>,
    /// The budget of the second plan.
    pub versus: String,
    /// Whether the table is shown with how it was read.
    pub reading: bool,
    /// Whether the input is shown above the answer to type in, as a sheet or as text.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub typing: bool,
    /// The results that were entered into the identification key.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub key: Vec<KeyStep>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compared: Option<Compared>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeyStep {
    pub test: String,
    pub result: String,
}

/// A comparison of methods, as it was asked for and as it came out. Its runs cannot be verified, only repeated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Compared {
    pub comparison: Comparison,
    pub settings: Settings,
    pub report: Arc<Report>,
}

impl Compared {
    fn is_whole(&self) -> bool {
        let Answer::Comparison(results) = &self.report.answer else { return false };
        let is_whole = |file: &Results| {
            let mut trials = file.entrants.iter().flat_map(|entrant| &entrant.trials);
            file.measures == results.measures
                && file.entrants.len() == results.entrants.len()
                && trials.all(|trial| trial.values.len() == results.measures.len())
        };
        !results.measures.is_empty() && results.files().all(is_whole)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Project {
    shortlist: u64,
    pub request: Request,
    #[serde(default)]
    pub report: Option<Report>,
    #[serde(default)]
    pub view: View,
    /// Whether the browser that stores it found the answer's bound itself. In a link or a file it counts for nothing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_own_proof: bool,
}

fn check_version(version: u64, what: &str) -> Result<()> {
    if version > VERSION {
        let advice = "reload the page to update, or install a newer version";
        return Err(Error::input(format!(
            "this {what} has format {version}, but this Shortlist reads up to format {VERSION}; {advice}"
        )));
    }
    Ok(())
}

fn upgraded(text: &str, version: u64) -> serde_json::Result<String> {
    let mut project = serde_json::from_str(text)?;
    migration::upgrade(&mut project, version);
    Ok(project.to_string())
}

impl Project {
    /// Without an answer.
    pub fn of(request: Request) -> Self {
        Self::new(request, None, View::default())
    }

    /// Leaves out all that verifying the answer works out again.
    pub fn new(request: Request, report: Option<&Report>, view: View) -> Self {
        let report = report.and_then(|report| {
            let answer = match &report.answer {
                Answer::Identify(panel) => Answer::Identify(panel.claims()),
                Answer::Pairwise(pairwise::Answer::Suite(_)) => {
                    Answer::Pairwise(report.answer.found_suite()?.claims().into())
                }
                Answer::Release(_) | Answer::Pairwise(_) => report.answer.clone(),
                Answer::Inspection(_) | Answer::Comparison(_) => return None,
            };
            Some(Report { answer, run: report.run.clone(), warnings: Vec::new(), unchecked: false })
        });
        // This version has solved or verified the answer.
        Self {
            shortlist: VERSION,
            request: Request { read_differently: false, ..request },
            report,
            view,
            is_own_proof: false,
        }
    }

    pub fn without_contact_details(mut self) -> Self {
        for source in self.request.sources_mut() {
            if let Some(text) = source.text(&mut Vec::new()).ok().and_then(|text| model::without_contact_details(&text))
            {
                *source = Source::new(&source.name, text);
            }
        }
        self
    }

    pub fn is_project_file(bytes: &[u8]) -> bool {
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
        head.trim_start_matches('\u{feff}').trim_start().starts_with('{')
            && (head.contains("\"shortlist\"") || head.contains("\"request\""))
    }

    pub fn to_file(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a project has only string keys")
    }

    pub fn from_file(bytes: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            shortlist: u64,
        }
        limits::check(bytes.len(), limits::UNPACKED_BYTES, "bytes in the project")?;
        let damaged = |cause: &dyn Display| Error::input(format!("the project is damaged or cut short ({cause})"));
        let text = str::from_utf8(bytes).map_err(|error| damaged(&error))?.trim_start_matches('\u{feff}');
        let versioned: Versioned = serde_json::from_str(text).map_err(|error| damaged(&error))?;
        check_version(versioned.shortlist, "project")?;
        let mut project: Self = if versioned.shortlist == VERSION {
            serde_json::from_str(text)
        } else {
            upgraded(text, versioned.shortlist).and_then(|text| serde_json::from_str(&text))
        }
        .map_err(|error| damaged(&error))?;
        if let Some(compared) = &mut project.view.compared {
            if !compared.is_whole() {
                return Err(damaged(&"its comparison lacks figures"));
            }
            Arc::make_mut(&mut compared.report).unchecked = true;
        }
        Ok(project)
    }

    /// Without the `#`.
    pub fn to_fragment(&self) -> String {
        let json = self.to_file();
        // The page waits for this, so a large project is packed in haste.
        let level = Compression::new(if json.len() < 1 << 20 { 7 } else { 2 });
        let mut packed = Vec::new();
        ZlibEncoder::new(&json[..], level).read_to_end(&mut packed).expect("reading from memory cannot fail");
        format!("v{VERSION}.{}", BASE64_URL_SAFE_NO_PAD.encode(packed))
    }

    pub fn from_fragment(fragment: &str) -> Result<Self> {
        let damaged =
            || Error::input("this link is cut short or altered; ask for the whole link, or for a project file");
        let (version, encoded) =
            fragment.strip_prefix('v').and_then(|rest| rest.split_once('.')).ok_or_else(damaged)?;
        check_version(version.parse().map_err(|_| damaged())?, "link")?;
        // Mail programs wrap long lines, and sentences end in punctuation.
        let encoded = encoded.replace("%20", "").replace("%0A", "").replace("%0D", "").replace(char::is_whitespace, "");
        let packed =
            BASE64_URL_SAFE_NO_PAD.decode(encoded.trim_end_matches(['.', ',', ')', '>'])).map_err(|_| damaged())?;
        let mut json = Vec::new();
        ZlibDecoder::new(&packed[..])
            .take(limits::FILE_BYTES as u64 + 1)
            .read_to_end(&mut json)
            .map_err(|_| damaged())?;
        if json.len() > limits::FILE_BYTES {
            return Err(Error::input(format!(
                "this link unpacks to more than the limit of {} MB",
                limits::FILE_BYTES >> 20
            )));
        }
        Ok(Self { is_own_proof: false, ..Self::from_file(&json)? })
    }
}
