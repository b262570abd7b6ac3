//! Strongly connected components.

use petgraph::graph::DiGraph;

/// An arc from a node to one that it needs. Arcs are ordered by user, then by need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dependency {
    pub user: u32,
    pub need: u32,
}

/// Groups that reach each other along `arcs`. A group comes after all that it reaches.
pub fn strong_components(count: usize, arcs: &[Dependency]) -> Vec<Vec<usize>> {
    let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(arcs.iter().map(|arc| (arc.user, arc.need)));
    let groups = petgraph::algo::kosaraju_scc(&graph).into_iter();
    groups.map(|group| group.into_iter().map(|node| node.index()).collect()).collect()
}
