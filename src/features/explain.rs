//! Finds the few rules of a model that forbid something.

use super::{Cnf, Model, Rule};
use crate::search::{Control, Lit, Sat, literal};

/// Each rule's clauses are guarded by a switch, so that a refutation names the rules that it used.
pub struct Explainer<'a> {
    model: &'a Model,
    sat: Sat<'a>,
    switches: Vec<(Lit, Rule)>,
}

impl<'a> Explainer<'a> {
    pub fn new(model: &'a Model, cnf: &Cnf, control: Control<'a>) -> Self {
        let (mut sat, mut switches) = (Sat::new(cnf.variables, control), Vec::<(Lit, Rule)>::new());
        for (clause, rule) in cnf.clauses.iter().zip(&cnf.rules) {
            if let Some(rule) = rule.filter(|&rule| switches.last().is_none_or(|last| last.1 != rule)) {
                switches.push((literal(sat.add_variable(), true), rule));
            }
            let guard = rule.and(switches.last()).map(|switch| switch.0 ^ 1);
            sat.add(&clause.iter().copied().chain(guard).collect::<Vec<_>>());
        }
        Self { model, sat, switches }
    }

    /// Rules that together forbid `wanted`, none of which can be spared. Empty where time ran out.
    pub fn why_not(&mut self, wanted: &[Lit]) -> Vec<String> {
        let Some(mut needed) = self.blamed(wanted, self.switches.clone()) else { return Vec::new() };
        // Rules before `place` are known to be necessary, so every later refutation keeps them.
        let mut place = 0;
        while place < needed.len() {
            match self.blamed(wanted, [&needed[..place], &needed[place + 1..]].concat()) {
                Some(fewer) => needed = fewer,
                None => place += 1,
            }
        }
        needed.iter().map(|switch| self.model.describe(switch.1)).collect()
    }

    fn blamed(&mut self, wanted: &[Lit], mut switches: Vec<(Lit, Rule)>) -> Option<Vec<(Lit, Rule)>> {
        let assumptions: Vec<Lit> = wanted.iter().copied().chain(switches.iter().map(|switch| switch.0)).collect();
        (self.sat.solve(&assumptions) == Some(false)).then_some(())?;
        switches.retain(|switch| self.sat.blames(switch.0));
        Some(switches)
    }
}
