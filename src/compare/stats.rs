//! The statistics of a comparison.

use ordered_float::OrderedFloat;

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
        sorted.sort_by(f64::total_cmp);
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
    all.sort_by(f64::total_cmp);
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

/// Two-sided, by the normal approximation with corrections for ties and continuity. For two groups, H is its square.
pub fn mann_whitney(a: &[f64], b: &[f64]) -> f64 {
    let excess = cliffs_delta(a, b).unwrap_or(0.0).abs() * (a.len() * b.len()) as f64 / 2.0;
    match kruskal_wallis(&[a.to_vec(), b.to_vec()]) {
        Some(test) if excess > 0.5 => normal_tails(test.statistic.sqrt() * (excess - 0.5) / excess),
        _ => 1.0,
    }
}

fn normal_tails(deviations: f64) -> f64 {
    libm::erfc(deviations / std::f64::consts::SQRT_2)
}

/// Exact and two-sided. Ties do not count.
pub fn sign_test(above: usize, below: usize) -> f64 {
    let count = (above + below) as f64;
    let factorial = |number: f64| libm::lgamma(number + 1.0);
    let chance = |rarer: usize| {
        (factorial(count) - factorial(rarer as f64) - factorial(count - rarer as f64) - count * std::f64::consts::LN_2)
            .exp()
    };
    (2.0 * (0..=above.min(below)).map(chance).sum::<f64>()).min(1.0)
}

/// Each p corrected for their number, by Holm's method.
pub fn holm(chances: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..chances.len()).collect();
    order.sort_by_cached_key(|&place| OrderedFloat(chances[place]));
    let mut corrected = vec![0.0; chances.len()];
    let mut reached = 0.0f64;
    for (rank, place) in order.into_iter().enumerate() {
        reached = reached.max(chances[place] * (chances.len() - rank) as f64);
        corrected[place] = reached.min(1.0);
    }
    corrected
}

/// Delta with its 95% interval. The groups differ where that leaves out 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CliffsTest {
    pub delta: f64,
    pub low: f64,
    pub high: f64,
}

/// As Wilcox gives it. A group of one value counts as exactly known.
pub fn cliffs_test(a: &[f64], b: &[f64]) -> Option<CliffsTest> {
    const Z: f64 = 1.959_963_984_540_054;
    let delta = cliffs_delta(a, b)?;
    let pairs = Some((a.len() * b.len()) as f64).filter(|&pairs| pairs > 1.0)?;
    if delta.abs() == 1.0 {
        // Without overlap there is no variance to estimate, so Cliff takes the largest that a delta can have.
        let sizes = [a.len(), b.len()].into_iter().filter(|&size| size > 1);
        let size = sizes.min()? as f64;
        let nearer = delta * (size - Z * Z) / (size + Z * Z);
        return Some(CliffsTest { delta, low: nearer.min(delta), high: nearer.max(delta) });
    }
    let spread = |own: &[f64], other: &[f64]| {
        let against_other: Vec<f64> = own.iter().filter_map(|&value| cliffs_delta(&[value], other)).collect();
        (other.len() - 1) as f64 * Summary::of(&against_other).map_or(0.0, |summary| summary.deviation.powi(2))
    };
    let unequal = a.iter().map(|a| b.iter().filter(|&b| a != b).count()).sum::<usize>() as f64;
    let of_signs = (unequal - pairs * delta * delta) / (pairs - 1.0);
    let margin = Z * Z * (spread(a, b) + spread(b, a) + of_signs) / pairs;
    let room = 1.0 - delta * delta;
    let end = |side: f64| (delta * room + side * (margin * (room * room + margin)).sqrt()) / (room + margin);
    Some(CliffsTest { delta, low: end(-1.0), high: end(1.0) })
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

    /// The expected values are those of SciPy's `mannwhitneyu(method="asymptotic")` and `binomtest`, and of
    /// statsmodels' `multipletests(method="holm")`.
    #[test]
    fn tests_of_two_groups_match_scipy() {
        let groups = groups();
        for (a, b, expected) in
            [(0, 1, 0.533388947520), (0, 2, 0.018942894094), (2, 1, 0.079594089279), (3, 4, 1.000000000000)]
        {
            assert!((mann_whitney(&groups[a], &groups[b]) - expected).abs() < 1e-9, "{a} {b}");
        }
        assert_eq!(mann_whitney(&[2.0, 2.0], &[2.0, 2.0]), 1.0);
        for (above, below, expected) in [
            (9, 2, 6.54296875000e-02),
            (0, 30, 1.86264514923e-09),
            (5, 5, 1.00000000000e+00),
            (600, 700, 6.01579386104e-03),
        ] as [(usize, usize, f64); 4]
        {
            assert!((sign_test(above, below) / expected - 1.0).abs() < 1e-9, "{above} {below}");
        }
        for (found, expected) in holm(&[0.04, 0.001, 0.03, 0.6, 0.7]).into_iter().zip([0.12, 0.005, 0.12, 1.0, 1.0]) {
            assert!((found - expected).abs() < 1e-12);
        }
    }

    /// The first is the worked example of Wilcox's method in the R package reproducer.
    #[test]
    fn cliffs_test_matches_worked_examples() {
        let assert_near = |test: Option<CliffsTest>, expected: [f64; 3]| {
            let CliffsTest { delta, low, high } = test.unwrap();
            assert!([delta, low, high].iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6), "{test:?}");
        };
        let (x, y) = ([1.2, 3.0, 2.2, 4.0, 2.5, 3.0], [3.0, 4.2, 4.0, 6.0, 7.0, 5.9]);
        assert_near(cliffs_test(&x, &y), [-0.8611111, -0.9772519, -0.3476461]);
        assert_near(cliffs_test(&y, &x), [0.8611111, 0.3476461, 0.9772519]);
        // Wilson's interval for 6 of 6 starts at 0.609666, and delta is twice a chance less 1.
        assert_near(cliffs_test(&[9.0], &x), [1.0, 0.219331, 1.0]);
        assert_near(cliffs_test(&[1.0, 1.0], &[1.0]), [0.0, 0.0, 0.0]);
        assert_eq!(cliffs_test(&[1.0], &[2.0]), None);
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
