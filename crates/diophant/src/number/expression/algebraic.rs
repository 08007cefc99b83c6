//! Bounds on the degree and height of numbers built from radicals.
//!
//! They turn a numerical check into a proof: by Liouville's inequality, a non-zero number of
//! degree at most D and logarithmic Weil height at most h has a modulus of at least 2^(−Dh).

use malachite::Rational;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Up;

use super::function::Constant;
use super::program::{Binary, Operation, Program};

/// Upper bounds for an algebraic number. The height is in bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AlgebraicSize {
    pub degree: f64,
    pub height: f64,
}

impl AlgebraicSize {
    pub const I: AlgebraicSize = AlgebraicSize { degree: 2.0, height: 0.0 };

    pub fn of_rational(value: &Rational) -> Self {
        let bits = value.numerator_ref().max(value.denominator_ref()).significant_bits();
        AlgebraicSize { degree: 1.0, height: bits as f64 }
    }

    /// Also of a quotient.
    pub fn of_product(self, other: Self) -> Self {
        AlgebraicSize { degree: self.degree * other.degree, height: self.height + other.height }
    }

    /// Also of a difference.
    pub fn of_sum(self, other: Self) -> Self {
        self.of_product(other).of_product(AlgebraicSize { degree: 1.0, height: 1.0 })
    }

    /// If a number of this size is below 2^-(these bits), it is zero. The margin covers the
    /// rounding of the sums above.
    pub fn bits_to_prove_zero(self) -> f64 {
        self.degree * self.height * 1.001 + 2.0
    }

    pub(super) fn of_program(program: &Program) -> Option<Self> {
        let mut stack: Vec<AlgebraicSize> = Vec::new();
        for step in &program.steps {
            let size = match &step.operation {
                Operation::Rational(value) => Self::of_rational(value),
                Operation::Constant(Constant::I) => Self::I,
                Operation::Constant(Constant::Phi) => AlgebraicSize { degree: 2.0, height: 0.35 },
                Operation::Negate => stack.pop()?,
                Operation::Root(index) => stack.pop()?.of_power(1.0, *index as f64),
                Operation::Power(exponent) => {
                    let [above, below] = [exponent.numerator_ref(), exponent.denominator_ref()]
                        .map(|part| f64::rounding_from(part, Up).0);
                    stack.pop()?.of_power(above, below)
                }
                Operation::Binary(Binary::Add | Binary::Subtract) => {
                    stack.pop()?.of_sum(stack.pop()?)
                }
                Operation::Binary(Binary::Multiply | Binary::Divide) => {
                    stack.pop()?.of_product(stack.pop()?)
                }
                _ => return None,
            };
            stack.push(size);
        }
        stack.pop().filter(|size| size.bits_to_prove_zero().is_finite())
    }

    fn of_power(self, above: f64, below: f64) -> Self {
        AlgebraicSize { degree: self.degree * below, height: self.height * above / below }
    }
}
