//! Shrinks a problem to its root graph: pins applied, cycles merged, and requirements with one user folded away.
//!
//! Merging is Veerapen's first transformation. `closures` gives the second and third.
//!
//! Invariant: every undominated plan that keeps to the pins is `always` plus the members of a closed set of nodes.

use input::{Error, Result};
use search::{Dependency, bits, gcd, strong_components};

use super::closure::Totals;
use super::closure::graph::{GONE, Graph, Node, Restriction, State};
use crate::Problem;

/// The summed size of all closures: 120 MB.
const MOST_CLOSURE_NODES: usize = 30_000_000;

/// A set of root nodes, as bits.
pub type Selection = Vec<u64>;

pub struct Reduced {
    /// Its costs and values count in `units`, on top of `pinned`.
    pub graph: Graph,
    /// The requirements behind each node.
    pub members: Vec<Vec<usize>>,
    /// The requirements that pins force into every plan.
    pub always: Vec<usize>,
    pub resources: Vec<Capacity>,
    /// The conflicts in the order of the rows behind them.
    pub rivals: Vec<Rivals>,
    pinned: Totals,
    /// The greatest common divisors of the costs and of the values.
    pub units: Totals,
}

/// The nodes of two rows that exclude each other.
#[derive(Clone, Copy)]
pub struct Rivals {
    pub earlier: u32,
    pub later: u32,
}

/// A further resource that has a limit.
pub struct Capacity {
    /// One for each node.
    pub uses: Vec<i64>,
    /// What the pins leave.
    pub limit: i64,
}

/// All items as a graph without cycles.
pub struct Merged {
    pub graph: Graph,
    node_of: Vec<u32>,
}

impl Merged {
    pub fn of(problem: &Problem) -> Self {
        let mut arcs = Vec::new();
        for (user, item) in (0..).zip(&problem.items) {
            arcs.extend(item.needs.iter().map(|&need| Dependency { user, need: need as u32 }));
        }
        let mut node_of = vec![0; problem.items.len()];
        let mut nodes = Vec::new();
        for group in strong_components(problem.items.len(), &arcs) {
            for &item in &group {
                node_of[item] = nodes.len() as u32;
            }
            let totals = totals_of(problem, &group);
            nodes.push(Node::new(totals.cost, totals.value, 0));
        }
        for arc in &mut arcs {
            *arc = Dependency { user: node_of[arc.user as usize], need: node_of[arc.need as usize] };
        }
        arcs.retain(|arc| arc.user != arc.need);
        arcs.sort_unstable();
        arcs.dedup();
        let conflicts = problem.excludes.iter().map(|rivals| rivals.map(|item| node_of[item])).collect();
        Self { graph: Graph::new(nodes, &arcs, conflicts), node_of }
    }

    pub fn node(&self, item: usize) -> usize {
        self.node_of[item] as usize
    }

    /// What the pins decide. `None` where they contradict one another.
    fn pinned_states(&self, problem: &Problem) -> Option<Vec<State>> {
        let mut states = vec![State::Free; self.graph.len()];
        for &item in &problem.pinned_out {
            states[self.node(item)] = State::Out;
        }
        for &item in &problem.pinned_in {
            if std::mem::replace(&mut states[self.node(item)], State::In) == State::Out {
                return None;
            }
        }
        if !self.graph.propagate(&mut states) {
            return None;
        }
        // What needs nothing more and costs nothing belongs to every plan, such as a customer whom the pins serve.
        for customer in problem.customers().map(|item| self.node(item)) {
            if self.graph.needs(customer).all(|need| states[need] == State::In) {
                states[customer] = State::In;
            }
        }
        Some(states)
    }
}

fn totals_of(problem: &Problem, items: &[usize]) -> Totals {
    items.iter().map(|&item| Totals { cost: problem.items[item].cost, value: problem.items[item].value }).sum()
}

