//! Trees of variables that move together, because the conflicts between them are active.

use super::core::{Conflict, sign};

pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Place {
    pub parent: u32,
    /// The constraint that links the variable to its parent, and the variable's factor there.
    pub edge: u32,
    pub factor: f32,
    /// 1 where the variable equals its parent, −1 where it is its opposite.
    pub step: f32,
    /// These two are right only after `reorder`. `sign` is to the root what `step` is to the parent.
    pub root: u32,
    pub sign: f32,
}

#[derive(Clone)]
pub struct Forest {
    pub places: Vec<Place>,
    /// The variables that have a parent, each after it.
    pub order: Vec<u32>,
}

impl Place {
    fn alone(variable: usize) -> Self {
        Self { parent: NONE, edge: NONE, factor: 1.0, step: 1.0, root: variable as u32, sign: 1.0 }
    }
}

impl Forest {
    pub fn new(variables: usize) -> Self {
        Self { places: (0..variables).map(Place::alone).collect(), order: Vec::new() }
    }

    #[inline]
    pub fn is_root(&self, variable: usize) -> bool {
        self.places[variable].parent == NONE
    }

    /// The variables that have a parent, each after it.
    #[inline]
    pub fn children(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.order.iter().map(|&child| child as usize)
    }

    pub fn find_root(&self, mut variable: usize) -> usize {
        while !self.is_root(variable) {
            variable = self.places[variable].parent as usize;
        }
        variable
    }

    pub fn cut(&mut self, variable: usize) {
        self.places[variable] = Place::alone(variable);
    }

    /// Makes `variable` the root of its tree.
    pub fn reroot(&mut self, variable: usize) {
        let mut child = variable;
        let mut place = std::mem::replace(&mut self.places[child], Place::alone(child));
        while place.parent != NONE {
            let parent = place.parent as usize;
            let turned = Place { parent: child as u32, factor: -place.step * place.factor, ..place };
            place = std::mem::replace(&mut self.places[parent], turned);
            if place.parent == NONE {
                self.order.push(parent as u32);
            }
            child = parent;
        }
    }

    /// Links the first literal's variable, which must be a root, under the second's.
    pub fn link(&mut self, [own, other]: Conflict, constraint: usize) {
        debug_assert!(self.is_root(own.var().index()) && own.var() != other.var());
        let place = &mut self.places[own.var().index()];
        place.parent = other.var().index() as u32;
        place.edge = constraint as u32;
        place.factor = sign(own) as f32;
        place.step = (-sign(own) * sign(other)) as f32;
        self.order.push(own.var().index() as u32);
    }

    /// Makes `order`, roots and signs right again. `previous_order` is scratch space.
    pub fn reorder(&mut self, previous_order: &mut Vec<u32>) {
        std::mem::swap(&mut self.order, previous_order);
        self.order.clear();
        for &variable in previous_order.iter() {
            if !self.is_root(variable as usize) {
                self.places[variable as usize].root = NONE;
            }
        }
        for &start in previous_order.iter() {
            let first = self.order.len();
            let mut variable = start;
            while self.places[variable as usize].root == NONE {
                self.order.push(variable);
                variable = self.places[variable as usize].parent;
            }
            self.order[first..].reverse();
            let Place { root, mut sign, .. } = self.places[variable as usize];
            for &variable in &self.order[first..] {
                let place = &mut self.places[variable as usize];
                sign *= place.step;
                place.root = root;
                place.sign = sign;
            }
        }
    }
}
