//! A release problem as the user stated it, in scaled integers.

use serde::{Deserialize, Serialize};

use super::ColumnRole;
use crate::input::{Error, NumberStyle, Result, Scale};

/// A requirement or a customer. Either can be had only with all that it `needs`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub id: String,
    pub title: String,
    pub cost: i64,
    pub value: i64,
    /// Always requirements. Two requirements that go together need each other.
    pub needs: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resource {
    pub name: String,
    pub scale: Scale,
    /// One for each requirement.
    pub uses: Vec<i64>,
    pub limit: Option<i64>,
}

/// A row that takes no part in planning.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SetAside {
    pub id: String,
    pub title: String,
    /// Otherwise it lacks an estimate.
    pub done: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// The requirements, then the customers.
    pub items: Vec<Item>,
    pub requirement_count: usize,
    pub excludes: Vec<(usize, usize)>,
    pub resources: Vec<Resource>,
    pub pinned_in: Vec<usize>,
    pub pinned_out: Vec<usize>,
    pub cost_scale: Scale,
    pub value_scale: Scale,
    pub set_aside: Vec<SetAside>,
    /// Each header of the backlog with the role that it was given.
    pub columns: Vec<(String, ColumnRole)>,
    /// The value given to each priority, where priorities stand in for values.
    pub priorities: Vec<(String, String)>,
}

impl Problem {
    pub fn requirements(&self) -> &[Item] {
        &self.items[..self.requirement_count]
    }

    pub fn customers(&self) -> std::ops::Range<usize> {
        self.requirement_count..self.items.len()
    }

    pub fn is_customer(&self, item: usize) -> bool {
        item >= self.requirement_count
    }

    pub fn total_cost(&self) -> i64 {
        self.items.iter().map(|item| item.cost).sum()
    }

    /// The cost of all that has a value or that such things need: the papers' reference point for hypervolume.
    pub fn useful_cost(&self) -> i64 {
        let valued = (0..self.items.len()).filter(|&item| self.items[item].value > 0);
        let (mut stack, mut seen, mut cost): (Vec<usize>, _, _) =
            (valued.chain(self.pinned_in.iter().copied()).collect(), vec![false; self.items.len()], 0);
        while let Some(item) = stack.pop() {
            if !std::mem::replace(&mut seen[item], true) {
                cost += self.items[item].cost;
                stack.extend(&self.items[item].needs);
            }
        }
        cost
    }

    /// Reads `400` or `30%` as scaled cost units.
    pub fn budget(&self, text: &str) -> Result<i64> {
        amount(text, self.total_cost(), self.cost_scale, "budget")
    }

    /// An id that cannot be mistaken, in files where both kinds of item count from 1.
    pub fn name(&self, item: usize) -> String {
        let id = &self.items[item].id;
        match (self.is_customer(item), id.bytes().all(|byte| byte.is_ascii_digit())) {
            (true, _) => format!("customer {id}"),
            (false, true) => format!("requirement {id}"),
            (false, false) => id.clone(),
        }
    }

    /// For each item, the items that need it.
    pub fn dependants(&self) -> Vec<Vec<usize>> {
        let mut dependants = vec![Vec::new(); self.items.len()];
        for (index, item) in self.items.iter().enumerate() {
            item.needs.iter().for_each(|&need| dependants[need].push(index));
        }
        dependants
    }

    /// Marks the built requirements and the customers whom they serve.
    pub fn chosen(&self, built: &[usize]) -> Vec<bool> {
        let mut chosen = vec![false; self.items.len()];
        built.iter().for_each(|&requirement| chosen[requirement] = true);
        for customer in self.customers() {
            chosen[customer] = self.items[customer].needs.iter().all(|&need| chosen[need]);
        }
        chosen
    }
}

/// Reads an amount, or a percentage of `total`.
pub fn amount(text: &str, total: i64, scale: Scale, what: &str) -> Result<i64> {
    let share = text.trim().strip_suffix('%');
    let number = NumberStyle::TYPED.read(share.unwrap_or(text));
    let number =
        number.map_err(|error| Error::input(format!("the {what} {}; write it like 400 or 30%", error.cause)))?;
    Ok(if share.is_some() { number.percent_of(total) } else { scale.floor(number) })
}
