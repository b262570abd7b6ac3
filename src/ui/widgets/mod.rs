//! The components that every view is built of.

mod fields;
mod flow;
mod labels;
mod menu;
mod pace;
mod props;
mod table;
mod text;
mod workspace;

pub use fields::{
    Button, Checkbox, Choice, FormField, Labelled, Named, SearchField, TextField, WhileCurrent, matches, named, names,
    place_of,
};
pub use flow::{When, keyed, live, nothing};
pub use labels::{shortened, shortened_apart, text_width};
pub use menu::{Menu, Panel};
pub use pace::paced;
pub use props::{Getter, Handler};
pub use table::{Cell, Groups, Menus, Rows, SPARE_ROWS, SheetTable, Table, Turned};
pub use text::{Bullets, Card, Detail, Dismiss, Fold, Help, Notice, OnPaper, Sentence, capitalised};
pub use workspace::{Details, Stage, Tab, Workspace};
