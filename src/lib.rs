//! Shortlist answers three "which few should we pick?" questions with proof: which requirements go into the next
//! release, which products of a product line to test, and which tests tell all items apart.
//!
//! This crate has no library interface. Programs use the `shortlist` command and its JSON:
//!
//! ```sh
//! shortlist release backlog.csv --budget 30% --json
//! ```
//!
//! `docs/architecture.md` in the repository says how the modules fit together.

// The page, the worker and the command line each use a part of the shared code. The lint run with both browser
// programs switched on is the one that finds unused code.
#![cfg_attr(not(all(feature = "page", feature = "worker")), allow(dead_code, unused_imports))]

#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod compare;
mod features;
#[cfg(test)]
mod fuzz;
mod identify;
mod input;
mod job;
mod pairwise;
mod release;
mod search;
mod share;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod ui;
#[cfg(all(target_arch = "wasm32", feature = "worker"))]
mod worker;

/// The entry points of this package's own programs. They are not an interface for others.
#[doc(hidden)]
pub mod entry {
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::cli::main as command_line;
    #[cfg(all(target_arch = "wasm32", feature = "unpack"))]
    pub use crate::input::unpack;
    #[cfg(all(target_arch = "wasm32", feature = "page"))]
    pub use crate::ui::main as page;
    #[cfg(all(target_arch = "wasm32", feature = "worker"))]
    pub use crate::worker::{Allocator, main as worker};
}
