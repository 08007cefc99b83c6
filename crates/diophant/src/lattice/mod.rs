//! Lattice reduction.

mod certify;
mod engine;
mod exact;
mod factorisation;
mod round;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use engine::Engine;

/// Lovász's parameter for the rounds on the way. A weaker one saves swaps, but its steeper
/// profile costs as much in shorter steps.
pub(crate) const QUICK: f64 = 0.9;
/// Lovász's parameter for the rounds whose result is looked at closely.
pub(crate) const THOROUGH: f64 = 0.99;

/// A row of the identity matrix, or zeros if `index` is past its end.
pub(crate) fn identity_row(size: usize, index: usize) -> Vec<malachite::Integer> {
    (0..size).map(|column| u8::from(column == index).into()).collect()
}
