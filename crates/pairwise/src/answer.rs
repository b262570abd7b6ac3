//! Answers about a feature model. Links and project files store these.

use base64::{Engine, prelude::BASE64_STANDARD_NO_PAD};
use search::bits;
use serde::{Deserialize, Serialize};

/// The coverage levels of the paper's tables, in percent.
pub const LEVELS: [u32; 7] = [50, 75, 80, 85, 90, 95, 100];

/// The selected features, as bits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Product(Vec<u64>);

impl Product {
    pub fn new(features: usize, selected: impl Fn(usize) -> bool) -> Self {
        Self(bits::from_fn(features, selected))
    }

    pub fn has(&self, feature: usize) -> bool {
        feature / 64 < self.0.len() && bits::has(&self.0, feature)
    }

    pub fn last_selected(&self) -> Option<usize> {
        let place = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * place + self.0[place].ilog2() as usize)
    }

    pub fn selected(&self) -> impl Iterator<Item = usize> + '_ {
        bits::members(&self.0)
    }
}

impl From<Product> for String {
    fn from(product: Product) -> Self {
        BASE64_STANDARD_NO_PAD.encode(product.0.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>())
    }
}

impl TryFrom<String> for Product {
    type Error = base64::DecodeError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        Ok(Self(
            BASE64_STANDARD_NO_PAD.decode(text)?.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect(),
        ))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(clippy::large_enum_variant, reason = "nearly every answer is a suite, so a box would save nothing")]
pub enum Answer {
    Suite(Suite),
    /// The rules that leave the model without products.
    Void(Vec<String>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Suite {
    /// In test order. The first `kept` are the user's own.
    pub products: Vec<Product>,
    pub kept: usize,
    /// In an audit, the features that each product leaves open. Empty where none does.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<Product>,
    pub lower_bound: usize,
    pub valid_pairs: u64,
    /// Where the suite is of another strength than 2, or has groups. `coverage` then measures these.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tuples: Option<Tuples>,
    pub weighted_pairs: Option<u64>,
    pub coverage: Vec<f64>,
    pub front: Vec<FrontPoint>,
    /// The curve of taking the best product each time, to draw under the front.
    pub greedy_coverage: Vec<f64>,
    /// Where the suite may leave valid pairs out: products that cover them all, to tell them from impossible ones.
    pub witnesses: Vec<Product>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grounds: Option<Grounds>,
}

/// What the search for a bound found, besides the sizes that it refuted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Grounds {
    /// Combinations that new products must cover, of which no two fit in one product.
    pub apart: Vec<Vec<Choice>>,
    /// The number of features of which every two must be seen in all four ways.
    pub independent: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tuples {
    /// `None` where it is mixed.
    pub strength: Option<usize>,
    pub valid: u64,
}

/// The best suite found of one size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrontPoint {
    pub products: Vec<Product>,
    pub coverage: f64,
    pub proven: bool,
}

/// How well the user's own suite covers a model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Audit {
    /// The valid products.
    pub suite: Suite,
    /// Pairs, unless the suite counts other tuples.
    pub covered: u64,
    pub invalid_products: Vec<usize>,
    /// The first that are not covered.
    pub missing: Vec<Vec<Choice>>,
}

/// One member of a pair or tuple.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Choice {
    pub feature: usize,
    pub selected: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Weighted<P> {
    pub product: P,
    pub weight: i64,
}

impl Suite {
    /// Whether a product has a feature. `None` where that is left open.
    pub fn choice(&self, product: usize, feature: usize) -> Option<bool> {
        let is_open = self.open.get(product).is_some_and(|open| open.has(feature));
        (!is_open).then(|| self.products[product].has(feature))
    }

    /// What `coverage` measures where there are no weights.
    pub fn counted(&self) -> Tuples {
        self.tuples.unwrap_or(Tuples { strength: Some(2), valid: self.valid_pairs })
    }

    pub fn is_proven(&self) -> bool {
        self.lower_bound == self.products.len() && self.front.iter().all(|point| point.proven)
    }
}

pub fn products_needed(coverage: &[f64], percent: u32) -> Option<usize> {
    coverage.iter().position(|&share| share >= f64::from(percent) / 100.0).map(|place| place + 1)
}
