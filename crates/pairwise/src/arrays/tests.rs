use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::annealing::anneal;
use super::hash_family::{HashFamily, Space};
use super::starters::Starters;
use super::symmetry::symmetries;
use super::*;

/// The sets of columns that lack a tuple of some value below `moved`.
fn lacking_sets(array: &Array, shape: Shape, moved: usize) -> usize {
    let wanted = shape.tuples_of_a_set() - (shape.values - moved).pow(shape.strength as u32);
    let lacks = |set: &&[u16]| {
        let tuples = array.iter().map(|row| set.iter().map(|&column| row[usize::from(column)]).collect::<Vec<_>>());
        tuples.filter(|tuple| tuple.iter().any(|&value| value < moved)).collect::<FxHashSet<_>>().len() < wanted
    };
    shape.sets().chunks(shape.strength).filter(lacks).count()
}

#[test]
fn starters_meet_every_orbit_exactly_where_their_images_have_every_tuple() {
    let mut rng = Rng::with_seed(1);
    let mut verdicts = [0; 2];
    for (strength, columns, values) in [(2, 7, 4), (2, 4, 6), (3, 4, 3)] {
        for symmetry in symmetries(Shape { strength, columns, values }) {
            let count = 1 + rng.usize(..3 * symmetry.shape.tuples_of_a_set()) / symmetry.order();
            let best = anneal(&mut Starters::new(&symmetry, count, &mut rng), 30_000, &mut rng);
            let array = symmetry.develop(&[best.rows, symmetry.constant_rows()].concat());
            assert!(array.len() <= count * symmetry.order() + symmetry.constant_row_count(), "{symmetry:?}");
            let lacking = lacking_sets(&array, symmetry.shape, symmetry.moved_values());
            assert_eq!(best.missing == 0, lacking == 0, "{symmetry:?}");
            verdicts[usize::from(best.missing == 0)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn a_hash_family_covers_the_sets_that_it_counts() {
    let mut rng = Rng::with_seed(1);
    for (strength, columns, values, count) in [(3, 9, 4, 2), (3, 8, 3, 1), (4, 7, 3, 1), (3, 7, 5, 1), (5, 7, 2, 1)] {
        for is_affine in [true, false] {
            let shape = Shape { strength, columns, values };
            let space = Space::new(shape, &Field::new(values).unwrap(), is_affine);
            let best = anneal(&mut HashFamily::new(&space, count, &mut rng), 300_000, &mut rng);
            assert_eq!(lacking_sets(&space.develop(&best.rows), shape, values), best.missing, "{shape:?}");
        }
    }
}

#[test]
fn arrays_that_are_made_of_complete_ones_are_complete() {
    let all_rows = |shape: Shape| Ok(orthogonal::words(shape.values, shape.columns).collect());
    for (strength, columns, values) in [(3, 9, 2), (3, 9, 3), (4, 14, 2)] {
        let shape = Shape { strength, columns, values };
        assert_eq!(lacking_sets(&recursion::powered(shape, &all_rows).unwrap(), shape, values), 0, "{shape:?}");
        assert!(strength > 3 || lacking_sets(&recursion::doubled(shape, &all_rows).unwrap(), shape, values) == 0);
    }
}

#[test]
fn cyclotomy_gives_colbourn_s_arrays() {
    for (strength, columns, values, size) in [(3, 19, 2, 19), (4, 30, 2, 67), (3, 40, 3, 129)] {
        let shape = Shape { strength, columns, values };
        let array = cyclotomy::cyclotomic(shape, size).unwrap();
        assert_eq!(lacking_sets(&array, shape, values), 0, "{shape:?}");
    }
}
