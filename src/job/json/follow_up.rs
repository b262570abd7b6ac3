//! The answers to follow-up questions about a plan in the result JSON.

use serde::Serialize;

use super::Amount;
pub use super::release::Plan;

/// A question that was not asked has no field, and one without an answer has `null`.
#[derive(Default, Serialize)]
pub struct FollowUps<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rankings: Option<Rankings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bottleneck: Option<Vec<Widening<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub why: Option<Why>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pin_cost: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<Option<NextBudget>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub versus: Option<Option<Plan<'a>>>,
}

/// What each ranking reaches, where it can keep to the pins.
#[derive(Serialize)]
pub struct Rankings {
    pub priority: Option<Amount>,
    pub value_for_cost: Option<Amount>,
}

#[derive(Serialize)]
pub struct Widening<'a> {
    /// `None` for the budget.
    pub limit: Option<&'a str>,
    pub more: Amount,
    pub gain: Amount,
    pub proven: bool,
}

#[derive(Serialize)]
pub struct Why {
    pub id: String,
    pub in_plan: bool,
    pub reasons: Vec<String>,
}

#[derive(Serialize)]
pub struct NextBudget {
    pub budget: Amount,
    pub value: Amount,
}
