//! What a column of a backlog can hold.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ColumnRole {
    Ignored,
    Id,
    /// A second id that links may use, such as Jira's numeric one.
    Alias,
    Title,
    /// Epic, story, sub-task and so on.
    Type,
    Parent,
    Cost,
    Resource,
    Value,
    /// Added to the value, as WSJF's time criticality is.
    ValuePart,
    /// A score that is already divided by the cost.
    ValueForCost,
    Reach,
    Impact,
    Confidence,
    Stakeholder,
    Priority,
    Status,
    Resolution,
    /// A tick, a date or 100% where the row is finished.
    Finished,
    /// A tick or a date where the row is dropped.
    Dropped,
    Requires,
    Blocks,
    /// Links that say their own kind, such as "Blocked by #2".
    Relations,
    Together,
    Excludes,
}

impl ColumnRole {
    /// In the order of the variants: each role's name in options, and what it means to a user.
    pub const ALL: [(Self, &str, &str); 25] = [
        (Self::Ignored, "ignored", "Not used"),
        (Self::Id, "id", "Id"),
        (Self::Alias, "alias", "Second id"),
        (Self::Title, "title", "Title"),
        (Self::Type, "type", "Type of work"),
        (Self::Parent, "parent", "Parent"),
        (Self::Cost, "cost", "Cost"),
        (Self::Resource, "resource", "A further resource"),
        (Self::Value, "value", "Value"),
        (Self::ValuePart, "value-part", "A part of the value"),
        (Self::ValueForCost, "value-for-cost", "Value divided by cost"),
        (Self::Reach, "reach", "Reach"),
        (Self::Impact, "impact", "Impact"),
        (Self::Confidence, "confidence", "Confidence"),
        (Self::Stakeholder, "stakeholder", "One stakeholder's value"),
        (Self::Priority, "priority", "Priority"),
        (Self::Status, "status", "Status"),
        (Self::Resolution, "resolution", "Resolution"),
        (Self::Finished, "finished", "Finished?"),
        (Self::Dropped, "dropped", "Dropped?"),
        (Self::Requires, "requires", "Ids that it requires"),
        (Self::Blocks, "blocks", "Ids that require it"),
        (Self::Relations, "relations", "Links in words"),
        (Self::Together, "together", "Ids built together with it"),
        (Self::Excludes, "excludes", "Ids that it excludes"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|role| role.1 == name).map(|role| role.0)
    }
}
