//! Lattices: their reduction, and the search for their points.

mod basis;
mod bkz;
mod certify;
mod cholesky;
mod engine;
mod enumerate;
mod exact;
mod finish;
mod form;
mod gauss;
mod greedy;
mod lll;
pub(crate) mod matrix;
mod nearest;
mod reduce;
pub(crate) mod region;
mod vectors;

pub(crate) use basis::Basis;
pub(crate) use engine::Engine;
#[cfg(test)]
pub(crate) use engine::tests;
pub(crate) use enumerate::{Enumerator, Focus};
pub(crate) use exact::IntegralBasis;
pub use form::{ReducedForm, form};
pub use gauss::gauss_with_norm;
pub(crate) use lll::lll;
pub use nearest::Cost;
pub use reduce::{Norm, ReduceMethod, ReduceOptions, Reduction, reduce};
pub use vectors::{Closest, Shortest, VectorOptions, closest, shortest};

use crate::control::Stopped;

/// Lovász's parameter for the rounds on the way. A weaker one saves swaps, but its steeper
/// profile costs as much in shorter steps.
pub(crate) const FEEDING: f64 = 0.8;
/// Lovász's parameter for a result that need only be fairly short.
pub(crate) const QUICK: f64 = 0.9;
/// Lovász's parameter for the rounds whose result is looked at closely.
pub(crate) const THOROUGH: f64 = 0.99;

/// Why work on a lattice ended early. The rows at hand still generate the same lattice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Halt {
    Stopped,
    /// A Gram matrix gives some vector a negative squared length.
    Indefinite,
    TooCostly(Cost),
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Halt {
        Halt::Stopped
    }
}

impl Halt {
    pub fn cost(self) -> Option<Cost> {
        match self {
            Halt::TooCostly(cost) => Some(cost),
            _ => None,
        }
    }
}
