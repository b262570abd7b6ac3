//! What the user asks of a release problem, and their changes to it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ColumnRole, TimingKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Formulation {
    /// Variables for requirements and customers; a customer counts when fully served.
    #[default]
    General,
    /// The same answers, with each customer's requests closed under prerequisites.
    BasicStakeholder,
    /// A customer's value is earned once for each of their requests that is built.
    BasicRequirement,
}

/// What a budget in percent is a share of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BudgetBase {
    /// The cost of all requirements, as in Veerapen et al.
    #[default]
    Requirements,
    /// The cost of serving all customers, as in Bagnall et al.
    Customers,
}

/// One end of a scale of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    Low,
    High,
}

/// What rows are worth where no column tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Worth {
    Equal,
    /// The last open row is worth 1, and each row above it one more.
    Order,
}

/// Changes the row with this id, or adds one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Edit {
    pub id: String,
    pub customer: bool,
    pub title: Option<String>,
    pub cost: Option<String>,
    pub value: Option<String>,
    /// Prerequisites, or a customer's requests.
    pub needs: Option<String>,
}

/// An entry of `pin_to`, `earliest` or `latest`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShelvedTiming {
    pub when: TimingKind,
    pub id: String,
    pub release: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub budget: String,
    pub budget_base: BudgetBase,
    pub front: bool,
    pub formulation: Formulation,
    /// The budgets of a roadmap's releases, with commas between them. Empty for one release or the front.
    pub releases: String,
    /// The releases' weights in the same form. Empty for the usual ones.
    pub weights: String,
    /// In place of an answer, what rankings would reach and what more capacity would buy.
    pub review: bool,
    /// Limits on teams and further resources, by name. In a roadmap, lists as in `releases`.
    pub limits: BTreeMap<String, String>,
    /// Roles that override the proposal, by header or number.
    pub columns: BTreeMap<String, ColumnRole>,
    pub priority_values: BTreeMap<String, String>,
    /// What a word stands for, by `word` or by `role:word`.
    pub words: BTreeMap<String, String>,
    /// Which end of numbered priorities is urgent. `None` to tell it from the file.
    pub urgent: Option<End>,
    /// In the place of the file's values.
    pub worth: Option<Worth>,
    /// The unit of the costs.
    pub unit: Option<String>,
    /// For the rows that have none.
    pub default_cost: Option<String>,
    pub default_value: Option<String>,
    pub edits: Vec<Edit>,
    pub pin_in: Vec<String>,
    pub pin_out: Vec<String>,
    /// Customers who must be served.
    pub serve: Vec<String>,
    /// Each by a requirement's id, with a release's number from 1.
    pub pin_to: BTreeMap<String, String>,
    pub earliest: BTreeMap<String, String>,
    pub latest: BTreeMap<String, String>,
    /// They have no effect until there are enough releases for them again.
    pub shelved_timings: Vec<ShelvedTiming>,
    /// The amounts of the releases that were taken away: each limit's by its name, and the budgets under none.
    pub shelved_amounts: BTreeMap<String, Vec<String>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            budget: "30%".to_owned(),
            budget_base: BudgetBase::Requirements,
            front: false,
            releases: String::new(),
            weights: String::new(),
            review: false,
            formulation: Formulation::General,
            limits: BTreeMap::new(),
            columns: BTreeMap::new(),
            priority_values: BTreeMap::new(),
            words: BTreeMap::new(),
            urgent: None,
            worth: None,
            unit: None,
            default_cost: None,
            default_value: None,
            edits: Vec::new(),
            pin_in: Vec::new(),
            pin_out: Vec::new(),
            serve: Vec::new(),
            pin_to: BTreeMap::new(),
            earliest: BTreeMap::new(),
            latest: BTreeMap::new(),
            shelved_timings: Vec::new(),
            shelved_amounts: BTreeMap::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Plan,
    Front,
    Roadmap,
}

impl Options {
    pub fn question(&self) -> Question {
        if !self.releases.is_empty() {
            Question::Roadmap
        } else if self.front {
            Question::Front
        } else {
            Question::Plan
        }
    }

    pub fn timings(&self, when: TimingKind) -> &BTreeMap<String, String> {
        match when {
            TimingKind::Exactly => &self.pin_to,
            TimingKind::Earliest => &self.earliest,
            TimingKind::Latest => &self.latest,
        }
    }

    pub fn timings_mut(&mut self, when: TimingKind) -> &mut BTreeMap<String, String> {
        match when {
            TimingKind::Exactly => &mut self.pin_to,
            TimingKind::Earliest => &mut self.earliest,
            TimingKind::Latest => &mut self.latest,
        }
    }

    pub fn without_pins(&self) -> Self {
        let mut options = Self { pin_in: Vec::new(), pin_out: Vec::new(), serve: Vec::new(), ..self.clone() };
        options.clear_timings();
        options
    }

    pub fn clear_timings(&mut self) {
        self.pin_to.clear();
        self.earliest.clear();
        self.latest.clear();
        self.shelved_timings.clear();
    }

    /// Gives the budgets and the limits an amount for each release: the one that it had before, or else the last.
    pub fn fit_amounts(&mut self, releases: usize) {
        let limits = self.limits.iter_mut().map(|(name, list)| (&**name, list));
        for (name, list) in [("", &mut self.releases)].into_iter().chain(limits) {
            let mut amounts: Vec<String> = list.split(',').map(|amount| amount.trim().to_owned()).collect();
            amounts.extend(self.shelved_amounts.remove(name).unwrap_or_default());
            if amounts.len() > releases {
                self.shelved_amounts.insert(name.to_owned(), amounts.split_off(releases));
            } else if name.is_empty() || amounts.len() > 1 {
                amounts.resize(releases, amounts[amounts.len() - 1].clone());
            }
            *list = amounts.join(", ");
        }
    }

    /// Shelves the timings that so many releases have no place for, and takes the others off the shelf.
    pub fn fit_timings(&mut self, releases: usize) {
        let mut all = std::mem::take(&mut self.shelved_timings);
        for when in TimingKind::ALL {
            all.retain(|shelved| shelved.when != when || !self.timings(when).contains_key(&shelved.id));
            let timings = std::mem::take(self.timings_mut(when));
            all.extend(timings.into_iter().map(|(id, release)| ShelvedTiming { when, id, release }));
        }
        all.retain(|timing| timing.when != TimingKind::Exactly || !self.pin_out.contains(&timing.id));
        for timing in all {
            if releases == 1 || timing.release.parse().is_ok_and(|release: usize| release > releases) {
                self.shelved_timings.push(timing);
            } else {
                self.timings_mut(timing.when).insert(timing.id, timing.release);
            }
        }
    }

    pub fn has_timings(&self) -> bool {
        !(self.pin_to.is_empty() && self.earliest.is_empty() && self.latest.is_empty())
    }
}

impl Options {
    pub fn has_pins(&self) -> bool {
        !(self.pin_in.is_empty() && self.pin_out.is_empty() && self.serve.is_empty()) || self.has_timings()
    }

    /// The same question with one item pinned in, in place of any pin that it had.
    pub fn forcing(&self, id: &str, customer: bool) -> Self {
        let mut options = self.clone();
        if !customer {
            options.pin_out.retain(|pinned| pinned != id);
        }
        let pins = if customer { &mut options.serve } else { &mut options.pin_in };
        pins.retain(|pinned| pinned != id);
        pins.push(id.to_owned());
        options
    }
}
