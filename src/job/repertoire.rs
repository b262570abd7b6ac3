//! The methods that a program has. The browser's first download has the default ones only.

use crate::search::Method;
use crate::{identify, pairwise, release};

pub struct Repertoire {
    pub for_budget: &'static [Method<release::Solver>],
    pub for_front: &'static [Method<release::Solver>],
    pub for_suite: &'static [Method<pairwise::Solver>],
    pub for_panel: &'static [Method<identify::Solver>],
}

impl Repertoire {
    pub const DEFAULTS: Self = Self {
        for_budget: &[release::DEFAULT_METHOD],
        for_front: &[release::DEFAULT_METHOD],
        for_suite: &[pairwise::DEFAULT_METHOD],
        for_panel: &[identify::DEFAULT_METHOD],
    };

    pub const WHOLE: Self = Self {
        for_budget: &release::FOR_BUDGET,
        for_front: &release::FOR_FRONT,
        for_suite: &pairwise::METHODS,
        for_panel: &identify::METHODS,
    };
}
