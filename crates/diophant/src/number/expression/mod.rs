//! Exact numbers given by a formula, evaluated to any precision.

mod algebraic;
mod function;
mod latex;
mod lexer;
mod parser;
mod program;
mod roots;

pub(crate) use algebraic::AlgebraicSize;
pub(crate) use latex::latex;
use malachite::Rational;
use program::{Failure, Program};

pub(crate) use roots::RootSum;

use super::ball::Trouble;
use super::{Complex, Magnitude};
use crate::error::{Error, Result};

/// The precision, beyond what its size explains, at which an expression is left undecided.
pub(crate) const PRECISION_LIMIT: u64 = 1 << 13;

/// The precision at which an expression that still has no reliable digit is refused.
const HIGHEST_PRECISION: u64 = 1 << 19;

const TOO_LONG: &str = "the formula needs numbers of too many digits; simplify it";

pub(super) enum Parsed {
    Rational(Rational),
    Other(Expression),
}

#[derive(Debug)]
pub(crate) struct Expression {
    program: Program,
    /// Good to a dozen digits, unless it cannot be told from zero.
    rough: Complex,
    /// The precision that gave `rough`.
    rough_precision: u64,
    /// How many bits of agreement its sheer size could explain, as in `1 + exp(-1000)`.
    pub intricacy: u64,
}

impl Expression {
    /// Parses and evaluates once, so that no later evaluation can fail.
    pub(super) fn parse(text: &str) -> Result<Parsed> {
        let program = parser::parse(text)?;
        if let Some(value) = program.as_rational() {
            return Ok(Parsed::Rational(value.clone()));
        }
        let mut precision = 128;
        loop {
            let mut intricacy = 0;
            let value = program.run(precision, &mut intricacy);
            let at_limit = precision >= PRECISION_LIMIT + intricacy;
            match value {
                Ok(rough) if at_limit || rough.radius() <= rough.size() << -40 => {
                    let rough_precision =
                        if rough.may_be_zero() { 128.max(intricacy) } else { precision };
                    return Ok(Parsed::Other(Expression {
                        program,
                        rough,
                        rough_precision,
                        intricacy,
                    }));
                }
                Err(failure) if at_limit || failure.trouble != Trouble::Unsure => {
                    return Err(explain(failure, precision));
                }
                _ if precision >= HIGHEST_PRECISION => {
                    let digits = precision * 3 / 10;
                    return Err(Error::new(format!(
                        "over {digits} digits cancel in it; simplify it"
                    )));
                }
                _ => precision *= 4,
            }
        }
    }

    pub fn rough(&self) -> &Complex {
        &self.rough
    }

    /// The value to within 2^-`bits`.
    pub fn enclose(&self, bits: i64) -> Complex {
        let wanted = Magnitude::power_of_two(-bits);
        let mut best = self.rough.clone();
        let mut precision =
            (bits + best.size().bits().max(-bits / 2)).max(0) as u64 + self.rough_precision;
        // A root at its branch point has only a fraction of its argument's digits.
        let limit = 64 * (precision + self.intricacy);
        while best.radius() > wanted && precision < limit {
            if let Ok(value) = self.program.run(precision, &mut 0) {
                best = value;
            }
            let missing = (best.radius().bits() + bits).max(0) as u64;
            precision += missing.max(precision / 2);
        }
        best
    }

    pub fn root_sum(&self) -> Option<RootSum> {
        RootSum::of_program(&self.program)
    }

    pub fn algebraic_size(&self) -> Option<AlgebraicSize> {
        AlgebraicSize::of_program(&self.program)
    }
}

fn explain(failure: Failure, precision: u64) -> Error {
    let Failure { trouble, name, column } = failure;
    let cause = match (trouble, name) {
        (Trouble::Undefined, "/") => "division by zero; change the divisor".into(),
        (Trouble::Undefined, _) => {
            format!("`{name}` has no finite value there; change its argument")
        }
        (Trouble::OutOfRange, _) => format!(
            "the result of `{name}` is outside the range 10^-10000000 to 10^10000000; scale it"
        ),
        (Trouble::TooLarge, "^") => TOO_LONG.into(),
        (Trouble::TooLarge, _) => {
            format!("the argument of `{name}` is beyond 100000; give a smaller one")
        }
        (Trouble::Unsure, "rootof") => {
            "no simple real root is near this value; give more of its digits".into()
        }
        (Trouble::Unsure, _) => format!(
            "at {} digits, what `{name}` is given cannot be told from zero, a pole or a branch \
             cut; simplify it",
            precision * 3 / 10
        ),
    };
    error_at(column, cause)
}

fn error_at(column: usize, cause: impl Into<String>) -> Error {
    Error::new(cause).at(format_args!("character {column}"))
}
