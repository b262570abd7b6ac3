//! Random instances by Bagnall's recipe (appendix A), written in the NRP text format.

use std::fmt::Write;

use fastrand::Rng;
use input::{Error, Result, excerpt, limits};

/// The range of customers' values. The paper gives none; this is the public benchmark's.
const VALUES: std::ops::RangeInclusive<u32> = 10..=50;
const MOST_DEPENDANTS: u32 = 100;

#[derive(Clone, Copy)]
pub struct Preset<'a> {
    pub name: &'a str,
    /// Each is `requirements:lowest cost-highest cost:most dependants in the next level`.
    levels: &'a str,
    customers: u32,
    most_requests: u32,
}

pub const PRESETS: [Preset; 5] = [
    Preset { name: "nrp1", levels: "20:1-5:8,40:2-8:2,80:5-10:0", customers: 100, most_requests: 5 },
    Preset {
        name: "nrp2",
        levels: "20:1-5:8,40:2-7:6,80:3-9:4,160:4-10:2,320:5-15:0",
        customers: 500,
        most_requests: 5,
    },
    Preset { name: "nrp3", levels: "250:1-5:8,500:2-8:2,750:5-10:0", customers: 500, most_requests: 5 },
    Preset {
        name: "nrp4",
        levels: "250:1-5:8,500:2-7:6,750:3-9:4,1000:4-10:2,750:5-15:0",
        customers: 500,
        most_requests: 5,
    },
    Preset { name: "nrp5", levels: "500:1-3:4,500:2-2:4,500:3-5:0", customers: 1000, most_requests: 1 },
];

#[derive(Clone, Copy)]
struct Level {
    count: u32,
    low: u32,
    high: u32,
    dependants: u32,
}

impl Level {
    fn parse(text: &str, scale: u32) -> Option<Self> {
        let numbers: Vec<u32> =
            text.split([':', '-']).map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
        let [count, low, high, dependants] = numbers.try_into().ok()?;
        if count == 0 || scale == 0 || low > high || dependants > MOST_DEPENDANTS {
            return None;
        }
        Some(Self { count: count.saturating_mul(scale), low, high, dependants })
    }
}

pub struct Recipe {
    levels: Vec<Level>,
    pub customers: u32,
    pub most_requests: u32,
}

impl Recipe {
    /// `shape` is a preset's name, or levels in the presets' notation. `scale` multiplies all counts.
    pub fn new(shape: &str, scale: u32) -> Result<Self> {
        let preset =
            PRESETS.into_iter().find(|preset| preset.name == shape).unwrap_or(Preset { levels: shape, ..PRESETS[0] });
        let Some(levels) = preset.levels.split(',').map(|level| Level::parse(level, scale)).collect() else {
            return Err(Error::input(format!(
                "{} is not nrp1 to nrp5, or levels like 20:1-5:8,40:2-8:0",
                excerpt(shape)
            )));
        };
        Ok(Self { levels, customers: preset.customers.saturating_mul(scale), most_requests: preset.most_requests })
    }

    pub fn generate(&self, seed: u64) -> Result<String> {
        let total = self.levels.iter().fold(0u32, |total, level| total.saturating_add(level.count));
        limits::check(total as usize, limits::ROWS, "requirements")?;
        limits::check(self.customers as usize, limits::ROWS, "customers")?;
        limits::check(
            (self.customers as usize).saturating_mul(self.most_requests as usize),
            limits::LINKS,
            "requests",
        )?;
        let mut rng = Rng::with_seed(seed);
        let mut text = format!("{}\n", self.levels.len());
        let mut arcs = Vec::new();
        let mut first = 1;
        for (place, &Level { count, low, high, dependants }) in self.levels.iter().enumerate() {
            let costs: Vec<String> = (0..count).map(|_| rng.u32(low..=high).to_string()).collect();
            let _ = writeln!(text, "{count}\n{}", costs.join(" "));
            let next = first + count;
            if let Some(&Level { count: next_count, .. }) = self.levels.get(place + 1) {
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
            let _ = writeln!(text, "{} {} {}", rng.u32(VALUES), requests.len(), requests.join(" "));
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
