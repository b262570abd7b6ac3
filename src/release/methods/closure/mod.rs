//! Closures: sets that hold all that their members need. The best for a price per unit of cost is a minimum cut.

pub mod flow;
pub mod graph;
pub mod hull;
mod pseudoflow;
