//! From bytes to text, tables and exact numbers, with limits and errors that name their place.

mod decimal;
mod error;
pub mod formulas;
pub mod limits;
mod number;
mod sorting;
mod source;
mod table;
mod text;
mod workbook;

pub use decimal::{Decimal, Scale};
pub use error::{Error, Fault, Result, Warnings, excerpt, listed, listed_as, plural};
pub use number::NumberStyle;
pub use sorting::{SortByNumber, float_key};
pub use source::Source;
pub use table::{Row, Table, header_key, is_total, narrow, truth};

#[cfg(test)]
mod tests;
