//! Suites, audits and inspections in the result JSON.

use std::collections::BTreeMap;

use model::Outline;
use pairwise::combinations::{Findings, Listing, Setting, TestSuite};
use pairwise::{Choice, LEVELS, Product, Tuples, products_needed};
use serde::{Serialize, Serializer};

#[derive(Default, Serialize)]
pub struct Suite<'a> {
    features: Vec<&'a str>,
    products: Vec<Selected<'a>>,
    kept: usize,
    lower_bound: usize,
    valid_pairs: u64,
    valid_tuples: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    weighted_pairs: Option<u64>,
    coverage: &'a [f64],
    products_needed: Needed,
    #[serde(flatten)]
    front: Option<Front<'a>>,
}

/// A product as the places of its features. Listed ahead, those of a large suite would take gigabytes.
struct Selected<'a>(&'a Product);

/// For each level of coverage in percent, how many tests reach it.
type Needed = BTreeMap<u32, Option<usize>>;

#[derive(Serialize)]
struct Front<'a> {
    front: Vec<FrontPoint>,
    greedy_coverage: &'a [f64],
}

#[derive(Serialize)]
struct FrontPoint {
    size: usize,
    coverage: f64,
    proven: bool,
}

#[derive(Default, Serialize)]
pub struct Tests<'a> {
    #[serde(flatten)]
    model: Parameters<'a>,
    tests: Vec<Vec<&'a str>>,
    kept: usize,
    lower_bound: usize,
    valid_tuples: u64,
    tests_needed: Needed,
}

/// What a suite and an audit both say of a parameter model.
#[derive(Default, Serialize)]
struct Parameters<'a> {
    parameters: Vec<&'a str>,
    coverage: &'a [f64],
    impossible_values: Vec<ImpossibleValue<'a>>,
}

#[derive(Serialize)]
struct ImpossibleValue<'a> {
    #[serde(flatten)]
    value: Member<'a>,
    rules: &'a [String],
}

/// One member of a tuple.
#[derive(Serialize)]
#[serde(untagged)]
enum Member<'a> {
    Feature { feature: &'a str, selected: bool },
    Value { parameter: &'a str, value: &'a str },
}

#[derive(Serialize)]
pub struct Audit<'a> {
    #[serde(flatten)]
    model: Option<Parameters<'a>>,
    valid_tuples: u64,
    covered_tuples: u64,
    #[serde(flatten)]
    pairs: Option<Pairs>,
    invalid_products: &'a [usize],
    missing_pairs: Vec<Vec<Member<'a>>>,
}

#[derive(Serialize)]
struct Pairs {
    valid_pairs: u64,
    covered_pairs: u64,
}

#[derive(Serialize)]
pub struct Inspection<'a> {
    features: usize,
    products: Option<&'a str>,
    core: Vec<&'a str>,
    dead: Vec<&'a str>,
    dead_because: Vec<&'a [String]>,
    false_optional: Vec<&'a str>,
    valid_pairs: u64,
    void_because: Option<&'a [String]>,
}

impl Serialize for Selected<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.selected())
    }
}

fn needed(coverage: &[f64]) -> Needed {
    LEVELS.into_iter().map(|level| (level, products_needed(coverage, level))).collect()
}

fn names(outline: &Outline, features: impl IntoIterator<Item = usize>) -> Vec<&str> {
    features.into_iter().map(|feature| &*outline.features[feature].name).collect()
}

impl<'a> Suite<'a> {
    pub fn empty(outline: &'a Outline) -> Self {
        Self { features: names(outline, 0..outline.features.len()), products_needed: needed(&[]), ..Self::default() }
    }

    pub fn of(outline: &'a Outline, suite: &'a pairwise::Suite) -> Self {
        Self {
            features: names(outline, 0..outline.features.len()),
            products: suite.products.iter().map(Selected).collect(),
            kept: suite.kept,
            lower_bound: suite.lower_bound,
            valid_pairs: suite.valid_pairs,
            valid_tuples: suite.counted().valid,
            weighted_pairs: suite.weighted_pairs,
            coverage: &suite.coverage,
            products_needed: needed(&suite.coverage),
            front: (!suite.front.is_empty()).then(|| Front::of(suite)),
        }
    }
}

