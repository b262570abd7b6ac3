//! What the page needs to draw a model.

use serde::{Deserialize, Serialize};

use super::{Arrow, Feature, Group, Model};

/// Their texts take far more memory than the constraints do.
const LISTED_CONSTRAINTS: usize = 500_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutlineConstraint {
    pub text: String,
    pub features: Vec<usize>,
    pub arrow: Option<Arrow>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub features: Vec<Feature>,
    pub groups: Vec<Group>,
    pub constraints: Vec<OutlineConstraint>,
    pub unlisted_constraints: usize,
    /// The features whose pairs count.
    pub scope: Vec<usize>,
}

impl Outline {
    pub fn of(model: &Model, scope: Vec<usize>) -> Self {
        let constraints = model.constraints.iter().take(LISTED_CONSTRAINTS).map(|constraint| {
            let mut features = Vec::new();
            constraint.formula.visit(&mut |feature| features.push(feature));
            features.sort_unstable();
            features.dedup();
            let text = constraint.formula.text(&|feature| model.name(feature));
            OutlineConstraint { text, features, arrow: constraint.formula.as_arrow() }
        });
        Self {
            features: model.features.clone(),
            groups: model.groups.clone(),
            constraints: constraints.collect(),
            unlisted_constraints: model.constraints.len().saturating_sub(LISTED_CONSTRAINTS),
            scope,
        }
    }
}
