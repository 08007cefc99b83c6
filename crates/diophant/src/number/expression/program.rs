//! An expression in postfix order, so that evaluating a long one needs no deep recursion.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use super::function::{Constant, Function};
use crate::number::ball::{LARGEST_EXPONENT, Trouble};
use crate::number::gamma::gamma_of_fraction;
use crate::number::polylog::polylog;
use crate::number::root_of::root_of;
use crate::number::zeta::zeta;
use crate::number::{Ball, Complex};

/// Above this index a root is quicker by logarithms.
const LARGEST_DIRECT_ROOT: u64 = 100;
/// Each bit of an exponent costs a multiplication, at a precision of as many bits.
const LONGEST_EXPONENT_BITS: u64 = 20_000;

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Rational(Rational),
    Constant(Constant),
    Zeta(i64),
    Polylog(i64),
    /// The real root of a polynomial, constant term first, that is near a value.
    RootOf(Vec<Integer>, Rational),
    /// The gamma function of a fraction, which is quicker than that of any number.
    GammaOf(Rational),
    Negate,
    Call(Function),
    /// The principal value of a rational power.
    Power(Rational),
    /// The real root where there is one.
    Root(u64),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// An operation, with its name and place in the text for messages.
#[derive(Debug)]
pub(super) struct Step {
    pub operation: Operation,
    pub name: &'static str,
    pub column: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    pub trouble: Trouble,
    pub name: &'static str,
    pub column: usize,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    pub steps: Vec<Step>,
    /// The bits of all the powers that were written out.
    power_bits: u64,
}

impl Program {
    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.steps.last()?.operation {
            Operation::Rational(value) => Some(value),
            _ => None,
        }
    }

    /// Removes the last operand if it is rational.
    pub fn pop_rational(&mut self) -> Option<Rational> {
        let value = self.as_rational()?.clone();
        self.steps.pop();
        Some(value)
    }

    /// Appends a step, doing at once what can be done in rationals.
    pub fn push(&mut self, step: Step) -> Result<(), Failure> {
        let Step { mut operation, name, column } = step;
        if let Operation::Binary(Binary::Power) = operation
            && let Some(exponent) = self.pop_rational()
        {
            if exponent.significant_bits() > LONGEST_EXPONENT_BITS
                || self.power_bits > LARGEST_EXPONENT as u64
            {
                return Err(Failure { trouble: Trouble::TooLarge, name, column });
            }
            operation = Operation::Power(exponent);
        }
        let operand = |back: usize| match &self.steps[self.steps.len() - back].operation {
            Operation::Rational(value) => Some(value),
            _ => None,
        };
        let (operands, folded) = match &operation {
            Operation::Negate => (1, operand(1).map(|x| Ok(-x))),
            Operation::Power(exponent) => (1, operand(1).and_then(|x| exact_power(x, exponent))),
            Operation::Root(index) => (1, operand(1).and_then(|x| exact_root(x, *index)).map(Ok)),
            Operation::Binary(binary) => {
                (2, operand(1).and_then(|right| exact_binary(*binary, operand(2)?, right)))
            }
            _ => (0, None),
        };
        if let Some(value) = folded {
            let value = value.map_err(|trouble| Failure { trouble, name, column })?;
            if matches!(operation, Operation::Power(_)) {
                self.power_bits += value.significant_bits();
            }
            operation = Operation::Rational(value);
            self.steps.truncate(self.steps.len() - operands);
        }
        self.steps.push(Step { operation, name, column });
        Ok(())
    }

    /// Evaluates with `precision` bits, and notes the [intricacy](super::Expression::intricacy)
    /// of the steps that it got through.
    pub fn run(&self, precision: u64, intricacy: &mut u64) -> Result<Complex, Failure> {
        let mut stack: Vec<Complex> = Vec::new();
        let (mut largest, mut total) = (0, 0);
        for &Step { ref operation, name, column } in &self.steps {
            let bits_within = operation.bits_within(name, stack.last());
            let value = operation.apply(&mut stack, precision).and_then(Complex::in_range);
            let value = value.map_err(|trouble| Failure { trouble, name, column })?;
            let own_bits = if value.may_be_zero() { 0 } else { value.size().bits().unsigned_abs() };
            let bits = own_bits.max(bits_within);
            (largest, total) = (bits.max(largest), bits + total);
            *intricacy = 4 * largest + total.min(1 << 13);
            stack.push(value);
        }
        Ok(stack.pop().unwrap_or(Complex::small(0)))
    }
}

