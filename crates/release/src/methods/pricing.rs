//! Prices for the root of a backlog's integer program, by the method of Bienstock and Zuckerberg (IPCO 2010).
//!
//! At given prices for the rows, the best solution is one minimum cut. The cuts so far split the variables into groups,
//! and a small linear program over those groups, on microlp, gives the next prices. Once a cut splits no group, the
//! prices are the relaxation's. Exclusions are left to the simplex, which goes on from here.

use ordered_float::OrderedFloat;
use search::ilp::{BranchAndBound, Core, Domain, Program, Term};
use search::{Control, Dependency};

use crate::methods::closure::flow::{Flow, Slope};
use crate::methods::closure::graph::{Graph, Node};

/// The rounds grow with the rows, and the simplex's time with the square of the variables. Tests must reach both.
const LEAST_VARIABLES_A_ROW: usize = if cfg!(test) { 4 } else { 150 };
const MOST_ROWS: usize = 100;
const MOST_ROUNDS: usize = 60;
/// The rounds end once the cut's bound and the groups' value are this near, as a share of the bound.
const CLOSE_ENOUGH: f64 = 1e-7;
/// The weights of a cut are scaled to add up to this.
const WEIGHT_SUM: f64 = (1u64 << 58) as f64;
/// The groups' prices swing widely, so a cut is first tried with this share of the best prices so far (Wentges, 1997).
const STEADINESS: f64 = 0.6;
/// More groups make each round slower, and save rounds.
const GROUPS_A_ROW: usize = 3;
const SAME_LEVEL: f64 = 1e-7;
const DECIDED: usize = usize::MAX;

struct Pricing<'a> {
    core: &'a Core,
    domain: &'a Domain,
    graph: Graph,
    /// By rising user, as the graph's links are, each with its constraint.
    implications: Vec<Implication>,
    /// For each variable, its group or `DECIDED`.
    groups: Vec<usize>,
    group_count: usize,
}

#[derive(Clone, Copy)]
struct Implication {
    arc: Dependency,
    constraint: usize,
}

struct Cut {
    /// For all constraints: the rows' as given, and the flows.
    prices: Vec<f64>,
    takes: Vec<bool>,
    bound: f64,
}

pub fn branch_and_bound(program: Program, control: Control) -> BranchAndBound {
    BranchAndBound::new(program, control, |core, domain| prices(core, domain, control))
}

/// One for each constraint; all 0 where the simplex is quicker alone.
fn prices(core: &Core, domain: &Domain, control: Control) -> Vec<f64> {
    if core.rows.len() > MOST_ROWS || domain.free < LEAST_VARIABLES_A_ROW * (core.rows.len() + 1) {
        return vec![0.0; core.constraints()];
    }
    let mut pricing = Pricing::new(core, domain);
    let mut cut = pricing.cut(&vec![0.0; core.rows.len()]);
    let mut best_prices = cut.prices.clone();
    let mut best_bound = cut.bound;
    let mut reached = f64::NEG_INFINITY;
    pricing.split(&cut.takes);
    pricing.split_by_rows();
    for _ in 0..MOST_ROUNDS {
        if core.rows.is_empty() || control.expired() {
            break;
        }
        let master = pricing.master();
        let Some(relaxation) = master.relax(control) else { break };
        let proposed = &relaxation.prices[..core.rows.len()];
        for steadiness in [STEADINESS, 0.0] {
            let blend = |(new, best): (&f64, &f64)| steadiness * best + (1.0 - steadiness) * new;
            let blended: Vec<f64> = proposed.iter().zip(&best_prices).map(blend).collect();
            cut = pricing.cut(&blended);
            if cut.bound < best_bound {
                best_bound = cut.bound;
                best_prices = cut.prices;
            }
            if pricing.is_split_by(&cut.takes) {
                break;
            }
        }
        if !pricing.is_split_by(&cut.takes) {
            break;
        }
        if let Some(point) = relaxation.point {
            let value: f64 = point.iter().zip(&master.gains).map(|(share, &gain)| share * gain as f64).sum();
            if best_bound - value <= CLOSE_ENOUGH * best_bound.abs() {
                break;
            }
            // Groups are joined only after progress, or the rounds could circle.
            if value > reached + CLOSE_ENOUGH * value.abs() && pricing.group_count > GROUPS_A_ROW * core.rows.len() {
                reached = value;
                pricing.join_levels(&point);
            }
        }
        pricing.split(&cut.takes);
    }
    best_prices
}

impl<'a> Pricing<'a> {
    fn new(core: &'a Core, domain: &'a Domain) -> Self {
        let mut implications = Vec::new();
        for (constraint, &[one, other]) in (core.rows.len()..).zip(&core.conflicts) {
            let [user, need] = if one.is_positive() { [one, other] } else { [other, one] }.map(|lit| lit.var().index());
            if one.is_positive() != other.is_positive() && domain.values[user].or(domain.values[need]).is_none() {
                implications.push(Implication { arc: Dependency { user: user as u32, need: need as u32 }, constraint });
            }
        }
        implications.sort_by_cached_key(|implication| implication.arc.user);
        let arcs: Vec<Dependency> = implications.iter().map(|implication| implication.arc).collect();
        let graph = Graph::new(vec![Node::default(); core.len()], &arcs, Vec::new());
        let groups = domain.values.iter().map(|value| if value.is_some() { DECIDED } else { 0 }).collect();
        let mut pricing = Self { core, domain, graph, implications, groups, group_count: 1 };
        pricing.split(&vec![false; core.len()]);
        pricing
    }

