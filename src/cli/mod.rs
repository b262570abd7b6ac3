//! The command line: arguments in, one question to the library, a result out. The npm package takes the same arguments.

mod answer;
mod arguments;
mod files;
mod invocation;
#[cfg(feature = "npm")]
pub mod memory;
mod pict;
mod questions;
mod reading;
#[cfg(not(target_arch = "wasm32"))]
pub mod terminal;
mod text;