impl Reduced {
    /// `None` where the pins contradict one another.
    pub fn of(problem: &Problem) -> Option<Self> {
        let merged = Merged::of(problem);
        let states = merged.pinned_states(problem)?;
        let Restriction { mut graph, places } = merged.graph.restricted(&states);
        let mut members = vec![Vec::new(); graph.len()];
        for requirement in 0..problem.requirement_count {
            if let Some(group) = members.get_mut(places[merged.node(requirement)] as usize) {
                group.push(requirement);
            }
        }
        let taken: Vec<usize> =
            (0..problem.items.len()).filter(|&item| states[merged.node(item)] == State::In).collect();
        let always: Vec<usize> = taken.iter().copied().filter(|&item| !problem.is_customer(item)).collect();
        let mut resources = Vec::new();
        for resource in &problem.resources {
            let Some(limit) = resource.limit else { continue };
            let used = |group: &[usize]| group.iter().map(|&item| resource.uses[item]).sum::<i64>();
            let uses = members.iter().map(|group| used(group)).collect();
            resources.push(Capacity { uses, limit: limit - used(&always) });
        }
        let divisor = |amount: fn(&Node) -> i64| graph.nodes.iter().map(amount).fold(0, gcd).max(1);
        let units = Totals { cost: divisor(|node| node.cost), value: divisor(|node| node.value) };
        for (origin, node) in (0..).zip(&mut graph.nodes) {
            node.cost /= units.cost;
            node.value /= units.value;
            node.origin = origin;
        }
        let mut clashes: Vec<[usize; 2]> = problem.excludes.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        clashes.sort_by_cached_key(|rows| rows[0]);
        let nodes = clashes.into_iter().map(|rows| rows.map(|row| places[merged.node(row)]));
        let rivals =
            nodes.filter(|nodes| !nodes.contains(&GONE)).map(|[earlier, later]| Rivals { earlier, later }).collect();
        Some(Self { graph, resources, rivals, members, always, pinned: totals_of(problem, &taken), units })
    }

    /// The graph's share of a budget, where the pins leave any.
    pub fn room(&self, budget: i64) -> Option<i64> {
        if budget < self.pinned.cost {
            return None;
        }
        Some(((budget - self.pinned.cost) / self.units.cost).min(self.graph.totals().cost))
    }

    pub fn real_cost(&self, cost: i64) -> i64 {
        self.pinned.cost + cost * self.units.cost
    }

    pub fn real_value(&self, value: i64) -> i64 {
        self.pinned.value + value * self.units.value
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

    pub fn totals(&self, selection: &Selection) -> Totals {
        bits::members(selection).map(|node| self.graph.nodes[node].totals()).sum()
    }

    /// Whether a selection keeps to the conflicts and the further resources.
    pub fn allows(&self, selection: &Selection) -> bool {
        let has = |node: u32| bits::has(selection, node as usize);
        let within = |capacity: &Capacity| {
            bits::members(selection).map(|node| capacity.uses[node]).sum::<i64>() <= capacity.limit
        };
        !self.graph.conflicts.iter().any(|&[a, b]| has(a) && has(b)) && self.resources.iter().all(within)
    }

    /// Customers with no requirement of their own, who are served as soon as others' requests are built.
    pub fn free_riders(&self) -> Vec<usize> {
        (0..self.graph.len()).filter(|&node| self.members[node].is_empty()).collect()
    }

    /// The nodes with a value, each with all the nodes that it takes, itself first.
    pub fn closures(&self) -> Result<Vec<Vec<u32>>> {
        let mut visitor = vec![GONE; self.graph.len()];
        let mut closures = Vec::new();
        let mut size = 0;
        for goal in (0..self.graph.len() as u32).filter(|&node| self.graph.nodes[node as usize].value > 0) {
            let mut closure = vec![goal];
            let mut next = 0;
            while let Some(&node) = closure.get(next) {
                next += 1;
                let unseen = |need: &usize| std::mem::replace(&mut visitor[*need], goal) != goal;
                closure.extend(self.graph.needs(node as usize).filter(unseen).map(|need| need as u32));
            }
            size += closure.len();
            if size > MOST_CLOSURE_NODES {
                return Err(Error::input("the chains of prerequisites are too long for this method; use auto"));
            }
            closures.push(closure);
        }
        Ok(closures)
    }
}
