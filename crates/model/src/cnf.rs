//! A model as clauses. Variable `k` is feature `k`; later variables are gates.
//!
//! Invariant: a gate is equivalent to its inputs, so the clauses have exactly one solution for each product.

use input::{Result, limits};
use rustc_hash::FxHashMap;
use search::{Lit, Var};

use super::{Cardinality, Formula, Group, Model, Rule};

type Clause = Vec<Lit>;

/// Larger alternatives are counted with gates instead of one clause for every two members.
const PAIRWISE_MEMBERS: usize = 200;
/// A disjunction is multiplied out while that gives no more clauses than this.
const DISTRIBUTED_CLAUSES: usize = 16;
/// Longer clauses are not copied in multiplying out.
const DISTRIBUTED_LENGTH: usize = 6;
/// The literals that define one step of a counter: two gates of two inputs.
const COUNTER_STEP_LITERALS: usize = 14;

#[derive(Default)]
pub struct Cnf {
    pub variables: usize,
    pub clauses: Vec<Clause>,
    /// The rule behind each clause. `None` for a definition, such as that of a gate.
    pub rules: Vec<Option<Rule>>,
    gates: FxHashMap<Clause, Lit>,
    size: usize,
    /// The literals that multiplying out has made for the rule in hand.
    drafted: usize,
}

impl Cnf {
    pub fn of(model: &Model) -> Result<Self> {
        let mut cnf = Self { variables: model.len(), ..Self::default() };
        for rule in model.rules() {
            let parent = |feature: usize, on| model.features[feature].parent.map(|parent| Var::new(parent).lit(on));
            let clauses = match rule {
                Rule::NeedsParent(feature) => {
                    vec![parent(feature, true).into_iter().chain([Var::new(feature).negative()]).collect()]
                }
                Rule::Mandatory(feature) => {
                    vec![parent(feature, false).into_iter().chain([Var::new(feature).positive()]).collect()]
                }
                Rule::Group(group) => {
                    let Group { parent, ref members, low, high } = model.groups[group];
                    cnf.group(members, Cardinality { low, high }, Some(Var::new(parent).negative()))?
                }
                Rule::Constraint(constraint) => cnf.formula(&model.constraints[constraint].formula, true)?,
            };
            cnf.push_all(clauses, Some(rule))?;
        }
        cnf.gates = FxHashMap::default();
        Ok(cnf)
    }

    pub fn with_variables(variables: usize) -> Self {
        Self { variables, ..Self::default() }
    }

    pub fn add(&mut self, formula: &Formula, rule: Option<Rule>) -> Result<()> {
        let clauses = self.formula(formula, true)?;
        self.push_all(clauses, rule)
    }

    pub fn add_exactly_one(&mut self, variables: std::ops::Range<usize>) -> Result<()> {
        let clauses = self.group(&variables.collect::<Vec<_>>(), Cardinality { low: 1, high: Some(1) }, None)?;
        self.push_all(clauses, None)
    }

    fn push_all(&mut self, clauses: Vec<Clause>, rule: Option<Rule>) -> Result<()> {
        self.drafted = 0;
        for clause in clauses.into_iter().filter_map(tidied) {
            self.push(clause, rule);
        }
        self.check_size(0)
    }

    fn check_size(&self, more: usize) -> Result<()> {
        limits::check(self.size.saturating_add(more), limits::CLAUSE_LITERALS, "literals in the model's clauses")
    }

    fn push(&mut self, clause: Clause, rule: Option<Rule>) {
        self.size += clause.len();
        self.clauses.push(clause);
        self.rules.push(rule);
    }

    fn any_of(&mut self, mut inputs: Clause) -> Lit {
        inputs.sort_unstable();
        inputs.dedup();
        if let [only] = inputs[..] {
            return only;
        } else if let Some(&gate) = self.gates.get(&inputs) {
            return gate;
        }
        let gate = Var::new(self.variables).positive();
        self.variables += 1;
        for &input in inputs.iter() {
            self.push(vec![gate, !input], None);
        }
        if let Some(clause) = tidied(inputs.iter().copied().chain([!gate]).collect()) {
            self.push(clause, None);
        }
        self.gates.insert(inputs, gate);
        gate
    }

    fn all_of(&mut self, clauses: Vec<Clause>) -> Result<Lit> {
        let mut failures = Vec::new();
        for clause in clauses {
            failures.push(!self.any_of(clause));
            self.check_size(0)?;
        }
        Ok(!self.any_of(failures))
    }

