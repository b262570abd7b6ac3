//! Several releases: what each may spend, and when rows may be built.

use serde::{Deserialize, Serialize};

/// One release of a roadmap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Release {
    pub budget: i64,
    /// How many times its value counts. No release weighs more than the one before it.
    pub weight: i64,
    /// One for each resource.
    pub limits: Vec<Option<i64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TimingKind {
    Exactly,
    /// If it is built at all.
    Earliest,
    /// It must be built by then.
    Latest,
}

/// A rule on when a requirement is built. Releases count from 0 here, and may lie past the last.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub item: usize,
    pub when: TimingKind,
    pub release: usize,
}

/// A release of the plan that the file has now.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sprint {
    pub name: String,
    pub requirements: Vec<usize>,
}

/// One limit of a release: the budget, or a resource's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Capacity {
    pub resource: Option<usize>,
}

impl Capacity {
    pub const BUDGET: Self = Self { resource: None };
}

impl TimingKind {
    pub const ALL: [Self; 3] = [Self::Exactly, Self::Earliest, Self::Latest];
}

impl Timing {
    pub fn earliest(self) -> usize {
        if self.when == TimingKind::Latest { 0 } else { self.release }
    }

    pub fn latest(self) -> usize {
        if self.when == TimingKind::Earliest { usize::MAX } else { self.release }
    }
}

impl Release {
    pub fn limit(&self, capacity: Capacity) -> Option<i64> {
        capacity.resource.map_or(Some(self.budget), |resource| self.limits[resource])
    }

    /// The budget, then each resource that has a limit.
    pub fn capacities(&self) -> Vec<Capacity> {
        let limited = (0..self.limits.len()).filter(|&resource| self.limits[resource].is_some());
        [None].into_iter().chain(limited.map(Some)).map(|resource| Capacity { resource }).collect()
    }
}
