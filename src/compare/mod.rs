//! The results of repeated runs of several methods on one problem or several, measured as the papers measure them.

mod attainment;
mod contrast;
mod overall;
mod results;
mod stats;

pub use attainment::attained;
pub use contrast::{Contrast, LEVEL};
pub use overall::ALL_FILES;
pub use results::{Curve, Entrant, Results, SECONDS, Spot, Trial};
pub use stats::{Summary, kruskal_wallis};

#[cfg(test)]
mod tests {
    use super::*;

    /// With one measure. A method with several runs is random.
    pub fn results(samples: &[&[f64]]) -> Results {
        let entrant = |sample: &&[f64]| Entrant {
            is_random: sample.len() > 1,
            trials: sample.iter().map(|&value| Trial { values: vec![Some(value)], ..Trial::default() }).collect(),
            ..Entrant::default()
        };
        Results {
            measures: vec!["Value".to_owned()],
            entrants: samples.iter().map(entrant).collect(),
            ..Results::default()
        }
    }
}
