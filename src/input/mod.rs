//! From bytes to text, tables and exact numbers, with limits and errors that name their place.

pub mod cells;
mod decimal;
mod delimited;
mod duration;
mod error;
pub mod formulas;
mod grid;
pub mod limits;
mod number;
mod reading;
mod separator;
mod sorting;
mod source;
mod table;
mod text;
#[cfg(any(not(target_arch = "wasm32"), feature = "unpack"))]
mod unpack;
mod vocabulary;

pub use cells::{header_key, is_total, narrow, truth};
pub use decimal::{Decimal, Scale, Scaled};
pub use duration::{TimeUnit, seconds_in};
pub use error::{Error, Fault, Result, Warnings, excerpt, listed, listed_as, plural, with_commas};
pub use grid::Grid;
pub use number::NumberStyle;
pub use reading::{
    ChosenTable, ColumnReading, Doubt, Reading, TableInput, TableOptions, TopLine, UsedCells, Word, WordScale,
};
#[cfg(feature = "page")]
pub use sorting::order_by;
pub use sorting::{SortByNumber, float_key, sort_with};
pub use source::{Form, Source};
pub use table::{CellText, Mend, Row, Table};
pub use text::{NumberedLine, numbered_lines};
#[cfg(any(not(target_arch = "wasm32"), feature = "unpack"))]
pub use unpack::unpack;
pub use vocabulary::{Vocabulary, folded};

#[cfg(test)]
pub mod tests;
