//! Pictures of results, as SVG.

mod approx;
mod chart;

pub use approx::approximations;
pub use chart::{Axis, Chart, Mark, Series, svg};
