//! The library through its public API, against independent oracles.

mod approximations;
mod common;
mod fractions;
mod identification;
mod intercepts;
mod minimal_polynomials;
mod papers;
mod periods;
mod reduction;
mod relations;
mod vectors;
