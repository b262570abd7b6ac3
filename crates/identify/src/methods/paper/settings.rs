//! The selectable parts of the paper's search, and which of them hold for a given table.

use input::{Error, Result};
use search::Parameter;

use crate::methods::Run;
use crate::methods::relaxation::Ascent;

const QUICK_ASCENT_STEPS: usize = 200;

const ON: &[&str] = &["on", "off"];
const OFF: &[&str] = &["off", "on"];

pub const PARAMETERS: &[Parameter] = &[
    Parameter::choice("criterion", &["D", "E", "P"], "Order tests by separation (D), information (ΔE) or power (P)"),
    Parameter::choice("scarcest-first", ON, "Criterion S: first the tests of the least separated pair"),
    Parameter::choice(
        "bound",
        &["auto", "L1", "L2", "L4", "none"],
        "Bound on further tests; auto is L2 for direct, L1 for indirect",
    ),
    Parameter::choice("pc1", ON, "Prune where more tests are needed than remain"),
    Parameter::choice("pc2", &["cost", "count", "off"], "Prune against the best panel by cost (PC2w) or count (PC2)"),
    Parameter::choice("pc3", ON, "Prune where no remaining test separates some pair"),
    Parameter::choice("fix-essential", ON, "Take a pair's last separating test"),
    Parameter::choice("fix-useless", ON, "Discard tests that separate no open pair"),
    Parameter::choice("fix-duplicates", OFF, "Discard tests that separate the same open pairs as a cheaper one"),
    Parameter::choice("fix-by-cost", ON, "Take or discard tests by their cost"),
    Parameter::choice(
        "lagrangian",
        &["off", "on", "quick"],
        "Lagrangian bound, with its fixing and heuristic; quick is a short ascent from the partial costs",
    ),
    Parameter::choice("partial-cost", OFF, "Partial-cost bound"),
    Parameter::choice("initial-heuristic", ON, "Start from a heuristic panel"),
    Parameter::choice("improve", OFF, "Drop spare tests from panels within 10% of the best"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Criterion {
    Separation,
    Information,
    Power,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    None,
    L1,
    L2,
    L4,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pruning {
    ByCost,
    ByCount,
    Off,
}

pub struct Settings {
    pub criterion: Criterion,
    pub scarcest_first: bool,
    pub bound: Bound,
    pub pc1: bool,
    pub pruning: Pruning,
    pub pc3: bool,
    pub essential: bool,
    pub useless: bool,
    pub duplicates: bool,
    pub cost_fixing: bool,
    pub lagrangian: Option<Ascent>,
    pub partial_cost: bool,
    pub initial: bool,
    pub improve: bool,
}

impl Settings {
    pub fn of(run: &Run, direct: bool) -> Result<Self> {
        let given = run.parameters;
        let instance = run.instance;
        let classes = instance.has_classes();
        let binary = instance.most_states == 2;
        let settings = Self {
            criterion: match given.text("criterion") {
                "D" => Criterion::Separation,
                "E" => Criterion::Information,
                _ => Criterion::Power,
            },
            bound: match given.text("bound") {
                "auto" if !classes => Bound::None,
                "auto" if direct && binary => Bound::L2,
                "auto" | "L1" => Bound::L1,
                "L2" => Bound::L2,
                "L4" => Bound::L4,
                _ => Bound::None,
            },
            pruning: match given.text("pc2") {
                "cost" => Pruning::ByCost,
                "count" => Pruning::ByCount,
                _ => Pruning::Off,
            },
            scarcest_first: given.is_on("scarcest-first"),
            pc1: given.is_on("pc1"),
            pc3: given.is_on("pc3"),
            essential: given.is_on("fix-essential"),
            useless: given.is_on("fix-useless"),
            duplicates: given.is_on("fix-duplicates"),
            cost_fixing: given.is_on("fix-by-cost"),
            lagrangian: match given.text("lagrangian") {
                "on" => Some(Ascent { most_steps: usize::MAX, is_quick: false }),
                "quick" => Some(Ascent::quick(QUICK_ASCENT_STEPS)),
                _ => None,
            },
            partial_cost: given.is_on("partial-cost"),
            initial: given.is_on("initial-heuristic"),
            improve: given.is_on("improve"),
        };
        let no_classes = match (instance.has_given_classes(), instance.has_unknown) {
            (true, _) => "where only classes are told apart",
            (false, true) => "with unknown cells, where items do not fall into classes",
            (false, false) => "with redundancy, where items do not fall into classes",
        };
        let invalid = [
            (direct && !classes, "the method direct".to_owned(), no_classes, "indirect or auto"),
            (
                settings.bound != Bound::None && !classes,
                format!("the bound {}", given.text("bound")),
                no_classes,
                "the bound none",
            ),
            (
                settings.criterion != Criterion::Separation && !classes,
                format!("the criterion {}", given.text("criterion")),
                no_classes,
                "D",
            ),
            (
                settings.bound == Bound::L2 && !binary,
                "the bound L2".to_owned(),
                "for tests with more than two states",
                "L1 or L4",
            ),
            (
                settings.duplicates && instance.redundancy > 1,
                "fixing duplicates".to_owned(),
                "with redundancy, where a duplicate counts",
                "off",
            ),
            (
                settings.pruning == Pruning::ByCount && !instance.is_unweighted(),
                "pruning by count".to_owned(),
                "where costs differ",
                "cost",
            ),
        ];
        if let Some((_, part, why, instead)) = invalid.iter().find(|rule| rule.0) {
            return Err(Error::input(format!("{part} is not valid {why}; use {instead}")));
        }
        if given.text("bound") == "auto" && !classes {
            run.board
                .update()
                .warnings
                .push(format!("The bounds L1, L2 and L4 are not valid {no_classes}, so none was used."));
        }
        Ok(settings)
    }
}
