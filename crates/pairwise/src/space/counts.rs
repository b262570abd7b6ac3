//! Counts the valid pairs and triples of features, from those of the literals that stand for them.

use search::{Lit, bits};

use super::tuples::Tuples;
use super::{Image, Space};

pub fn pairs(space: &Space, valid: &Tuples) -> u64 {
    let literals = Lit::below(space.literals());
    let merged =
        bits::collect(space.literals(), literals.clone().filter(|&lit| space.multiplicity(lit) > 1).map(Lit::index));
    let mut twice = 0;
    for lit in literals {
        let mut partners = bits::count(valid.partners(lit)) as u64;
        for other in bits::common(valid.partners(lit), &merged) {
            partners += space.multiplicity(Lit::from_index(other)) - 1;
        }
        if partners > 0 {
            let own = space.multiplicity(lit);
            twice += own * (partners - own) + 2 * space.pairs_behind(lit, lit);
        }
    }
    space.fixed_pairs() + twice / 2
}

/// A value that a feature can have.
struct Value {
    /// The feature's place in the scope.
    place: usize,
    /// `None` where every product has it.
    lit: Option<Lit>,
}

pub fn triples(space: &Space, scope: &[usize], valid: &Tuples) -> u64 {
    let mut values = Vec::new();
    for (place, &feature) in scope.iter().enumerate() {
        for image in [false, true].map(|on| space.image(feature, on)) {
            if image != Image::Fixed(false) {
                values.push(Value { place, lit: image.lit() });
            }
        }
    }
    let after = |value: &Value| &values[values.partition_point(|other| other.place <= value.place)..];
    let mut count = 0;
    for a in &values {
        for b in after(a) {
            for c in after(b) {
                let any = a.lit.or(b.lit).or(c.lit);
                count += u64::from(any.is_none_or(|any| valid.has([a, b, c].map(|value| value.lit.unwrap_or(any)))));
            }
        }
    }
    count
}
