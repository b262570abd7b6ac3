//! The scheme that all four methods of the paper share (algorithm 1): add the best product until enough is covered.

use input::{Error, Result, plural};
use search::{Assignment, Control, Lit, Var, Walker, shuffle};

use super::{HURRIED, Run, bounds};
use crate::space::weights::Weights;

/// Each step may use this share of the time that is left. The first steps are the hardest.
const STEP_SHARE: f64 = 1.0 / 3.0;
/// The paper gives each run four cores. Work is split as for those, so that the answer does not depend on ours.
pub const PAPER_THREADS: usize = 4;
/// The greedy products that an exact step starts from.
pub const WARM_STARTS: usize = 8;
/// A pair with a decided literal counts this many times; one with an open literal counts half.
const CERTAIN_PAIR: i64 = 4;

pub struct Step<'a, 'w> {
    pub run: &'a Run<'a>,
    /// The weights of the pairs not yet covered.
    pub open: &'a Weights,
    pub walker: &'a mut Walker<'w>,
    /// Holds this step's share of the time.
    pub control: Control<'a>,
}

pub struct Chosen {
    pub product: Assignment,
    /// Whether the method had the time that it needed.
    pub finished: bool,
}

/// A step whose product covers nothing new is repeated.
pub type Chooser<'c> = &'c mut dyn FnMut(&mut Step) -> Chosen;

pub struct Built {
    /// In the order chosen.
    pub products: Vec<Assignment>,
    /// How many of them the time limit cut short.
    hurried: usize,
    /// How many of those the method had no part in.
    filled_in: usize,
}

pub fn build(run: &Run, choose: Chooser) -> Result<Built> {
    let mut open = run.weights()?.clone();
    let mut walker = run.space.walker(run.control);
    let mut built = Built { products: Vec::new(), hurried: 0, filled_in: 0 };
    let mut covered = 0;
    while covered < run.target {
        let control = run.control.for_share(STEP_SHARE);
        let mut step = Step { run, open: &open, walker: &mut walker, control };
        let is_out_of_time = control.expired();
        let chosen =
            if is_out_of_time { Chosen { product: step.good_product(1), finished: false } } else { choose(&mut step) };
        match open.take(&chosen.product) {
            0 if is_out_of_time => return Err(Error::stopped()),
            0 => continue,
            gain => covered += gain,
        }
        built.filled_in += usize::from(is_out_of_time);
        built.hurried += usize::from(!chosen.finished);
        built.products.push(chosen.product);
    }
    Ok(built)
}

pub fn run(run: &Run, choose: Chooser) -> Result<()> {
    let Built { products, hurried, filled_in } = build(run, choose)?;
    run.offer(products);
    run.board.update().ordered = true;
    if hurried > 0 {
        let greedy = if filled_in > 0 { format!(" A greedy choice stood in for {filled_in}.") } else { String::new() };
        run.board.update().warnings.push(format!(
            "{HURRIED} {}, which may not be the method's best.{greedy} Raise the time limit for an exact run.",
            plural(hurried, "product")
        ));
    }
    if !run.options.is_partial() {
        bounds::raise_quickly(run);
    }
    Ok(())
}

impl Step<'_, '_> {
    /// The best of a few greedy products, each grown from the heaviest open pair or a random literal. It always gains.
    pub fn good_product(&mut self, tries: usize) -> Assignment {
        let mut heaviest = self.open.pairs().max_by_key(|pair| pair.weight);
        let mut order: Vec<Var> = Var::below(self.run.space.tracked).collect();
        let mut products = Vec::new();
        for _ in 0..tries {
            let ground = self.walker.engine.level();
            if let Some(pair) = heaviest.take() {
                self.walker.require(&pair.lits);
            }
            shuffle(&mut order, &mut self.walker.rng);
            for &var in &order {
                if self.walker.engine.is_open(var.positive()) {
                    let best = var.lit(self.promise(var.positive(), ground) > self.promise(var.negative(), ground));
                    if !self.walker.prefer(&[best]) {
                        self.walker.prefer(&[!best]);
                    }
                }
            }
            products.push(self.walker.granting([]));
        }
        products.into_iter().max_by_key(|product| self.open.gain(product)).unwrap_or_default()
    }

    fn promise(&self, lit: Lit, ground: usize) -> i64 {
        let row = self.open.row(lit);
        let decided: i64 = self.walker.engine.since(ground).iter().filter_map(|other| row.get(other.index())).sum();
        CERTAIN_PAIR * (decided + row[lit.index()]) + row.iter().sum::<i64>() / 2
    }
}
