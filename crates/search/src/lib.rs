//! What the solvers of all three problems share.

pub mod bits;
mod control;
mod counters;
mod engine;
mod graph;
pub mod ilp;
mod literal;
mod method;
mod sat;
pub mod stack;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod walker;

pub use control::{Control, Shared};
pub use counters::Counters;
pub use engine::{Engine, Guide};
pub use graph::{Dependency, strong_components};
pub use literal::{Assignment, Lit, LitSet, Var, assignment, opposites};
pub use method::{ChosenMethod, Method, MethodInfo, MethodRequest, Parameter, Parameters, Solved, choose, infos};
pub use sat::Sat;
pub use walker::Walker;

pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The bound of Katona, and of Kleitman and Spencer: where every two of k choices must be seen in all four
/// combinations, that takes the least N with C(N − 1, ⌈N/2⌉) ≥ k.
pub fn rows_for_independent(count: usize) -> usize {
    let choose = |n: usize, k: usize| (0..k).fold(1, |ways, taken| ways * (n - taken) / (taken + 1));
    if count < 2 {
        return 0;
    }
    let mut size = 4;
    while choose(size - 1, size.div_ceil(2)) < count {
        size += 1;
    }
    size
}

/// A random index. Unlike `Rng::usize`, it gives the same stream in the browser as natively.
#[inline]
pub fn pick(rng: &mut fastrand::Rng, count: usize) -> usize {
    rng.u32(..count as u32) as usize
}

pub fn shuffle<T>(items: &mut [T], rng: &mut fastrand::Rng) {
    for place in 1..items.len() {
        items.swap(place, pick(rng, place + 1));
    }
}
