//! Finds the integers behind real numbers.
//!
//! Give [`relation`] or [`minpoly`] some [`Number`]s. There is no precision to set, and the
//! [`Status`] of a result says whether it was found, proved absent, or left undecided.
//!
//! ```
//! use diophant::{Control, Status, minpoly};
//! let number = "sqrt(2) + cbrt(3)".parse()?;
//! let answer = minpoly(&number, &Default::default(), &Control::new())?;
//! assert_eq!(answer.status, Status::Found);
//! assert_eq!(answer.coefficients, [1, -36, 12, -6, -6, 0, 1]);
//! # Ok::<(), diophant::Error>(())
//! ```

mod approx;
mod control;
mod error;
mod fraction;
mod identify;
mod intercept;
mod kernel;
mod lattice;
mod multidim;
mod number;
mod output;
mod period;
mod polynomial;
mod relation;

pub use approx::{
    ApproxMethod, ApproxOptions, Approximation, Approximations, CommonDenominator, approx,
    approx_matrix, denominator,
};
pub use control::Control;
pub use error::{Error, Result};
pub use fraction::{
    CfKind, CfOptions, ContinuedFraction, Farey, FareySeries, Fraction, FractionOptions, Peak,
    Sense, Side, Stop, Terms, cf, farey, farey_around, fraction, fraction_between,
    periodogram_peaks,
};
pub use identify::{ClosedForm, Identification, IdentifyOptions, identify};
pub use intercept::{
    BestPeriod, Curves, Intercept, InterceptOptions, Intercepts, LockedPeriod, Probability,
    ProbabilityOptions, Train, intercept, probability,
};
pub use lattice::{
    Closest, Cost, Norm, ReduceMethod, ReduceOptions, ReducedForm, Reduction, Shortest,
    VectorOptions, closest, form, gauss_with_norm, reduce, shortest,
};
pub use malachite::{Integer, Rational};
pub use number::Number;
pub use output::{Estimate, Status, Value};
pub use period::{
    Candidate, Drift, Events, Gcd, GcdOptions, Period, PeriodMethod, PeriodOptions, Prediction,
    gcd, period, periods,
};
pub use relation::{
    DegreeBound, Ending, MinimalPolynomial, MinpolyOptions, NearbyPoint, RelationMethod,
    RelationOptions, Relations, Trust, minpoly, relation, simultaneous_relation,
};

/// The algorithms of the papers, step by step and on exact input, for study and for experiments.
/// [`approx`] and [`relation`] run them on any numbers.
pub mod papers {
    pub use crate::multidim::{
        Algorithm, Certificate, Gauge, Iterated, Pace, Run, Scfa, System, illl, scfa,
    };
}

/// Not part of the public API: what the front ends in this workspace share with the library.
#[doc(hidden)]
pub mod front_end {
    pub use crate::error::{abridged, quoted};
    pub use crate::number::{
        MOST_DIGITS, decimal_text, digits_to_write, linear_combination, polynomial_text,
    };
    pub use crate::output::{float, with_text};
    pub use crate::relation::brief;
}
