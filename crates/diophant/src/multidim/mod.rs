//! The papers' continued fraction algorithms in several dimensions, one a file.
//!
//! Most change a basis b of the integer vectors so that it draws near the line through x. Its dual
//! basis a then draws near the hyperplane of the relations.

mod brun;
mod frame;
mod givens;
mod hjls;
mod illl;
mod just;
mod minimal;
mod pslq;
mod rank2;
mod rank3;
mod run;
mod scfa;

pub use illl::{Certificate, Iterated, illl};
pub use minimal::{Gauge, Pace, System};
pub use run::{Algorithm, Run};
pub use scfa::{Scfa, scfa};
