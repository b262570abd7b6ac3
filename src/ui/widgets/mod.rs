//! The components that every view is built of.

mod fields;
mod flow;
mod labels;
mod props;
mod rows;
mod table;
mod text;
mod workspace;

pub use fields::{
    Button, Checkbox, Choice, FormField, Labelled, Named, SearchField, TextField, matches, named, names, place_of,
};
pub use flow::{When, keyed, live, nothing};
pub use labels::{shortened, text_width};
pub use props::{Getter, Handler};
pub use rows::{Cell, Rows};
pub use table::{SheetTable, Table};
pub use text::{Bullets, Card, Fold, Sentence};
pub use workspace::{Tab, Workspace};
