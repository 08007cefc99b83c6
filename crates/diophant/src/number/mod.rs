//! Numbers as users give them: exact, measured, or a formula.

mod ball;
mod complex;
mod decimal;
pub(crate) mod digits;
mod enclosure;
mod expression;
mod gamma;
mod literal;
mod magnitude;
mod measurement;
mod polylog;
mod root_of;
mod sums;
mod zeta;

#[cfg(test)]
mod tests;

use std::f64::consts::{LOG2_10, LOG10_2};
use std::str::FromStr;
use std::sync::Arc;

pub(crate) use ball::{Ball, Trouble};
pub(crate) use complex::Complex;
pub use decimal::decimal_text;
pub(crate) use decimal::power_of_ten;
pub(crate) use enclosure::Enclosure;
pub(crate) use expression::{AlgebraicSize, PRECISION_LIMIT, RootSum, latex};
use expression::{Expression, Parsed};
pub(crate) use magnitude::Magnitude;
use malachite::{Integer, Rational};
pub(crate) use measurement::Measurement;
pub use sums::{linear_combination, polynomial_text};

use crate::error::{Error, Result, quoted};

/// The most digits that a number may be given with, or be rounded to.
pub const MOST_DIGITS: usize = 20_000_000;

/// A real or complex number that knows how well it is known.
///
/// | Text | Meaning |
/// |---|---|
/// | `17`, `-22/7` | exactly that |
/// | `sqrt(2)+pi`, `zeta(3)` | exactly that, evaluated as far as a job needs |
/// | `3.14159`, `6.02e23`, `54%`, `0.5+1.3229i` | a measurement, good to its last place |
/// | `0.1~2.8e-17` | a measurement whose last place is that large, as that of a binary float |
/// | `1.234(5)`, `1.234+-0.005` | a measurement with its uncertainty |
///
/// ```
/// use diophant::Number;
/// let measured: Number = "0.125".parse()?;
/// assert_eq!(measured.to_rational(), None);
/// assert_eq!(measured.exact().to_rational(), "1/8".parse().ok());
/// assert!("log(0)".parse::<Number>().is_err());
/// # Ok::<(), diophant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Number(Kind);

#[derive(Clone, Debug)]
enum Kind {
    /// Kept apart from `Parts` because matrices hold so many.
    Rational(Rational),
    /// The real and the imaginary part.
    Parts(Box<[Part; 2]>),
    Formula(Arc<Expression>),
}

#[derive(Clone, Debug)]
enum Part {
    Exact(Rational),
    Measured(Measurement),
}

impl Number {
    /// The same number with its decimals taken as exact.
    pub fn exact(self) -> Number {
        self.map_measurements(|measurement| Part::Exact(measurement.value.to_rational()))
    }

    /// The same number trusted to no more than so many significant digits. Integers and fractions
    /// stay exact.
    pub fn with_digits(self, digits: u64) -> Number {
        let digits = digits.clamp(1, MOST_DIGITS as u64);
        let Kind::Formula(formula) = &self.0 else {
            return self
                .map_measurements(|measurement| Part::Measured(measurement.with_digits(digits)));
        };
        if formula.rough().may_be_zero() {
            return self;
        }
        let exponent = (formula.rough().size().log2() * LOG10_2).floor() as i64 + 1 - digits as i64;
        let bits = (-exponent as f64 * LOG2_10) as i64 + 16;
        let parts = formula.enclose(bits).parts().map(|part| match part.is_zero() {
            true => Part::Exact(Rational::default()),
            false => Part::Measured(Measurement::of_ball(part, exponent)),
        });
        Number(Kind::Parts(Box::new(parts)))
    }

    /// The value, if it is exactly a known fraction.
    pub fn to_rational(&self) -> Option<Rational> {
        let [re, im] = [0, 1].map(|part| self.exact_part(part));
        re.filter(|_| im.is_some_and(|im| *im == 0)).cloned()
    }

    /// The same, without a copy. Any other number is given back.
    pub fn into_rational(self) -> Result<Rational, Number> {
        match self.0 {
            Kind::Rational(value) => Ok(value),
            _ => self.to_rational().ok_or(self),
        }
    }

    /// The real and the imaginary part as typed, or of a formula to so many digits.
    pub fn to_parts(&self, digits: u64) -> [Rational; 2] {
        let number = if let Kind::Formula(_) = self.0 {
            self.clone().with_digits(digits)
        } else {
            self.clone()
        }
        .exact();
        [0, 1].map(|part| number.exact_part(part).cloned().unwrap_or_default())
    }

    /// The real (0) or imaginary (1) part, if it is exactly a known fraction.
    pub(crate) fn exact_part(&self, part: usize) -> Option<&Rational> {
        static ZERO: Rational = Rational::const_from_unsigned(0);
        if let Kind::Rational(value) = &self.0 {
            return Some([value, &ZERO][part]);
        }
        match self.parts()?.get(part)? {
            Part::Exact(value) => Some(value),
            Part::Measured(_) => None,
        }
    }

    /// The real (0) or imaginary (1) part, if it is measured.
    pub(crate) fn measured_part(&self, part: usize) -> Option<&Measurement> {
        match self.parts()?.get(part)? {
            Part::Exact(_) => None,
            Part::Measured(measurement) => Some(measurement),
        }
    }

    pub(crate) fn measurements(&self) -> impl Iterator<Item = &Measurement> {
        (0..2).filter_map(|part| self.measured_part(part))
    }

    /// Whether it is a decimal such as `1e-9`: the whole unit that guarantees allow reaches zero,
    /// but nobody writes zero so.
    pub(crate) fn is_written_as_non_zero(&self) -> bool {
        self.measurements().any(Measurement::is_written_as_non_zero)
    }

