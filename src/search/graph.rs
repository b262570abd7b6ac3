//! Strongly connected components.

use petgraph::graph::DiGraph;

/// Groups that reach each other along `arcs`. A group comes after all that it reaches.
pub fn strong_components(count: usize, arcs: impl Iterator<Item = (u32, u32)>) -> Vec<Vec<usize>> {
    let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(arcs);
    let groups = petgraph::algo::kosaraju_scc(&graph).into_iter();
    groups.map(|group| group.into_iter().map(|node| node.index()).collect()).collect()
}
