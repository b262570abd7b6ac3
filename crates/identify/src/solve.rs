//! Runs one method on a problem, from instance to panel.

use input::{Error, Fault, Result, Warnings};
use search::{ChosenMethod, Control, MethodRequest, Shared, Solved, choose};

use super::methods::board::{Best, Board};
use super::methods::instance::Instance;
use super::methods::{self, Run};
use super::{Options, Panel, Problem};

/// Most tables are solved sooner than a first report could be drawn.
const FIRST_REPORT_SECONDS: f64 = 0.02;

/// `start` is a valid panel to go on from. `progress` hears of the panels on the way.
pub fn solve(
    problem: &Problem,
    options: &Options,
    method: MethodRequest,
    start: Option<&Panel>,
    control: Control,
    warnings: &mut Warnings,
    progress: &(dyn Fn(Panel) + Sync),
) -> Result<Solved<Panel>> {
    let ChosenMethod { run: search, parameters } = choose(&methods::METHODS, method)?;
    let instance = Instance::of(problem);
    let board = Shared::new(Board { lower_bound: instance.plain_bound(), ..Board::default() });
    let beat = || {
        if control.elapsed() > FIRST_REPORT_SECONDS && board.take_change() {
            let snapshot = board.lock().clone();
            if let Some(panel) = panel_of(&instance, &snapshot) {
                progress(panel);
            }
        }
    };
    let outcome = control.seeded(method.seed).beating(&beat, |control| {
        let run = Run { instance: &instance, board: &board, parameters: &parameters, control };
        if let Some(start) = start {
            run.go_on_from(&start.tests);
        }
        search(&run)?;
        methods::find_alternatives(&run, options.alternatives);
        Ok(())
    });
    // A method that was stopped may have left a panel on the board.
    outcome.or_else(|error: Error| if error.fault == Fault::Stopped { Ok(()) } else { Err(error) })?;
    let board = board.into_inner();
    warnings.extend_from_slice(&board.warnings);
    Ok(Solved { answer: panel_of(&instance, &board).ok_or_else(Error::stopped)?, nodes: board.nodes })
}

/// The board's best, in the problem's own tests and units.
fn panel_of(instance: &Instance, board: &Board) -> Option<Panel> {
    let Best { cost, tests } = board.best.as_ref()?;
    let in_problem = |tests: &[usize]| tests.iter().map(|&test| instance.tests[test]).collect();
    Some(Panel {
        tests: in_problem(&methods::most_telling_first(instance, tests)),
        cost: cost * instance.unit,
        lower_bound: board.lower_bound * instance.unit,
        alternatives: board.alternatives.iter().map(|tests| in_problem(tests)).collect(),
        no_other_alternatives: board.no_other_alternatives,
        ..Panel::default()
    })
}
