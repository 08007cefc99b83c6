//! Pictures of results, as SVG.

mod approx;
mod chart;
mod intercept;

pub use approx::approximations;
pub use chart::{Axis, Chart, Mark, Series, svg};
pub use intercept::{probability, timeline};
