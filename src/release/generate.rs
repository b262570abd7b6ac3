//! Random instances by Bagnall's recipe (appendix A), written in the NRP text format.

use std::fmt::Write;

use fastrand::Rng;

use crate::input::{Error, Result, excerpt, limits};

/// A level is `requirements:lowest cost-highest cost:most dependants in the next level`.
pub const PRESETS: [(&str, &str, u32, u32); 5] = [
    ("nrp1", "20:1-5:8,40:2-8:2,80:5-10:0", 100, 5),
    ("nrp2", "20:1-5:8,40:2-7:6,80:3-9:4,160:4-10:2,320:5-15:0", 500, 5),
    ("nrp3", "250:1-5:8,500:2-8:2,750:5-10:0", 500, 5),
    ("nrp4", "250:1-5:8,500:2-7:6,750:3-9:4,1000:4-10:2,750:5-15:0", 500, 5),
    ("nrp5", "500:1-3:4,500:2-2:4,500:3-5:0", 1000, 1),
];

pub struct Recipe {
    /// Each is requirements, lowest cost, highest cost and most dependants.
    levels: Vec<[u32; 4]>,
    pub customers: u32,
    pub most_requests: u32,
}

impl Recipe {
    /// `shape` is a preset's name, or levels in the presets' notation. `scale` multiplies all counts.
    pub fn new(shape: &str, scale: u32) -> Result<Self> {
        let (_, levels, customers, most_requests) =
            PRESETS.into_iter().find(|preset| preset.0 == shape).unwrap_or(("", shape, 100, 5));
        let level = |text: &str| {
            let numbers: Vec<u32> =
                text.split([':', '-']).map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
            let [count, low, high, dependants] = numbers.try_into().ok()?;
            (count > 0 && scale > 0 && low <= high && dependants <= 100)
                .then(|| [count.saturating_mul(scale), low, high, dependants])
        };
        let levels = levels.split(',').map(level).collect::<Option<_>>().ok_or_else(|| {
            Error::input(format!("{} is not nrp1 to nrp5, or levels like 20:1-5:8,40:2-8:0", excerpt(shape)))
        })?;
        Ok(Self { levels, customers: customers.saturating_mul(scale), most_requests })
    }

    /// The paper does not give customers' values; 10 to 50 is the range in the public benchmark.
    pub fn generate(&self, seed: u64) -> Result<String> {
        let total = self.levels.iter().fold(0u32, |total, level| total.saturating_add(level[0]));
        limits::check(total as usize, limits::ROWS, "requirements")?;
        limits::check(self.customers as usize, limits::ROWS, "customers")?;
        limits::check(
            (self.customers as usize).saturating_mul(self.most_requests as usize),
            limits::LINKS,
            "requests",
        )?;
        let mut rng = Rng::with_seed(seed);
        let mut text = format!("{}\n", self.levels.len());
        let (mut arcs, mut first) = (Vec::new(), 1);
        for (place, &[count, low, high, dependants]) in self.levels.iter().enumerate() {
            let costs: Vec<String> = (0..count).map(|_| rng.u32(low..=high).to_string()).collect();
            let _ = writeln!(text, "{count}\n{}", costs.join(" "));
            let next = first + count;
            if let Some(&[next_count, ..]) = self.levels.get(place + 1) {
                for id in first..next {
                    let wanted = rng.u32(0..=dependants);
                    arcs.extend(distinct(&mut rng, wanted, next_count).into_iter().map(|child| (id, next + child)));
                }
            }
            first = next;
        }
        let _ = writeln!(text, "{}", arcs.len());
        for (prerequisite, dependant) in arcs {
            let _ = writeln!(text, "{prerequisite} {dependant}");
        }
        let _ = writeln!(text, "{}", self.customers);
        for _ in 0..self.customers {
            let wanted = rng.u32(1..=self.most_requests.max(1));
            let requests: Vec<String> =
                distinct(&mut rng, wanted, total).iter().map(|id| (id + 1).to_string()).collect();
            let _ = writeln!(text, "{} {} {}", rng.u32(10..=50), requests.len(), requests.join(" "));
        }
        Ok(text)
    }
}

fn distinct(rng: &mut Rng, count: u32, below: u32) -> std::collections::BTreeSet<u32> {
    let mut drawn = std::collections::BTreeSet::new();
    while drawn.len() < count.min(below) as usize {
        drawn.insert(rng.u32(..below));
    }
    drawn
}