    /// What the decided variables leave of each row.
    fn limits(&self) -> Vec<i64> {
        let mut limits: Vec<i64> = self.core.rows.iter().map(|row| row.limit).collect();
        for variable in (0..self.core.len()).filter(|&variable| self.domain.values[variable] == Some(true)) {
            for entry in self.core.columns.get(variable) {
                limits[entry.row] -= entry.factor;
            }
        }
        limits
    }

    fn cut(&mut self, row_prices: &[f64]) -> Cut {
        let core = self.core;
        let mut weights = vec![0.0; core.len()];
        for variable in (0..core.len()).filter(|&variable| self.groups[variable] != DECIDED) {
            let charges = core.columns.get(variable).iter().map(|entry| row_prices[entry.row] * entry.factor as f64);
            weights[variable] = core.gains[variable] as f64 - charges.sum::<f64>();
        }
        let scale = WEIGHT_SUM / (1.0 + weights.iter().map(|weight| weight.abs()).sum::<f64>());
        for (node, weight) in self.graph.nodes.iter_mut().zip(weights) {
            node.value = (weight * scale) as i64;
        }
        let flow = Flow::maximal(&self.graph, Slope { per_value: 1, per_cost: 0 });
        let mut prices = row_prices.to_vec();
        prices.resize(core.constraints(), 0.0);
        let links = self.graph.nodes.iter().flat_map(Node::need_links);
        for (implication, link) in self.implications.iter().zip(links) {
            prices[implication.constraint] = flow.carried(link) as f64 / scale;
        }
        let charged: f64 = row_prices.iter().zip(self.limits()).map(|(price, limit)| price * limit as f64).sum();
        let takes = (0..core.len()).map(|variable| flow.takes(variable)).collect();
        Cut { prices, takes, bound: flow.best as f64 / scale + charged }
    }

    /// The program with one variable for each group. Its first rows are the core's.
    fn master(&self) -> Program {
        let mut master = Program::new(vec![0; self.group_count]);
        for (&group, gain) in self.groups.iter().zip(&self.core.gains).filter(|(group, _)| **group != DECIDED) {
            master.gains[group] += gain;
        }
        for (row, limit) in self.core.rows.iter().zip(self.limits()) {
            let mut factors = vec![0; self.group_count];
            for term in row.terms.iter().filter(|term| self.groups[term.variable] != DECIDED) {
                factors[self.groups[term.variable]] += term.factor;
            }
            master.at_most(factors.into_iter().enumerate().map(|(variable, factor)| Term { variable, factor }), limit);
        }
        let mut arcs = Vec::new();
        for Implication { arc, .. } in &self.implications {
            let [user, need] = [arc.user, arc.need].map(|variable| self.groups[variable as usize] as u32);
            if user != need {
                arcs.push(Dependency { user, need });
            }
        }
        arcs.sort_unstable();
        arcs.dedup();
        for Dependency { user, need } in arcs {
            master.imply(user as usize, need as usize);
        }
        master
    }

    fn is_split_by(&self, takes: &[bool]) -> bool {
        let mut sides = vec![None; self.group_count];
        let mut members = self.groups.iter().zip(takes).filter(|(group, _)| **group != DECIDED);
        members.any(|(&group, &side)| *sides[group].get_or_insert(side) != side)
    }

    fn split(&mut self, takes: &[bool]) {
        let mut numbers = vec![None; 2 * self.group_count];
        self.group_count = 0;
        for (group, &side) in self.groups.iter_mut().zip(takes).filter(|(group, _)| **group != DECIDED) {
            *group = *numbers[2 * *group + usize::from(side)].get_or_insert_with(|| {
                self.group_count += 1;
                self.group_count - 1
            });
        }
    }

    /// Sets apart the variables that weigh on each row most, so that the first program can fill each row on its own.
    /// Most have two such rows: their release's budget, and a team's capacity.
    fn split_by_rows(&mut self) {
        let core = self.core;
        for row in &core.rows {
            let mut weighs = vec![false; core.len()];
            for term in row.terms.iter().filter(|term| term.factor > 0) {
                let heavier = core.columns.get(term.variable).iter().filter(|entry| entry.factor > term.factor);
                weighs[term.variable] = heavier.count() < 2;
            }
            if self.group_count < 2 * GROUPS_A_ROW * core.rows.len() {
                self.split(&weighs);
            }
        }
    }

    /// Joins the groups that have the same value in `point`.
    fn join_levels(&mut self, point: &[f64]) {
        let mut order: Vec<usize> = (0..point.len()).collect();
        order.sort_by_cached_key(|&group| OrderedFloat(point[group]));
        let mut levels = vec![0; point.len()];
        for pair in order.windows(2) {
            levels[pair[1]] = levels[pair[0]] + usize::from(point[pair[1]] - point[pair[0]] > SAME_LEVEL);
        }
        for group in self.groups.iter_mut().filter(|group| **group != DECIDED) {
            *group = levels[*group];
        }
    }
}
