//! Whether two methods differ, for every pair of them.

use super::Results;
use super::results::SECONDS;
use super::stats::{CliffsTest, Summary, cliffs_test, holm, mann_whitney, sign_test};

/// The level at which the papers call a difference significant.
pub const LEVEL: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contrast {
    /// Places among the entrants.
    pub first: usize,
    pub second: usize,
    pub test: &'static str,
    pub p: f64,
    /// By Holm's method, for the number of pairs that were tested.
    pub corrected_p: f64,
    /// Over the runs on one file; over several files, the share on which the first is above, less that on which it is below.
    pub delta: f64,
    pub cliff: Option<CliffsTest>,
}

impl Results {
    /// Pairs that leave nothing to test are left out, such as two deterministic methods on one file.
    pub fn contrasts(&self, measure: usize) -> Vec<Contrast> {
        let samples = self.samples(measure);
        let mut contrasts = Vec::new();
        for first in 0..samples.len() {
            for second in first + 1..samples.len() {
                contrasts.extend(self.contrast(measure, &samples, first, second));
            }
        }
        let corrected = holm(&contrasts.iter().map(|contrast| contrast.p).collect::<Vec<_>>());
        for (contrast, corrected_p) in contrasts.iter_mut().zip(corrected) {
            contrast.corrected_p = corrected_p;
        }
        contrasts
    }

    /// A deterministic method's result is known, and no sample: another run would give it again.
    fn is_known(&self, measure: usize, entrant: usize, sample: &[f64]) -> bool {
        let own = &self.entrants[entrant];
        !own.is_random
            && !self.measures[measure].starts_with(SECONDS)
            && !own.trials.iter().any(|trial| trial.cut_short)
            && Summary::of(sample).is_some_and(|summary| summary.deviation == 0.0)
    }

    fn contrast(&self, measure: usize, samples: &[Vec<f64>], first: usize, second: usize) -> Option<Contrast> {
        let a = &samples[first][..];
        let b = &samples[second][..];
        let by_signs = |differences: Vec<f64>, cliff| {
            let above = differences.iter().filter(|&&difference| difference > 0.0).count();
            let below = differences.iter().filter(|&&difference| difference < 0.0).count();
            let delta = (above as f64 - below as f64) / differences.len() as f64;
            let p = sign_test(above, below);
            (differences.len() > 1).then_some(Contrast { first, second, test: "sign", p, corrected_p: p, delta, cliff })
        };
        if self.is_overall {
            return by_signs(a.iter().zip(b).map(|(a, b)| a - b).collect(), None);
        }
        match (self.is_known(measure, first, a), self.is_known(measure, second, b)) {
            (true, true) => None,
            (true, false) => by_signs(b.iter().map(|b| a[0] - b).collect(), cliffs_test(&a[..1], b)),
            (false, true) => by_signs(a.iter().map(|a| a - b[0]).collect(), cliffs_test(a, &b[..1])),
            _ if a.len() < 2 || b.len() < 2 => None,
            _ => {
                let cliff = cliffs_test(a, b);
                let p = mann_whitney(a, b);
                Some(Contrast { first, second, test: "Mann-Whitney", p, corrected_p: p, delta: cliff?.delta, cliff })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::compare::Results;
    use crate::compare::tests::results;

    fn tests(results: &Results) -> Vec<(usize, usize, &'static str)> {
        results.contrasts(0).iter().map(|contrast| (contrast.first, contrast.second, contrast.test)).collect()
    }

    #[test]
    fn the_test_follows_what_is_random() {
        let mut found = results(&[&[9.0], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0], &[8.0], &[2.0, 3.0]]);
        assert_eq!(
            tests(&found),
            [(0, 1, "sign"), (0, 3, "sign"), (1, 2, "sign"), (1, 3, "Mann-Whitney"), (2, 3, "sign")]
        );
        let first = found.contrasts(0)[0];
        assert!(
            first.delta == 1.0
                && (first.p - 2.0 / 128.0).abs() < 1e-12
                && (first.corrected_p - 10.0 / 128.0).abs() < 1e-12
        );
        // One time is one observation, whatever the method.
        found.measures[0] = "Seconds".to_owned();
        assert_eq!(tests(&found), [(1, 3, "Mann-Whitney")]);
    }

    #[test]
    fn files_are_compared_one_by_one() {
        let more = (1..8).map(|file| results(&[&[f64::from(100 * file)], &[f64::from(100 * file + 1)]])).collect();
        let contrast = Results { more, ..results(&[&[0.0], &[0.0]]) }.overall().contrasts(0)[0];
        assert!(contrast.delta == -0.875 && (contrast.p - 2.0 / 128.0).abs() < 1e-12);
    }
}