impl Operation {
    /// The size of what goes into a result without showing in its magnitude.
    fn bits_within(&self, name: &str, argument: Option<&Complex>) -> u64 {
        match (self, argument) {
            (
                Operation::Rational(value) | Operation::Power(value) | Operation::GammaOf(value),
                _,
            ) => value.significant_bits(),
            (Operation::RootOf(polynomial, _), _) => {
                polynomial.iter().map(|c| c.significant_bits()).sum()
            }
            (Operation::Zeta(n) | Operation::Polylog(n), _) => n.unsigned_abs(),
            (_, Some(x)) if name == "tanh" || name == "coth" => {
                x.size().log2().exp2().min(LARGEST_EXPONENT as f64) as u64
            }
            _ => 0,
        }
    }

    fn apply(&self, stack: &mut Vec<Complex>, precision: u64) -> Result<Complex, Trouble> {
        let mut pop = || stack.pop().expect("the parser puts operands before their operation");
        match self {
            Operation::Rational(value) => Ok(Ball::rational(value, precision).into()),
            Operation::Constant(constant) => Ok(constant.value(precision)),
            Operation::Zeta(n) => Ok(zeta(*n, precision)?.into()),
            Operation::Polylog(n) => polylog(*n, &pop(), precision),
            Operation::RootOf(polynomial, near) => Ok(root_of(polynomial, near, precision)?.into()),
            Operation::GammaOf(value) => gamma_of_fraction(value, precision),
            Operation::Negate => Ok(-pop()),
            Operation::Call(function) => function(&pop(), precision),
            Operation::Root(index) => pop().real_root(*index, precision),
            Operation::Power(exponent) => {
                let numerator =
                    Integer::from_sign_and_abs_ref(*exponent > 0, exponent.numerator_ref());
                match u64::try_from(exponent.denominator_ref()) {
                    Ok(1) => pop().power(&numerator, precision),
                    Ok(index @ ..=LARGEST_DIRECT_ROOT) => {
                        pop().root(index, precision)?.power(&numerator, precision)
                    }
                    _ => power(&pop(), &Ball::rational(exponent, precision).into(), precision),
                }
            }
            Operation::Binary(binary) => {
                let (right, left) = (pop(), pop());
                match binary {
                    Binary::Add => Ok(left.add(&right, precision)),
                    Binary::Subtract => Ok(left.sub(&right, precision)),
                    Binary::Multiply => Ok(left.mul(&right, precision)),
                    Binary::Divide => left.div(&right, precision),
                    Binary::Power => power(&left, &right, precision),
                }
            }
        }
    }
}

fn power(base: &Complex, exponent: &Complex, precision: u64) -> Result<Complex, Trouble> {
    match base.log(precision) {
        Err(Trouble::Undefined) if exponent.re.sign().is_some_and(|sign| sign.is_gt()) => {
            Ok(Complex::small(0))
        }
        logarithm => logarithm?.mul(exponent, precision).exp(precision),
    }
}

fn exact_binary(
    binary: Binary,
    left: &Rational,
    right: &Rational,
) -> Option<Result<Rational, Trouble>> {
    if left.significant_bits() + right.significant_bits() > 2 * LARGEST_EXPONENT as u64 {
        return Some(Err(Trouble::OutOfRange));
    }
    Some(Ok(match binary {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left * right,
        Binary::Divide if *right == 0 => return Some(Err(Trouble::Undefined)),
        Binary::Divide => left / right,
        Binary::Power => return None,
    }))
}

/// The power, unless it is irrational or a fraction too long to write out.
fn exact_power(base: &Rational, exponent: &Rational) -> Option<Result<Rational, Trouble>> {
    if *base == 0 && *exponent != 0 {
        return Some(if *exponent > 0 { Ok(base.clone()) } else { Err(Trouble::Undefined) });
    }
    let index = u64::try_from(exponent.denominator_ref()).ok()?;
    let root = exact_root(base, index).filter(|_| *base >= 0 || index == 1)?;
    let power = i64::try_from(exponent.numerator_ref()).ok()?;
    let longest = root.numerator_ref().max(root.denominator_ref());
    let bits = longest.approx_ln() / std::f64::consts::LN_2 * power as f64;
    (bits <= LARGEST_EXPONENT as f64)
        .then(|| Ok(root.pow(if *exponent < 0 { -power } else { power })))
}

fn exact_root(value: &Rational, index: u64) -> Option<Rational> {
    use malachite::base::num::arithmetic::traits::CheckedRoot;
    (*value >= 0 || index % 2 == 1).then(|| value.checked_root(index))?
}
