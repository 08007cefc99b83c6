//! Brun's algorithm (Clarkson 1997, algorithm 6.1 of chapter 4). It is simple and old, but its
//! basis need not draw near the line, so it may miss a relation for ever.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Abs, DivMod};

use super::run::{Bases, Stepper};
use crate::control::{Control, Stopped};
use crate::lattice::matrix::{dot, negated};

pub(super) struct Brun {
    /// x in the basis. None is negative.
    weights: Vec<Integer>,
}

impl Brun {
    pub fn new(bases: &mut Bases) -> Brun {
        let weight = |k: usize| {
            let weight = dot(&bases.x[0], &bases.dual[k]);
            if weight < 0 {
                (bases.basis[k], bases.dual[k]) =
                    (negated(&bases.basis[k]), negated(&bases.dual[k]));
            }
            weight.abs()
        };
        Brun { weights: (0..bases.open).map(weight).collect() }
    }
}

impl Stepper for Brun {
    fn step(&mut self, bases: &mut Bases, _: &Control) -> Result<(), Stopped> {
        let mut order: Vec<usize> = (0..self.weights.len()).collect();
        order.sort_by(|&a, &b| self.weights[b].cmp(&self.weights[a]));
        let (largest, second) = (order[0], order[1]);
        if self.weights[second] != 0 {
            let multiple;
            (multiple, self.weights[largest]) =
                (&self.weights[largest]).div_mod(&self.weights[second]);
            bases.subtract(second, largest, &-multiple);
        }
        Ok(())
    }

    fn candidate(&self, _: &Bases) -> usize {
        (0..self.weights.len()).min_by_key(|&k| &self.weights[k]).unwrap_or(0)
    }
}
