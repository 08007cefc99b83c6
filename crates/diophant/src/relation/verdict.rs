//! What the results of `relation` and `minpoly` have in common.

use malachite::base::num::arithmetic::traits::{FloorSqrt, Square};
use malachite::{Integer, Natural};
use serde::Serialize;

use super::problem::Outline;
use super::search::Goal;
use super::significance::{CERTAIN, Evidence};
use crate::error::{Error, Result};
use crate::number::{Number, power_of_ten};
use crate::output::{Status, text};

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// It has all that was asked for.
    Answered,
    /// It proved that nothing more lies within the limit on the coefficients.
    Limit,
    /// The digits of the input ran out.
    Precision,
    /// The time ran out, or it was cancelled.
    Interrupted,
}

/// How far to trust the outcome of a search for a relation or a polynomial.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Trust {
    /// No relation of a smaller Euclidean norm fits the input. If all relations were sought, this
    /// is of those that are independent of the ones found.
    #[serde(serialize_with = "text")]
    pub bound: Integer,
    /// Minus the base-10 logarithm of the number of relations this simple that would fit this
    /// well by chance. It is of the guess if nothing was found, and absent after a proof.
    pub spare_digits: Option<f64>,
    /// Whether what was found is proved to hold exactly.
    pub exact: bool,
    /// The digits to which what was found holds, unless it is exact.
    pub matched_digits: Option<u64>,
    /// The last digits of the input that disagree with what was found.
    pub wrong_digits: u64,
    /// When undecided on measured input: about how many significant digits would settle the limit
    /// on the coefficients, or else the guess, or else ten times the bound.
    pub digits_needed: Option<u64>,
    /// Why the search ended.
    pub stopped: Ending,
    /// The places, from 0, of the short decimals that were taken as exact.
    pub taken_as_exact: Vec<usize>,
}

impl Trust {
    /// The status and trust of a search that ended for the given reason. `evidence` is of the
    /// findings, or else of the guess.
    pub(super) fn of(
        evidence: Option<Evidence>,
        bound: &Natural,
        stopped: Ending,
    ) -> (Status, Trust) {
        let status = match stopped {
            _ if evidence.is_some_and(|evidence| evidence.is_certain()) => Status::Found,
            Ending::Limit => Status::None,
            _ => Status::Undecided,
        };
        let exact = evidence == Some(Evidence::PROOF);
        let evidence = evidence.filter(|_| !exact && status != Status::None);
        let trust = Trust {
            bound: bound.into(),
            spare_digits: evidence.map(|evidence| (evidence.spare_digits * 10.0).floor() / 10.0),
            exact,
            matched_digits: evidence.map(|evidence| evidence.matched_digits as u64),
            wrong_digits: evidence.map_or(0, |evidence| evidence.wrong_digits.ceil() as u64),
            digits_needed: None,
            stopped,
            taken_as_exact: Vec::new(),
        };
        (status, trust)
    }

    /// Fills in the digits needed, from the search that was to reach `goal` for `size` unknowns.
    pub(super) fn estimate_digits(
        &mut self,
        outlines: &[Outline],
        bound: &Natural,
        size: usize,
        goal: &Goal,
        numbers: &[Number],
    ) {
        let given = numbers.iter().flat_map(Number::measurements).map(|part| part.digits()).min();
        let missing = match (goal, self.spare_digits) {
            (Goal::Given(norm), _) => digits_missing(outlines, size, norm),
            (_, Some(spare)) => CERTAIN + 1.0 - spare,
            _ => digits_missing(outlines, size, &(bound * Natural::from(10u32))),
        };
        let least = if self.stopped == Ending::Precision { 1.0 } else { 0.0 };
        self.digits_needed =
            given.map(|given| given.saturating_add(missing.ceil().max(least) as u64));
    }
}

/// About how many more digits than were given it takes to find or rule out every relation of
/// `size` unknowns up to this norm. It is negative if there are enough.
fn digits_missing(outlines: &[Outline], size: usize, norm: &Natural) -> f64 {
    let size = size as f64;
    // The last Gram-Schmidt norm of a reduced basis is about 1.022^-n of their mean.
    let bits = size * (norm.approx_ln() / std::f64::consts::LN_2 + 0.032 * size + 0.7);
    let given = outlines.iter().filter_map(|outline| Some(outline.end? - outline.origin)).min();
    (bits / outlines.len().max(1) as f64 - given.unwrap_or(0) as f64) * std::f64::consts::LOG10_2
        + CERTAIN
}

/// A bound cut to three digits, which is all that a reader wants of it, but not below a goal
/// that it has reached.
pub(super) fn presentable(bound: &Natural, goal: &Goal) -> Natural {
    let unit = power_of_ten(bound.to_string().len().saturating_sub(3) as u64);
    let cut = bound / &unit * unit;
    match goal {
        Goal::Given(goal) if cut < *goal && goal <= bound => goal.clone(),
        _ => cut,
    }
}

/// The norm to prove for `size` unknowns: one beyond every vector within `max_coeff`, or else
/// the default, raised by `extra_bits`.
pub(super) fn goal(max_coeff: Option<&Integer>, size: usize, extra_bits: u64) -> Goal {
    match max_coeff {
        Some(limit) => {
            let corner = limit.unsigned_abs_ref().square() * Natural::from(size);
            Goal::Given(corner.floor_sqrt() + Natural::from(1u32))
        }
        None => Goal::Default(power_of_ten((3000 / size as u64).clamp(20, 100)) << extra_bits),
    }
}

pub(super) fn check_max_coeff(max_coeff: Option<&Integer>) -> Result<()> {
    match max_coeff {
        Some(limit) if *limit < 1 => Err(Error::new(format!(
            "the limit on the coefficients is {limit}, which allows none; make it at least 1"
        ))),
        _ => Ok(()),
    }
}

/// A norm in a few characters, rounded down.
pub fn brief(norm: &impl std::fmt::Display) -> String {
    match norm.to_string() {
        digits if digits.len() <= 6 => digits,
        digits => format!("{}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1),
    }
}
