//! Strongly connected components.

use petgraph::graph::DiGraph;

/// An arc from a node to one that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dependency {
    pub user: u32,
    pub need: u32,
}

impl Dependency {
    /// Orders arcs by user, then by need.
    pub fn rank(&self) -> i64 {
        i64::from(self.user) << 32 | i64::from(self.need)
    }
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
