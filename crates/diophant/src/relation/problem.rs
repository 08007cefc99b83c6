//! What the search needs to know of the numbers among which it looks for a relation.

use malachite::Integer;

use super::significance::Evidence;
use crate::control::{Control, Stopped};
use crate::number::{AlgebraicSize, Ball};

/// A relation among formulas is checked to at least so many bits more than it took to find it.
const EXTRA_CHECK_BITS: i64 = 1000;
/// A proof that needs more bits than this is not attempted.
const LONGEST_PROOF_BITS: f64 = 100_000.0;

/// Real linear equations, all of which a relation must satisfy.
pub(super) trait Problem {
    /// The number of unknown coefficients.
    fn size(&self) -> usize;

    /// One entry for each equation.
    fn outlines(&self) -> Vec<Outline>;

    /// The numbers of an equation, with centres good to about 2^-`bits`.
    fn enclose(&mut self, equation: usize, bits: i64) -> Vec<Ball>;

    /// Checks a candidate on all the digits. `None` if it does not fit.
    fn judge(
        &mut self,
        candidate: Candidate,
        control: &Control,
    ) -> Result<Option<Finding>, Stopped>;
}

/// Where the digits of an equation begin and end. A scale is the power of two by which the
/// equation is multiplied in the lattice.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    /// The scale at which its largest number is about 1.
    pub origin: i64,
    /// The scale at which the uncertainties together come to about 1, if there are any.
    pub end: Option<i64>,
    /// The scale, from `end` on, beyond which no relation can show, if there is one.
    pub last: Option<i64>,
    /// For each number, the scale from which its coefficient must weigh more, to make up for its
    /// uncertainty. Empty if none ever does.
    pub weighted_from: Vec<Option<i64>>,
}

pub(super) struct Candidate<'a> {
    pub coefficients: &'a [Integer],
    /// The bits of each equation that the search had used when it came upon the candidate.
    pub bits_used: i64,
    /// For each equation, the logarithm of the least residual that the search could have seen.
    pub visible: &'a [f64],
}

#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub coefficients: Vec<Integer>,
    pub evidence: Evidence,
    /// Whether what seem to be wrong digits could be a multiple of a very small number.
    pub may_lack_a_term: bool,
}

impl Finding {
    pub fn new(coefficients: Vec<Integer>, evidence: Evidence) -> Finding {
        Finding { coefficients, evidence, may_lack_a_term: false }
    }
}

/// Tests whether a sum of exact numbers is zero. `vanishes(bits)` says whether it is zero to
/// within 2^-`bits`, and `largest_term` is in bits too.
///
/// The test is a proof if the sum is algebraic of a known small `size`. Otherwise it goes well
/// beyond the precision at which the sum was found, and beyond what its `intricacy` can explain.
pub(super) fn check_exact(
    mut vanishes: impl FnMut(i64) -> bool,
    largest_term: i64,
    bits_used: i64,
    intricacy: u64,
    size: Option<AlgebraicSize>,
    rivals: f64,
) -> Option<Evidence> {
    if !vanishes(bits_used + 64 - largest_term) {
        return None;
    }
    if let Some(bits) =
        size.map(AlgebraicSize::bits_to_prove_zero).filter(|bits| *bits <= LONGEST_PROOF_BITS)
    {
        return vanishes(bits as i64 + 1).then_some(Evidence::PROOF);
    }
    let described = (rivals * std::f64::consts::LOG2_10) as i64;
    let bits = 2 * bits_used.max(described) + EXTRA_CHECK_BITS + intricacy as i64;
    vanishes(bits - largest_term).then(|| Evidence::checked(bits, rivals))
}
