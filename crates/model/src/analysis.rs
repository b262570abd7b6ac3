//! Core, dead and false-optional features, and the number of products.

use input::{Error, Result};
use search::{Control, Lit, Var, Walker};
use serde::{Deserialize, Serialize};

use super::{Cnf, Explainer, Model, Relation, count};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    /// In decimal. `None` where counting ran out of time.
    pub products: Option<String>,
    /// Whether counting is still under way.
    pub counting: bool,
    pub core: Vec<usize>,
    pub dead: Vec<Dead>,
    /// Declared optional, yet in every product that has their parent.
    pub false_optional: Vec<usize>,
    pub valid_pairs: u64,
    /// The rules that contradict one another, in a model without products.
    pub void: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dead {
    pub feature: usize,
    /// The rules that cause it. Empty where time ran out.
    pub rules: Vec<String>,
}

/// The feature literals that hold in every product. `walker` is left with them as facts.
pub fn backbone(walker: &mut Walker, features: usize) -> Result<Vec<Lit>> {
    for feature in Var::below(features) {
        let usual = walker.witnessed(feature);
        if !walker.decide(&[!usual])? {
            walker.learn(&[usual]);
        } else if walker.was_stopped() {
            return Err(Error::stopped());
        }
        walker.reset();
    }
    Ok(Lit::below(2 * features).filter(|&lit| walker.engine.is_true(lit)).collect())
}

/// Leaves `valid_pairs` to the caller. The time limit applies to explaining and counting.
pub fn inspect(
    model: &Model,
    cnf: &Cnf,
    control: Control,
    before_counting: &dyn Fn(&Inspection),
) -> Result<Inspection> {
    let Some(mut walker) = Walker::solve(cnf.variables, &cnf.clauses, control.untimed())? else {
        let void = Some(Explainer::new(cnf, control.untimed()).why_not(model, &[]));
        let dead = (0..model.len()).map(|feature| Dead { feature, rules: Vec::new() }).collect();
        return Ok(Inspection { products: Some("0".to_owned()), dead, void, ..Inspection::default() });
    };
    let fixed = backbone(&mut walker, model.len())?;
    let mut inspection = Inspection { false_optional: false_optional(model, &mut walker)?, ..Inspection::default() };
    let explaining = control.within(control.remaining() / 2.0);
    let mut explainer = None;
    for &lit in &fixed {
        let feature = lit.var().index();
        if lit.is_positive() {
            inspection.core.push(feature);
        } else {
            let explainer = explainer.get_or_insert_with(|| Explainer::new(cnf, explaining));
            let rules = if explaining.expired() { Vec::new() } else { explainer.why_not(model, &[!lit]) };
            inspection.dead.push(Dead { feature, rules });
        }
    }
    before_counting(&Inspection { counting: true, ..inspection.clone() });
    inspection.products = count::products(cnf, &fixed, control).map(|count| count.to_string());
    Ok(inspection)
}

fn false_optional(model: &Model, walker: &mut Walker) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    for (index, feature) in model.features.iter().enumerate() {
        let absent = Var::new(index).negative();
        if let Some(parent) = feature.parent
            && feature.relation != Relation::Mandatory
            && !walker.engine.is_true(absent)
            && walker.is_possible(&[Var::new(parent).positive(), absent]) == Some(false)
        {
            found.push(index);
        }
    }
    if walker.was_stopped() { Err(Error::stopped()) } else { Ok(found) }
}
