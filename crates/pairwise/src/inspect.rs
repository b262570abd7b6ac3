//! What can be said of a feature model without building a suite.

use input::Result;
use model::Inspection;
use search::Control;

use super::Problem;
use super::space::{Space, counts, survey};

/// `progress` hears of all but the number of products, which may take long.
pub fn inspect(problem: &Problem, control: Control, progress: &dyn Fn(Inspection)) -> Result<Inspection> {
    let limit = control.remaining();
    let valid_pairs = match Space::of(problem, control.untimed())? {
        Some(space) => counts::pairs(&space, &survey::survey(&space, 2, &[], control.untimed())?.valid),
        None => 0,
    };
    let with_pairs = |inspection: Inspection| Inspection { valid_pairs, ..inspection };
    let control = control.untimed().within(limit);
    model::inspect(&problem.model, &problem.cnf, control, &|inspection| progress(with_pairs(inspection.clone())))
        .map(with_pairs)
}
