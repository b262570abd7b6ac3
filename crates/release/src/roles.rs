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
    /// Whose capacity the row's cost takes.
    Team,
    /// Where the row is planned now.
    Sprint,
    /// Each holds a release's number.
    Pinned,
    Earliest,
    Latest,
}

pub struct RoleName {
    pub role: ColumnRole,
    /// In options.
    pub name: &'static str,
    /// For a user.
    pub meaning: &'static str,
}

impl ColumnRole {
    /// In the order of the variants.
    pub const ALL: [RoleName; 30] = [
        RoleName { role: Self::Ignored, name: "ignored", meaning: "Not used" },
        RoleName { role: Self::Id, name: "id", meaning: "Id" },
        RoleName { role: Self::Alias, name: "alias", meaning: "Second id" },
        RoleName { role: Self::Title, name: "title", meaning: "Title" },
        RoleName { role: Self::Type, name: "type", meaning: "Type of work" },
        RoleName { role: Self::Parent, name: "parent", meaning: "Parent" },
        RoleName { role: Self::Cost, name: "cost", meaning: "Cost" },
        RoleName { role: Self::Resource, name: "resource", meaning: "A further resource" },
        RoleName { role: Self::Value, name: "value", meaning: "Value" },
        RoleName { role: Self::ValuePart, name: "value-part", meaning: "A part of the value" },
        RoleName { role: Self::ValueForCost, name: "value-for-cost", meaning: "Value divided by cost" },
        RoleName { role: Self::Reach, name: "reach", meaning: "Reach" },
        RoleName { role: Self::Impact, name: "impact", meaning: "Impact" },
        RoleName { role: Self::Confidence, name: "confidence", meaning: "Confidence" },
        RoleName { role: Self::Stakeholder, name: "stakeholder", meaning: "One stakeholder's value" },
        RoleName { role: Self::Priority, name: "priority", meaning: "Priority" },
        RoleName { role: Self::Status, name: "status", meaning: "Status" },
        RoleName { role: Self::Resolution, name: "resolution", meaning: "Resolution" },
        RoleName { role: Self::Finished, name: "finished", meaning: "Finished?" },
        RoleName { role: Self::Dropped, name: "dropped", meaning: "Dropped?" },
        RoleName { role: Self::Requires, name: "requires", meaning: "Ids that it requires" },
        RoleName { role: Self::Blocks, name: "blocks", meaning: "Ids that require it" },
        RoleName { role: Self::Relations, name: "relations", meaning: "Links in words" },
        RoleName { role: Self::Together, name: "together", meaning: "Ids built together with it" },
        RoleName { role: Self::Excludes, name: "excludes", meaning: "Ids that it excludes" },
        RoleName { role: Self::Team, name: "team", meaning: "Team" },
        RoleName { role: Self::Sprint, name: "sprint", meaning: "Present sprint or version" },
        RoleName { role: Self::Pinned, name: "pinned", meaning: "Pinned to release number" },
        RoleName { role: Self::Earliest, name: "earliest", meaning: "Earliest release number" },
        RoleName { role: Self::Latest, name: "latest", meaning: "Latest release number" },
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].name
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|known| known.name == name).map(|known| known.role)
    }
}
