//! The period behind sparse, noisy event times (Clarkson 1997, chapter 6), and the unit behind
//! noisy multiples.
//!
//! Candidates come from a beam search and from lattice reduction. Each is fitted, and weighed by
//! how much likelier it makes the data than no period does.

mod beam;
mod events;
mod evidence;
mod find;
mod gcd;
mod jmlea;
mod regression;
mod report;
mod search;

pub use events::Events;
pub use find::{PeriodMethod, PeriodOptions, period, periods};
pub use gcd::{Gcd, GcdOptions, gcd};
pub use report::{Candidate, Drift, Period, Prediction};
