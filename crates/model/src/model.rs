//! A feature model: a tree, groups and cross-tree constraints.

use input::{Error, Result, excerpt, limits, listed};
use serde::{Deserialize, Serialize};

use super::Formula;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Relation {
    /// Selected whenever its parent is. The root is mandatory too.
    Mandatory,
    /// The variables of a DIMACS file are optional and have no parent.
    Optional,
    Member,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feature {
    pub name: String,
    /// Always an earlier feature.
    pub parent: Option<usize>,
    pub relation: Relation,
    pub is_abstract: bool,
    pub depth: usize,
}

/// With its parent selected, from `low` to `high` members are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub parent: usize,
    pub members: Vec<usize>,
    pub low: usize,
    /// `None` for no limit.
    pub high: Option<usize>,
}

impl Group {
    /// Whether it takes exactly one member.
    pub fn is_alternative(&self) -> bool {
        self.low == 1 && self.high == Some(1)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub origin: Origin,
    pub formula: Formula,
}

/// Where the user can find a constraint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Line(usize),
    Forced { on: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alias {
    pub id: String,
    pub feature: usize,
}

/// How many members a group takes.
#[derive(Clone, Copy)]
pub struct Cardinality {
    pub low: usize,
    /// `None` for no limit.
    pub high: Option<usize>,
}

/// One statement of a model, as a user would count them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    NeedsParent(usize),
    Mandatory(usize),
    Group(usize),
    Constraint(usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    pub features: Vec<Feature>,
    pub groups: Vec<Group>,
    pub constraints: Vec<Constraint>,
    /// SXFM's ids, by which options and tables may also name features.
    pub ids: Vec<Alias>,
}

impl Model {
    #[expect(clippy::len_without_is_empty, reason = "every model has a root")]
    pub fn len(&self) -> usize {
        self.features.len()
    }

    pub fn name(&self, feature: usize) -> &str {
        &self.features[feature].name
    }

    pub fn add(&mut self, name: &str, parent: Option<usize>, relation: Relation) -> Result<usize> {
        let depth = parent.map_or(0, |parent| self.features[parent].depth + 1);
        limits::check(self.len() + 1, limits::FEATURES, "features")?;
        limits::check(depth, limits::TREE_DEPTH, "levels of features")?;
        self.features.push(Feature { name: name.to_owned(), parent, relation, is_abstract: false, depth });
        Ok(self.len() - 1)
    }

    pub fn add_group(&mut self, parent: usize, low: usize, high: Option<usize>) -> Result<usize> {
        if let Some(high) = high.filter(|&high| high < low) {
            return Err(Error::input(format!("a group cannot take at least {low} and at most {high}")));
        }
        limits::check(self.groups.len() + 1, limits::FEATURES, "groups")?;
        self.groups.push(Group { parent, members: Vec::new(), low, high });
        Ok(self.groups.len() - 1)
    }

    pub fn add_member(&mut self, name: &str, group: usize) -> Result<usize> {
        let feature = self.add(name, Some(self.groups[group].parent), Relation::Member)?;
        self.groups[group].members.push(feature);
        Ok(feature)
    }

    pub fn constrain(&mut self, line: usize, formula: Formula) -> Result<()> {
        limits::check(self.constraints.len() + 1, limits::CONSTRAINTS, "constraints")
            .map_err(|error| error.on_line(line))?;
        self.constraints.push(Constraint { origin: Origin::Line(line), formula });
        Ok(())
    }

    pub fn leaves(&self) -> Vec<usize> {
        let mut is_leaf = vec![true; self.len()];
        for parent in self.features.iter().filter_map(|feature| feature.parent) {
            is_leaf[parent] = false;
        }
        (0..self.len()).filter(|&feature| is_leaf[feature]).collect()
    }

    /// By name, by id, by name in another case, or by position as `#3` where names repeat.
    pub fn find(&self, name: &str) -> Result<usize> {
        let by_position = || name.strip_prefix('#')?.parse().ok().filter(|&feature| feature < self.len());
        (self.features.iter().position(|feature| feature.name == name))
            .or_else(|| self.ids.iter().find(|alias| alias.id == name).map(|alias| alias.feature))
            .or_else(|| self.features.iter().position(|feature| feature.name.eq_ignore_ascii_case(name)))
            .or_else(by_position)
            .ok_or_else(|| Error::input(format!("the model has no feature {}", excerpt(name))))
    }

    pub fn rules(&self) -> impl Iterator<Item = Rule> + '_ {
        let of_feature = |(index, feature): (usize, &Feature)| {
            let mandatory = (feature.relation == Relation::Mandatory).then_some(Rule::Mandatory(index));
            feature.parent.map(|_| Rule::NeedsParent(index)).into_iter().chain(mandatory)
        };
        (self.features.iter().enumerate().flat_map(of_feature))
            .chain((0..self.groups.len()).map(Rule::Group))
            .chain((0..self.constraints.len()).map(Rule::Constraint))
    }

    /// The first rule that a product breaks, judged on the model itself rather than on clauses.
    pub fn broken_rule(&self, selected: &impl Fn(usize) -> bool) -> Option<Rule> {
        let parent_selected = |feature: usize| self.features[feature].parent.is_none_or(selected);
        self.rules().find(|&rule| match rule {
            Rule::NeedsParent(feature) => selected(feature) && !parent_selected(feature),
            Rule::Mandatory(feature) => parent_selected(feature) && !selected(feature),
            Rule::Group(group) => {
                let Group { parent, members, low, high } = &self.groups[group];
                let count = members.iter().filter(|&&member| selected(member)).count();
                (selected(*parent) && count < *low) || high.is_some_and(|high| count > high)
            }
            Rule::Constraint(constraint) => !self.constraints[constraint].formula.holds(selected),
        })
    }

    pub fn describe(&self, rule: Rule) -> String {
        let parent = |feature: usize| self.features[feature].parent.map(|parent| self.name(parent));
        match rule {
            Rule::NeedsParent(feature) => {
                format!("{} needs its parent {}", self.name(feature), parent(feature).unwrap_or(""))
            }
            Rule::Mandatory(feature) => match parent(feature) {
                Some(parent) => format!("{} is mandatory under {parent}", self.name(feature)),
                None => format!("{} is the root", self.name(feature)),
            },
            Rule::Group(group) => {
                let Group { parent, members, low, high } = &self.groups[group];
                let count = match high {
                    Some(high) if high == low => format!("exactly {low}"),
                    Some(high) => format!("{low} to {high}"),
                    None => format!("at least {low}"),
                };
                format!(
                    "{} takes {count} of {}",
                    self.name(*parent),
                    listed(members.iter().map(|&member| self.name(member)))
                )
            }
            Rule::Constraint(constraint) => {
                let Constraint { origin, formula } = &self.constraints[constraint];
                let place = match origin {
                    Origin::Line(line) => format!("line {line}"),
                    Origin::Forced { on } => format!("forced {}", if *on { "on" } else { "off" }),
                };
                format!("{} ({place})", formula.text(&|feature| self.name(feature)))
            }
        }
    }
}
