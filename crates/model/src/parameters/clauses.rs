//! A parameter model as clauses. Each value of a parameter that some rule or sub-model names is a variable.

use input::Result;
use search::{Lit, Var};

use super::ParameterModel;
use super::condition::Condition;
use crate::{Cnf, Formula, Literal, Rule};

pub struct Clauses {
    pub cnf: Cnf,
    /// For each parameter, its first value's variable.
    firsts: Vec<Option<usize>>,
    first_term: usize,
}

impl Clauses {
    pub fn of(model: &ParameterModel) -> Result<Self> {
        let mut is_named = vec![false; model.parameters.len()];
        for condition in model.terms.iter().chain(model.rules.iter().map(|rule| &rule.condition)) {
            condition.mark_parameters(&mut is_named);
        }
        for &member in model.groups.iter().filter(|group| group.is_sub_model).flat_map(|group| &group.members) {
            is_named[member] = true;
        }
        let mut firsts = Vec::new();
        let mut first_term = 0;
        for (parameter, &is_named) in model.parameters.iter().zip(&is_named) {
            firsts.push(is_named.then_some(first_term));
            first_term += if is_named { parameter.values.len() } else { 0 };
        }
        let mut clauses = Self { cnf: Cnf::with_variables(first_term + model.terms.len()), firsts, first_term };
        for (parameter, first) in model.parameters.iter().zip(&clauses.firsts) {
            if let Some(first) = *first {
                clauses.cnf.add_exactly_one(first..first + parameter.values.len())?;
            }
        }
        for (place, term) in model.terms.iter().enumerate() {
            let sides = [Formula::Var(first_term + place), clauses.formula(term, true)];
            clauses.cnf.add(&Formula::Iff(Box::new(sides)), None)?;
        }
        for hint in &model.hints {
            clauses.cnf.add(&clauses.formula(hint, true), None)?;
        }
        for (place, rule) in model.rules.iter().enumerate() {
            clauses.cnf.add(&clauses.formula(&rule.condition, true), Some(Rule::Constraint(place)))?;
        }
        Ok(clauses)
    }

    /// `None` where no rule or sub-model names the parameter.
    pub fn lit(&self, parameter: usize, value: usize) -> Option<Lit> {
        Some(Var::new(self.firsts[parameter]? + value).positive())
    }

    /// One clause, whether or not it is negated, so that most rules need no gate.
    fn among(&self, parameter: usize, holds: &[bool], wanted: bool) -> Formula {
        let first = self.firsts[parameter].unwrap_or(0);
        let places = |answer: bool| (0..holds.len()).filter(move |&value| holds[value] == answer);
        match places(!wanted).count() {
            0 => Formula::And(Vec::new()),
            1 => Formula::Clause(places(!wanted).map(|value| Literal::new(first + value, false)).collect()),
            _ => Formula::Clause(places(wanted).map(|value| Literal::new(first + value, true)).collect()),
        }
    }

    /// Holds exactly when the condition has the value `wanted`.
    fn formula(&self, condition: &Condition, wanted: bool) -> Formula {
        match condition {
            Condition::Among { parameter, holds } => self.among(*parameter, holds, wanted),
            Condition::Related { left, right, holds } => {
                let first = self.firsts[*left].unwrap_or(0);
                let case = |value: usize| {
                    Formula::Or(vec![Formula::literal(first + value, false), self.among(*right, &holds[value], wanted)])
                };
                Formula::And((0..holds.len()).map(case).collect())
            }
            Condition::Term(term) => Formula::literal(self.first_term + term, wanted),
            Condition::Not(inner) => self.formula(inner, !wanted),
            Condition::All(parts) | Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.formula(part, wanted)).collect();
                if matches!(condition, Condition::All(_)) == wanted { Formula::And(parts) } else { Formula::Or(parts) }
            }
        }
    }
}
