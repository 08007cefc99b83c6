//! What all results share: a status, and exact values that serialise as strings.

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};
use serde::{Serialize, Serializer};

use crate::number::digits::with_digits;

/// Whether a question has an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// There is an answer, and it has been checked.
    Found,
    /// It is proved that there is none within the limits.
    None,
    /// The digits or the time ran out first.
    Undecided,
    /// There is an answer, but another fits about as well.
    Ambiguous,
}

/// A size such as an error, good to 15 digits, that may be far beyond the range of `f64`. In JSON
/// it is a number if it is within that range, and otherwise a string such as `"1.5e-400"`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    /// From 1 to 2, or zero.
    mantissa: f64,
    exponent: i64,
}

impl Estimate {
    /// The magnitude of a fraction.
    pub(crate) fn of(value: &Rational) -> Estimate {
        let parts = (*value != 0)
            .then(|| value.sci_mantissa_and_exponent_round_ref::<f64>(RoundingMode::Nearest));
        parts.flatten().map_or_else(Estimate::default, |(mantissa, exponent, _)| Estimate {
            mantissa,
            exponent,
        })
    }

    /// This times 2^`bits`.
    pub(crate) fn scaled(self, bits: f64) -> Estimate {
        if self.mantissa == 0.0 {
            return self;
        }
        let mantissa = self.mantissa * (bits - bits.floor()).exp2();
        let carry = i64::from(mantissa >= 2.0);
        let exponent = self.exponent + bits.floor() as i64 + carry;
        Estimate { mantissa: mantissa / (1 + carry) as f64, exponent }
    }

    /// The value, which is zero or infinite if it is out of range.
    pub fn to_f64(self) -> f64 {
        self.mantissa * crate::kernel::power_of_two(self.exponent)
    }

    /// The logarithm to base 10, which is always in range unless the value is zero.
    pub fn log10(self) -> f64 {
        self.mantissa.log10() + self.exponent as f64 * std::f64::consts::LOG10_2
    }
}

/// Three digits.
impl std::fmt::Display for Estimate {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let power = (self.log10() + 2.2e-4).floor();
        match power as i64 {
            _ if self.mantissa == 0.0 => write!(formatter, "0"),
            power @ -3..=2 => write!(formatter, "{:.*}", (2 - power) as usize, self.to_f64()),
            _ => write!(formatter, "{:.2}e{power}", 10f64.powf(self.log10() - power)),
        }
    }
}

impl Serialize for Estimate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.exponent {
            -1022..=1023 => serializer.serialize_f64(self.to_f64()),
            _ => serializer.collect_str(self),
        }
    }
}

/// A time or a probability that is exact where it can be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// In JSON, a fraction in a string.
    Exact(Rational),
    /// An irrational value to at least 18 digits. In JSON, a decimal in a string.
    Rounded(Rational),
    /// From a sample. In JSON, a number.
    Estimated(f64),
}

impl Value {
    pub(crate) fn new(value: Rational, is_exact: bool) -> Value {
        if is_exact {
            return Value::Exact(value);
        }
        let places = 18 - Estimate::of(&value).log10().clamp(-60.0, 0.0).floor() as i64;
        let unit = Rational::from(crate::number::power_of_ten(places as u64));
        Value::Rounded(
            Rational::from(Integer::rounding_from(value * &unit, RoundingMode::Nearest).0) / unit,
        )
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match self {
            Value::Exact(value) | Value::Rounded(value) => float(value),
            Value::Estimated(value) => *value,
        }
    }
}

/// The nearest `f64`.
pub fn float(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Exact(value) => value.write(serializer),
            Value::Rounded(value) => crate::number::decimal_text(value).serialize(serializer),
            Value::Estimated(value) => serializer.serialize_f64(*value),
        }
    }
}

/// Exact values, or lists of them, written as strings so that no reader of JSON rounds them.
pub(crate) trait AsText {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

/// For `#[serde(serialize_with = "text")]`.
pub(crate) fn text<S: Serializer>(value: &impl AsText, serializer: S) -> Result<S::Ok, S::Error> {
    value.write(serializer)
}

pub(crate) struct Text<'a, T>(pub &'a T);

impl<T: AsText> Serialize for Text<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

impl AsText for Integer {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        with_digits(self.unsigned_abs_ref(), *self < 0, |digits| serializer.serialize_str(digits))
    }
}

impl AsText for i64 {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(itoa::Buffer::new().format(*self))
    }
}

impl AsText for Rational {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        with_text(self, |text| serializer.serialize_str(text))
    }
}

/// Shows `write` a fraction as text. This is quicker than `to_string` for a whole number.
pub fn with_text<T>(value: &Rational, write: impl FnOnce(&str) -> T) -> T {
    match *value.denominator_ref() == 1 {
        true => with_digits(value.numerator_ref(), *value < 0, write),
        false => write(&value.to_string()),
    }
}

impl<T: AsText> AsText for Vec<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Text))
    }
}

impl<T: AsText> AsText for Option<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(Text).serialize(serializer)
    }
}
