//! Whether the due work can be shared out among the releases: a bin packing, in which prerequisites only narrow the windows.
//!
//! Rows of one size and window are counted and not told apart. Story points have few sizes, so this decides at once what
//! the tree would try in every order.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::model::{Backlog, Rule, Window};
use crate::Release;

/// They bound the time and the memory, and the depth of the search.
const MOST_STEPS: usize = 5_000_000;
const DEEPEST: usize = 2000;

pub enum Packing {
    /// With one release for each due node. Prerequisites and exclusions may still speak against it.
    Found(Vec<Window>),
    Impossible,
    Unknown,
}

/// Due nodes that can take one another's place.
struct Class {
    /// On each capacity.
    loads: Vec<i64>,
    window: Window,
    nodes: Vec<usize>,
}

struct Packer {
    classes: Vec<Class>,
    /// For each class, how many have no release yet.
    left: Vec<usize>,
    /// For each release, what is left of each capacity.
    room: Vec<Vec<i64>>,
    /// The releases that were begun in vain, each with what was left by then.
    failures: FxHashSet<(usize, Vec<usize>)>,
    windows: Vec<Window>,
    steps: usize,
}

pub fn pack(backlog: &Backlog, releases: &[Release], rules: &[Rule]) -> Packing {
    let capacities = releases[0].capacities();
    let windows = backlog.implied_windows(releases.len(), rules);
    let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (node, &window) in windows.iter().enumerate().filter(|(_, window)| window.latest < releases.len()) {
        let loads: Vec<i64> =
            capacities.iter().map(|&capacity| backlog.problem.load(&backlog.members[node], capacity)).collect();
        alike.entry((window.latest, Reverse(loads), window)).or_default().push(node);
    }
    let classes: Vec<Class> =
        alike.into_iter().map(|((_, Reverse(loads), window), nodes)| Class { loads, window, nodes }).collect();
    if classes.len() * releases.len() > DEEPEST {
        return Packing::Unknown;
    }
    let room = |release: &Release| capacities.iter().filter_map(|&capacity| release.limit(capacity)).collect();
    let mut packer = Packer {
        left: classes.iter().map(|class| class.nodes.len()).collect(),
        classes,
        room: releases.iter().map(room).collect(),
        failures: FxHashSet::default(),
        windows,
        steps: 0,
    };
    if packer.begin(0) {
        Packing::Found(packer.windows)
    } else if packer.steps > MOST_STEPS {
        Packing::Unknown
    } else {
        Packing::Impossible
    }
}

impl Packer {
    /// Whether what is left fits into this release and the later ones.
    fn begin(&mut self, release: usize) -> bool {
        if release == self.room.len() {
            return true;
        }
        self.steps += self.room[release].len() * (self.classes.len() + self.room.len());
        let has_room = (0..self.room[release].len()).all(|capacity| {
            let loads = self.classes.iter().zip(&self.left).map(|(class, &left)| class.loads[capacity] * left as i64);
            loads.sum::<i64>() <= self.room[release..].iter().map(|room| room[capacity]).fold(0, i64::saturating_add)
        });
        has_room && self.failures.insert((release, self.left.clone())) && self.fill(release, 0)
    }

    /// Tries each number of rows that the release can take from a class, the greatest first.
    fn fill(&mut self, release: usize, class: usize) -> bool {
        self.steps += self.room[release].len();
        if self.steps > MOST_STEPS {
            return false;
        } else if class == self.classes.len() {
            // A row that still fits loses nothing by coming now.
            self.steps += self.classes.len();
            return (0..class).all(|class| self.most(release, class) == 0) && self.begin(release + 1);
        }
        let least = if self.classes[class].window.latest == release { self.left[class] } else { 0 };
        for count in (least..=self.most(release, class)).rev() {
            self.spend(release, class, count as i64);
            let fits = self.fill(release, class + 1);
            self.spend(release, class, -(count as i64));
            if fits {
                // Lower nodes come sooner, as prerequisites do.
                for &node in self.classes[class].nodes.iter().rev().take(self.left[class]).rev().take(count) {
                    self.windows[node] = Window { earliest: release, latest: release };
                }
                return true;
            }
        }
        false
    }

    fn most(&self, release: usize, class: usize) -> usize {
        let Class { loads, window, .. } = &self.classes[class];
        let available = if window.earliest <= release { self.left[class] as i64 } else { 0 };
        let fitting = self.room[release].iter().zip(loads).filter_map(|(room, &load)| room.checked_div(load));
        fitting.fold(available, i64::min) as usize
    }

    fn spend(&mut self, release: usize, class: usize, count: i64) {
        self.left[class] = (self.left[class] as i64 - count) as usize;
        for (room, load) in self.room[release].iter_mut().zip(&self.classes[class].loads) {
            *room -= count * load;
        }
    }
}
