//! Random feature models and their products by brute force, for property tests.

use fastrand::Rng;

use super::{Formula, Literal, Model, Relation};

fn random_formula(rng: &mut Rng, features: usize, depth: usize) -> Formula {
    let parts = |rng: &mut Rng, count| (0..count).map(|_| random_formula(rng, features, depth - 1)).collect::<Vec<_>>();
    match if depth == 0 { 0 } else { rng.u8(..9) } {
        0 | 1 => Formula::literal(rng.usize(..features), rng.bool()),
        2 => Formula::Not(Box::new(parts(rng, 1).remove(0))),
        3 => Formula::And(parts(rng, 3)),
        4 | 5 => Formula::Or(parts(rng, 3)),
        6 => Formula::Implies(parts(rng, 2).try_into().unwrap()),
        7 => Formula::Clause((0..rng.usize(1..4)).map(|_| Literal::new(rng.usize(..features), rng.bool())).collect()),
        _ => Formula::Iff(parts(rng, 2).try_into().unwrap()),
    }
}

pub fn random_model(rng: &mut Rng, most: usize) -> Model {
    let (mut model, size) = (Model::default(), rng.usize(2..=most));
    model.add("f0", None, Relation::Mandatory).unwrap();
    while model.len() < size {
        let parent = if rng.bool() { 0 } else { rng.usize(..model.len()) };
        if rng.u8(..4) == 0 {
            let low = [1, 1, 1, 0, 2][rng.usize(..5)];
            let group = model.add_group(parent, low, [None, Some(low.max(1)), Some(2)][rng.usize(..3)]).unwrap();
            for _ in 0..rng.usize(2..=4).min(size - model.len()) {
                model.add_member(&format!("f{}", model.len()), group).unwrap();
            }
        } else {
            let relation = if rng.u8(..4) == 0 { Relation::Mandatory } else { Relation::Optional };
            model.add(&format!("f{}", model.len()), Some(parent), relation).unwrap();
        }
    }
    for line in 0..rng.usize(0..3) {
        let depth = rng.usize(1..4);
        model.constrain(line, random_formula(rng, size, depth)).unwrap();
    }
    model
}

/// Each product as a bit mask.
pub fn all_products(model: &Model) -> Vec<u64> {
    (0..1 << model.len())
        .filter(|mask: &u64| model.broken_rule(&|feature| mask >> feature & 1 == 1).is_none())
        .collect()
}
