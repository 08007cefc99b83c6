//! A decimal as it was typed.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Integer, Natural, Rational};

use super::Ball;
use crate::error::{Error, Result};

const LARGEST_EXPONENT: i64 = 10_000_000;

/// `mantissa` × 10^`exponent`. It is not kept as a fraction because reducing one of a million
/// digits takes longer than most jobs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decimal {
    pub mantissa: Integer,
    pub exponent: i64,
    /// The digits from the first that is not zero.
    pub digits: u64,
    /// Whether it had neither a point nor an exponent.
    pub is_integer: bool,
}

impl Decimal {
    /// Reads an unsigned decimal, with any exponent, off the front of `text`.
    pub fn parse_prefix(text: &str) -> Option<(Decimal, &str)> {
        let (whole, mut rest) = split_digits(text);
        let mut fraction = None;
        if let Some(after) = rest.strip_prefix('.') {
            let (digits, after) = split_digits(after);
            (fraction, rest) = (Some(digits), after);
        }
        let places = fraction.as_ref().map_or(0, String::len) as i64;
        let digits = whole + fraction.as_deref().unwrap_or("");
        let decimal = Decimal {
            mantissa: digits.parse::<Natural>().ok()?.into(),
            exponent: -places,
            digits: digits.trim_start_matches('0').len() as u64,
            is_integer: fraction.is_none(),
        };
        Some(decimal.with_exponent_from(rest))
    }

    /// Applies the exponent, such as `e-5`, that `text` may start with.
    pub fn with_exponent_from(self, text: &str) -> (Decimal, &str) {
        let exponent = text.strip_prefix(['e', 'E']).and_then(|after| {
            let (digits, rest) = split_digits(after.strip_prefix(['+', '-']).unwrap_or(after));
            let size = digits.parse::<u32>().unwrap_or(u32::MAX);
            let value = if after.starts_with('-') { -i64::from(size) } else { size.into() };
            (!digits.is_empty()).then_some((value, rest))
        });
        match exponent {
            Some((value, rest)) => {
                (Decimal { exponent: self.exponent + value, is_integer: false, ..self }, rest)
            }
            None => (self, text),
        }
    }

    /// Refuses a magnitude that could not be worked with.
    pub fn checked(self) -> Result<Decimal> {
        if (self.exponent + self.digits as i64).abs() <= LARGEST_EXPONENT + 1 {
            return Ok(self);
        }
        Err(Error::new("this is outside the range 10^-10000000 to 10^10000000; scale it"))
    }

    /// The numerator and the denominator, not in lowest terms.
    pub fn to_ratio(&self) -> (Integer, Natural) {
        let above = &self.mantissa * Integer::from(power_of_ten(self.exponent.max(0) as u64));
        (above, power_of_ten((-self.exponent).max(0) as u64))
    }

    pub fn to_rational(&self) -> Rational {
        let (above, below) = self.to_ratio();
        Rational::from_integers(above, below.into())
    }
}

/// `mantissa` × 10^`exponent`, at a cost that depends on the precision and not on the length.
pub(super) fn decimal_ball(mantissa: &Integer, exponent: i64, precision: u64) -> Ball {
    let working = precision + 64;
    // A short power is quicker to make exactly, so only the last squarings are rounded.
    let size = exponent.unsigned_abs();
    let squarings = (size / 1024).checked_ilog2().map_or(0, |bits| bits + 1);
    let mut power = Ball::integer(&power_of_ten(size >> squarings).into(), working);
    for bit in (0..squarings).rev() {
        power = power.mul(&power, working);
        if size >> bit & 1 == 1 {
            power = power.mul(&Ball::small(10), working);
        }
    }
    let mantissa = Ball::integer(mantissa, working);
    match exponent {
        0.. => mantissa.mul(&power, precision),
        _ => mantissa.div(&power, precision).expect("a power of ten is far from zero"),
    }
}

pub(crate) fn power_of_ten(exponent: u64) -> Natural {
    Natural::from(5u32).pow(exponent) << exponent
}

/// The digits at the front of `text`, without the underscores that may group them.
fn split_digits(text: &str) -> (String, &str) {
    let bytes = text.as_bytes();
    let is_digit = |i: usize| bytes.get(i).is_some_and(u8::is_ascii_digit);
    let mut end = 0;
    while is_digit(end) || end > 0 && bytes.get(end) == Some(&b'_') && is_digit(end + 1) {
        end += 1;
    }
    (text[..end].replace('_', ""), &text[end..])
}

/// A fraction as a decimal, if that ends.
pub fn decimal_text(value: &Rational) -> Option<String> {
    let places = value.length_after_point_in_small_base(10)?;
    Some(with_point(&Integer::try_from(value * Rational::from(power_of_ten(places))).ok()?, places))
}

/// `scaled` × 10^-`places`, with that many places.
pub(crate) fn with_point(scaled: &Integer, places: u64) -> String {
    let digits = scaled.unsigned_abs_ref().to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let (sign, point) = (if *scaled < 0 { "-" } else { "" }, if places > 0 { "." } else { "" });
    format!("{sign}{whole}{point}{fraction}")
}
