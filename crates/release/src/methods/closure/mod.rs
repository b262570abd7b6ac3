//! Closures: sets that hold all that their members need. The best for a price per unit of cost is a minimum cut.
//!
//! Two codes move flow, because they have different jobs. `pseudoflow` finds the cut of a whole graph, and is the
//! quickest at that, but it cannot be stopped half way or undone. `probe` asks of each single node whether a little
//! more flow would fit: thousands of searches, each of a few nodes, and most of them undone.

pub mod flow;
pub mod graph;
pub mod hull;
pub mod probe;
mod pseudoflow;
mod totals;

pub use totals::Totals;