    pub(crate) fn is_measured(&self) -> bool {
        self.measurements().next().is_some()
    }

    /// The value to a dozen digits or so, with any uncertainty.
    pub(crate) fn rough(&self) -> Complex {
        match &self.0 {
            Kind::Formula(formula) => formula.rough().clone(),
            _ => self.enclose(i64::MIN / 4),
        }
    }

    /// About log2 of the modulus, or 0 if it may be zero.
    pub(crate) fn rough_bits(&self) -> i64 {
        Some(self.rough())
            .filter(|value| !value.may_be_zero())
            .map_or(0, |value| value.size().bits())
    }

    /// The value with its centre good to 2^-`bits`, and with any uncertainty in its radius.
    pub(crate) fn enclose(&self, bits: i64) -> Complex {
        let exact = |value: &Rational| match *value == 0 {
            true => Ball::ZERO,
            false => {
                Ball::rational(value, (bits + value.floor_log_base_2_abs() + 4).max(64) as u64)
            }
        };
        let parts = match &self.0 {
            Kind::Rational(value) => return exact(value).into(),
            Kind::Formula(formula) => return formula.enclose(bits),
            Kind::Parts(parts) => parts,
        };
        let [re, im] = parts.each_ref().map(|part| match part {
            Part::Measured(measurement) => measurement.enclose(bits),
            Part::Exact(value) => exact(value),
        });
        Complex { re, im }
    }

    /// How many bits of agreement with another number its sheer size could explain.
    pub(crate) fn intricacy(&self) -> u64 {
        match &self.0 {
            Kind::Formula(formula) => formula.intricacy,
            _ => self.algebraic_size().map_or(0, |size| 2 * size.height as u64),
        }
    }

    /// Bounds on its degree and height, if it is plainly algebraic.
    pub(crate) fn algebraic_size(&self) -> Option<AlgebraicSize> {
        if let Kind::Formula(formula) = &self.0 {
            return formula.algebraic_size();
        }
        let (re, im) = (self.exact_part(0)?, self.exact_part(1)?);
        let [re_size, im_size] = [re, im].map(AlgebraicSize::of_rational);
        Some(if *im == 0 { re_size } else { re_size.of_sum(im_size.of_product(AlgebraicSize::I)) })
    }

    /// The value as a sum of square roots, if it plainly is one.
    pub(crate) fn root_sum(&self) -> Option<RootSum> {
        match &self.0 {
            Kind::Formula(formula) => formula.root_sum(),
            _ => Some(RootSum::complex(self.exact_part(0)?, self.exact_part(1)?)),
        }
    }

    fn parts(&self) -> Option<&[Part; 2]> {
        match &self.0 {
            Kind::Parts(parts) => Some(parts),
            _ => None,
        }
    }

    fn map_measurements(self, mut change: impl FnMut(Measurement) -> Part) -> Number {
        let Kind::Parts(parts) = self.0 else { return self };
        Number(Kind::Parts(Box::new(parts.map(|part| match part {
            Part::Measured(measurement) => change(measurement),
            exact => exact,
        }))))
    }
}

/// Takes the short decimals among much longer numbers, such as `1.0` or `0.5`, as exact. Returns
/// the places of the numbers that this changed.
pub(crate) fn promote_short_decimals(numbers: &mut [Number]) -> Vec<usize> {
    let lengths = numbers.iter().flat_map(Number::measurements).map(Measurement::digits);
    let has_formula = numbers.iter().any(|number| matches!(number.0, Kind::Formula(_)));
    // Beside a formula, `3.1416` is far more likely a rounded value than an exact one.
    let short = match lengths.max().unwrap_or(0) {
        longest @ 10.. => (longest / 3).min(6),
        _ if has_formula => 2,
        _ => return Vec::new(),
    };
    let is_short = |measurement: &Measurement| {
        !measurement.is_stated && measurement.units == 1 && measurement.digits() <= short
    };
    let mut changed = Vec::new();
    for (place, number) in numbers.iter_mut().enumerate() {
        if number.measurements().any(is_short) {
            changed.push(place);
            *number = number.clone().map_measurements(|measurement| match is_short(&measurement) {
                true => Part::Exact(measurement.value.to_rational()),
                false => Part::Measured(measurement),
            });
        }
    }
    changed
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Number> {
        if let Some(integer) = digits::parse(text) {
            return Ok(integer.into());
        }
        if text.len() > MOST_DIGITS && text.bytes().filter(u8::is_ascii_digit).count() > MOST_DIGITS
        {
            let cause = format!("it has over {MOST_DIGITS} digits; give fewer");
            return Err(Error::new(cause).at(quoted(text)));
        }
        let number = match literal::parse(text) {
            Some(parts) => parts.map(|parts| Number(Kind::Parts(Box::new(parts)))),
            None if text.trim().is_empty() => {
                return Err(Error::new("this is empty; give a number, such as 3.14159 or sqrt(2)"));
            }
            None if literal::ends_in_uncertainty(text) => {
                Err(Error::new("only a plain decimal can have an uncertainty, as in 1.234+-0.005"))
            }
            None => Expression::parse(text).map(|parsed| match parsed {
                Parsed::Rational(value) => value.into(),
                Parsed::Other(formula) => Number(Kind::Formula(Arc::new(formula))),
            }),
        };
        number.map_err(|error| error.at(quoted(text)))
    }
}

/// How many digits the exponents of its decimals stand for.
pub fn digits_to_write(number: &Number) -> u64 {
    number.measurements().map(|it| it.value.exponent.unsigned_abs()).sum()
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Number {
        Number(Kind::Rational(value))
    }
}

impl From<Integer> for Number {
    fn from(value: Integer) -> Number {
        Rational::from(value).into()
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Number {
        Rational::from(value).into()
    }
}
