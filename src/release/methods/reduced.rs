//! Shrinks a problem to its root graph: pins applied, cycles merged, and requirements with one user folded away.
//!
//! Merging is Veerapen's first transformation. `closures` gives the second and third.

use super::closure::graph::{GONE, Graph, Node, State};
use crate::input::{Error, Result};
use crate::release::Problem;
use crate::search::{bits, gcd, strong_components};

/// A set of root nodes, as bits.
pub type Selection = Vec<u64>;

pub struct Reduced {
    /// Its costs and values count in `units`, on top of `pinned`.
    pub graph: Graph,
    /// The requirements behind each node.
    pub members: Vec<Vec<usize>>,
    /// The requirements that pins force into every plan.
    pub always: Vec<usize>,
    /// Each further resource's use by node, and what the pins leave of its limit.
    pub resources: Vec<(Vec<i64>, i64)>,
    pinned: (i64, i64),
    units: (i64, i64),
}

impl Reduced {
    /// `None` where the pins contradict one another.
    pub fn of(problem: &Problem) -> Option<Self> {
        let items = &problem.items;
        let arcs =
            || (0..items.len()).flat_map(|item| items[item].needs.iter().map(move |&need| (item as u32, need as u32)));
        let groups = strong_components(items.len(), arcs());
        let mut group_of = vec![0; items.len()];
        (0..).zip(&groups).for_each(|(place, group)| group.iter().for_each(|&item| group_of[item] = place));
        let sum = |group: &[usize]| {
            group.iter().fold((0, 0), |sum, &item| (sum.0 + items[item].cost, sum.1 + items[item].value))
        };
        let mut arcs: Vec<_> =
            arcs().map(|(a, b)| (group_of[a as usize], group_of[b as usize])).filter(|(a, b)| a != b).collect();
        arcs.sort_unstable();
        arcs.dedup();
        let nodes = groups.iter().map(|group| sum(group)).map(|(cost, value)| Node::new(cost, value, 0)).collect();
        let whole =
            Graph::new(nodes, &arcs, problem.excludes.iter().map(|&(a, b)| (group_of[a], group_of[b])).collect());

        let mut states = vec![State::Free; whole.len()];
        problem.pinned_out.iter().for_each(|&item| states[group_of[item] as usize] = State::Out);
        for &item in &problem.pinned_in {
            if std::mem::replace(&mut states[group_of[item] as usize], State::In) == State::Out {
                return None;
            }
        }
        whole.propagate(&mut states).then_some(())?;
        // What needs nothing more and costs nothing belongs to every plan, such as a customer whom the pins serve.
        for customer in problem.customers().map(|item| group_of[item] as usize) {
            if whole.needs(customer).all(|need| states[need] == State::In) {
                states[customer] = State::In;
            }
        }

        let (mut graph, places) = whole.restricted(&states);
        let mut members = vec![Vec::new(); graph.len()];
        for requirement in 0..problem.requirement_count {
            if let Some(group) = members.get_mut(places[group_of[requirement] as usize] as usize) {
                group.push(requirement);
            }
        }
        let taken: Vec<usize> = (0..items.len()).filter(|&item| states[group_of[item] as usize] == State::In).collect();
        let always: Vec<usize> = taken.iter().copied().filter(|&item| !problem.is_customer(item)).collect();
        let resources = problem.resources.iter().filter_map(|resource| {
            let used = |group: &[usize]| group.iter().map(|&item| resource.uses[item]).sum::<i64>();
            Some((members.iter().map(|group| used(group)).collect(), resource.limit? - used(&always)))
        });
        let units = graph.nodes.iter().fold((0, 0), |units, node| (gcd(units.0, node.cost), gcd(units.1, node.value)));
        let units = (units.0.max(1), units.1.max(1));
        for (origin, node) in (0..).zip(&mut graph.nodes) {
            (node.cost, node.value, node.origin) = (node.cost / units.0, node.value / units.1, origin);
        }
        Some(Self { graph, resources: resources.collect(), members, always, pinned: sum(&taken), units })
    }

    /// The graph's share of a budget, where the pins leave any.
    pub fn room(&self, budget: i64) -> Option<i64> {
        (budget >= self.pinned.0).then(|| ((budget - self.pinned.0) / self.units.0).min(self.graph.totals().0))
    }

    pub fn real_cost(&self, cost: i64) -> i64 {
        self.pinned.0 + cost * self.units.0
    }

    pub fn real_value(&self, value: i64) -> i64 {
        self.pinned.1 + value * self.units.1
    }

    pub fn units(&self) -> (i64, i64) {
        self.units
    }

    pub fn nothing(&self) -> Selection {
        bits::empty(self.graph.len())
    }

    /// Adds `nodes` and all that they need to a closed selection.
    pub fn close(&self, selection: &mut Selection, nodes: impl Iterator<Item = u32>) {
        let mut stack: Vec<usize> = nodes.map(|node| node as usize).collect();
        while let Some(node) = stack.pop() {
            if !bits::has(selection, node) {
                bits::insert(selection, node);
                stack.extend(self.graph.needs(node));
            }
        }
    }

    pub fn totals(&self, selection: &Selection) -> (i64, i64) {
        let nodes = bits::members(selection).map(|node| &self.graph.nodes[node]);
        nodes.fold((0, 0), |sum, node| (sum.0 + node.cost, sum.1 + node.value))
    }

    /// Whether a selection keeps to the conflicts and the further resources.
    pub fn allows(&self, selection: &Selection) -> bool {
        let has = |node: u32| bits::has(selection, node as usize);
        let within =
            |(uses, limit): &(Vec<i64>, i64)| bits::members(selection).map(|node| uses[node]).sum::<i64>() <= *limit;
        !self.graph.conflicts.iter().any(|&(a, b)| has(a) && has(b)) && self.resources.iter().all(within)
    }

    /// Customers with no requirement of their own, who are served as soon as others' requests are built.
    pub fn free_riders(&self) -> Vec<usize> {
        (0..self.graph.len()).filter(|&node| self.members[node].is_empty()).collect()
    }

    /// The nodes with a value, each with all the nodes that it takes, itself first.
    pub fn closures(&self) -> Result<Vec<Vec<u32>>> {
        let mut visitor = vec![GONE; self.graph.len()];
        let (mut closures, mut size) = (Vec::new(), 0);
        for goal in (0..self.graph.len() as u32).filter(|&node| self.graph.nodes[node as usize].value > 0) {
            let (mut closure, mut next) = (vec![goal], 0);
            while let Some(&node) = closure.get(next) {
                next += 1;
                let unseen = |need: &usize| std::mem::replace(&mut visitor[*need], goal) != goal;
                closure.extend(self.graph.needs(node as usize).filter(unseen).map(|need| need as u32));
            }
            size += closure.len();
            if size > 30_000_000 {
                return Err(Error::input("the chains of prerequisites are too long for this method; use auto"));
            }
            closures.push(closure);
        }
        Ok(closures)
    }
}
