//! Finds the few rules of a model that forbid something.

use search::{Control, Lit, Sat};

use super::{Cnf, Model, Rule};

/// While `on` holds, so do the rule's clauses.
#[derive(Clone, Copy)]
struct Switch {
    on: Lit,
    rule: Rule,
}

/// Each rule's clauses are guarded by a switch, so that a refutation names the rules that it used.
pub struct Explainer<'a> {
    sat: Sat<'a>,
    switches: Vec<Switch>,
}

impl<'a> Explainer<'a> {
    pub fn new(cnf: &Cnf, control: Control<'a>) -> Self {
        let mut sat = Sat::new(cnf.variables, control);
        let mut switches: Vec<Switch> = Vec::new();
        for (clause, &rule) in cnf.clauses.iter().zip(&cnf.rules) {
            let mut guarded = clause.clone();
            if let Some(rule) = rule {
                if switches.last().is_none_or(|last| last.rule != rule) {
                    switches.push(Switch { on: sat.add_variable().positive(), rule });
                }
                guarded.push(!switches[switches.len() - 1].on);
            }
            sat.add(&guarded);
        }
        Self { sat, switches }
    }

    pub fn why_not(&mut self, model: &Model, wanted: &[Lit]) -> Vec<String> {
        self.rules_against(wanted).into_iter().map(|rule| model.describe(rule)).collect()
    }

    /// Rules that together forbid `wanted`, none of which can be spared. Empty where time ran out.
    pub fn rules_against(&mut self, wanted: &[Lit]) -> Vec<Rule> {
        let Some(mut needed) = self.blamed(wanted, self.switches.clone()) else { return Vec::new() };
        // Rules before `place` are known to be necessary, so every later refutation keeps them.
        let mut place = 0;
        while place < needed.len() {
            match self.blamed(wanted, [&needed[..place], &needed[place + 1..]].concat()) {
                Some(fewer) => needed = fewer,
                None => place += 1,
            }
        }
        needed.iter().map(|switch| switch.rule).collect()
    }

    fn blamed(&mut self, wanted: &[Lit], mut switches: Vec<Switch>) -> Option<Vec<Switch>> {
        let assumptions: Vec<Lit> = wanted.iter().copied().chain(switches.iter().map(|switch| switch.on)).collect();
        if self.sat.solve(&assumptions) != Some(false) {
            return None;
        }
        switches.retain(|switch| self.sat.blames(switch.on));
        Some(switches)
    }
}
