//! Closed forms for a number.
//!
//! Every form has a cost: the bits that it takes to say which family, constants and coefficients it
//! has, in one code for all forms. So at most 2^c forms cost c bits or less, and the digits that a
//! form matches beyond its cost allow for everything that was tried.

mod find;
mod plan;
mod probe;
mod radicals;
mod search;
mod spelling;
mod terms;
mod transform;

pub use find::{ClosedForm, Identification, IdentifyOptions, identify};
