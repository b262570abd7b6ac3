//! Parameter models: parameters with values, and rules about them.

mod clauses;
mod condition;
mod formats;
mod model;

pub use clauses::Clauses;
pub use condition::Condition;
pub use formats::pict::Syntax;
pub use formats::pict::draft;
pub use formats::{Format, ReadingOptions, format, is_parameter_table, matrix_alone, read, suite, text_format, typed};
pub use formats::{LAYOUT_QUESTION, Layout, NOTES_QUESTION, Notes};
pub use model::{Group, Inclusion, Parameter, ParameterModel, Rule, Value, WrittenTest};

#[cfg(test)]
mod tests;