impl<'a> Front<'a> {
    fn of(suite: &'a pairwise::Suite) -> Self {
        let points = (1..).zip(&suite.front);
        Self {
            front: points
                .map(|(size, point)| FrontPoint { size, coverage: point.coverage, proven: point.proven })
                .collect(),
            greedy_coverage: &suite.greedy_coverage,
        }
    }
}

impl<'a> Tests<'a> {
    pub fn empty(listing: &'a Listing) -> Self {
        Self { model: Parameters::named(listing), tests_needed: needed(&[]), ..Self::default() }
    }

    pub fn of(listing: &'a Listing, suite: &'a TestSuite) -> Self {
        Self {
            model: Parameters::of(listing, suite),
            tests: listing.cells(suite),
            kept: suite.kept,
            lower_bound: suite.lower_bound,
            valid_tuples: suite.valid_tuples,
            tests_needed: needed(&suite.coverage),
        }
    }
}

impl<'a> Parameters<'a> {
    fn named(listing: &'a Listing) -> Self {
        Self { parameters: listing.parameters.iter().map(|parameter| &*parameter.name).collect(), ..Self::default() }
    }

    fn of(listing: &'a Listing, suite: &'a TestSuite) -> Self {
        let impossible_values = suite
            .impossible
            .iter()
            .map(|impossible| ImpossibleValue {
                value: Member::value(listing, impossible.setting),
                rules: &impossible.rules,
            })
            .collect();
        Self { coverage: &suite.coverage, impossible_values, ..Self::named(listing) }
    }
}

impl<'a> Member<'a> {
    fn feature(outline: &'a Outline, Choice { feature, selected }: Choice) -> Self {
        Self::Feature { feature: &outline.features[feature].name, selected }
    }

    fn value(listing: &'a Listing, setting: Setting) -> Self {
        Self::Value { parameter: &listing.parameters[setting.parameter].name, value: listing.name(setting) }
    }
}

impl<'a> Audit<'a> {
    fn new(tuples: Tuples, covered: u64, invalid_products: &'a [usize], missing_pairs: Vec<Vec<Member<'a>>>) -> Self {
        let pairs = (tuples.strength == Some(2)).then_some(Pairs { valid_pairs: tuples.valid, covered_pairs: covered });
        Self {
            model: None,
            valid_tuples: tuples.valid,
            covered_tuples: covered,
            pairs,
            invalid_products,
            missing_pairs,
        }
    }

    pub fn of_products(outline: &'a Outline, audit: &'a pairwise::Audit) -> Self {
        let missing =
            audit.missing.iter().map(|tuple| tuple.iter().map(|&choice| Member::feature(outline, choice)).collect());
        Self::new(audit.suite.counted(), audit.covered, &audit.invalid_products, missing.collect())
    }

    pub fn of_tests(listing: &'a Listing, suite: &'a TestSuite, findings: &'a Findings) -> Self {
        let tuples = Tuples { strength: listing.strength(), valid: suite.valid_tuples };
        let missing =
            findings.missing.iter().map(|tuple| tuple.iter().map(|&setting| Member::value(listing, setting)).collect());
        let audit = Self::new(tuples, findings.covered_tuples, &findings.invalid_tests, missing.collect());
        Self { model: Some(Parameters::of(listing, suite)), ..audit }
    }
}

impl<'a> Inspection<'a> {
    pub fn of(outline: &'a Outline, inspection: &'a model::Inspection) -> Self {
        Self {
            features: outline.features.len(),
            products: inspection.products.as_deref(),
            core: names(outline, inspection.core.iter().copied()),
            dead: names(outline, inspection.dead.iter().map(|dead| dead.feature)),
            dead_because: inspection.dead.iter().map(|dead| &dead.rules[..]).collect(),
            false_optional: names(outline, inspection.false_optional.iter().copied()),
            valid_pairs: inspection.valid_pairs,
            void_because: inspection.void.as_deref(),
        }
    }
}
