//! The results over a set of files. Each file counts once, with its means, however many runs a method had on it.

use super::stats::Summary;
use super::{Entrant, Results, Trial};

pub const ALL_FILES: &str = "All files";

impl Results {
    /// A file counts for a measure only where every method has a figure on it, but for methods that have none anywhere.
    pub fn overall(&self) -> Self {
        let blank = |entrant: &Entrant| Entrant { name: entrant.name.clone(), ..Entrant::default() };
        let mut entrants: Vec<Entrant> = self.entrants.iter().map(blank).collect();
        let has_run = |entrant: &usize| self.files().any(|file| !file.entrants[*entrant].trials.is_empty());
        let running: Vec<usize> = (0..entrants.len()).filter(has_run).collect();
        let mut incomplete = 0;
        for file in self.files() {
            let means: Vec<Option<Vec<f64>>> =
                (0..self.measures.len()).map(|measure| file.means(measure, &running)).collect();
            incomplete += usize::from(means.iter().any(Option::is_none));
            for (place, &entrant) in running.iter().enumerate() {
                let values = means.iter().map(|means| Some(means.as_ref()?[place])).collect();
                let cut_short = file.entrants[entrant].trials.iter().any(|trial| trial.cut_short);
                entrants[entrant].trials.push(Trial { seed: 0, values, cut_short });
            }
        }
        let mut notes = Vec::new();
        if incomplete > 0 && !running.is_empty() {
            notes.push(format!(
                "The overall means leave out a file where some method lacks the figure: {incomplete} of them."
            ));
        }
        let measures = self.measures.clone();
        Self { file: ALL_FILES.to_owned(), measures, entrants, notes, is_overall: true, ..Self::default() }
    }

    fn means(&self, measure: usize, entrants: &[usize]) -> Option<Vec<f64>> {
        let samples = self.samples(measure);
        entrants.iter().map(|&entrant| Some(Summary::of(&samples[entrant])?.mean)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::tests::results;

    #[test]
    fn each_file_counts_once_and_only_where_all_methods_ran() {
        let more = vec![results(&[&[10.0], &[20.0, 40.0], &[]]), results(&[&[99.0], &[], &[]])];
        let overall = Results { more, ..results(&[&[1.0, 2.0, 6.0], &[5.0], &[]]) }.overall();
        assert_eq!(overall.samples(0), [vec![3.0, 10.0], vec![5.0, 30.0], vec![]]);
        assert!(overall.notes[0].ends_with("1 of them."));
    }
}