    /// While `absent` holds, the group need take no member.
    fn group(&mut self, members: &[usize], group: Cardinality, absent: Option<Lit>) -> Result<Vec<Clause>> {
        let members: Clause = members.iter().map(|&member| Var::new(member).positive()).collect();

        let high = group.high.filter(|&high| high < members.len());
        let pairwise = high == Some(1) && members.len() <= PAIRWISE_MEMBERS;
        let counted_low = if group.low > 1 { group.low.min(members.len()) } else { 0 };
        let at_least =
            self.counter(&members, counted_low.max(high.filter(|_| !pairwise).map_or(0, |high| high + 1)))?;
        let mut clauses = match group.low {
            0 => Vec::new(),
            1 => vec![members.iter().copied().chain(absent).collect()],
            low => vec![at_least.get(low - 1).into_iter().copied().chain(absent).collect()],
        };
        if pairwise {
            for (place, &later) in members.iter().enumerate() {
                clauses.extend(members[..place].iter().map(|&earlier| vec![!earlier, !later]));
            }
        } else if let Some(high) = high {
            clauses.push(vec![!at_least[high]]);
        }
        Ok(clauses)
    }

    /// Gates that say "at least 1 input holds", "at least 2", and so on up to `most`.
    fn counter(&mut self, inputs: &[Lit], most: usize) -> Result<Vec<Lit>> {
        self.check_size(inputs.len().saturating_mul(most).saturating_mul(COUNTER_STEP_LITERALS))?;
        let mut at_least: Vec<Lit> = Vec::new();
        for &input in inputs {
            let raised = |count: usize| {
                let carried = if count == 0 { input } else { !self.any_of(vec![!at_least[count - 1], !input]) };
                self.any_of(at_least.get(count).into_iter().copied().chain([carried]).collect())
            };
            at_least = (0..most.min(at_least.len() + 1)).map(raised).collect();
        }
        Ok(at_least)
    }

    /// Clauses that hold exactly when the formula has the value `wanted`.
    fn formula(&mut self, formula: &Formula, wanted: bool) -> Result<Vec<Clause>> {
        let (parts, conjunction): (Vec<Vec<Clause>>, bool) = match formula {
            Formula::Var(feature) => return Ok(vec![vec![Var::new(*feature).lit(wanted)]]),
            Formula::Clause(literals) => {
                let lits = literals.iter().map(|part| Var::new(part.feature()).lit(part.on == wanted));
                return Ok(if wanted { vec![lits.collect()] } else { lits.map(|lit| vec![lit]).collect() });
            }
            Formula::Not(inner) => return self.formula(inner, !wanted),
            Formula::Iff(parts) => {
                let a = self.gate(&parts[0], true)?;
                let b = self.gate(&parts[1], wanted)?;
                return Ok(vec![vec![!a, b], vec![a, !b]]);
            }
            Formula::Implies(parts) => {
                (vec![self.formula(&parts[0], !wanted)?, self.formula(&parts[1], wanted)?], !wanted)
            }
            Formula::And(parts) | Formula::Or(parts) => (
                parts.iter().map(|part| self.formula(part, wanted)).collect::<Result<_>>()?,
                matches!(formula, Formula::And(_)) == wanted,
            ),
        };
        if conjunction { Ok(parts.into_iter().flatten().collect()) } else { self.disjunction(parts) }
    }

    fn gate(&mut self, formula: &Formula, wanted: bool) -> Result<Lit> {
        let clauses = self.formula(formula, wanted)?;
        self.all_of(clauses)
    }

    fn disjunction(&mut self, mut parts: Vec<Vec<Clause>>) -> Result<Vec<Clause>> {
        parts.sort_by_cached_key(|part| part.len());
        let combinations = parts.iter().fold(1usize, |count, part| count.saturating_mul(part.len()));
        let mut product: Vec<Clause> = vec![Vec::new()];
        let last = parts.len().saturating_sub(1);
        for (place, mut part) in parts.into_iter().enumerate() {
            let short = product.first().is_none_or(|clause| clause.len() <= DISTRIBUTED_LENGTH);
            if part.len() > 1
                && !(short && (combinations <= DISTRIBUTED_CLAUSES || (place == last && product.len() == 1)))
            {
                part = vec![vec![self.all_of(part)?]];
            }
            // What is copied beyond its first use is new.
            let copies = |clauses: &[Clause], uses: usize| {
                if uses > 1 { clauses.iter().map(Vec::len).sum::<usize>().saturating_mul(uses - 1) } else { 0 }
            };
            self.drafted =
                self.drafted.saturating_add(copies(&product, part.len())).saturating_add(copies(&part, product.len()));
            self.check_size(self.drafted)?;
            match &part[..] {
                [only] => {
                    for clause in product.iter_mut() {
                        clause.extend(only);
                    }
                }
                _ => {
                    product =
                        product.iter().flat_map(|a| part.iter().filter_map(|b| tidied([&a[..], b].concat()))).collect()
                }
            }
        }
        Ok(product)
    }
}

/// Sorted and without repeats. `None` for a clause that always holds.
pub fn tidied(mut clause: Clause) -> Option<Clause> {
    clause.sort_unstable();
    clause.dedup();
    clause.is_sorted_by(|&a, &b| !a != b).then_some(clause)
}
