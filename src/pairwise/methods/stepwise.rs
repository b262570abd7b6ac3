//! The scheme that all four methods of the paper share (algorithm 1): add the best product until enough is covered.

use super::{HURRIED, Run, bounds};
use crate::input::{Error, Result, plural};
use crate::pairwise::space::weights::Weights;
use crate::search::{Assignment, Control, Lit, Walker, literal, shuffle};

pub struct Step<'a, 'w> {
    pub run: &'a Run<'a>,
    /// The weights of the pairs not yet covered.
    pub open: &'a Weights,
    pub walker: &'a mut Walker<'w>,
    /// Holds this step's share of the time.
    pub control: Control<'a>,
}

/// The next product, and whether the method finished choosing it.
pub type Chooser = fn(&mut Step) -> (Assignment, bool);

/// The products in the order chosen, and how many of them the time limit cut short.
pub fn build(run: &Run, choose: Chooser) -> Result<(Vec<Assignment>, usize)> {
    let (mut open, mut walker) = (run.weights()?.clone(), run.space.walker(run.control));
    let (mut products, mut covered, mut hurried) = (Vec::new(), 0, 0);
    while covered < run.target {
        let control = run.control.within(run.control.remaining() / 3.0);
        let mut step = Step { run, open: &open, walker: &mut walker, control };
        let (mut product, finished) = if control.expired() { (step.good_product(1), false) } else { choose(&mut step) };
        if open.gain(&product) == 0 {
            product = step.good_product(1);
        }
        match open.take(&product) {
            0 => return Err(Error::stopped()),
            gain => covered += gain,
        }
        hurried += usize::from(!finished);
        products.push(product);
    }
    Ok((products, hurried))
}

pub fn run(run: &Run, choose: Chooser) -> Result<()> {
    let (products, hurried) = build(run, choose)?;
    {
        let mut board = run.board.write();
        board.offer(products);
        board.ordered = true;
        let note = || {
            format!(
                "{HURRIED} {}, which may not be the method's best. Raise the time limit for an exact run.",
                plural(hurried, "product")
            )
        };
        board.warnings.extend((hurried > 0).then(note));
    }
    if !run.options.is_partial() {
        bounds::raise_quickly(run);
    }
    Ok(())
}

impl Step<'_, '_> {
    /// The best of a few greedy products, each grown from the heaviest open pair or a random literal. It always gains.
    pub fn good_product(&mut self, tries: usize) -> Assignment {
        let heaviest = self.open.pairs().max_by_key(|pair| pair.2).map(|(a, b, _)| [a, b]);
        let mut variables: Vec<usize> = (0..self.run.space.tracked).collect();
        let grow = |attempt: usize| {
            let ground = self.walker.engine.level();
            if let Some(pair) = heaviest.filter(|_| attempt == 0) {
                self.walker.require(&pair);
            }
            shuffle(&mut variables, &mut self.walker.rng);
            for &variable in &variables {
                if self.walker.engine.is_open(literal(variable, true)) {
                    let promise = |lit: Lit| {
                        let (row, engine) = (self.open.row(lit), &self.walker.engine);
                        let decided: i64 = engine.since(ground).filter_map(|other| row.get(other)).sum();
                        4 * (decided + row[lit]) + row.iter().sum::<i64>() / 2
                    };
                    let best = literal(variable, promise(literal(variable, true)) > promise(literal(variable, false)));
                    let _ = self.walker.prefer(&[best]) || self.walker.prefer(&[best ^ 1]);
                }
            }
            self.walker.granting([])
        };
        let products: Vec<Assignment> = (0..tries).map(grow).collect();
        products.into_iter().max_by_key(|product| self.open.gain(product)).unwrap_or_default()
    }
}
