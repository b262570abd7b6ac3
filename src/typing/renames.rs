//! Keeps pins, forces and rules with the things that they name, when those are renamed or deleted.

use input::{Error, Result, excerpt};
use release::TimingKind;
use rustc_hash::FxHashSet;

/// Each name that is gone, with the one that took its place, if any.
pub struct Renames(Vec<(String, Option<String>)>);

impl Renames {
    /// A name that only moved is no change. An empty one stands for nothing.
    pub fn between(old: &[&str], new: &[&str]) -> Self {
        let [was, is]: [FxHashSet<&str>; 2] = [old, new].map(|names| names.iter().copied().collect());
        let gone = old.iter().enumerate().filter(|(_, name)| !name.is_empty() && !is.contains(*name));
        let successor = |place: usize| new.get(place).filter(|name| !name.is_empty() && !was.contains(*name));
        Self(gone.map(|(place, &name)| (name.to_owned(), successor(place).map(|&name| name.to_owned()))).collect())
    }

    /// A row that is still there must keep a name of its own, or all that names it would be lost.
    pub fn check_names(old: &[&str], new: &[&str], stays: &dyn Fn(usize) -> bool) -> Result<()> {
        let renames = Self::between(old, new);
        let is_lost = |name: &str| renames.0.iter().any(|(old, new)| old == name && new.is_none());
        // A pasted block may also move a name up over another.
        let is_unclear = |name: &str| name.is_empty() || new.iter().filter(|other| **other == name).count() > 1;
        match (0..old.len().min(new.len())).find(|&place| is_lost(old[place]) && is_unclear(new[place]) && stays(place))
        {
            None => Ok(()),
            Some(place) if new[place].is_empty() => Err(Error::input(format!(
                "{} needs a name; type another, or remove its row with ×",
                excerpt(old[place])
            ))),
            Some(place) => Err(Error::input(format!("the name {} is taken", excerpt(new[place])))),
        }
    }

    pub fn with_successors(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().filter_map(|(old, new)| Some((&**old, new.as_deref()?)))
    }

    /// False where the thing was deleted.
    pub fn follow(&self, name: &mut String) -> bool {
        let Some((_, successor)) = self.0.iter().find(|(old, _)| old == name) else { return true };
        successor.as_ref().inspect(|new| name.clone_from(new)).is_some()
    }

    pub fn follow_all(&self, names: &mut Vec<String>) {
        names.retain_mut(|name| self.follow(name));
    }

    /// Of ids with commas or semicolons between them, or else spaces. Returns whether it changed.
    pub fn follow_list(&self, list: &mut String) -> bool {
        let is_one = self.0.iter().any(|(old, _)| old == list);
        let separators: &[char] = if is_one || list.contains([',', ';']) { &[',', ';'] } else { &[' '] };
        let mut ids: Vec<String> = list.split(separators).map(|id| id.trim().to_owned()).collect();
        let is_affected = ids.iter().any(|id| self.0.iter().any(|(old, _)| old == id));
        if is_affected {
            ids.retain_mut(|id| !id.is_empty() && self.follow(id));
            *list = ids.join(", ");
        }
        is_affected
    }

    pub fn follow_requirements(&self, options: &mut release::Options) {
        self.follow_all(&mut options.pin_in);
        self.follow_all(&mut options.pin_out);
        for when in TimingKind::ALL {
            let mut timings: Vec<(String, String)> = std::mem::take(options.timings_mut(when)).into_iter().collect();
            timings.retain_mut(|(id, _)| self.follow(id));
            options.timings_mut(when).extend(timings);
        }
        options.shelved_timings.retain_mut(|timing| self.follow(&mut timing.id));
        options.edits.retain_mut(|edit| edit.customer || self.follow(&mut edit.id));
        for needs in options.edits.iter_mut().filter_map(|edit| edit.needs.as_mut()) {
            self.follow_list(needs);
        }
    }
}

/// A parameter's name and values, as they are typed.
pub struct TypedParameter<'a> {
    pub name: &'a str,
    pub values: Vec<&'a str>,
}

pub struct ParameterRenames {
    pub names: Renames,
    /// By their parameter's new name.
    pub values: Vec<(String, Renames)>,
}

impl ParameterRenames {
    pub fn between(old: &[TypedParameter], new: &[TypedParameter]) -> Self {
        let [old_names, new_names]: [Vec<&str>; 2] = [old, new].map(|parameters| {
            parameters.iter().map(|parameter| if parameter.values.is_empty() { "" } else { parameter.name }).collect()
        });
        let names = Renames::between(&old_names, &new_names);
        let mut values = Vec::new();
        for before in old {
            let mut name = before.name.to_owned();
            if names.follow(&mut name)
                && let Some(after) = new.iter().find(|after| after.name == name)
            {
                values.push((name, Renames::between(&before.values, &after.values)));
            }
        }
        Self { names, values }
    }

    pub fn follow(&self, options: &mut pairwise::Options) {
        let follow_pick = |pick: &mut pairwise::Pick| {
            self.names.follow(&mut pick.parameter)
                && self.values.iter().all(|(name, values)| *name != pick.parameter || values.follow(&mut pick.value))
        };
        options.never.retain_mut(|picks| picks.iter_mut().all(follow_pick));
        options.groups.retain_mut(|group| {
            self.names.follow_all(&mut group.members);
            group.strength = group.strength.min(group.members.len());
            group.strength > 0
        });
    }
}
