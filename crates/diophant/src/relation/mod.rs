//! Integer relations and minimal polynomials.

mod feed;
mod find;
mod linear;
mod minpoly;
mod powers;
mod problem;
mod search;
mod significance;
mod verdict;

pub use find::{RelationOptions, Relations, relation, simultaneous_relation};
pub use minpoly::{DegreeBound, MinimalPolynomial, MinpolyOptions, minpoly};
pub use verdict::{Ending, Trust, brief};
