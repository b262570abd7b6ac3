//! The statistics of a comparison.

use crate::input::{SortByNumber, float_key};

/// Quartiles interpolate linearly, as NumPy and R do by default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub mean: f64,
    /// The sample's standard deviation; 0 for one value.
    pub deviation: f64,
    /// The least value, the three quartiles and the greatest.
    pub quartiles: [f64; 5],
}

impl Summary {
    /// `None` for no values.
    pub fn of(values: &[f64]) -> Option<Self> {
        let mut sorted = values.to_vec();
        sorted.sort_by_number(|&value| float_key(value));
        let count = sorted.len() as f64;
        let least = *sorted.first()?;
        let mean = least + sorted.iter().map(|value| value - least).sum::<f64>() / count;
        let squares: f64 = sorted.iter().map(|value| (value - mean).powi(2)).sum();
        let quantile = |share: f64| {
            let place = share * (count - 1.0);
            let below = sorted[place.floor() as usize];
            let above = sorted[place.ceil() as usize];
            below + (above - below) * place.fract()
        };
        Some(Self {
            mean,
            deviation: (squares / (count - 1.0).max(1.0)).sqrt(),
            quartiles: [0.0, 0.25, 0.5, 0.75, 1.0].map(quantile),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Significance {
    pub statistic: f64,
    pub p: f64,
}

/// The statistic is H, corrected for ties. `None` for fewer than two groups, or no spread at all.
pub fn kruskal_wallis(groups: &[Vec<f64>]) -> Option<Significance> {
    let groups: Vec<&Vec<f64>> = groups.iter().filter(|group| !group.is_empty()).collect();
    let mut all: Vec<f64> = groups.iter().copied().flatten().copied().collect();
    all.sort_by_number(|&value| float_key(value));
    if groups.len() < 2 || all.first() == all.last() {
        return None;
    }
    let count = all.len() as f64;
    let rank = |&value: &f64| {
        (all.partition_point(|&other| other < value) + all.partition_point(|&other| other <= value) + 1) as f64 / 2.0
    };
    let spread: f64 = groups.iter().map(|group| group.iter().map(rank).sum::<f64>().powi(2) / group.len() as f64).sum();
    let ties: f64 = all.chunk_by(|a, b| a == b).map(|tied| (tied.len() as f64).powi(3) - tied.len() as f64).sum();
    let statistic = ((12.0 * spread / (count * (count + 1.0)) - 3.0 * (count + 1.0))
        / (1.0 - ties / (count.powi(3) - count)))
        .max(0.0);
    Some(Significance { statistic, p: chi_squared_tail(statistic, groups.len() - 1) })
}

/// In closed form: each two further degrees of freedom add one term.
fn chi_squared_tail(statistic: f64, freedom: usize) -> f64 {
    let half = statistic / 2.0;
    let first = if freedom % 2 == 1 { libm::erfc(half.sqrt()) } else { (-half).exp() };
    let term =
        |degrees: usize| (degrees as f64 / 2.0 * half.ln() - half - libm::lgamma(degrees as f64 / 2.0 + 1.0)).exp();
    (first + (2 - freedom % 2..freedom).step_by(2).map(term).sum::<f64>()).min(1.0)
}

/// How much more often a value of `a` is above one of `b` than below it, from −1 to 1.
pub fn cliffs_delta(a: &[f64], b: &[f64]) -> Option<f64> {
    let signs = a.iter().flat_map(|a| b.iter().map(move |b| i64::from(a > b) - i64::from(a < b)));
    (!a.is_empty() && !b.is_empty()).then(|| signs.sum::<i64>() as f64 / (a.len() * b.len()) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn groups() -> Vec<Vec<f64>> {
        vec![
            vec![1.0, 3.0, 3.0, 8.0, 9.0],
            vec![2.0, 3.0, 10.0, 12.0],
            vec![11.0, 12.0, 15.0, 15.0],
            vec![4.0],
            vec![0.5, 6.0],
        ]
    }

    /// The expected values are those of SciPy's `stats.kruskal` on the first two, three, four and five groups.
    #[test]
    fn kruskal_wallis_matches_scipy() {
        for (count, expected) in (2..).zip([
            (0.558620689655, 0.454816522069),
            (7.034078212291, 0.029687205829),
            (7.372939866370, 0.060914637254),
            (8.360163204748, 0.079241051068),
        ] as [(f64, f64); 4])
        {
            let Significance { statistic, p } = kruskal_wallis(&groups()[..count]).unwrap();
            assert!((statistic - expected.0).abs() < 1e-9 && (p - expected.1).abs() < 1e-9, "{count}: {statistic} {p}");
        }
        assert_eq!(kruskal_wallis(&[vec![1.0], vec![1.0, 1.0]]), None);
    }

    #[test]
    fn summary_and_delta_match_worked_examples() {
        let summary = Summary::of(&groups()[1]).unwrap();
        assert_eq!((summary.mean, summary.quartiles), (6.75, [2.0, 2.75, 6.5, 10.5, 12.0]));
        assert!((summary.deviation - (74.75f64 / 3.0).sqrt()).abs() < 1e-12);
        // Of the 20 pairs, the first group is above in 6 and below in 12.
        assert_eq!(cliffs_delta(&groups()[0], &groups()[1]), Some(-0.3));
    }
}
