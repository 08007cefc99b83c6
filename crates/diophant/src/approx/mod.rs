//! Simultaneous approximation: integers q that take several numbers near integers at once.

mod best;
mod classic;
mod denominator;
mod feed;
mod find;
mod forms;
mod plan;
mod prism;

pub use denominator::{CommonDenominator, denominator};
pub use find::{ApproxMethod, ApproxOptions, Approximation, Approximations, approx, approx_matrix};
