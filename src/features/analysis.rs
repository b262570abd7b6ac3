//! Core, dead and false-optional features, and the number of products.

use serde::{Deserialize, Serialize};

use super::{Cnf, Explainer, Model, Relation, count};
use crate::input::{Error, Result};
use crate::search::{Control, Lit, Walker, literal, variable};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    /// In decimal. `None` where counting ran out of time.
    pub products: Option<String>,
    /// Whether counting is still under way.
    pub counting: bool,
    pub core: Vec<usize>,
    /// Each with the rules that cause it.
    pub dead: Vec<(usize, Vec<String>)>,
    /// Declared optional, yet in every product that has their parent.
    pub false_optional: Vec<usize>,
    pub valid_pairs: u64,
    /// The rules that contradict one another, in a model without products.
    pub void: Option<Vec<String>>,
}

/// The feature literals that hold in every product. `walker` is left with them as facts.
pub fn backbone(walker: &mut Walker, features: usize) -> Result<Vec<Lit>> {
    for feature in 0..features {
        let usual = walker.witnessed(feature);
        if walker.is_possible(&[usual ^ 1]) == Some(false) {
            walker.learn(&[usual]);
        } else if walker.was_stopped() {
            return Err(Error::stopped());
        }
    }
    Ok((0..2 * features).filter(|&lit| walker.engine.is_true(lit)).collect())
}

/// Leaves `valid_pairs` to the caller. The time limit applies to explaining and counting.
pub fn inspect(
    model: &Model,
    cnf: &Cnf,
    control: Control,
    before_counting: &dyn Fn(&Inspection),
) -> Result<Inspection> {
    let Some(mut walker) = Walker::solve(cnf.variables, &cnf.clauses, control.untimed())? else {
        let void = Some(Explainer::new(model, cnf, control.untimed()).why_not(&[]));
        let dead = (0..model.len()).map(|feature| (feature, Vec::new())).collect();
        return Ok(Inspection { products: Some("0".to_owned()), dead, void, ..Inspection::default() });
    };
    let fixed = backbone(&mut walker, model.len())?;
    let with_value = |on: bool| fixed.iter().filter(move |&&lit| (lit & 1 == 1) == on).map(|&lit| variable(lit));
    let mut is_false_optional = |&feature: &usize| {
        let parent = model.features[feature].parent.filter(|_| model.features[feature].relation != Relation::Mandatory);
        let alive = !walker.engine.is_true(literal(feature, false));
        alive
            && parent.is_some_and(|parent| {
                walker.is_possible(&[literal(parent, true), literal(feature, false)]) == Some(false)
            })
    };
    let false_optional = (0..model.len()).filter(&mut is_false_optional).collect();
    if walker.was_stopped() {
        return Err(Error::stopped());
    }
    let explaining = control.within(control.remaining() / 2.0);
    let mut explainer = None;
    let explain = |feature: usize| {
        let explainer = explainer.get_or_insert_with(|| Explainer::new(model, cnf, explaining));
        (feature, if explaining.expired() { Vec::new() } else { explainer.why_not(&[literal(feature, true)]) })
    };
    let dead = with_value(false).map(explain).collect();
    let mut inspection = Inspection { core: with_value(true).collect(), dead, false_optional, ..Inspection::default() };
    before_counting(&Inspection { counting: true, ..inspection.clone() });
    inspection.products = count::products(cnf, &fixed, control).map(|count| count.to_string());
    Ok(inspection)
}
