//! Pictures of results, as SVG.

mod approx;
mod chart;
mod intercept;
mod period;

pub use approx::approximations;
pub use chart::{Axis, Chart, Mark, Series, svg};
pub use intercept::{probability, timeline};
pub use period::period;
