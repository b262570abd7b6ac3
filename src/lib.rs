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

// The page, the worker and the command line each use a part of the shared code.
#![cfg_attr(any(feature = "page", feature = "worker"), allow(dead_code, unused_imports))]

#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod compare;
mod features;
mod identify;
mod input;
mod job;
mod pairwise;
mod release;
mod search;
mod share;

/// The entry points of this package's own programs. They are not an interface for others.
#[doc(hidden)]
pub mod entry {
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::cli::main as command_line;
}
