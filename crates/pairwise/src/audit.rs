//! How well the user's own suite covers a feature model's pairs.

use input::{Result, Warnings};
use search::Control;

use super::methods::prepared::Prepared;
use super::solve::void;
use super::{Audit, Options, Problem, Suite, verify};

const LISTED_PAIRS: usize = 10_000;

pub(super) fn plain_pairs(options: &Options) -> Options {
    Options { strength: 2, weights: None, ..options.clone() }
}

pub(super) fn warn_of_open_cells(problem: &Problem, warnings: &mut Warnings) {
    if !problem.open.is_empty() {
        warnings.push(format!(
            "Only what is certain counts as covered, and your products leave these open: {}.",
            problem.open_features()
        ));
    }
}

pub fn audit(problem: &Problem, options: &Options, control: Control, warnings: &mut Warnings) -> Result<Audit> {
    let options = plain_pairs(options);
    // The witnesses must show every valid pair that is not certain.
    let known = if problem.open.is_empty() { &problem.kept[..] } else { &[] };
    let prepared = Prepared::new(problem, &options, known, control, warnings)?;
    let mut suite = Suite {
        products: problem.kept.clone(),
        kept: problem.kept.len(),
        open: problem.open.clone(),
        ..Suite::default()
    };
    let certain = verify::certain_literals(&suite, &problem.scope);
    warn_of_open_cells(problem, warnings);
    match prepared {
        Some(prepared) => {
            let coverage = prepared.yardstick.coverage_of(&certain, &problem.scope);
            suite = prepared.described(Suite {
                coverage,
                witnesses: prepared.products(&prepared.survey.products),
                ..suite
            });
        }
        None => warnings.push(format!("The model has no products: {}.", void(problem, control).join("; "))),
    }
    verify::check_products(&problem.model, suite.products.iter().chain(&suite.witnesses))?;
    Ok(Audit {
        covered: verify::first_covered(&certain, &problem.scope, 2).iter().sum(),
        missing: verify::missing_pairs(&certain, &suite.witnesses, &problem.scope, LISTED_PAIRS)
            .into_iter()
            .map(Vec::from)
            .collect(),
        invalid_products: problem.rejected.clone(),
        suite,
    })
}
