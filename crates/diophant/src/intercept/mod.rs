//! When periodic pulses coincide, and how likely that is (Clarkson 1997, chapter 5).

mod find;
mod many;
mod pair;
mod probability;
mod range;
mod search;
mod train;

pub use find::{Intercept, InterceptOptions, Intercepts, intercept};
pub use probability::{Curves, Probability, ProbabilityOptions, probability};
pub use range::{BestPeriod, LockedPeriod};
pub use train::Train;
