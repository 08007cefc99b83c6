//! How unlikely it is that a relation fits by chance.
//!
//! The expected number of chance fits is the number of integer vectors that are as simple as the
//! candidate, times the chance that one fits as well. `spare_digits` is minus its logarithm. All
//! logarithms here are to base 10.

use std::f64::consts::{LN_10, LOG10_2, PI};

use malachite::Integer;

use crate::number::Magnitude;

/// A relation is found with so many spare digits: about one random input in 100,000 gets there.
pub(super) const CERTAIN: f64 = 5.0;
/// A candidate with fewer is not worth showing even as a guess.
const WORTH_A_GUESS: f64 = 0.5;
/// What the plain estimate misses, measured on random input: a vector has several ways of being
/// simple, and may fit to anything between the typical and the worst rounding error.
const CALIBRATION: f64 = 0.2;

/// What speaks for a relation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Evidence {
    /// Infinite if it is proved to hold.
    pub spare_digits: f64,
    /// The digits to which it was seen to hold.
    pub matched_digits: f64,
    /// The digits after those, where the input disagrees with it.
    pub wrong_digits: f64,
}

impl Evidence {
    pub const PROOF: Evidence =
        Evidence { spare_digits: f64::INFINITY, matched_digits: f64::INFINITY, wrong_digits: 0.0 };

    /// Of exact numbers on which the relation was checked to so many bits.
    pub fn checked(bits: i64, rivals: f64) -> Evidence {
        let matched_digits = bits as f64 * LOG10_2;
        Evidence { spare_digits: matched_digits - rivals, matched_digits, wrong_digits: 0.0 }
    }

    pub fn is_certain(&self) -> bool {
        self.spare_digits >= CERTAIN
    }

    pub fn is_worth_a_guess(&self) -> bool {
        self.spare_digits >= WORTH_A_GUESS
    }

    /// Whether this is clearly the better explanation, even if the other's wrong digits are no
    /// reason to doubt it.
    pub fn outweighs(&self, other: Evidence) -> bool {
        self.spare_digits > other.spare_digits + doubt(other.wrong_digits) + 1.0
    }

    /// What can be said of two relations at once.
    pub fn weaker(self, other: Evidence) -> Evidence {
        Evidence {
            spare_digits: self.spare_digits.min(other.spare_digits),
            matched_digits: self.matched_digits.min(other.matched_digits),
            wrong_digits: self.wrong_digits.max(other.wrong_digits),
        }
    }
}

/// How well a candidate satisfies one real equation in measured numbers. Each is a logarithm.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    /// What is left of the sum.
    pub residual: f64,
    /// What would be left of it if the digits were random.
    pub terms: f64,
    /// The most that the uncertainties could leave.
    pub worst: f64,
    /// What they would typically leave.
    pub typical: f64,
    /// Whether every uncertainty was stated, so that no digits beyond it can be wrong.
    pub is_stated: bool,
    /// The residual that the search could just have seen when it came upon the candidate.
    pub visible: f64,
}

impl Fit {
    /// Digits that agree by luck, beyond what is known of the input, count for nothing.
    fn effective_residual(&self) -> f64 {
        self.residual.max(self.typical)
    }

    fn matched(&self) -> f64 {
        self.terms - self.effective_residual()
    }

    fn wrong(&self) -> f64 {
        (self.residual - self.worst).max(0.0)
    }

    /// Whether the miss is more than the uncertainty, and numbers of this size could make it up.
    pub fn may_miss_by(&self, size: f64) -> bool {
        self.wrong() > 0.0 && size < self.residual + 3.0
    }

    /// Computed values often end in a dozen wrong digits, and long ones in more.
    fn is_forgivable(&self) -> bool {
        let allowed = if self.is_stated { 0.7 } else { 16.0 + self.matched() / 50.0 };
        self.wrong() <= allowed.min(self.matched().max(0.0))
    }
}

/// Weighs a candidate that has so many `rivals`. `None` if it does not fit.
pub(super) fn weigh(fits: &[Fit], rivals: f64) -> Option<Evidence> {
    if !fits.iter().all(Fit::is_forgivable) {
        return None;
    }
    let least =
        |measure: &dyn Fn(&Fit) -> f64| fits.iter().map(measure).fold(f64::INFINITY, f64::min);
    let (matched_digits, wrong_digits) = (least(&Fit::matched), -least(&|fit| -fit.wrong()));
    // The digits of several equations add up only if they are independent, and hidden structure
    // (a number on the unit circle, say) makes them less so. Digits that the search had not yet
    // used when it met the candidate are a fair test whatever the structure.
    let together = fits.iter().map(Fit::matched).sum::<f64>() - rivals;
    let unseen = least(&|fit| fit.visible - fit.effective_residual());
    let spare = (matched_digits - rivals).max(together.min(unseen));
    let spare_digits = spare - doubt(wrong_digits) - CALIBRATION;
    Some(Evidence { spare_digits, matched_digits, wrong_digits })
}

/// Each digit that may be wrong is another chance to fit, and a reason to doubt.
fn doubt(wrong_digits: f64) -> f64 {
    wrong_digits.min(1.0) + wrong_digits / 5.0
}

/// The logarithm of the number of vectors, up to sign, that are as simple as this one: as short,
/// as short and as sparse, or as quick to write down, whichever are fewest.
pub(super) fn rivals(vector: &[Integer]) -> f64 {
    let sizes: Vec<f64> = vector.iter().filter(|x| **x != 0).map(log_abs).collect();
    let (count, support) = (vector.len(), sizes.len());
    let norm = log_norm(&sizes);

    let short = in_ball(count, norm);
    let subsets: f64 = (0..support).map(|k| ((count - k) as f64 / (k + 1) as f64).log10()).sum();
    let sparse = subsets + (count as f64).log10() + in_ball(support, norm);
    let bits: f64 = sizes.iter().map(|size| (size / LOG10_2).floor() + 1.0).sum();
    let lengths = count as f64 * (norm / LOG10_2 + 2.0).log10();
    let brief = bits * LOG10_2 + lengths + bits.log10();
    (short.min(sparse).min(brief) - LOG10_2).max(0.0)
}

/// The logarithm of about how many integer points lie within 10^`radius` of the origin.
fn in_ball(dimension: usize, radius: f64) -> f64 {
    let steps = (2..=dimension).rev().step_by(2).map(|k| (2.0 * PI / k as f64).log10());
    let unit_volume = steps.sum::<f64>() + if dimension % 2 == 1 { LOG10_2 } else { 0.0 };
    // The cubes around the points stick out of the ball.
    let padded = log_norm(&[radius, (dimension as f64 / 12.0).log10() / 2.0]);
    unit_volume + dimension as f64 * padded
}

pub(super) fn log_abs(value: &Integer) -> f64 {
    if *value == 0 { f64::NEG_INFINITY } else { value.unsigned_abs_ref().approx_ln() / LN_10 }
}

pub(super) fn log_of(value: Magnitude) -> f64 {
    value.log2() * LOG10_2
}

/// The logarithm of the Euclidean norm of a vector, from the logarithms of its entries.
pub(super) fn log_norm(logs: &[f64]) -> f64 {
    let largest = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if largest == f64::NEG_INFINITY {
        return largest;
    }
    largest + logs.iter().map(|log| 100f64.powf(log - largest)).sum::<f64>().log10() / 2.0
}
